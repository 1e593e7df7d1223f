"""`linewright schema`"""

import json
from typing import Annotated

import typer


def schema(
    kind: Annotated[str, typer.Argument(metavar="KIND", help="A problem, or `result`.")],
    plan: Annotated[bool, typer.Option("--plan", help="Of its plan, not its instance.")] = False,
) -> None:
    """Print the JSON Schema of a problem's files."""
    from linewright import problems
    from linewright.core.result import Result

    if kind == "result":
        model = Result
    else:
        model = problems.find(kind).plan if plan else problems.find(kind).instance
    print(json.dumps(model.model_json_schema(), indent=2))
