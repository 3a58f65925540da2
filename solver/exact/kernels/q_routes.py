"""Cheapest q-routes without 2-cycles (Christofides, Mingozzi and Toth 1981): one resource, counted in whole buckets.

For each node and bucket, the table has the two cheapest paths that use no more and come from different nodes.
"""

from dataclasses import dataclass

from solver.kernels.bundle import Bundle, Table, record_type
from solver.kernels.decorators import inlined, kernel

UNREACHED = 1e300
# The last arcs of the cheapest path and of the second, the buckets at their tails, and the cheapest one's tail.
ORIGIN = record_type(second_cost="f8", arc="i4", bucket="i4", second_arc="i4", second_bucket="i4", tail="i4")

SIFTING = record_type(until="i8", end="i8")  # the first bucket after the span, and the end of the sifted arcs


@dataclass(frozen=True, eq=False)
class RouteTable(Bundle):
    order: Table  # of the nodes within a bucket, without the source. An arc of no step leads forward in it
    serving: Table  # for each node, whether it makes an item. A path may come straight back to any other
    firsts: Table  # for each node: its first and last bucket
    lasts: Table
    starts: Table  # of each node's incoming arcs, and the end of the last
    tails: Table
    steps: Table  # buckets
    prices: Table
    costs: Table  # [bucket, node]
    origins: Table  # [bucket, node]
    span: int  # buckets for which a node's arcs are sifted at once
    sifted: Table  # from each node's place in `starts`: its arcs that might improve it in the present span
    siftings: Table  # for each node


@kernel
def fill_buckets(table: RouteTable, first: int, end: int) -> None:
    """Those before `first` must be filled. Node 0 is the source."""
    for bucket in range(first, end):
        table.costs[bucket, 0] = 0.0 if bucket >= table.firsts[0] else UNREACHED
        table.origins[bucket, 0].tail = -1
        for place in range(len(table.order)):
            node = table.order[place]
            own = table.origins[bucket, node]
            if bucket:
                table.origins[bucket, node] = table.origins[bucket - 1, node]
                best = table.costs[bucket - 1, node]
            else:
                best, own.second_cost, own.tail = UNREACHED, UNREACHED, -1
            second, barred = own.second_cost, node if table.serving[node] else -2
            is_open, sifting = table.firsts[node] <= bucket <= table.lasts[node], table.siftings[node]
            if is_open and bucket >= sifting.until:
                _sift(table, node, bucket, second)
            for at in range(table.starts[node], sifting.end if is_open else 0):
                arc = table.sifted[at]
                before, tail = bucket - table.steps[arc], table.tails[arc]
                if before < 0 or table.costs[before, tail] + table.prices[arc] >= second:
                    continue
                origin = table.origins[before, tail]
                cost = (origin.second_cost if origin.tail == barred else table.costs[before, tail]) + table.prices[arc]
                if cost < best:
                    if tail != own.tail:
                        second, own.second_arc, own.second_bucket = best, own.arc, own.bucket
                    best, own.arc, own.bucket, own.tail = cost, arc, before, tail
                elif cost < second and tail != own.tail:
                    second, own.second_arc, own.second_bucket = cost, arc, before
            table.costs[bucket, node], own.second_cost = best, second


@inlined
def _sift(table: RouteTable, node: int, bucket: int, second: float) -> None:
    """Costs only fall from bucket to bucket, so an arc that is of no use at the span's end is of none before."""
    sifting, end = table.siftings[node], table.starts[node]
    if table.span == 1:
        sifting.until, sifting.end = len(table.costs), table.starts[node + 1]
        return
    sifting.until = bucket + (1 if bucket == table.firsts[node] else table.span)
    for arc in range(table.starts[node], table.starts[node + 1]):
        before = sifting.until - 1 - table.steps[arc]
        if before >= bucket or (before >= 0 and table.costs[before, table.tails[arc]] + table.prices[arc] < second):
            table.sifted[end] = arc
            end += 1
    sifting.end = end


@kernel
def trace_back(table: RouteTable, nodes: Table, buckets: Table, ends: Table, arcs: Table) -> None:
    """The arcs of the cheapest paths to these nodes and buckets, each path's before its place in `ends`.

    If there is no room for any, it writes the paths' numbers of arcs to `ends` instead.
    """
    for path in range(len(nodes)):
        node, bucket, following, count = nodes[path], buckets[path], -2, 0
        while node:
            origin = table.origins[bucket, node]
            arc, bucket = (
                (origin.arc, origin.bucket) if origin.tail != following else (origin.second_arc, origin.second_bucket)
            )
            following, node, count = node if table.serving[node] else -2, table.tails[arc], count + 1
            if len(arcs):
                arcs[ends[path] - count] = arc
        if not len(arcs):
            ends[path] = count
