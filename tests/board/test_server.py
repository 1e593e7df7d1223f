"""What the board's own server refuses, and the command around it."""

import json
import socket

from linewright.formats.text import LARGEST_FILE
from tests.support import command_here, saved


def test_only_its_own_page_is_served(served, serve):
    port = served.url.port
    assert served.url.hostname == "127.0.0.1" and len(served.url.path) > 30
    page = served.request("")
    assert page.status == 200 and "default-src 'none'" in page.headers["Content-Security-Policy"]
    assert served.request("state", headers={"Host": f"localhost:{port}"}).status == 200
    for path in ("/", "/state", "/main.js", f"/{'x' * 32}/", f"{served.url.path[:-2]}/"):
        assert served.request(path).status == 403
    for name, value in [
        ("Host", f"other.example:{port}"),
        ("Origin", "http://other.example"),
        ("Origin", f"http://127.0.0.1:{port + 1}"),
        ("Origin", "null"),
    ]:
        assert served.request("state", headers={name: value}).status == 403
        assert served.request("act", "{}", {name: value}).status == 403
    assert serve().url.path != served.url.path


def test_a_request_names_no_path(served, line, tmp_path):
    own = saved(tmp_path, line)
    for path in ("../routes.py", "..%2Froutes.py", "static/main.js"):
        assert served.request(path).status == 404
    assert "no example" in served.act("open_example", name=str(own))["error"]
    assert "no longer" in served.act("restore", offer=str(own.with_suffix("")))["error"]
    served.request(f"upload?role=line&name={own}", b"Task,Time\nx,1\n")
    assert json.loads(own.read_text()) == line
    assert served.state()["upload"]["files"] == {"line": str(own)}
    assert "bad request" in served.act("choose", flags=[["from", str(own)]])["error"]


def test_bad_requests_change_nothing(served, put, line):
    before = put(line)
    too_large = {"Content-Length": str(LARGEST_FILE + 1)}
    assert served.request("upload?role=line", b"", too_large).status == 413
    for body in (b"", b"[]", b"{", b"\xff", b"[" * 10**5):
        assert served.request("act", body).status == 400
    assert served.request("act", json.dumps({"action": "undo", "revision": -1})).status == 409
    for action, arguments in [
        ("close", {}),
        ("move", {"task": "z", "place": {"station": 0}}),
        ("move", {"task": "a", "place": {"station": 9}}),
        ("move", {"task": "a", "board": 1}),
        ("set_field", {"field": "cycle_time", "text": "soon"}),
        ("set_field", {"field": "cycle_time", "text": "-1"}),
        ("set_field", {"field": "stations", "text": "2.5"}),
        ("set_field", {"field": "operators", "text": "2"}),
        ("set_field", {"field": "demand", "text": "[1]"}),
        ("set_time", {"task": "a", "entry": 1, "text": "1"}),
        ("set_time", {"task": "a", "entry": 0, "text": "-1"}),
        ("move", {"task": "a", "place": {"station": 0, "lane": "return"}}),
        ("staff", {"station": 0, "name": "worker", "value": "Ann"}),
        ("pin", {"tasks": [], "station": 7, "pinned": True}),
        ("set_absent", {"worker": "Ann", "absent": True}),
        ("keep_scenario", {"name": " "}),
        ("open_scenario", {"name": "x"}),
        ("solve", {"goal": "operators", "seconds": 1}),
    ]:
        assert "internal" not in served.act(action, **arguments)["error"]
    assert served.state() == before


def test_ctrl_c_says_that_the_work_is_kept(serve, line, tmp_path):
    served = serve(saved(tmp_path, line))
    served.act("pin", tasks=["a"], pinned=True)
    assert "unsaved work is kept" in served.end()
    assert served.process.returncode == 130
    again = serve()
    assert again.act("discard", offer=again.state()["offers"][0]["id"])["offers"] == []
    assert not list((tmp_path / "state").iterdir())


def test_an_upload_that_is_broken_off_is_no_error(serve):
    served = serve()
    with socket.create_connection((served.url.hostname, served.url.port)) as connection:
        head = f"POST {served.url.path}upload?role=line HTTP/1.1\r\nHost: {served.url.netloc}"
        connection.sendall(f"{head}\r\nContent-Length: 1000\r\n\r\nTask,Time".encode())
    assert served.state()["upload"] is None
    assert served.end() == ""


def test_from_keeps_the_order_and_shows_new_tasks(serve, line, tmp_path):
    plan = {"stations": [{"tasks": ["a", "gone", "b"]}, {"tasks": ["d", "c"]}]}
    served = serve(saved(tmp_path, line), "--from", saved(tmp_path, plan, "plan.json"))
    board = served.state()["board"]
    stacks = [[piece["id"] for piece in each["bars"][0]["pieces"]] for each in board["stations"]]
    assert stacks == [["a", "b"], ["d", "c"]]
    assert [each["text"] for each in board["violations"]] == ["task e is missing from the plan"]
    served.act("solve", goal="repair", seconds=20)
    [new] = served.state()["board"]["changes"]["entries"]
    assert new == {"task": "e", "name": None, "before": "new", "after": 3}


def test_a_running_line_without_a_takt_gets_the_one_that_it_holds(served, put, line):
    put(line | {"cycle_time": None, "stations": 3})
    served.act("move", task="d", place={"station": 0})
    board = served.state()["board"]
    assert (board["takt"], len(board["violations"])) == (9, 1)
    served.act("solve", goal="repair", seconds=20)
    assert served.state()["board"]["violations"] == []


def test_other_problems_are_pointed_to_the_report():
    ran = command_here("board", "example:layout-pump-plant", "--no-browser")
    assert (ran.returncode, ran.stdout) == (2, "") and "--report" in ran.stderr


def test_a_port_that_is_taken():
    with socket.create_server(("127.0.0.1", 0)) as taken:
        ran = command_here("board", "--no-browser", "--port", taken.getsockname()[1])
    assert ran.returncode == 2 and "give another --port" in ran.stderr
