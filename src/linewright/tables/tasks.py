"""What the task lists of both kinds of line are called."""

SYNONYMS = {
    "id": "task id, task no, task number, task nr, task #, task code, operation id, task, "
    "operation, op, activity, element, work element, job, step, code, no, nr, number, #",
    "name": "task name, description, task description, operation name, title, task, operation, "
    "activity, element, work element",
    "time": "task time, duration, task duration, processing time, process time, operation time, "
    "standard time, std time, performance time, time required, seconds, minutes",
    "predecessors": "predecessor, immediate predecessors, immediate predecessor, "
    "direct predecessors, preds, pred, predecessor ids, predecessor tasks, precedence, "
    "precedences, preceded by, preceding tasks, preceding task, depends on, dependencies, after, "
    "must follow, prerequisites",
    "wage": "wage rate, labour rate, labor rate",
    "equipment": "tool, resource",
    "side": "direction, task direction, task side",
}
