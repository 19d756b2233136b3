"""A small table, some of whose cells are buttons. Its text is never read as markup."""

from collections.abc import Callable, Mapping, Sequence
from typing import Any, NamedTuple, NotRequired, TypedDict

import streamlit as st

from bandits.charts import style
from bandits.ui.shell.components import mount


class Cell(TypedDict):
    text: str
    note: NotRequired[str]  # in small type, after the text
    colour: NotRequired[tuple[str, str]]  # light and dark
    action: NotRequired[str]  # what a click does; it makes the cell a button
    value: NotRequired[Any]  # what a click sends


class TableChoice(NamedTuple):
    label: str
    options: Mapping[str, str]  # titles by value
    value: str
    keep: Callable[[str], None]


class TableFile(TypedDict):
    label: str
    name: str
    text: str


def coloured_cell(text: str, colour: str, note: str = "") -> Cell:
    """`colour` is a light one of the palette."""
    return Cell(text=text, note=note, colour=(colour, style.DARK_COLOURS[colour]))


def show(
    key: str,
    label: str,
    head: Sequence[str],
    rows: Sequence[Sequence[Cell]],
    on_click: Callable[[Any], None],
    words: Sequence[int] = (0,),
    choice: TableChoice | None = None,
    files: Sequence[TableFile] = (),
) -> None:
    """`words` are the columns that hold words, and so are set flush left.

    A `choice`, and `files` to download, stand under the table.
    """
    menu = choice and {
        "label": choice.label,
        "options": list(choice.options.items()),
        "value": choice.value,
    }
    mount(
        "ui/shell/assets/table.js",
        key=f"table_{key}",
        sheets=("ui/shell/assets/table.css",),
        data={"label": label, "head": head, "rows": rows, "words": words}
        | {"choice": menu, "files": files},
        on={
            "pick": lambda click: st.session_state.update({f"table_{key}_pick": click}),
            "choose": lambda value: st.session_state.update({f"table_{key}_choice": value}),
        },
    )
    if click := st.session_state.pop(f"table_{key}_pick", None):
        on_click(click["value"])
    if choice and (value := st.session_state.pop(f"table_{key}_choice", None)) in choice.options:
        choice.keep(value)
        st.rerun()  # the whole page, for its address
