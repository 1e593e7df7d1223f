"""A sewing line's operation bulletin, its people and its plan, as factories keep them."""

import pytest

import linewright
from tests.support import command_here, refusal
from tests.tables.files import as_csv, converted, offered, workbook

BULLETIN = (
    "Sl No|Operation|M/C|SMV|Manpower|Predecessors\n"
    "1|Join shoulders|Overlock|0.5|1|\n"
    "2|Attach collar|SNLS|1.5|2|1\n"
    "3|Trim threads|Manual|1|1|2\n"
    "|Total||3|4|"
)


def read(tmp_path, **sheets):
    return linewright.read(workbook(tmp_path, OB=BULLETIN, **sheets), problem="work-sharing")


def test_a_bulletin_with_skills_attendance_and_machines(tmp_path):
    line = read(
        tmp_path,
        Operators="Name|Present|Current tasks\nAna|yes|1, 2\nBen|no|2\nCy|yes|3",
        Efficiencies="Operation|Ana|Ben|Cy\nJoin shoulders|50||\nAttach collar|100|75|\n"
        "Trim threads||80|100",
        Machines="Machine type|Qty\noverlock|1\nsnls|2",
    )
    tasks = [(each.id, each.name, each.station_type, each.time) for each in line.tasks]
    assert tasks == [
        ("1", "Join shoulders", "Overlock", 0.5),
        ("2", "Attach collar", "SNLS", 1.5),
        ("3", "Trim threads", None, 1),
    ]
    ana, ben, _ = line.workers
    assert (ana.times, ana.cannot, ana.current_tasks) == ({"1": 1, "2": 1.5}, ["3"], ["1", "2"])
    assert ben.absent
    assert (line.machines, line.time_unit) == ({"Overlock": 1, "SNLS": 2}, "min")


SKILLS = "Operation|Ana|Ben|Cy\n1|50%||\n2|100%|75%|\n3||80%|100%"


@pytest.mark.parametrize("others", [{}, {"Skills": SKILLS}, {"Workers": "Name\nAna\nBen\nCy"}])
def test_a_sheet_of_attendance(tmp_path, others):
    line = read(tmp_path, Attendance="No|Operator name|Status\n1|Ana|P\n2|Ben|A\n3|Cy|p", **others)
    assert {each.id: each.absent for each in line.workers} == {"Ana": 0, "Ben": 1, "Cy": 0}
    assert line.workers[0].times == ({"1": 1, "2": 1.5} if "Skills" in others else {})


def test_a_register_of_several_days_needs_the_day(tmp_path):
    path = workbook(tmp_path, OB=BULLETIN, Attendance="Name|Mon|Tue\nAna|A|P\nBen|P|A\nCy|P|P")
    _, offers = offered(path, "--problem", "work-sharing")
    line = converted(path, "--problem", "work-sharing", *offers[-1])
    assert [each.id for each in line.present] == ["Ana", "Cy"]


def test_an_unknown_name_in_the_register_is_refused(tmp_path):
    with pytest.raises(linewright.InputError, match=r"Attendance, row 3.*unknown worker"):
        read(tmp_path, Skills=SKILLS, Attendance="Name|Status\nAna|P\nBenn|A")


@pytest.mark.parametrize("rows", ["Op no|Operation|SMV\n1|Hem|0.5\n2|Press|1", BULLETIN])
def test_a_bulletin_that_is_taken_for_another_line_says_how_to_share(tmp_path, rows):
    path = as_csv(tmp_path, rows)
    ran = command_here("convert", path, tmp_path / "line.json", "--cycle-time", 1)
    assert "give --problem work-sharing" in ran.stderr


def test_an_infinite_time_beside_efficiencies_is_refused(tmp_path):
    path = workbook(tmp_path, OB=BULLETIN.replace("1.5", "inf"), Efficiencies=SKILLS)
    assert "expected a finite number" in refusal(path, problem="work-sharing")


def test_a_number_of_workers_among_the_settings_gives_way_to_a_list(tmp_path):
    settings = "Field|Value\nworkers|4\nmax tasks|2"
    line = read(tmp_path, Settings=settings)
    assert (len(line.workers), line.max_tasks) == (4, 2)
    assert len(read(tmp_path, Settings=settings, Workers="Name\nAna\nBen").workers) == 2


def test_a_list_of_words_with_one_number_far_up_is_one_table(tmp_path):
    rows = [
        f"{name}|yes|1, 2"
        for name in ["Ana", "Ben", "Cy", "Di", "Ed", "Flo", "Gil", "Hal", "Ida", "Jo"]
    ]
    rows[1], rows[-1] = "Ben|yes|3", "Jo|yes|3"
    line = read(tmp_path, Workers="\n".join(["Name|Present|Current tasks", *rows]))
    assert len(line.workers) == 10


@pytest.mark.parametrize(
    "rows",
    [
        "Operator,Op no,Share\nW1,1,50\nW1,2,50\nW2,2,100\nW3,3,100",
        "Operator,Op no,Share\nW1,1,50%\nW1,2,50%\nW2,2,100%\nW3,3,100%",
        'Operator,Operation\nW1,"1, 2"\nW2,2\nW3,3',
        'Op no,Operator\n1,W1\n2,"W1, W2"\n3,W3',
    ],
)
def test_a_plan_in_its_usual_forms(tmp_path, rows):
    (plan := tmp_path / "today.csv").write_text(rows)
    line = read(tmp_path, Settings="Field|Value\nworkers|3")
    assert linewright.check(line, plan).metrics["cycle_time"] == 1
    today = linewright.read(line, current=plan).workers
    assert [each.current_tasks for each in today] == [["1", "2"], ["2"], ["3"]]
