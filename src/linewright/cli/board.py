"""`linewright board`"""

import sys
from typing import Annotated

import typer

from linewright.cli.exits import complain, tell
from linewright.cli.reading import ReadingFlags


def board(
    reading: ReadingFlags,
    file: Annotated[
        str | None,
        typer.Argument(
            metavar="[FILE]", help="A line or a saved board. Without one, the page asks."
        ),
    ] = None,
    port: Annotated[
        int, typer.Option(min=0, max=65535, metavar="N", help="Default: any that is free.")
    ] = 0,
    browser: Annotated[bool, typer.Option(help="Open the page in a browser.")] = True,
) -> None:
    """Balance a line by hand in the browser, with the solver beside you."""
    from linewright.board.server import Server
    from linewright.board.workspace import Workspace

    with (
        Workspace(reading.fields(), reading.reader()) as workspace,
        Server(workspace, port) as server,
    ):
        if file is not None:
            tell(*workspace.open_file(file))
        print(server.address, flush=True)
        if sys.stderr.isatty():
            complain("The board runs at this address until you press Ctrl-C.")
        try:
            server.run(browser)
        finally:
            tell(*filter(None, [workspace.close()]))
