"""Users' text stays text in Streamlit, which reads Markdown nearly everywhere."""

import re

_PUNCTUATION = re.compile(r"([!-/:-@\[-`{-~])")


def plain(text: str) -> str:
    """Escape text so that Markdown shows it as it is."""
    return _PUNCTUATION.sub(r"\\\1", text)
