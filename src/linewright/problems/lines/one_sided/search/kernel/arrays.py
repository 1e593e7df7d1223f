"""The memory of a search. An `end` is 0 for the front of the line and 1 for its back."""

from typing import NamedTuple

from linewright.engines.kernels import (
    Flags2,
    Flags3,
    Floats,
    Ints,
    Ints2,
    Ints3,
    Shorts2,
    Uints,
    Uints2,
)
from linewright.engines.records import Records, Struct
from linewright.problems.lines.one_sided.search.kernel.sequencing import Trial


class Node(Struct):
    """A state of the search. Its set of blocks is the same row of `Beam.bits`."""

    key: float
    """Its rank in the beam, lowest first."""
    cost: float
    lower_bound: float
    """On the cost of any plan through it."""
    level: int
    """The station copies placed."""
    at_front: int
    """Those of them at the front of the line."""
    parent: int
    hash: int
    heap_slot: int
    table_entry: int


class Frame(Struct):
    """One step in the enumeration of a station's loads: the load after taking `block`."""

    block: int
    cursor: int
    listed: int
    """The ready blocks from `cursor` up to `listed` are still to be tried."""
    reach: int
    """At least the size that those blocks and their followers can add."""
    min_load: int
    """A smaller load is not maximal, or leaves too much for the other stations."""
    forced: int
    """Zero once the load holds all blocks that no later station can take."""
    size: int
    work: int
    time: int
    """The work and the setups."""
    tasks: int
    copies: int
    hash: int
    worth: float
    price: float
    wages: float
    top_wage: float


class Progress(Struct):
    """Where a pass stands."""

    level: int
    expanded: int
    """The nodes of that level that have been taken up."""
    nodes: int
    node: int
    end: int
    depth: int
    """The top frame of the node's station at that end, or -1 between nodes."""
    loads: int
    """How many have been tried at the node, for this outfit."""
    outfits_left: int
    """After this one, whose number it is."""
    first_reach: int
    """That of the node's first frame, before any load was tried."""
    blocks_left: int
    worth_left: float
    price_left: float
    wages_left: float
    max_copies: int
    cutoff: float
    """The cost to beat."""
    dropped: bool
    """Whether anything went unexplored that no bound or dominance rule excludes."""
    dropped_bound: float
    """A lower bound on the cost of all that did."""


class ProblemData(NamedTuple):
    """The line, read only. Lists by block are stored end to end, with an array of their starts."""

    cycle: int
    max_parallel: int
    is_simple: bool
    """Whether a load is limited by its size alone, and only stations count."""
    u_shaped: bool
    """Whether a station takes blocks from both ends. Its `end` is then the front."""
    has_setups: bool
    monotone: bool
    """Whether taking a task out of a station can never lengthen its load."""
    by_cost: bool
    limited: bool
    """Whether a limit on stations can make a dearer state with fewer of them the better one."""
    wage_rule: int
    station_cost: float
    size: Ints
    work: Ints
    hash: Ints
    """A set of blocks is hashed by the exclusive or of these (Zobrist hashing)."""
    weights: Ints2
    capacities: Ints
    tails: Ints2
    follower_starts: Uints2
    followers: Uints2
    dominates: Flags3
    group_starts: Ints
    groups: Uints
    wages: Floats
    """By block: its tasks' times, each multiplied by its wage."""
    top_wage: Floats
    price: Floats
    """By block. No station costs less than the prices of its load."""
    task_starts: Ints
    time: Ints
    task_size: Ints
    kind_of: Ints
    kind_cost: Floats
    available: Ints
    counter_of: Ints
    """The column of `Beam.bits` that counts a limited kind of equipment, or 0."""
    outfit_copies: Ints
    suited: Flags2
    """By outfit and block. A node's loads are tried for each outfit in turn."""
    setup: Ints3
    closing: Ints3
    precedes: Flags3


class Beam(NamedTuple):
    """One pass over the line, level by level."""

    width: int
    max_loads: int
    """How many loads are tried at a node, for each outfit."""
    max_sequencing_steps: int
    """How many steps an exact sequencing may take."""
    side: int
    heuristic_pruning: bool
    """Whether to use rules that are only likely to hold. It forfeits the proof."""
    worth: Floats
    """By block: how much placing it lowers a state's key."""
    worth_rate: float
    order: Uints2
    nodes: Records[Node]
    bits: Ints2
    """By node: the blocks left as a bitset, then the pieces used of each limited equipment."""
    sequences: Shorts2
    heaps: Ints2
    heap_sizes: Ints
    table: Ints
    progress: Progress


class Workspace(NamedTuple):
    """The station being filled."""

    frames: Records[Frame]
    ready: Uints
    waiting: Ints2
    """By end and block: its predecessors that are not placed."""
    chain: Ints2
    reach: Ints2
    """By leg and block. Once the station is open, the first row covers both legs."""
    forced: Ints
    taken: Ints
    left: Uints
    weight_left: Ints
    kind_left: Ints
    held: Ints
    occupied: Ints
    state: Ints
    sequences: Uints2
    trial: Trial
    unfit: Ints
    """The hashes of loads that no order fits; inverted where that is not proved."""


class SimpleData(NamedTuple):
    """What a simple line needs of `ProblemData`. Numba's time grows with the size of a tuple."""

    cycle: int
    max_parallel: int
    u_shaped: bool
    size: Ints
    hash: Ints
    weights: Ints2
    capacities: Ints
    tails: Ints2
    follower_starts: Uints2
    followers: Uints2
    dominates: Flags3


class SimpleWorkspace(NamedTuple):
    """What a simple line needs of `Workspace`."""

    frames: Records[Frame]
    ready: Uints
    waiting: Ints2
    chain: Ints2
    reach: Ints2
    forced: Ints
    taken: Ints
    left: Uints
    weight_left: Ints
    state: Ints


AnyData = ProblemData | SimpleData
AnyWorkspace = Workspace | SimpleWorkspace
