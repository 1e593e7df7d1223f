"""One pass of the beam over the line: its memory, and the plans that it finds."""

from collections.abc import Iterable, Sequence

import numpy as np

from linewright.core.graph import members
from linewright.core.run import Run
from linewright.core.scaling import ceil_div
from linewright.engines.kernels import ENDED, FOUND, Ints, Kernel, ints, uints, zeros
from linewright.problems.lines.one_sided.encode import Encoding, Station
from linewright.problems.lines.one_sided.search import simple
from linewright.problems.lines.one_sided.search.data import task_order
from linewright.problems.lines.one_sided.search.kernel import SOLUTION, WORD, arrays
from linewright.problems.lines.one_sided.search.kernel.arrays import Beam, ProblemData, Workspace
from linewright.problems.lines.one_sided.search.kernel.loads import advance
from linewright.problems.lines.one_sided.search.kernel.sequencing import new_trial
from linewright.problems.lines.one_sided.search.settings import PassSettings

KERNEL = Kernel(advance)
ROOT = 1
"""The node from which a pass sets out."""
TICKS = 200_000
"""A worker's turn: some milliseconds, so that it soon takes up what the others have found."""


def kernel_for(data: ProblemData) -> Kernel:
    return simple.KERNEL if data.is_simple else KERNEL


def max_station_tasks(data: ProblemData) -> int:
    """The most tasks that a station can hold."""
    fitting = np.sort(data.task_size).cumsum() <= data.cycle * data.max_parallel
    return int(fitting.sum())


def columns(data: ProblemData) -> int:
    return ceil_div(len(data.size), WORD) + int((data.counter_of > 0).sum())


def bytes_per_node(data: ProblemData) -> int:
    """Its record, its bits, its entries in a heap and the hash table, and its sequence."""
    integers = 8 * (columns(data) + 2)
    return arrays.Node.dtype.itemsize + integers + 2 * max_station_tasks(data) * data.has_setups


class BeamPass:
    def __init__(
        self, encoding: Encoding, data: ProblemData, settings: PassSettings, limit: int, memory: int
    ):
        """`limit` is the most station copies that a plan may have, and `memory` is in bytes."""
        self._encoding = encoding
        self._data = data
        self.clock = zeros(1)
        self.ended = False
        capacity = 2 + min(settings.width * limit, memory // bytes_per_node(data))
        self._beam = _beam(data, settings, capacity)
        workspace = _workspace(data, len(encoding.apart), settings.width)
        self._arrays = simple.narrowed(data, workspace) if data.is_simple else (data, workspace)
        self.tighten(limit, float("inf"))

    def tighten(self, max_copies: int, cutoff: float) -> None:
        """Look only for plans with at most so many copies, and cheaper than the cutoff."""
        self._beam.progress.max_copies = self.max_copies = max_copies
        self._beam.progress.cutoff = min(cutoff, self._beam.progress.cutoff)

    def confine(self, stations: Sequence[Station], held: Ints) -> None:
        """Before the first step: place only these stations' tasks, beside the equipment `held`."""
        blocks, root = self._encoding.blocks.of, self._beam.bits[ROOT]
        root[:] = _bitset({blocks[task] for each in stations for task in each.tasks}, len(root))
        limited = self._data.counter_of > 0
        root[self._data.counter_of[limited]] = held[limited]
        self._data.tails[:] = 1  # They count the stations of the whole line.

    def step(self, run: Run) -> list[Station] | None:
        """Work for a moment. Returns a plan if one was found."""
        data, workspace = self._arrays
        event = kernel_for(self._data)(run, self.clock, TICKS, data, self._beam, workspace)
        self.ended = event == ENDED
        return self._plan() if event == FOUND else None

    @property
    def exhaustive(self) -> bool:
        return not self._beam.progress.dropped

    @property
    def lower_bound(self) -> float:
        """Once the pass has ended: no plan is cheaper than this."""
        return float(min(self._beam.progress.cutoff, self._beam.progress.dropped_bound))

    @property
    def level(self) -> int:
        return int(self._beam.progress.level)

    def _plan(self) -> list[Station]:
        nodes, blocks, order = self._beam.nodes, self._encoding.blocks, task_order(self._encoding)
        front: list[Station] = []
        back: list[Station] = []
        node, bits = SOLUTION, self._beam.bits[:, : ceil_div(len(blocks), WORD)]
        while parent := nodes[node].parent:
            placed = placed_between(bits[parent], bits[node])
            tasks = [task for block in placed for task in blocks.tasks[block]]
            at_front = nodes[node].at_front > nodes[parent].at_front
            if self._data.has_setups:
                sequence = [order[task] for task in self._beam.sequences[node, : len(tasks)]]
                tasks = sequence if at_front else sequence[::-1]
            copies = int(nodes[node].level - nodes[parent].level)
            (front if at_front else back).append(Station(tasks, copies))
            node = parent
        stations = front[::-1] + back
        return _with_legs(self._encoding, stations) if self._data.u_shaped else stations


def _bitset(numbers: Iterable[int], words: int) -> list[int]:
    bits = sum(1 << number for number in numbers)
    return [bits >> WORD * at & 2**WORD - 1 for at in range(words)]


def placed_between(parent: Ints, child: Ints) -> list[int]:
    """The members of one bitset that the other lacks."""
    words = (parent ^ child).tolist()
    return list(members(sum(word << WORD * at for at, word in enumerate(words))))


def _with_legs(encoding: Encoding, stations: list[Station]) -> list[Station]:
    """A task is on the way out if all of its predecessors have been by then."""
    out: set[int] = set()
    turned = []
    for station in stations:
        for task in station.tasks:
            if out.issuperset(encoding.graph.predecessors[task]):
                out.add(task)
        tasks = sorted(station.tasks, key=lambda task: task not in out)
        turned.append(station._replace(tasks=tasks, returning=len(set(tasks) - out)))
    return turned


def new_beam(
    settings: PassSettings, nodes: int, count: int, words: int, max_copies: int = 1
) -> Beam:
    """A beam whose only state has all of `count` members. A step adds at most so many copies."""
    heaps = max_copies + 1
    beam = Beam(
        width=settings.width,
        max_loads=settings.max_loads,
        max_sequencing_steps=settings.max_sequencing_steps,
        side=settings.side,
        heuristic_pruning=settings.heuristic_pruning,
        worth=settings.worth,
        worth_rate=0.0,
        order=settings.order,
        nodes=arrays.Node.array(nodes),
        bits=zeros(nodes, words),
        sequences=np.zeros((0, 0), np.int16),
        heaps=zeros(heaps, settings.width),
        heap_sizes=ints([1] + [0] * (heaps - 1)),
        table=zeros(max(256, 1 << min(nodes, 8 * heaps * settings.width).bit_length())),
        progress=arrays.Progress.new(depth=-1, nodes=ROOT + 1, cutoff=np.inf, dropped_bound=np.inf),
    )
    beam.bits[ROOT] = _bitset(range(count), words)
    beam.heaps[0, 0] = ROOT
    return beam


def _beam(data: ProblemData, settings: PassSettings, capacity: int) -> Beam:
    beam = new_beam(settings, capacity, len(data.size), columns(data), data.max_parallel)
    if settings.heuristic_pruning and data.has_setups:
        beam.progress.dropped, beam.progress.dropped_bound = True, 0
    single = data.max_parallel == 1 and not data.by_cost
    return beam._replace(
        worth_rate=float(settings.worth.sum() / max(1, data.work.sum())) if single else 0.0,
        sequences=np.zeros((capacity, max_station_tasks(data) * data.has_setups), np.int16),
    )


def _workspace(data: ProblemData, groups: int, width: int) -> Workspace:
    blocks, kinds, longest = len(data.size), len(data.available), max_station_tasks(data) + 1
    return Workspace(
        frames=arrays.Frame.array(longest + 1),
        ready=uints(zeros(blocks)),
        waiting=zeros(2, blocks),
        chain=zeros(2, blocks),
        reach=zeros(2, blocks),
        forced=zeros(blocks),
        taken=zeros(blocks),
        left=uints(zeros(blocks)),
        weight_left=zeros(len(data.capacities)),
        kind_left=zeros(kinds),
        held=zeros(kinds),
        occupied=zeros(groups),
        state=zeros(columns(data)),
        sequences=uints(zeros(longest + 1, longest * data.has_setups)),
        trial=new_trial(longest * data.has_setups),
        unfit=zeros(min(2**20, 4096 * width) + 1 if data.has_setups else 0),
    )
