"""A study as JSON, CSV or Markdown."""

from collections.abc import Iterator

from linewright.formats.sheet import markdown_text
from linewright.studies.study import Study


def as_text(study: Study, form: str) -> Iterator[str]:
    if form == "json":
        yield from study._json_chunks()
    elif form == "csv":
        yield study._sheets()[0].to_csv()
    else:
        yield "\n".join(sheet.for_reading("cause").to_markdown() for sheet in study._sheets())
        yield from (f"\n{markdown_text(remark)}\n" for remark in study._remarks())
