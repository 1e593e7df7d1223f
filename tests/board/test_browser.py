"""The board in a real browser. All of it is one module, so that the tests share Chromium."""

import re
import signal

import openpyxl
import pytest
from playwright.sync_api import expect

import linewright
from tests.board.running import hold, piece
from tests.board.using import (
    button,
    choose_file,
    download,
    drag,
    enter,
    expect_changes,
    expect_status,
    expect_tasks,
    field,
    press,
    station,
    tab,
)
from tests.support import command_here, saved
from tests.test_saved_files import SAVED

# ---- Moving tasks


def test_a_drag_shows_where_a_task_may_go_and_a_drop_what_breaks(page, show, line):
    show(line)
    hold(page, piece(page, "b"), station(page, 30))
    expect(page.locator(".station.open strong")).to_have_text(["10"])
    fault = "task c (station 20) comes before its predecessor b"
    expect(page.locator("#hint")).to_contain_text(fault)
    page.mouse.up()
    expect_tasks(page, 30, "eb")
    expect(page.locator(".task.broken b")).to_have_text(["c", "b"])
    expect_changes(page, "1 move from today's line", "b10 → 30")
    expect(station(page, 30).locator(".load")).to_have_text("8")


def test_a_drop_in_a_gap_opens_a_station_and_one_on_a_task_sets_the_order(page, show, line):
    show(line)
    hold(page, piece(page, "b"), piece(page, "a"), up=0.2)
    expect(page.locator("#hint")).to_contain_text("comes before its predecessor a")
    page.keyboard.press("Escape")
    page.mouse.up()
    drag(page, "d", piece(page, "c"), up=0.2)
    expect_tasks(page, 20, "dc")
    drag(page, "b", page.locator(".gap").nth(1), up=0.5)
    expect_tasks(page, 15, "b")
    expect_status(page, "Every rule holds")


def test_the_keyboard_does_the_same(page, show, line):
    show(line)
    piece(page, "c").click()
    expect(page.locator(".task.before b")).to_have_text(["a", "b"])
    expect(page.locator(".task.after b")).to_have_text(["e"])
    for key in ("ArrowUp", "Space", "ArrowRight", "ArrowRight", "ArrowDown", "Space"):
        page.keyboard.press(key)
    expect_tasks(page, 30, "de")
    expect(piece(page, "d")).to_be_focused()
    page.keyboard.press("p")
    expect(page.locator(".task.pinned b")).to_have_text(["d"])
    page.keyboard.press("Control+z")
    page.keyboard.press("Control+z")
    expect_tasks(page, 20, "cd")


def test_names_stay_text(page, show, line):
    name, id_ = "<img src=x onerror=alert(1)></script>", '"]<b>'
    line["tasks"][3] |= {"id": id_, "name": name}
    show(line | {"name": name})
    drag(page, id_, station(page, 10))
    expect_status(page, "1 violation")
    expect(page.locator("#panel")).to_contain_text(id_)
    expect(page.locator("#panel")).to_contain_text(name)
    expect(page.locator("h1")).to_have_text(name)
    assert page.locator("img").count() == 1


# ---- Pins and the solver


def test_pin_repair_undo_redo_and_reload(page, show, line):
    show(line)
    drag(page, "d", station(page, 10))
    expect_status(page, "has load 11, over the cycle time 10")
    press(page, "Pin", "Repair")
    expect_status(page, "Repair: proved optimal2 moves from today's line")
    expect_changes(page, "2 moves from today's line", "b10 → 20", "d20 → 10")
    expect(page.get_by_label("What Repair changed").locator(".move")).to_have_text(["b10 → 20"])
    expect(button(page, "Repair")).to_be_focused()
    press(page, "Undo")
    expect_tasks(page, 10, "abd")
    page.reload()
    press(page, "Redo")
    expect_tasks(page, 20, "bc")
    expect(button(page, "Redo")).to_be_disabled()
    expect(button(page, "Redo")).to_be_focused()
    drag(page, "d", station(page, 30))
    expect(page.get_by_role("alert")).to_contain_text("Task d is pinned")


def test_the_rules_that_clash_are_highlighted(page, show, line):
    line["tasks"][0]["name"] = "Load"
    show(line | {"time_unit": "min"})
    press(page, "Station 10", "Pin all")
    enter(page, "Takt (min)", "8")
    expect_status(page, "(tasks a Load, b) has load 9 min, over the cycle time 8 min")
    press(page, "Repair")
    rules = page.get_by_label("Why there is no plan").locator(".fault span:last-child")
    pins = [f"task {task} is pinned to station 10" for task in ("a (Load)", "b")]
    expect(rules).to_have_text(["the cycle time is 8 min", *pins])
    expect(page.locator(".task.clashing b")).to_have_text(["a", "b"])
    expect_status(page, "A cycle time of 9 min would do")


def test_a_violation_has_names_units_and_short_figures(page, show, line):
    line["tasks"][0] |= {"name": "Lift", "station_type": "hoist"}
    line["tasks"][1] |= {"name": "Seat", "station_type": "press"}
    takt = {"cycle_time": None, "available_time": 150, "demand": 17, "time_unit": "min"}
    show(line | takt | {"max_station_types": 1})
    expect(field(page, "Takt (min)")).to_have_value("8.8235")
    faults = page.get_by_label("2 violations")
    expect(faults).to_contain_text("a Lift, b Seat) has load 9 min, over the cycle time 8.8235 min")
    expect(faults).to_contain_text(re.compile("hoist.*press"))
    expect(faults).not_to_contain_text("_")


def test_a_worker_is_chosen_once_by_keys_and_stays_if_pinned(page, show, staffed):
    show(staffed)
    press(page, "Station 10")
    page.get_by_label("Worker", exact=True).focus()
    for key in ("ArrowDown", "ArrowDown", "ArrowDown", "Enter"):
        page.keyboard.press(key)
    changes = "worker Dinew → 10", "worker Ann10 → off the line"
    expect_changes(page, "2 changes", *changes)
    page.keyboard.press("Escape")
    press(page, "Pin worker", "Fewest stations")
    expect_status(page, "Fewest stations: proved optimal")
    expect_changes(page, "2 changes", *changes)
    press(page, "Unpin worker", "Fewest stations")
    expect_changes(page, "No changes")


def test_a_pinned_leg_stays(page, show, line):
    show(line | {"shape": "u"})
    drag(page, "e", station(page, 30).locator('.lane[data-lane="return"]'), up=0.5)
    expect_changes(page, "1 change", "e30 out → 30 return")
    press(page, "Pin", "Fewest stations")
    expect_status(page, "Fewest stations: proved optimal")
    expect(station(page, 30).locator(".lane")).to_have_text(["", "e"])


def test_copies_outlast_a_repair_and_pinned_ones_any_solve(page, show, line, tmp_path):
    show(line | {"max_parallel": 2})
    press(page, "Station 30")
    page.get_by_label("Copies", exact=True).select_option("2")
    copies = "copies of station 301 → 2"
    expect_changes(page, "1 change", copies)
    drag(page, "d", station(page, 10))
    press(page, "Repair")
    expect_status(page, "Repair: proved optimal")
    expect(page.locator('#panel [data-key="changes"]')).to_contain_text(copies)
    press(page, "Station 30", "Pin all", "Fewest stations")
    expect_status(page, "Fewest stations: proved optimal")
    expect(station(page, 30)).to_contain_text("2 copies")
    moves = openpyxl.load_workbook(download(page, "Plan as a workbook", tmp_path))["moves"]
    assert (None, "copies of station 30", 1, 2, "☐") in moves.values


def test_a_new_station_renumbers_no_pin_unless_stations_are_inserted(page, show, tight):
    show(tight)
    piece(page, "e").click()
    press(page, "Pin")
    drag(page, "b", page.locator(".gap").nth(1), up=0.5)
    expect(page.get_by_role("alert")).to_contain_text("would renumber station 3, which has a pin")
    page.get_by_label("Insert stations").check()
    drag(page, "b", page.locator(".gap").nth(1), up=0.5)
    expect(station(page, 4)).to_contain_text("was 3")
    press(page, "Pin", "Fewest stations")
    expect_status(page, "Fewest stations: proved optimal")
    expect(page.locator(".station", has=piece(page, "b"))).to_contain_text("new")
    expect_tasks(page, 3, "e")
    expect(page.locator('#panel [data-key="changes"]')).to_contain_text(re.compile(r"b1 → . \(new"))


def test_stop_keeps_the_best_plan_and_the_focus(page, show, served):
    tasks = [{"id": n, "time": 100 + n * n % 89, "current_station": n // 3 + 1} for n in range(60)]
    show({"problem": "line", "cycle_time": 600, "tasks": tasks})
    page.get_by_label("Time limit").select_option("600")
    press(page, "Level")
    expect(page.locator("#progress")).to_contain_text("smoothness")
    press(page, "Stop")
    expect_status(page, "Level: the best plan found")
    expect(button(page, "Repair")).to_be_focused()
    assert not served.state()["board"]["violations"]


def test_without_a_first_plan_there_is_one_way_on(page, show, line):
    tasks = [task | {"current_station": None} for task in line["tasks"]]
    show(line | {"tasks": tasks, "cycle_time": 5})
    expect_status(page, "First plan: there is no plan")
    expect(page.locator("#goals button")).to_have_text(["Find a plan"])
    press(page, "Set most copies to 2", "Find a plan")
    expect_status(page, "First plan: proved optimal")
    expect(button(page, "Repair")).to_be_visible()


# ---- Typing


@pytest.fixture
def mixed(line):
    line["tasks"][3] |= {"time": None, "times": {"x": 2, "y": 2, "z": 2}}
    return line | {"models": [{"id": id_} for id_ in "xyz"], "cycle_time": 50}


def test_times_are_saved_as_typed_and_the_next_click_or_drag_counts(page, show, served, mixed):
    show(mixed)
    piece(page, "d").click()
    field(page, "Time for x").focus()
    page.keyboard.press("Control+a")
    for text in ("30", "35"):
        page.keyboard.type(text)
        page.keyboard.press("Tab")
        expect(page.locator(".station .model").nth(3 + (text == "35"))).to_have_attribute(
            "title", re.compile(str(int(text) + 6))
        )
    page.keyboard.type("36")
    button(page, "Pin").click(delay=150)
    expect(button(page, "Unpin")).to_be_visible()
    assert served.state()["board"]["tasks"][3]["times"] == [["x", "30"], ["y", "35"], ["z", "36"]]
    field(page, "Time for x").fill("31")
    hold(page, piece(page, "e"), station(page, 20))
    expect(page.locator("#hint")).to_contain_text("may go to station 20")
    page.mouse.up()
    expect_tasks(page, 20, "cde")


def test_a_takt_that_is_refused_stops_the_solver(page, show, line):
    show(line)
    field(page, "Takt").fill("5x5")
    press(page, "Fewest stations")
    expect(page.get_by_role("alert")).to_contain_text("“5x5” will not do for “Takt”")
    expect_status(page, "Every rule holds")
    expect(field(page, "Takt")).to_be_focused()
    page.keyboard.press("Escape")
    expect(field(page, "Takt")).to_have_value("10")


# ---- Files


def test_the_downloads_hold_the_edits_and_pass_the_check(page, show, line, tmp_path):
    show(line)
    piece(page, "e").click()
    enter(page, "Time", "0:03")
    press(page, "Pin", "Shortest cycle")
    expect(field(page, "Takt")).to_have_value("9")
    names = "Edited line as a workbook", "Plan as a workbook", "Operators' sheets to print"
    files = [download(page, name, tmp_path) for name in names]
    edited = linewright.read(files[0])
    assert (edited.cycle_time, edited.tasks[4].time) == (9, 3)
    assert not any(task.allowed_stations for task in edited.tasks)
    assert command_here("check", *files[:2]).returncode == 0
    page.goto("about:blank")
    page.set_content(files[2].read_text("utf-8"))
    assert len(re.findall(rb"/Type\s*/Page\b", page.pdf())) == 3


def test_a_saved_board_opens_as_it_was(page, show, served, staffed, tmp_path):
    show(staffed)
    drag(page, "d", station(page, 30))
    press(page, "Pin")
    served.act("keep_scenario", name="Ideal")
    page.reload()
    file = download(page, "Save board", tmp_path)
    expect(page.locator("#unsaved")).to_be_hidden()
    before = served.state()["board"]
    press(page, "Station 10", "Pin worker")
    expect(page.locator("#unsaved")).to_be_visible()
    choose_file(page, file)
    press(page, "Open on the board")
    expect_changes(page, "1 move from today's line", "d20 → 30")
    assert served.state()["board"] == before | {"undo": None}
    piece(page, "d").click()
    press(page, "Unpin")
    expect(page.locator(".task.pinned")).to_have_count(0)


@pytest.mark.parametrize("name", ["Plan as a workbook", "Plan as JSON"])
def test_a_plan_is_recognised_and_closes_nothing(page, show, line, tmp_path, name):
    show(line)
    drag(page, "d", station(page, 30))
    file = download(page, name, tmp_path)
    press(page, "Undo")
    choose_file(page, file)
    expect(page.locator("#upload-status")).to_contain_text("Not a linethis is a plan")
    press(page, "Put this plan on the board")
    expect_tasks(page, 30, "ed")


def test_a_file_that_is_refused_leaves_the_line_open(page, show, line):
    show(line | {"name": "Press line"})
    drag(page, "d", station(page, 30))
    for name in ("1-work-sharing.xlsx", "1-work-sharing.result.json"):
        choose_file(page, SAVED / name)
        refusal = "Not for the board.*'work-sharing', and the board takes only .* --report"
        expect(page.locator("#upload-status")).to_contain_text(re.compile(refusal))
        expect(button(page, "Open on the board")).to_have_count(0)
    press(page, "Back to Press line", "Undo")
    expect_tasks(page, 20, "cd")
    expect(button(page, "Undo")).to_be_disabled()
    expect(button(page, "Undo")).to_be_focused()


def test_unsaved_work_is_offered_once_its_board_has_ended(page, serve, line, tmp_path):
    first = serve(file := saved(tmp_path, line))
    page.goto(first.address)
    drag(page, "d", station(page, 30))
    expect_tasks(page, 30, "ed")
    second = serve(file)
    assert second.state()["offers"] == []
    first.end(signal.SIGKILL)
    press(page, "Undo")
    expect(page.get_by_role("alert")).to_contain_text("does not answer")
    page.goto(second.address)
    press(page, "Open another", "Restore")
    expect_tasks(page, 30, "ed")


def test_flags_are_for_one_file_and_work_that_is_not_kept_is_asked_about(
    page, serve, line, tmp_path
):
    (tmp_path / "state").touch()
    plan = saved(tmp_path, {"stations": [{"tasks": list("abcde")}]}, "plan.json")
    page.goto(serve(file := saved(tmp_path, line), "--cycle-time", 30, "--from", plan).address)
    press(page, "Station 1", "Pin all")
    expect(page.locator("#banners")).to_contain_text("cannot be written")
    press(page, "Open another")
    choose_file(page, file)
    with page.expect_event("dialog") as asked:
        page.once("dialog", lambda dialog: dialog.dismiss())
        press(page, "Open on the board")
    assert "neither saved nor kept" in asked.value.message
    page.once("dialog", lambda dialog: dialog.accept())
    press(page, "Open on the board")
    expect(field(page, "Takt")).to_have_value("10")
    expect_tasks(page, 20, "cd")


def test_an_upload_is_corrected_and_its_command_reads_it_the_same(page, served, tmp_path):
    file = tmp_path / "my line.csv"
    file.write_text("Step,Old,New (min),Needs\nA,9,4,\nB,9,5,A\nC,9,6,B\n")
    page.goto(served.address)
    choose_file(page, file)
    expect(page.get_by_label("Column B")).to_have_value("time")
    page.get_by_label("Column C").select_option("Time")
    expect(page.locator("#upload-status")).to_contain_text("Give the takt")
    expect(field(page, "Takt (min)")).to_have_attribute("placeholder", "in min, or as m:ss")
    field(page, "Takt (min)").fill("10")
    press(page, "Open on the board")
    expect(page.locator(".load")).to_have_text(["9", "6"])
    press(page, "See how it was read")
    command = 'linewright board "my line.csv" --column time=C --cycle-time 10'
    expect(page.locator("#upload-command")).to_have_text(command)
    expect(page.locator("#columns")).to_contain_text("by your choice; in all 15 min")


def test_a_refusal_has_a_button_for_each_remedy(page, served, tmp_path):
    book = openpyxl.Workbook()
    for row in (["Task", "Time", "Predecessors"], ["T1", 4], ["T2", 5, "T1"], ["T3", 6, "T2"]):
        book.active.append(row)
    for row in (["First", "Second"], ["T1", "T3"], ["T2", "T3"]):
        (book["Old audit"] if "Old audit" in book else book.create_sheet("Old audit")).append(row)
    book.save(file := tmp_path / "audited.xlsx")
    page.goto(served.address)
    choose_file(page, file)
    expect(page.locator("#upload-status")).to_contain_text("Not read yet")
    expect(page.locator("#upload-status")).not_to_contain_text("--")
    page.locator("#upload-status").get_by_role("button", name="Leave out Old audit").click()
    enter(page, "Takt", "10")
    expect(page.locator("#upload-status")).to_contain_text("3 tasks and 2 precedence relations")
    expect(page.locator("#parts")).to_contain_text("left out, as you chose")
    page.locator("#choices button").click()
    expect(page.locator("#upload-status")).to_contain_text("Not read yet")


# ---- Long lines, and what is drawn

CLIPPED = """(selector) => [...document.querySelectorAll(selector)].filter((each) => {
  const box = each.getBoundingClientRect(), frame = each.parentElement.getBoundingClientRect();
  const isBroken = each.getClientRects().length > 1 || each.scrollWidth > each.clientWidth;
  const { textOverflow, whiteSpace } = getComputedStyle(each.parentElement);
  const hasEllipsis = textOverflow === "ellipsis" && whiteSpace === "nowrap";
  return box.width && (box.right > frame.right + 0.5 || isBroken || hasEllipsis);
}).map((each) => each.textContent)"""


def test_a_long_line_can_be_read(page, show, served):
    tasks = [{"id": f"WM-{n:05}", "name": "Fit bracket", "time": 2 + n % 5 * 3} for n in range(300)]
    tasks = [task | {"current_station": 1000 + n // 5} for n, task in enumerate(tasks)]
    show({"problem": "line", "cycle_time": 50, "tasks": tasks})
    served.act("move", task="WM-00000", place={"station": 0, "is_new": True})
    served.act("move", task="WM-00001", place={"station": 2, "is_new": True})
    served.act("pin", tasks=[task["id"] for task in tasks], pinned=True)
    page.reload()
    expect(page.locator('#panel [data-key="changes"] .move')).to_have_count(297)
    assert page.evaluate(CLIPPED, ".words b, .foot strong") == []
    expect(piece(page, "WM-00003")).to_have_css("border-top-width", "1px")


def test_overloads_and_value_classes_are_drawn(page, show, line):
    line["tasks"][0] |= {"take_rate": 0.5, "value_class": "NVA", "time": 8}
    show(line | {"max_overload": 0.25, "time_unit": "s"})
    expect(page.locator(".axis .limit")).to_have_text("limit 12.5")
    expect(page.locator(".stack .peak")).to_have_attribute("title", re.compile("takes 12 s"))
    page.get_by_label("Colour by value class").check()
    expect(piece(page, "a")).to_have_css("background-color", "rgb(252, 146, 114)")
    expect(page.locator("#legend")).to_contain_text("no value added")


# ---- Crews


def test_a_two_sided_line_has_a_bar_for_each_side_with_its_waits(page, show, line):
    for task, side in zip(line["tasks"], "LLLRL", strict=True):
        task["current_side"] = side
    show(line | {"problem": "two-sided"})
    drag(page, "b", station(page, 10).locator('.bar[data-lane="right"]'))
    expect_tasks(page, 10, "b", "right")
    expect(page.locator(".stack .wait")).to_have_attribute("title", "Task b waits 5")
    expect(station(page, 10).locator(".load")).to_have_text(["5", "9"])
    expect_changes(page, "1 change", "b10 left → 10 right")
    press(page, "Pin", "Fewest stations")
    expect_status(page, "Fewest stations: proved optimal")
    expect(station(page, 10).locator('.bar[data-lane="right"]')).to_contain_text("b")
    expect(page.locator(".station")).to_have_count(2)


def test_a_task_for_two_moves_as_one_on_a_multi_manned_line(page, show, served, line):
    line["tasks"][4]["operators"] = 2
    show(line | {"problem": "multi-manned", "max_operators": 3})
    first = station(page, 30).locator('.bar[data-lane="1"] .task')
    first.focus()
    for key in ("Space", "ArrowRight", "ArrowRight", "Space"):
        page.keyboard.press(key)
    for operator, ids in (("1", ""), ("2", "e"), ("3", "e")):
        expect_tasks(page, 30, ids, operator)
    expect_changes(page, "1 change", "e30 operator 1 and 2 → 30 operator 2 and 3")
    enter(page, "Takt", "8")
    press(page, "Repair")
    expect_status(page, "Repair: proved optimal")
    expect_tasks(page, 30, "e", "3")
    assert not served.state()["board"]["violations"]


# ---- Absence, simulation and scenarios


def test_an_absent_worker_is_replaced(page, show, staffed):
    show(staffed)
    tab(page, "Workers")
    page.get_by_label("Bob").check()
    expect_status(page, "station 20 has worker Bob, who is absent")
    press(page, "Repair")
    expect(station(page, 20)).to_contain_text("Di")
    tab(page, "Plan")
    expect_changes(page, "2 changes", "worker Dinew → 20", "worker Bob20 → off the line")


def test_scenarios_are_simulated_and_set_side_by_side(page, show, line):
    show(line)
    tab(page, "Scenarios")
    enter(page, "Name", "Today")
    expect(page.get_by_label("Today")).to_be_checked()
    tab(page, "Simulation")
    enter(page, "Demand", "99")
    enter(page, "Available time", "900")
    press(page, "Simulate")
    expect_status(page, re.compile(r"output in 900: 100\.0 .* making 99: 100\.0%.*station 10"))
    expect(station(page, 10)).to_contain_text("bottleneck")
    drag(page, "d", station(page, 10))
    expect(page.locator(".bottleneck")).to_have_count(0)
    enter(page, "Buffers", "1, 2")
    press(page, "Simulate")
    expect(page.locator("#status .warn")).to_contain_text("chance of making 99: 0.0%")
    tab(page, "Scenarios")
    enter(page, "Name", "Crowded")
    expect(page.get_by_label("Crowded")).to_be_checked()
    press(page, "Compare")
    shown = page.get_by_role("dialog")
    expect(shown.get_by_role("row", name="shortest cycle").locator("td")).to_have_text(["9", "11"])
    expect(shown.get_by_role("row", name="buffers").locator("td")).to_have_text(["–", "1, 2"])
    expect(shown.get_by_role("row", name="bottleneck")).to_contain_text("station 10")
    expect(shown.get_by_label("From Today to Crowded").locator(".move")).to_have_text(["d20 → 10"])
    press(page, "Close", "Show")
    expect_tasks(page, 20, "cd")
