"""What the server answers. No request names a path: files are looked up among known names."""

import json
import traceback
from collections.abc import Awaitable, Callable, Iterable
from functools import partial
from importlib.resources import files
from typing import Any, get_args
from urllib.parse import quote as url_quote

from pydantic import ConfigDict, ValidationError, validate_call
from starlette.concurrency import run_in_threadpool
from starlette.requests import ClientDisconnect, Request
from starlette.responses import Response
from starlette.routing import Route

from linewright.board.comparing import comparison
from linewright.board.downloads import download
from linewright.board.editing import EDITS
from linewright.board.moving import Place
from linewright.board.remedies import in_plain_words
from linewright.board.targets import fault_at, targets
from linewright.board.upload import Role, Upload
from linewright.board.workspace import Workspace
from linewright.core.errors import InputError, quote
from linewright.core.fields import LONGEST_ID
from linewright.formats.json_text import parse_json
from linewright.formats.text import LARGEST_FILE, decode

LARGEST_ACTION = 2**20
"""Bytes."""
MEDIA_TYPES = {
    "html": "text/html",
    "css": "text/css",
    "js": "text/javascript",
    "svg": "image/svg+xml",
}

Handler = Callable[[Workspace, Request, bytes], Response]


def _by_name(actions: Iterable[Callable[..., None]]) -> dict[str, Callable[..., None]]:
    """Each takes the arguments of its signature, which pydantic checks."""
    checked = validate_call(config=ConfigDict(arbitrary_types_allowed=True))
    return {action.__name__: checked(action) for action in actions}


ON_THE_BOARD = _by_name(EDITS)
ON_THE_UPLOAD = _by_name(
    [Upload.choose, Upload.take_back, Upload.choose_column, Upload.choose_sheet, Upload.remove]
)
ON_THE_WORKSPACE = _by_name(
    getattr(Workspace, name)
    for name in (
        *("open_upload", "open_example", "place_upload", "leave", "come_back", "show_reading"),
        *("remedy", "solve", "simulate", "stop", "restore", "discard"),
    )
)
ON_ANY_REVISION = ("stop", "restore", "discard")


def routes(workspace: Workspace) -> list[Route]:
    serve = partial(_endpoint, workspace)
    return [
        Route("/state", serve(_state)),
        Route("/progress", serve(_progress)),
        Route("/targets", serve(_targets)),
        Route("/fault", serve(_fault)),
        Route("/comparison", serve(_comparison)),
        Route("/act", serve(_act, LARGEST_ACTION), methods=["POST"]),
        Route("/upload", serve(_upload, LARGEST_FILE), methods=["POST"]),
        Route("/download", serve(_download), methods=["POST"]),
        *_static(),
    ]


def _static() -> Iterable[Route]:
    for file in files(__package__).joinpath("static").iterdir():
        if media_type := MEDIA_TYPES.get(file.name.rpartition(".")[2]):
            response = Response(file.read_bytes(), media_type=media_type)
            yield Route("/" + file.name.replace("index.html", ""), response, methods=["GET"])


def _endpoint(
    workspace: Workspace, handler: Handler, largest: int = 0
) -> Callable[[Request], Awaitable[Response]]:
    def locked(request: Request, body: bytes) -> Response:
        with workspace.lock:
            try:
                return handler(workspace, request, body)
            except InputError as error:
                return _json({"error": in_plain_words(str(error))}, 400)
            except ValidationError as error:
                return _json({"error": f"bad request: {error.errors()[0]['msg']}"}, 400)
            except Exception as error:
                traceback.print_exc()
                return _json({"error": f"internal error: {error}; please report it"}, 500)

    async def endpoint(request: Request) -> Response:
        too_large = _json({"error": f"this is larger than the limit of {largest >> 20} MB"}, 413)
        if int(request.headers.get("content-length", 0)) > largest:
            return too_large
        body = bytearray()
        try:
            async for chunk in request.stream():
                body += chunk
                if len(body) > largest:
                    return too_large
        except ClientDisconnect:
            return _json({"error": "the request was broken off"}, 400)
        return await run_in_threadpool(locked, request, bytes(body))

    return endpoint


def _json(content: object, status: int = 200) -> Response:
    return Response(json.dumps(content), status, media_type="application/json")


def _state(workspace: Workspace, request: Request, body: bytes) -> Response:
    return _json(workspace.view())


def _progress(workspace: Workspace, request: Request, body: bytes) -> Response:
    return _json({"progress": workspace.running and workspace.running.progress()})


def _targets(workspace: Workspace, request: Request, body: bytes) -> Response:
    board = workspace.require_board()
    task = board.task(request.query_params.get("task", ""))
    return _json(targets(board.balance, task, request.query_params.get("held")))


def _fault(workspace: Workspace, request: Request, body: bytes) -> Response:
    board, asked = workspace.require_board(), request.query_params
    task, place = (
        board.task(asked.get("task", "")),
        Place.model_validate_json(asked.get("place", "")),
    )
    return _json(fault_at(board.balance, task, place))


def _comparison(workspace: Workspace, request: Request, body: bytes) -> Response:
    return _json(comparison(workspace.require_board(), request.query_params.getlist("name")))


def _act(workspace: Workspace, request: Request, body: bytes) -> Response:
    arguments: dict[str, Any] = parse_json(decode(body, "utf-8")[0])
    name, revision = str(arguments.pop("action", "")), arguments.pop("revision", None)
    if revision != workspace.revision and name not in ON_ANY_REVISION:
        return _json({"error": "the board had changed meanwhile, so that was not done"}, 409)
    if name in ON_THE_BOARD:
        workspace.edit(partial(ON_THE_BOARD[name], **arguments))
    elif name in ON_THE_UPLOAD:
        ON_THE_UPLOAD[name](workspace.require_upload(), **arguments)
    elif name in ON_THE_WORKSPACE:
        ON_THE_WORKSPACE[name](workspace, **arguments)
    else:
        raise InputError(f"there is no action {quote(name)}")
    workspace.changed()
    return _json(workspace.view())


def _upload(workspace: Workspace, request: Request, body: bytes) -> Response:
    role: Any = request.query_params.get("role")
    if role not in get_args(Role):
        raise InputError(f"a file cannot be the {quote(role)}")
    workspace.receive(role, request.query_params.get("name", "")[-LONGEST_ID:] or role, body)
    workspace.changed()
    return _json(workspace.view())


def _download(workspace: Workspace, request: Request, body: bytes) -> Response:
    name, content = download(workspace.require_board(), request.query_params.get("kind", ""))
    workspace.keep()
    encoded = url_quote(name, safe="", errors="replace")
    headers = {"Content-Disposition": f"attachment; filename*=UTF-8''{encoded}"}
    return Response(content, headers=headers, media_type="application/octet-stream")
