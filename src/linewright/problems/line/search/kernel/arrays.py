"""The memory of a search. An `end` is 0 for the front of the line and 1 for its back."""

from typing import NamedTuple

from linewright.engines.kernels import Flags3, Floats, Floats2, Ints, Ints2, Ints3, Shorts2

FOUND, ENDED = 1, 2
"""Events"""
FRONT, BACK, NARROWER = range(3)
"""Where stations are filled: at one end, or at whichever has fewer blocks within reach."""
NO_WAGES, MEAN_WAGE, MAX_WAGE = range(3)

LEVEL, AHEAD, PARENT, HASH, SLOT, ENTRY, BITS = range(7)
"""A node: copies placed, those at the front, links, then the blocks left and equipment used."""
KEY, COST, FLOOR = range(3)
"""A node's scores: rank in the beam, cost so far, and a bound on any plan through it."""
SOLUTION = 0
"""The node that holds the last station of a complete plan."""

CURSOR, LISTED, BLOCK, SIZE, TIME, COPIES, NEED, REACH, URGENT, MARK, TASKS, WORK = range(12)
"""A frame: one step in the enumeration of a station's loads."""
WORTH, PAID, TOP_WAGE = range(3)
"""A frame's sums."""

DEPTH, NODE, END, STEPS, CURRENT, QUEUED, NODES, MOST, LOSSY = range(9)
"""Registers"""
CUTOFF, LOST, WORTH_LEFT, PAID_LEFT = range(4)
"""Gauges: the cost to beat, the lowest floor of all that was dropped, and what is left to place."""

WORD = 62
BUCKET = 4


class Shop(NamedTuple):
    """The line, read only. Lists by block are stored end to end, with an array of their starts."""

    cycle: int
    max_parallel: int
    plain: bool
    """Whether a load is limited by its size alone, and only stations count."""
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
    mark: Ints
    weights: Ints2
    capacities: Ints
    tails: Ints2
    follower_starts: Ints2
    followers: Ints2
    dominates: Flags3
    group_starts: Ints
    groups: Ints
    paid: Floats
    top_wage: Floats
    task_starts: Ints
    time: Ints
    task_size: Ints
    kind_of: Ints
    kind_cost: Floats
    available: Ints
    counter_of: Ints
    """The column of a node that counts a limited kind of equipment, or 0."""
    setup: Ints3
    closing: Ints3
    precedes: Flags3


class Beam(NamedTuple):
    """One pass over the line, level by level."""

    width: int
    effort: int
    """How many loads are tried at a node."""
    patience: int
    """How many steps an exact sequencing may take."""
    side: int
    hopeful: bool
    """Whether to use rules that are only likely to hold. It forfeits the proof."""
    worth: Floats
    worth_rate: float
    order: Ints2
    nodes: Ints2
    scores: Floats2
    sequences: Shorts2
    heaps: Ints2
    heap_sizes: Ints
    table: Ints
    registers: Ints
    gauges: Floats


class Desk(NamedTuple):
    """Working space for the station being filled."""

    frames: Ints2
    sums: Floats2
    ready: Ints
    waiting: Ints2
    chain: Ints2
    reach: Ints
    urgent: Ints
    taken: Ints
    left: Ints
    weight_left: Ints
    kind_left: Ints
    held: Ints
    occupied: Ints
    state: Ints
    rings: Ints2
    trial: Ints2
    unfit: Ints
    """The marks of loads that no order fits; inverted where that is not proved."""
