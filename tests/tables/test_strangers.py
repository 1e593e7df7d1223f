"""Random lines, each saved in a random way, must read as they were written."""

from hypothesis import given, settings

from tests.support import randoms
from tests.tables.files import as_csv, tasks_of, workbook

LANGUAGES = [
    ("cp1252", "Task", "Description", "Time (s)", "Predecessors", "Successors", "Total", "none"),
    ("cp1252", "Nr.", "Tätigkeit", "Zeit", "Vorgänger", "Nachfolger", "Summe", "keine"),
    ("cp1252", "N°", "Opération", "Durée", "Prédécesseurs", "Successeurs", "Total", "aucun"),
    ("cp1254", "İş No", "Açıklama", "Süre", "Öncüller", "Ardıllar", "Toplam", "yok"),
    ("cp936", "序号", "工序名称", "标准工时", "紧前工序", "紧后工序", "合计", "无"),
    ("cp932", "番号", "作業名", "時間（秒）", "先行作業", "後続作業", "合計", "なし"),
    ("cp949", "번호", "작업명", "시간", "선행작업", "후속작업", "합계", "없음"),
    ("cp1250", "Úloha", "Popis", "Čas", "Předchozí", "Další", "Dohromady", "-"),
    ("cp1251", "Код", "Работа", "Время", "После", "Перед", "Сумма", "—"),
    ("utf-16", "Kazi", "Maelezo", "Muda", "Kabla", "Baada", "Jumla", "0"),
]
WORDS = [
    "weld frame",
    "fit seal",
    "paint",
    "dry",
    "test leaks",
    "label",
    "pack box",
    "clean",
    "screw lid",
    "oil gears",
]


def random_tasks(rng):
    style = rng.choice([str, lambda n: str(10 * n), "T{}".format, lambda n: chr(64 + n)])
    ids = [style(number + 1) for number in range(rng.randint(4, 10))]
    times = [rng.choice([rng.randint(1, 60), rng.randint(10, 600) / 10]) for _ in ids]
    before = [[each for each in ids[:at] if rng.random() < 0.3] for at in range(len(ids))]
    before[-1] = before[-1] or [ids[1]]
    before[2] = before[2] or [ids[0]]
    return [(id_, time, sorted(own)) for id_, time, own in zip(ids, times, before, strict=True)]


def written(rng, tasks, form, decimal_sign):
    """The rows of the tasks, and those of the arcs."""
    _, *words = language = rng.choice(LANGUAGES)
    id_, name, time, predecessors, followers, total, none = (
        rng.choice([str, str.upper, str.lower])(word) for word in words
    )
    separator, none = rng.choice([", ", ";", " ", "; "]), rng.choice([none, None, "-", "--"])

    def typed(value):
        if isinstance(value, float) and decimal_sign:
            return str(value).replace(".", decimal_sign)
        return int(value) if str(value).isdecimal() else value

    columns = {id_: [own for own, _, _ in tasks], time: [each for _, each, _ in tasks]}
    if rng.random() < 0.6:
        columns[name] = WORDS[: len(tasks)]
    if form == "predecessors":
        columns[predecessors] = [separator.join(own) or none for _, _, own in tasks]
    if form == "followers":
        lists = ([other for other, _, own in tasks if each in own] for each in columns[id_])
        columns[followers] = [separator.join(each) or none for each in lists]
    order = rng.sample(list(columns), len(columns)) if rng.random() < 0.5 else list(columns)
    rows = [order, *([typed(columns[each][at]) for each in order] for at in range(len(tasks)))]
    if rng.random() < 0.6:
        sums = {rng.choice([id_, name]): total, time: typed(round(sum(columns[time]), 1))}
        rows += [[]] * rng.randint(0, 1) + [[sums.get(each) for each in order]]
        rows += rng.choice([[], [[], ["Made up, 2026"]], [["Rev.", 3]]])
    rows = rng.choice([[], [["Made-up line"], []], [["Plant", "North"], ["Year", 2026], []]]) + rows
    arcs = [[typed(each), typed(own)] for own, _, before in tasks for each in before]
    arcs = rng.choice([[], [[predecessors, id_]], [[predecessors, followers]]]) + arcs
    margin = [None] * rng.randint(0, 2)
    return [margin + row for row in rows], arcs, language[0]


@settings(max_examples=150)
@given(rng=randoms)
def test_a_text_file(tmp_path_factory, rng):
    tasks, delimiter = random_tasks(rng), rng.choice(",;\t")
    form = rng.choice(["predecessors", "followers"])
    rows, _, code_page = written(rng, tasks, form, "," if delimiter == ";" else ".")
    encoding = rng.choice(["utf-8", "utf-8-sig", code_page])
    rows = [
        [cell.replace("i̇", "i") if isinstance(cell, str) else cell for cell in row] for row in rows
    ]
    assert tasks_of(as_csv(tmp_path_factory.mktemp("text"), rows, delimiter, encoding)) == tasks


@settings(max_examples=80)
@given(rng=randoms)
def test_a_workbook(tmp_path_factory, rng):
    tasks, form = random_tasks(rng), rng.choice(["predecessors", "followers", "sheet", "sheet"])
    rows, arcs, _ = written(rng, tasks, form, None)
    sheets = [("Sheet1", rows), ("Notes", [["Made up"]]), *[("Sheet2", arcs)] * (form == "sheet")]
    rng.shuffle(sheets)
    assert tasks_of(workbook(tmp_path_factory.mktemp("book"), **dict(sheets))) == tasks
