"""The peer: didppy's complete anytime beam search (CABS), on both cores. `pip install didppy`.

Simple lines use Kuroiwa and Beck's model: a station opens only when nothing fits, more idle time
dominates, and three bin-packing bounds guide it. Lines with setups also remember a station's first
and last task, after Zhang and Beck.
"""

import math
import time

import didppy as dp

from linewright.core.options import cores


class Peer:
    def __init__(self, line):
        number = {task.id: at for at, task in enumerate(line.tasks)}
        self.model = model = dp.Model()
        self.cycle = int(line.cycle_time)
        self.times = [int(task.time) for task in line.tasks]
        self.kind = model.add_object_type(number=len(number) + 1)
        self.left = model.add_set_var(object_type=self.kind, target=list(number.values()))
        self.idle = model.add_int_resource_var(target=0, less_is_better=False)
        before = [[number[id_] for id_ in task.predecessors] for task in line.tasks]
        table = model.add_set_table(before, object_type=self.kind)
        self.ready = [
            self.left.contains(task) & self.left.isdisjoint(table[task]) for task in number.values()
        ]
        if line.setup_times or line.closing_times:
            self._with_setups(line, [*number, None])
        else:
            self._simple()

    def _add(self, name, stations, effects, preconditions, forced=False):
        cost = stations + dp.IntExpr.state_cost()
        transition = dp.Transition(
            name=name, cost=cost, effects=effects, preconditions=preconditions
        )
        self.model.add_transition(transition, forced=forced)

    def _simple(self):
        fits = [ready & (self.idle >= t) for ready, t in zip(self.ready, self.times, strict=True)]
        for task, own in enumerate(self.times):
            effects = [(self.left, self.left.remove(task)), (self.idle, self.idle - own)]
            self._add(f"place {task}", 0, effects, [fits[task]])
        self._add("open", 1, [(self.idle, self.cycle)], [~each for each in fits], forced=True)
        self.model.add_base_case([self.left.is_empty()])
        self._bound(self.times)

    def _with_setups(self, line, ids):
        model, none = self.model, len(ids) - 1
        onward, back = (
            [[int(times.get((i, j), 0)) for j in ids] for i in ids]
            for times in (line.setup_times, line.closing_times)
        )
        first, last = (model.add_element_var(object_type=self.kind, target=none) for _ in "12")
        setup, closing = model.add_int_table(onward), model.add_int_table(back)
        for task, own in enumerate(self.times):
            placed = [(self.left, self.left.remove(task)), (last, task)]
            opened = [*placed, (first, task), (self.idle, self.cycle - own)]
            self._add(f"open with {task}", 1, opened, [first == none, self.ready[task]])
            rest = self.idle - own - setup[last, task]
            conditions = [first != none, self.ready[task], rest >= 0]
            self._add(f"place {task}", 0, [*placed, (self.idle, rest)], conditions)
        full = [
            ~ready | (self.idle < own + setup[last, task] + closing[task, first])
            for task, (ready, own) in enumerate(zip(self.ready, self.times, strict=True))
        ]
        closed = [(first, none), (last, none), (self.idle, 0)]
        self._add("close", 0, closed, [first != none, self.idle >= closing[last, first], *full])
        model.add_base_case([self.left.is_empty(), first == none])
        entering = [
            min(back[j][j], *(min(onward[i][j], back[i][j]) for i in range(none) if i != j))
            for j in range(none)
        ]
        self._bound([own + least for own, least in zip(self.times, entering, strict=True)])

    def _bound(self, sizes):
        cycle, model = self.cycle, self.model
        work = model.add_int_table([*sizes, 0])[self.left]
        model.add_dual_bound(math.ceil((work - self.idle) / cycle))
        halves = [3 * (2 * size >= cycle) + 3 * (2 * size > cycle) for size in sizes]
        thirds = [
            sum(
                lift * (3 * size >= k * cycle) + (3 - lift) * (3 * size > k * cycle)
                for lift, k in ((2, 1), (1, 2))
            )
            for size in sizes
        ]
        for sixths, parts in ((halves, 2), (thirds, 3)):
            needed = math.ceil(model.add_int_table([*sixths, 0])[self.left] / 6)
            model.add_dual_bound(needed - (parts * self.idle >= cycle).if_then_else(1, 0))


def solve(line, seconds):
    """The value, the bound, whether it is proved, and the seconds with the model's building."""
    started = time.perf_counter()
    found = dp.CABS(Peer(line).model, time_limit=seconds, threads=cores(), quiet=True).search()
    return found.cost, found.best_bound, found.is_optimal, time.perf_counter() - started
