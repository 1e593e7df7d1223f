"""Simple tests that prove a line of any kind impossible, and say why."""

from collections.abc import Iterator, Sequence
from typing import Any

from linewright.core.ranges import in_ranges
from linewright.core.scaling import figure
from linewright.problems.lines.common.blocks import Blocks
from linewright.problems.lines.common.encode import BaseEncoding
from linewright.problems.lines.common.instance import AssemblyLine
from linewright.problems.lines.common.numbering import ANY_NUMBER, at_least
from linewright.problems.lines.common.rules.rule import all_named, named


def subject(encoding: BaseEncoding[Any], tasks: Sequence[int], verb: str) -> str:
    line = encoding.line
    if not tasks[1:]:
        return f"{named(line.tasks[tasks[0]])} {verb}s"
    return f"{all_named(line, (line.tasks[t].id for t in tasks))} must share a station and {verb}"


def no_such_station(line: AssemblyLine) -> Iterator[str]:
    numbers = set(line.station_numbers or ())
    for task in line.tasks if numbers and not line.insert_stations else ():
        if task.allowed_stations and numbers.isdisjoint(task.allowed_stations):
            own = in_ranges(task.allowed_stations)
            yield f"{named(task)} is allowed only in station {own}, which the line does not have"


def unfit_to_share(encoding: BaseEncoding[Any], blocks: Blocks) -> Iterator[str]:
    """Each block is bound to one operator."""
    line = encoding.line
    for group in encoding.apart:
        member_in: dict[int, int] = {}
        for task in group:
            if (other := member_in.setdefault(blocks.of[task], task)) != task:
                yield (
                    f"{named(line.tasks[other])} and {named(line.tasks[task])} must be apart, but "
                    "precedence and the tasks that must be together put them in one station"
                )
    for tasks in blocks.tasks if encoding.types or encoding.capacities else []:
        if len(types := set(encoding.types.of(tasks))) > line.max_station_types:
            most = f"a station may have only {line.max_station_types}"
            yield f"{subject(encoding, tasks, 'have')} {len(types)} types, but {most}"
        for each in encoding.capacities:
            if (use := sum(each.amounts[task] for task in tasks)) > each.most:
                amount = f"{figure(use * each.unit)} of {each.name}"
                yield f"{subject(encoding, tasks, 'use')} {amount}, but the limit is {each.shown}"


def no_number_left(encoding: BaseEncoding[Any], blocks: Blocks) -> Iterator[str]:
    """Each block is bound to one station of a straight line."""
    tasks, allowed = encoding.line.tasks, encoding.numbering.allowed
    first, blame, stride = [1] * len(blocks), [0] * len(blocks), encoding.line.stride
    for block, members in enumerate(blocks.tasks if encoding.numbering.matters else []):
        for before in blocks.graph.predecessors[block]:
            if (first[before], blame[before]) > (first[block], blame[block]):
                first[block], blame[block] = first[before], blame[before]
        if own := [task for task in members if allowed[task] is not ANY_NUMBER]:
            shared = sorted(set.intersection(*(set(allowed[task]) for task in own)))
            names = all_named(encoding.line, (tasks[task].id for task in own))
            if not shared:
                yield f"{names} must share a station, but no number is allowed for them all"
            elif (number := at_least(shared, first[block])) is None:
                numbers, least = in_ranges([n // stride for n in shared]), first[block] // stride
                yield (
                    f"{named(tasks[own[0]])} is allowed only in station {numbers}, but follows "
                    f"{named(tasks[blame[block]])}, which cannot be before station {least}"
                )
            elif number > first[block]:
                first[block], blame[block] = number, own[0]
