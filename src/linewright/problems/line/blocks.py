"""Tasks that have to share a station, merged so that a search can place them as one."""

from collections.abc import Sequence
from itertools import pairwise

from linewright.core.precedence import Graph


class Blocks:
    """A block is a `together` group with all that precedence pulls in, or else a single task.

    Blocks are numbered in precedence order, and so are the tasks listed in each.
    """

    def __init__(self, graph: Graph, together: Sequence[Sequence[int]]):
        if together:
            self.of = _strong_components(graph, together)
        else:
            self.of = [0] * len(graph)
            for place, task in enumerate(graph.order):
                self.of[task] = place
        self.tasks: list[list[int]] = [[] for _ in range(max(self.of) + 1)]
        for task in graph.order:
            self.tasks[self.of[task]].append(task)
        before: list[set[int]] = [set() for _ in self.tasks]
        for first, second in graph.arcs:
            before[self.of[second]].add(self.of[first])
        self.graph = Graph([sorted(each - {block}) for block, each in enumerate(before)])

    def __len__(self) -> int:
        return len(self.tasks)


def _strong_components(graph: Graph, together: Sequence[Sequence[int]]) -> list[int]:
    """Kosaraju's algorithm, with the members of each group linked in both directions."""
    onward = [list(each) for each in graph.successors]
    back = [list(each) for each in graph.predecessors]
    for group in together:
        for one, other in pairwise([*group, group[0]]):
            onward[one].append(other)
            back[other].append(one)

    finished: list[int] = []
    seen = [False] * len(graph)
    for root in range(len(graph)):
        path = [] if seen[root] else [root]
        while path:
            seen[path[-1]] = True
            if not onward[path[-1]]:
                finished.append(path.pop())
            elif not seen[after := onward[path[-1]].pop()]:
                path.append(after)

    component = [-1] * len(graph)
    count = 0
    for root in reversed(finished):
        if component[root] < 0:
            reached = [root]
            while reached:
                if component[task := reached.pop()] < 0:
                    component[task] = count
                    reached += back[task]
            count += 1
    return component
