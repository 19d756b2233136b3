"""Users' text stays text in Streamlit, which reads Markdown nearly everywhere."""

import re

_PUNCTUATION = re.compile(r"([!-/:-@\[-`{-~])")
# Streamlit turns -> into an arrow and :smile: into a face even when they are escaped. An empty
# span between their characters stops that, and adds none to the text.
_INSIDE_SYMBOL = re.compile(r"(?<=[-<>~])(?=[-=>])|(?<=:)(?=[\w+-]+:)")
_NOTHING = ":gray[]"


def plain(text: str) -> str:
    """Escape text so that Markdown shows it as it is."""
    return _NOTHING.join(_PUNCTUATION.sub(r"\\\1", part) for part in _INSIDE_SYMBOL.split(text))
