"""Which problem a file's tables are for, where neither the file nor the user says so."""

from dataclasses import replace

from linewright import problems
from linewright.core.errors import InputError, listing
from linewright.formats.grid import filled
from linewright.tables.blocks import Block
from linewright.tables.context import Context, Data
from linewright.tables.forms import Fit
from linewright.tables.hints import MAIN
from linewright.tables.ties import Refusal
from linewright.tables.workbook import Workbook


def recognise(book: Workbook, context: Context, surely_a_table: bool) -> str:
    """By the block that fits best. A flag that only lines take, such as a takt, says much too."""
    blocks, hints = book.blocks_for(MAIN) or book.blocks, context.hints
    if not blocks:
        raise InputError("--ignore leaves nothing to read")
    if type(context.given.get("workers")) is int:  # No other problem takes a number of them.
        return "work-sharing"
    context = replace(context, blocks=(*book.blocks, *context.blocks))
    possible = [kind for kind in problems.KINDS if _takes(kind, context.given)]
    if context.given and "line" in possible and "sequence" in possible:
        possible.remove("sequence")  # Its takt is a line's, unless the user says otherwise.
    kinds = [kind for kind in possible or problems.KINDS if problems.find(kind).told_by_table]
    fits = {}
    for kind in kinds:
        fits[kind] = _fit(kind, blocks, context)
        if fits[kind] is Fit.USUAL_HEADERS:
            return kind
    only_lines = possible and all(problems.PACKAGES[kind].startswith("lines.") for kind in possible)
    is_line = hints.precedence or "time" in hints.columns or only_lines or possible == kinds[:1]
    best = max(kinds, key=fits.__getitem__, default=None)
    if best and (fits[best] >= Fit.CONTENT or (is_line and (fits[best] or surely_a_table))):
        return best
    largest = max(blocks, key=lambda each: each.size)
    header = largest.header if largest.head else largest.rows[0][1]
    if not (surely_a_table or filled(header)[1:]):
        raise InputError("the format is not recognised: expected JSON, .alb, .IN2 or a table")
    raise Refusal(
        f"its headers do not tell the problem, which may be {listing(possible or problems.KINDS)}",
        f"say which it is: --problem {_best_guess(possible, blocks, context)}",
        headers=listing((header[at] for at in filled(header)), 30),
    )


def _takes(kind: str, fields: Data) -> bool:
    if not fields:
        return True
    others = fields.keys() - problems.find(kind).instance.model_fields.keys()
    return not others or others <= {*problems.find(kind).reading_options}


def _fit(kind: str, blocks: list[Block], context: Context) -> Fit:
    forms = problems.find(kind).forms()
    try:
        context = replace(context, main=forms.main.field, hints=forms.address(context.hints))
        return max(forms.main.fit(block, context) for block in blocks)
    except InputError:
        return Fit.NONE


def _best_guess(kinds: list[str], blocks: list[Block], context: Context) -> str:
    """Of kinds that fit equally well, the later ones ask less of a table."""
    fits = {kind: _fit(kind, blocks, context) for kind in kinds or problems.KINDS}
    best = [kind for kind, fit in fits.items() if fit == max(fits.values())]
    return best[-1] if max(fits.values()) <= Fit.SHAPE else best[0]
