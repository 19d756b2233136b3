"""Keep a spreadsheet from running a cell's text as a formula."""

# An apostrophe is among them so that text which starts with its own keeps it on the way back.
_RISKY = ("=", "+", "-", "@", "＝", "＋", "－", "＠", "'")


def guard_cell(text: str) -> str:
    """Text for a CSV cell, behind an apostrophe where it needs one. Numbers need no guard."""
    return f"'{text}" if text[:1].isspace() or text.startswith(_RISKY) else text


def unguard_cell(text: str) -> str:
    """Undo `guard_cell`. An apostrophe that guards nothing, as in 's-Hertogenbosch, stays."""
    return text[1:] if guard_cell(text[1:]) == text else text
