"""Random small lines with tasks for several operators, and their optima by enumeration."""

from functools import cache
from itertools import combinations, product

from tests.problems.tiny_numbers import as_fractions

LAST_NUMBER = 3
"""The highest that a task names. All higher ones are alike."""
COUNTS = {"multi-manned": ["stations", "operators"], "two-sided": ["mated_stations", "stations"]}


def random_line(rng, problem="multi-manned", most=4):
    ids, size = [str(number) for number in range(rng.randint(2, most))], rng.choice([1, 2, 2, 3, 3])
    models, zeros = "AB"[: rng.choice([1, 1, 2])], rng.choice([0, 0, 0.4])
    skills = "xy"[: rng.randint(1, 2)] if problem == "two-sided" else ""

    def time():
        return 0 if rng.random() < zeros else rng.choice([1, 1.5, 2, 3, 4])

    line = {
        "problem": problem,
        "cycle_time": rng.choice([4, 5, 6.25, 8]),
        "models": [{"id": model} for model in models],
        "tasks": [
            {
                "id": id_,
                "predecessors": [each for each in ids[:at] if rng.random() < 0.3],
                "times": {m: {k: time() for k in skills} if skills else time() for m in models},
            }
            for at, id_ in enumerate(ids)
        ],
    }
    goals = [*COUNTS[problem], "cycle_time"]
    if skills:
        goals.append("labour_cost")
        stock = [None, None, 1, 2]
        line["skills"] = [
            {"id": k, "cost": rng.randint(0, 9), "available": rng.choice(stock)} for k in skills
        ]
        for task in line["tasks"]:
            task |= rng.choice([{"operators": 2}, {"side": rng.choice("LRE")}])
    else:
        line["max_operators"] = size
        for task in line["tasks"]:
            task["operators"] = rng.choice([1, 1, rng.randint(1, size)])
            task["position"] = rng.choice([None, "front", "front", "rear"])
    if rng.random() < 0.2:
        goals.append("moves")
        for task in line["tasks"]:
            task["current_station"] = rng.randint(1, LAST_NUMBER)
    line["objectives"] = rng.sample(goals, rng.randint(1, 3))
    if rng.random() < 0.2 + 0.7 * (line["objectives"][0] == "cycle_time"):
        line[rng.choice(COUNTS[problem])] = rng.randint(1, 3)
    return line | _random_rules(rng, line["tasks"], ids)


def _random_rules(rng, tasks, ids):
    rules = {}
    if rng.random() < 0.35:
        rules["together"] = [rng.sample(ids, 2) for _ in range(rng.randint(0, 2))]
        rules["apart"] = [rng.sample(ids, 2) for _ in range(rng.randint(0, 1))]
    if rng.random() < 0.2:
        rng.choice(tasks)["allowed_stations"] = rng.sample(range(1, LAST_NUMBER + 1), 2)
    if rng.random() < 0.15:
        for task in tasks:
            task["station_type"] = rng.choice(["x", "y", None])
    if rng.random() < 0.15:
        rules["limits"] = {"space": rng.choice([3, 4, 5.5])}
        for task in tasks:
            task["uses"] = {"space": rng.choice([0, 1.5, 2, 3])}
    return rules


def optimum(line):
    line = as_fractions(line)
    tasks, has_sides = {task["id"]: task for task in line["tasks"]}, line["problem"] == "two-sided"
    skills = {each["id"]: each for each in line.get("skills", [])}
    operators = "LR" if has_sides else range(int(line["max_operators"]))
    takt = None if line["objectives"][0] == "cycle_time" else line["cycle_time"]

    def fillings(left, skill_of, ends, teams):
        """Each set of tasks for one station, with its operators' skills and its latest end."""
        if teams and _obeys_rules(line, tasks, teams):
            hired = sorted(skill_of[each] for each in set().union(*teams.values()))
            yield frozenset(teams), tuple(hired), max(map(max, ends.values()))
        for task in (tasks[id_] for id_ in left if left.isdisjoint(tasks[id_]["predecessors"])):
            allowed = task.get("side", "E").replace("E", "LR") if has_sides else operators
            for team in map(set, combinations(allowed, int(task.get("operators", 1)))):
                awaited = [
                    ends[id_]
                    for id_ in teams
                    if id_ in task["predecessors"]
                    or teams[id_] & team
                    or (task.get("position") or 0) == tasks[id_].get("position")
                ]
                own = [
                    max((each[at] for each in awaited), default=0)
                    + max(time[skill_of[each]] if skills else time for each in team)
                    for at, time in enumerate(task["times"].values())
                ]
                if takt is None or max(own) <= takt:
                    id_ = task["id"]
                    yield from fillings(
                        left - {id_}, skill_of, ends | {id_: own}, teams | {id_: team}
                    )

    @cache
    def next_stations(left):
        crews = product(skills or [""], repeat=len(operators))
        return {
            e
            for own in crews
            for e in fillings(left, dict(zip(operators, own, strict=True)), {}, {})
        }

    @cache
    def endings(left, number):
        """Of the rest of the line: its stations, its operators' skills, its cycle and its moves."""
        if not left:
            return {(0, (), 0, 0)}
        following = min(number + 1, LAST_NUMBER + 1)
        found = set(endings(left, following)) if following > number else set()
        for ids, hired, end in next_stations(left):
            if all(number in tasks[id_].get("allowed_stations", [number]) for id_ in ids):
                moved = sum(tasks[id_].get("current_station", number) != number for id_ in ids)
                found |= {
                    (count + 1, tuple(sorted(hired + others)), max(end, cycle), moved + moves)
                    for count, others, cycle, moves in endings(left - ids, following)
                }
        return found

    def values():
        for count, hired, cycle, moves in endings(frozenset(tasks), 1):
            own = dict(zip(COUNTS[line["problem"]], (count, len(hired)), strict=True))
            is_staffed = all(hired.count(k) <= (skills[k]["available"] or 99) for k in skills)
            if is_staffed and all(own[name] <= line.get(name, 99) for name in own):
                cost = sum(skills[each]["cost"] for each in hired if skills)
                own |= {"cycle_time": cycle, "moves": moves, "labour_cost": cost}
                yield tuple(own[name] for name in line["objectives"])

    return min(values(), default=None)


def _obeys_rules(line, tasks, teams):
    places = [set(teams)]
    if line["problem"] == "two-sided":
        places = [{id_ for id_ in teams if side in teams[id_]} for side in "LR"]
    groups = (set(each) for each in line.get("together", []) if teams.keys() & each)
    return all(any(map(group.issubset, places)) for group in groups) and all(
        all(len(place & set(group)) < 2 for group in line.get("apart", []))
        and len({tasks[id_].get("station_type") for id_ in place} - {None}) <= 1
        and all(
            sum(tasks[t]["uses"][name] for t in place) <= most
            for name, most in line.get("limits", {}).items()
        )
        for place in places
    )
