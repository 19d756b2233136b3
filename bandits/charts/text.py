"""Users' text stays text in Plotly, which reads a little HTML, TeX and its own %{templates}."""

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
