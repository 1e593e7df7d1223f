"""The tagged sections of an .alb file, and the parts that every such file has."""

import re
from collections.abc import Collection, Iterator
from dataclasses import dataclass, field
from typing import Any

from linewright.core.errors import InputError, quote, suggest
from linewright.formats.document import Document

_TAG = re.compile(r"<([^<>]*)>")
_PAIR = re.compile(r"([^\s,:]+)\s*[\s:]\s*(\S+)")
_ARC = re.compile(r"([^\s,:]+)\s*,\s*([^\s,:]+)")
_NUMBER = re.compile(r"[-+]?(\d+[.,]?\d*|[.,]\d+)([eE][-+]?\d+)?")
_COMMON = ("number of tasks", "cycle time", "order strength", "task times", "precedence relations")


@dataclass(frozen=True)
class Row:
    """A line of a text file that is not blank."""

    line: int
    text: str

    @property
    def place(self) -> str:
        return f"line {self.line}"

    def error(self, cause: str) -> InputError:
        return InputError(cause, place=self.place)

    def split(self, pattern: re.Pattern[str], form: str) -> tuple[str, ...]:
        if match := pattern.fullmatch(self.text):
            return match.groups()
        raise self.error(f"expected {form}, not {quote(self.text)}")

    def pair(self, form: str) -> tuple[str, ...]:
        return self.split(_PAIR, form)

    def arc(self) -> tuple[str, ...]:
        return self.split(_ARC, "two tasks, such as 1,2")

    def number(self, text: str | None = None) -> float:
        text = self.text if text is None else text
        if not _NUMBER.fullmatch(text):
            raise self.error(f"expected a finite number, not {quote(text)}")
        if re.fullmatch(r"[1-9]\d{0,2},\d{3}", text):
            raise self.error(f"{text} may have a decimal or a thousands comma; write it without")
        return float(text.replace(",", "."))


def rows(text: str) -> Iterator[Row]:
    for number, line in enumerate(text.split("\n"), 1):
        if stripped := line.strip():
            yield Row(number, stripped)


@dataclass
class Section:
    tag: Row
    rows: list[Row] = field(default_factory=list)

    def number(self) -> float:
        if len(self.rows) != 1:
            raise self.tag.error(f"{self.tag.text} takes one number")
        return self.rows[0].number()


def has_tag(text: str, tag: str) -> bool:
    return re.search(rf"^\s*<\s*{tag}\s*>", text, re.IGNORECASE | re.MULTILINE) is not None


def sections(text: str, extra_tags: Collection[str]) -> dict[str, Section]:
    """The sections up to `<end>`. What follows it, known optima included, is never looked at."""
    known = [*_COMMON, *extra_tags]
    found: dict[str, Section] = {}
    section = None
    for row in rows(text):
        if match := _TAG.fullmatch(row.text):
            tag = " ".join(match[1].lower().split())
            if tag == "end":
                return found
            if tag not in known:
                raise row.error(f"unknown section {quote(row.text)}{suggest(tag, known)}")
            if tag in found:
                raise row.error(f"the section {row.text} is given twice")
            section = found[tag] = Section(row)
        elif section is None:
            raise row.error(f"expected a tag such as <number of tasks>, not {quote(row.text)}")
        else:
            section.rows.append(row)
    raise row.error("there is no <end>; is the file cut off?")


def task_document(found: dict[str, Section]) -> Document:
    """The cycle time and the tasks, with their times and predecessors."""
    for tag in ("number of tasks", "task times"):
        if tag not in found:
            raise InputError(f"the section <{tag}> is missing")
    document = Document({"tasks": []})
    for row in found["task times"].rows:
        id_, time = row.pair("a task and its time, such as 1 12")
        add_task(document, row, id_, row.number(time))
    declared, listed = found["number of tasks"].number(), len(document.data["tasks"])
    if declared != listed:
        raise found["task times"].tag.error(f"{declared:g} tasks are declared, but {listed} listed")
    if "cycle time" in found:
        document.data["cycle_time"] = found["cycle time"].number()
        document.places["cycle_time",] = found["cycle time"].rows[0].place
    if "precedence relations" in found:
        add_arcs(document, found["precedence relations"].rows)
    return document


def add_task(document: Document, row: Row, id_: str, time: float) -> None:
    tasks = document.data["tasks"]
    document.places["tasks", len(tasks)] = row.place
    tasks.append({"id": id_, "time": time, "predecessors": []})


def add_arcs(document: Document, arcs: list[Row]) -> None:
    tasks: list[dict[str, Any]] = document.data["tasks"]
    index = {task["id"]: number for number, task in enumerate(tasks)}
    for row in arcs:
        before, after = row.arc()
        if after not in index:
            raise row.error(f"unknown task {quote(after)}")
        path = ("tasks", index[after], "predecessors")
        predecessors = tasks[index[after]]["predecessors"]
        document.places[path] = document.places[*path, len(predecessors)] = row.place
        predecessors.append(before)
