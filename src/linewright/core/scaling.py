"""Decimals become integers here, exactly, and nowhere else."""

import math
from collections.abc import Iterable, Sequence
from decimal import Decimal
from fractions import Fraction
from functools import lru_cache

from linewright.core.errors import FieldPath, InputError

Exact = int | Fraction

INTEGER_LIMIT = 2**31 - 2
"""The most that scaled numbers may add up to. Gecode's integers end here, and CP-SAT 9.15 can
certify a wrong optimum once Boolean coefficients total more."""

WIDE_LIMIT = 2**38
"""What a line's times may add up to, once demands, an overload or workers' factors have divided the
unit. Beyond `INTEGER_LIMIT`, Gecode cannot solve the line, and CP-SAT does without one rule of its
presolve."""

LARGEST_DENOMINATOR = 10**5
"""Among larger ones, some fraction would match any 15 digits by chance."""


@lru_cache(maxsize=1 << 16)
def exact(number: float) -> Exact:
    """The decimal that the user wrote, not the binary fraction that stands for it.

    A decimal that fills a spreadsheet's 15 digits was computed. If it is a simple fraction to those
    digits, as 12.3333333333333 is, then that fraction is meant.
    """
    if number == int(number):
        return int(number)
    written = Decimal(repr(float(number)))
    if len(written.as_tuple().digits) >= 14 and abs(number) < 1e6:
        largest = LARGEST_DENOMINATOR // (1 + int(abs(number) ** 0.5))
        simple = Fraction(written).limit_denominator(largest)
        if math.isclose(simple, number, rel_tol=5e-15):
            return simple
    return Fraction(written)


def plain(number: Exact | float) -> float:
    """A number for JSON: whole numbers have no decimal point."""
    return int(number) if number == int(number) else float(number)


def figure(number: Exact | float) -> str:
    """A number for a message."""
    return f"{float(number):.12g}"


def short_figure(number: Exact | float, beside: Exact | float | None = None) -> str:
    """A quotient such as 1600 / 17 gets five digits, unless it then looks like the one `beside`."""

    if number == int(number):
        return figure(number)

    def rounded(value: Exact | float) -> float:
        is_typed = float(f"{float(value):.9g}") == float(figure(value))
        return float(value) if is_typed else round(float(value), _decimals(value))

    is_confused = beside not in (None, number) and rounded(beside or 0) == rounded(number)
    return figure(number if is_confused else rounded(number))


def rounded_up(number: Exact) -> float:
    """A decimal that can be typed: the number itself, or else the next one of five digits."""
    scale = 10 ** _decimals(number)
    is_typed = exact(float(f"{float(number):.9g}")) == number
    return plain(number if is_typed else Fraction(math.ceil(number * scale), scale))


def _decimals(number: Exact | float) -> int:
    """Those that give it five digits."""
    return max(0, 4 - math.floor(math.log10(abs(float(number)) or 1)))


def common_unit(numbers: Iterable[Exact]) -> Fraction:
    """The largest unit of which every number is a whole multiple."""
    distinct = set(numbers) - {0}
    if not distinct:
        return Fraction(1)
    return Fraction(
        math.gcd(*(number.numerator for number in distinct)),
        math.lcm(*(number.denominator for number in distinct)),
    )


def exact_unit(numbers: Sequence[tuple[float, FieldPath]], total: Exact) -> Fraction:
    """The common unit of the numbers, if `total` stays within the limit when counted in it.

    Otherwise the error points at the finest number or at the largest, whichever is more to blame.
    """
    unit = common_unit(exact(number) for number, _ in numbers)
    if total / unit <= INTEGER_LIMIT:
        return unit
    largest = max(numbers, key=lambda entry: entry[0])
    finest = max(numbers, key=lambda entry: exact(entry[0]).denominator)
    too_fine = exact(finest[0]).denominator > max(largest[0], 100)
    (number, path), fault = (finest, "fine") if too_fine else (largest, "large")
    remedy = "round to fewer decimals" if too_fine else "round to a coarser unit"
    raise InputError(
        f"{plain(number)!r} is too {fault} to scale: in steps of {figure(unit)} the numbers add up "
        f"to more than {INTEGER_LIMIT:,}; {remedy}",
        path,
    )


def fitting_unit(numbers: Iterable[Exact], total: Exact, ratios: bool = False) -> Fraction:
    """A unit in which `total` stays within the limit: the common one, if that is coarse enough.

    With `ratios`, quotients of the numbers will be rounded to the unit too, so it is made as fine
    as the limit allows.
    """
    unit = common_unit(numbers)
    room = Fraction(INTEGER_LIMIT // 2) * unit / total if total else Fraction(1)
    if room < 1:
        return unit / room
    return unit / math.floor(room) if ratios else unit


def units(number: Exact, unit: Fraction) -> int:
    """How many whole units the number holds. Rounding down keeps lower bounds valid."""
    return number.numerator * unit.denominator // (number.denominator * unit.numerator)


def ceil_div(dividend: int, divisor: int) -> int:
    return -(-dividend // divisor)
