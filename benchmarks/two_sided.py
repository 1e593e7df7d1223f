"""Two-sided lines: the public set, and its large graphs with made-up models and skills."""

import random

import linewright
from benchmarks.harness import cases, heading, main, row

SKILLS = {"expert": (90, 1.0), "skilled": (60, 1.3), "novice": (40, 1.7)}
"""Cost, and time against the expert's."""
MIXED = ["P65_326", "P65_490", "P148_255", "P148_408", "P205_1322", "P205_2266"]


def public(options):
    """One run a line. The history tells when the mated stations were proved."""
    heading("line", "mated proved after", "stations", "best", "bound")
    in_time, slowest, small, large = 0, 0, [], []
    for case in cases(options, "two-sided"):
        line = linewright.read(case["path"])
        result = linewright.solve(line, time_limit=options.time_limit or 10)
        quick = linewright.solve(line, time_limit=3) if result.seconds > 1 else result
        best = int(case["best"])
        proofs = [s.seconds for s in quick.history if s.values[0] == s.bounds[0] == best]
        in_time += bool(proofs)
        slowest = max(slowest, *proofs[:1], 0)
        stations = result.metrics["stations"]
        goal = int(case["best_stations" if len(line.tasks) < 65 else "bound_stations"])
        (small if len(line.tasks) < 65 else large).append(stations <= goal)
        if stations > goal or not proofs or proofs[0] > 1:
            row(case["file"], proofs[:1], stations, case["best_stations"], case["bound_stations"])
    print(
        f"\nmated stations proved within 3 s: {in_time} of {len(small + large)}, "
        f"slowest {slowest} s"
    )
    print(f"small lines at best_stations: {sum(small)} of {len(small)}")
    print(f"large lines at the station bound: {sum(large)} of {len(large)}")


def mixed_model(path):
    data = linewright.read(path).to_dict()
    rng = random.Random(len(data["tasks"]))
    for task in data["tasks"]:
        time = task.pop("time")
        by_model = {model: time * rng.uniform(0.6, 1) * (rng.random() > 0.1) for model in "ABC"}
        task["times"] = {
            model: {skill: round(each * pace) for skill, (_, pace) in SKILLS.items()}
            for model, each in by_model.items()
        }
    models = [{"id": model, "demand": rng.randint(1, 5)} for model in "ABC"]
    skills = [{"id": skill, "cost": cost} for skill, (cost, _) in SKILLS.items()]
    return linewright.read(data, models=models, skills=skills)


def mixed(options):
    solvers = ["auto", "sa", "cpsat"]
    heading("line", *solvers, "auto's bounds")
    for name in MIXED:
        line = mixed_model(options.data / f"two-sided/instances/{name}.txt")
        results = [linewright.solve(line, s, time_limit=options.time_limit or 10) for s in solvers]
        found = [", ".join(str(each.value) for each in result.objectives) for result in results]
        row(name, *found, ", ".join(str(each.bound) for each in results[0].objectives))


if __name__ == "__main__":
    main(__doc__, {"public": public, "mixed": mixed})
