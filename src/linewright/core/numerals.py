"""Figures as people read them, in the terminal and on a page."""

SHARES = ("efficiency", "order_strength")
"""Metrics whose names end like this are shown as percentages."""


def numeral(value: float | None) -> str:
    if value is None:
        return "–"
    if value == int(value) and abs(value) < 1e15:
        return str(int(value))
    return f"{value:.2f}" if 1000 <= abs(value) < 1e15 else f"{value:.6g}"


def label(name: str) -> str:
    return name.replace("_", " ")


def metric(name: str, value: float | None) -> str:
    return f"{value:.1%}" if value is not None and name.endswith(SHARES) else numeral(value)
