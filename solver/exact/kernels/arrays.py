"""What the labelling kernels read and write.

A *label* is a path from the graph's source. Labels are made in the order of their *critical resource*: the time where
windows are tight, and else the load. The other *resources* are loads that a path must keep within a capacity.
"""

from dataclasses import dataclass

from solver.kernels.bundle import Bundle, Table, record_type

NODE = record_type(
    opens="f8",  # of the first window
    closes="f8",  # of the last
    earliest="f8",  # the same two without the checker's tolerance, for paid time
    latest="f8",
    minutes="f8",
    docked="f8",  # minutes of work that it causes elsewhere in the tour, such as its order's at a dock
    consumption="f8",  # what it adds to a critical resource that is not the time
    least_critical="f8",  # the critical resource jumps to this first, which sets deliveries apart from pickups
    most_critical="f8",
    tag="i8",  # random, and the same at both ends of an order that stays aboard
    first_window="i4",
    windows="i4",
    first_arc="i4",
    end_arc="i4",
    item="i4",  # the stop that it makes, of those that a plan must make once; or -1
    mate="i4",  # the item at the other end of an order that stays aboard
    turn="i1",  # 1: the mate must follow. -1: the mate must have come before
    # As bits. LOOP and TRIP: the resources that count only such a part of the tour begin again. EMPTY: no mate is owed.
    resets="u1",
)
ARC = record_type(minutes="f8", head="i4", number="i4")  # minutes include the stop at its tail
LABEL = record_type(
    cost="f8",  # reduced
    spent="f8",  # true
    time="f8",
    critical="f8",
    state="i8",  # the tags of the orders that are aboard
    sign="i8",  # in an enumeration, only labels of one sign may displace each other
    node="i4",
    parent="i4",
    depth="i4",
)
# Minutes, up to the start of a label's last stop. `latest` is the last such start that makes the tour no longer.
DUTY = record_type(busy="f8", idle="f8", docked="f8", earliest="f8", latest="f8", driving="f8", distance="f8")
# A vehicle type's pay for each minute, its limits, and the least length of each kind of break.
TERMS = record_type(
    minute_cost="f8",
    overtime_cost="f8",
    overtime_after="f8",
    max_minutes="f8",
    max_driving="f8",
    max_distance="f8",
    after_driving="f8",
    driving_break="f8",
    after_working="f8",
    working_break="f8",
    window_opens="f8",
    window_closes="f8",
    window_break="f8",
    overlap="f8",  # 1 where minutes at a dock might take the place of waiting, else 0
)
WAITING = record_type(critical="f8", cost="f8", label="i8")
# The labels kept at one node in one state: a block of entries, the dearest first.
SLOT = record_type(key="i8", node="i4", first="i4", count="i4", room="i4")
# `fold` and `second` repeat the label's memory and one resource, so that most comparisons need not fetch it.
ENTRY = record_type(cost="f8", fold="i8", critical="f8", second="f8", label="i8")
FIND = record_type(cost="f8", label="i4", other="i4")
COUNTERS = record_type(
    threshold="f8", labels="i8", waiting="i8", entries="i8", kept="i8", finds="i8", match="i8", full="?"
)

# HALF stops at the limit. Past the limit, JOIN completes each label with the opposite run's, and THROUGH goes on only
# with those that can be completed below the threshold. ENUMERATE is THROUGH for paths that repeat no item.
HALF, JOIN, THROUGH, ENUMERATE = range(4)
BUCKETS = 48
LOOP, TRIP, EMPTY = 1, 2, 4


@dataclass(frozen=True, eq=False)
class PricingGraph(Bundle):
    """A graph in one direction. Walking backward, times are negated, and deliveries count as pickups."""

    nodes: Table
    arcs: Table
    windows: Table  # [window, 2]
    brings: Table  # [node, resource]: aboard from the start until here
    fetches: Table  # [node, resource]: aboard from here on
    capacities: Table
    partial: Table  # for each resource, the part of a tour that it counts: LOOP, TRIP, or 0 for the whole
    resources: int
    summed_resources: int  # the rest follow from the orders aboard, and so agree wherever states do
    reach: Table  # [node, item]: the last time here at which the item can still be reached
    timed: bool
    by_time: bool
    horizon: float  # the most that the critical resources of two halves may add up to
    has_duty: bool  # if not, the next three are not read
    terms: Table
    drives: Table  # [arc's number, 2]: its minutes, and its distance
    last_opening: float
    source: int
    sink: int


@dataclass(frozen=True, eq=False)
class Memory(Bundle):
    """What paths remember: items that they may not repeat yet, and subset-row cuts that they are half way through."""

    words: int
    neighbours: Table  # [item, word]: the items that stay in mind at this one
    cut_words: int
    members: Table  # [item, word]: the cuts that count the item
    recalls: Table  # [item, word]: the cuts that stay in mind at it
    penalties: Table


@dataclass(frozen=True, eq=False)
class CompletionBounds(Bundle):
    """The cheapest label at each node up to each amount of critical resource. It bounds an opposite path's rest."""

    costs: Table  # [node, bucket]
    lowest: float
    scale: float


@dataclass(frozen=True, eq=False)
class Run(Bundle):
    """One pass over a graph."""

    mode: int
    limit: float
    begins: float
    finishes_by: float
    most_kept: int  # a label is dropped behind this many cheaper ones, even if none of them dominates it
    remembers: bool
    pairs: bool  # whether orders that stay aboard are followed
    cut_words: int
    dominates: bool
    hashed: bool  # slots are found by hashing, as there are several to a node
    prices: Table  # of each arc, by its number
    costs: Table
    signs: Table
    state_filter: Table  # a hash table of the states that may be followed
    used: Table  # marks the arcs of paths below the threshold
    guided: bool
    guide: CompletionBounds  # from a relaxed pass the other way
    completion: CompletionBounds
    labels: Table
    bits: Table  # [label, word]: items in mind, then cuts, then items owed
    loads: Table  # [label, 2 * resource]: fetched so far, and the peak
    duties: Table
    heap: Table
    rivals: Table  # a hash table of cheap waiting labels, by node, state and about their critical resource
    slots: Table
    entries: Table
    spread: bool  # `finds` has the best path joined at each node, and not the best of all
    finds: Table
    counters: Table
