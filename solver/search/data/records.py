"""The problem data: what the kernels know of a day. It is built once for a solve, and all threads read it.

An *activity* is a stop that a route could make. A *visit* is an activity at a customer, made by at most one route.
A *dock* is a depot or terminal. A *request* is what remains to be done for one order. A *configuration* is a way to
put a vehicle on the road: its type, its home, and whether it takes its trailer.

Every route reads START, one or more rounds, END. A round is LOAD, visits and trailer stops, UNLOAD. Its LOAD or
UNLOAD is *empty* where the vehicle need not call at a dock. A *haul* is a line haul or a feeding truck: its rounds
have DROPs in place of visits, and the requests on a DROP are its *rides*.
"""

from dataclasses import dataclass

from solver.kernels.bundle import Bundle, Table, record_type
from solver.kernels.roads import Roads

NONE = -1
ANYWHERE = -1  # the site of an END that lies wherever the last stop does
NO_END = 1e15  # beyond any time of a day, yet small enough that minutes can be taken from it
NEVER = 1e30
TIME_SLACK = 1e-6  # keeps what is on time on paper from being late in binary. The checker allows 1,000 times more
LOAD_SLACK = 5e-7  # added to capacities: half of what the checker allows, so that its sums cannot tip the balance

# Kinds of activity. Those up to DROP carry freight of their own, and those from PARK on concern the trailer.
DELIVERY, PICKUP, DROP, LOAD, UNLOAD, START, END, PARK, TRANSFER, COUPLE = range(10)
# A dock's activities follow each other in this order, from `DOCK.load` on; a parking place's from PARK to COUPLE.
DOCK_UNLOAD, DOCK_DROP = 1, 2
# The shape of a round, as bits: it delivers from a dock, collects for one, or carries from customer to customer.
DELIVERS, COLLECTS, DIRECT = 1, 2, 4
ROUNDS, LINE_HAUL, FEEDER = range(3)  # what a vehicle drives

ACTIVITY = record_type(
    opens="f8",  # of the first window
    closes="f8",  # of the last
    minutes="f8",
    first_window="i4",
    windows="i4",
    site="i4",
    request="i4",
    dock="i4",  # where a dock's activity is; for a visit, the only dock that its freight may pass
    access="i4",  # a row of `ProblemData.admits`
    kind="i1",
    trailer_access="?",
    pinned="?",  # stays where it is in its route
    own_only="?",  # a parking place only for a route that serves this customer
    done="?",  # in the past of a running day: it takes no time and no further freight
    shape="i1",  # of a done LOAD: what its round has done before
    aboard="?",  # a delivery whose freight is on the vehicle already; a done LOAD whose direct round has delivered
    reloaded="?",  # its freight is unloaded and loaded again, even if one vehicle does both
    bound_to="i4",  # the configuration whose first round must make this delivery
    partner="i4",  # the visit at the request's other end
    place="i4",  # the PARK at this site
    key="i8",  # random; the keys of a route's visits and configuration name it in the pool
    ready="f8",  # of the freight that a LOAD takes for it
    orders="f8",  # as handling rates count them. These three are sums over the rides, for a DROP
    handling_minutes="f8",
    handling_cost="f8",
)
REQUEST = record_type(
    price="f8",  # of leaving it out
    bulk="f8",  # its load, in average orders
    ready="f8",  # at `source`
    due="f8",  # at `target`
    share="f8",  # that feeding trucks have yet to bring
    passed="i8",  # docks that it must not come to again, as bits
    urgency="i8",  # 1 if it must go; more than all those together if a locked or running tour counts on it
    pickup="i4",  # visits
    delivery="i4",
    cargo="i4",  # the row of `amounts` that has its load
    source="i4",  # docks, for an end that has no visit. NONE: any
    target="i4",
    most_rides="i4",
    optional="?",  # its price is a true cost, and it is not unserved when left out
    may_dock="?",
    may_go_direct="?",
    fetched="?",  # from a vehicle that has broken down: its two visits may share any round
)
DOCK = record_type(
    load_fixed="f8",  # minutes
    load_order="f8",
    load_unit="f8",
    unload_fixed="f8",
    unload_order="f8",
    unload_unit="f8",
    opening_cost="f8",  # once a day, if anything is unloaded
    order_cost="f8",
    unit_cost="f8",
    site="i4",
    load="i4",  # activity
    doors="i4",  # NONE: any number
    door_row="i4",  # in `Solution.door_events`
    terminal="?",
)
CONFIG = record_type(
    fixed_cost="f8",
    rate="f8",  # for each unit of distance outside loops, so with the trailer if there is one
    loop_rate="f8",
    time_factor="f8",
    shift_end="f8",
    start="i4",  # activities
    end="i4",
    dock="i4",  # at home, if home is one
    vehicle_type="i4",
    type_quota="i4",  # positions in `ProblemData.quotas`
    home_quota="i4",
    drives="i1",
    trailer="?",
    other_depots="?",
    has_breaks="?",
    duration_counts="?",  # it is paid for or limited
    personal="?",  # one particular vehicle's, so that no other route may take it over
    frozen="?",  # its route is locked
    running="?",  # its route is under way
    max_trips="i4",
    max_stops="i4",
    minute_cost="f8",
    overtime_after="f8",
    overtime_cost="f8",  # for each minute
    max_minutes="f8",
    max_driving="f8",
    max_distance="f8",
    trailer_minutes="f8",
    trailer_unit_minutes="f8",
    driving_limit="f8",  # between breaks of `driving_break` minutes, or of `first_split` and then `second_split`
    driving_break="f8",
    first_split="f8",
    second_split="f8",
    working_limit="f8",
    working_break="f8",
    first_break_window="i4",  # in `ProblemData.break_windows`
    break_windows="i4",
    first_break_length="i4",  # in `ProblemData.break_lengths`
    break_lengths="i4",
    # A running route begins with stops that only restate its past: no drive leads to them.
    resume="i4",  # the position of the stop that it is driving to
    fixed="i4",  # how many of its first stops stay as they are
    lead_minutes="f8",  # of that drive, still to go
    driven="f8",  # the driver's clocks when START ends
    worked="f8",
    delivers_only="?",  # its first round is the second of a trip of pickups and then deliveries
    split="?",  # the first part of a split break has been taken
    breaks_taken="i8",  # of the break windows, as bits
    sibling="i4",  # the next in the ring of configurations with this home that drive the same
    key="i8",
)
WINDOW = record_type(opens="f8", closes="f8", due="f8")  # a start after `due` is late
BREAK_WINDOW = record_type(opens="f8", closes="f8", minutes="f8")


@dataclass(frozen=True, eq=False)
class ProblemData(Bundle):
    roads: Roads
    activities: Table  # the visits first
    visits: int
    empty_load: int
    empty_unload: int
    site_ends: Table  # for each site, the END of a route that stops there
    windows: Table  # sorted and apart within each activity
    units: int
    amounts: Table  # [activity, unit]
    weights: Table  # turn an amount of each unit into average orders
    requests: Table
    ride_slots: int  # for each request
    docks: Table
    door_bookings: Table  # [booking, 3]: dock, start and finish of stops that are outside the search
    configs: Table  # those that drive rounds first, then hauls, then the personal ones
    round_configs: int
    capacities: Table  # [2 * config, unit] in all; [2 * config + 1, unit] of the truck alone
    admits: Table  # [access, vehicle type]: the site lets it come, and it has the skills
    may_call: Table  # [config, dock]
    rehomed: Table  # [config, dock]: the same vehicle with its home there, or NONE
    upgrades: Table  # [config, rank]: larger ones with the same home, up to a NONE
    quotas: Table  # how many routes each vehicle type may drive, and each home may start
    break_windows: Table
    break_lengths: Table
    neighbours: Table  # [visit, rank]
    neighbour_count: int
    near_places: Table  # [visit, rank]: PARKs that any route may use
    near_place_count: int
    sort_keys: Table  # [sorting, request]: ways to queue the removed requests, lowest first
    unserved_price: float  # more than any one order can cost to serve
    hard_price: float  # of excess load, at which no overload is worth the dearest order
    late_cost: float  # for each minute
    now: float
    first_haul_start: float
    fastest_haul: int  # configuration
    terminals: int  # at which vehicles that drive rounds are at home
    cross_dock: bool
    two_echelon: bool
    second_round: bool
    mixed_rounds: bool
    pickups_first: bool
    vehicles_to_use: int  # under `use_all_vehicles`
    # What the day has, so that it pays nothing for the rest.
    timed: bool
    plain: bool  # one trip from home to home, and no rule of time but windows
    scheduled: bool  # breaks, doors, lateness, or paid hours with several windows
    estimated: bool  # an insertion's price is known only once it is made
    mixed_loads: bool  # a round may both deliver and pick up
    paired: bool  # a request may have two visits
    transfers: bool  # freight may change vehicle
    hauls: bool
    doors: bool
    opening_costs: bool
    trailers: bool
    restricted: bool  # not every vehicle may make every visit
    even_costs: bool  # all vehicles cost the same
    scarce: bool  # the fleet may run short
    non_metric: bool  # a detour may be shorter than the direct way
    has_gaps: bool  # some sites have no road between them, so that a later insertion may save much
