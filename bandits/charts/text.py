"""Users' text stays text in Plotly, which reads a little HTML, TeX and its own %{templates}."""

_ENTITIES = str.maketrans({"&": "&amp;", "<": "&lt;", ">": "&gt;", "$": "&#36;", "%": "&#37;"})


def plain(text: str) -> str:
    return text.translate(_ENTITIES)
