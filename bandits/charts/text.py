"""Users' text stays text in Plotly, which reads a little HTML, TeX and its own %{templates}."""

import math

_ENTITIES = str.maketrans({"&": "&amp;", "<": "&lt;", ">": "&gt;", "$": "&#36;", "%": "&#37;"})


def plain(text: str) -> str:
    return text.translate(_ENTITIES)


def cut(name: str, most: int = 24) -> str:
    return name if len(name) <= most else name[: most - 1] + "…"


def short(name: str, most: int = 20) -> str:
    """An arm's name as `plain` text, cut to this many characters."""
    return plain(cut(name, most))


def one_line(text: str) -> str:
    """Text for a caption, or a comment in code."""
    return " ".join(text.split())


def amount(value: float, *, signed: bool = False) -> str:
    """A number as people say it: 0.0123, 4.50, 61.3, 12,345."""
    size = abs(value)
    if size == math.inf:
        return "∞"
    if size == 0:
        return "0"
    form = ".3g" if size < 1 or size >= 1e9 else ".2f" if size < 10 else ",.1f"
    text = format(size, ",.0f" if 1000 <= size < 1e9 else form)
    return ("−" if value < 0 else "+" if signed else "") + text


def with_margin(
    value: float, margin: float, *, signed: bool = False, like: float | None = None
) -> tuple[str, str]:
    """A number, and "± margin" (nothing if it is NaN), to the places that `like` would get.

    A column of a table passes one `like`, and so lines up.
    """
    size = abs(value if like is None else like)
    if not 1e-4 <= size < 1e9 or abs(value) >= 1e9:
        return amount(value, signed=signed), f"± {amount(margin)}" if margin >= 0 else ""
    places = max(2 - math.floor(math.log10(size)), 0 if size >= 1000 else 1)
    text = format(value, f"{'+' * signed}z,.{places}f").replace("-", "−")
    return text, f"± {margin:,.{places}f}" if margin >= 0 else ""
