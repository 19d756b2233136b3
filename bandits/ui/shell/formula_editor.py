"""The formulas that a page runs, above its results, and the buttons that add one."""

import secrets
from collections.abc import Callable
from typing import Any

import streamlit as st

from bandits.forms import formulas
from bandits.ui.server.json_routes import json_route
from bandits.ui.shell import edits, notice, session
from bandits.ui.shell.components import mount
from bandits.ui.shell.controls import Control
from bandits.ui.shell.text import plain

ROUTES = [json_route(formulas.READ_ROUTE, formulas.read)]


def show(chosen: Control[list[str]] | None = None) -> None:
    """`chosen` holds the page's algorithms. Without it, they are the stage's and its rival."""
    data = formulas.editor_data(session.current(), chosen.value if chosen else None)
    data["open"] = st.session_state.get("open_formula")
    data["refused"] = st.session_state.get("refused_formula")
    # The place is always there, so that what lies below is never mounted anew.
    with st.empty():
        if data["formulas"]:
            mount(
                "ui/shell/assets/formulas.js",
                key="formulas",
                sheets=("ui/shell/assets/formulas.css",),
                data=data | {"lastEdit": edits.last_applied()},
                on={"edits": lambda sent: edits.apply(sent, _change)},
            )


def add_button(choose: Callable[[str], None], is_quiet: bool = False) -> None:
    """Your formula: examples to start from, and those removed. `choose` is given the new key."""
    removed = session.removed(formulas=True)
    titles = formulas.titles(removed)

    def add() -> None:
        name, before = st.session_state.get("add_formula", ""), session.current().formulas
        if name in removed:
            notice.restore(name)
            for key in session.current().formulas.keys() - before.keys():
                choose(key)
        elif name in formulas.EXAMPLE_SPECS:
            with edits.errors_shown():
                set_up, key = formulas.with_added(session.current(), formulas.EXAMPLE_SPECS[name])
                session.keep(set_up)
                choose(key)
                _open(key)

    st.menu_button(
        "Your formula",
        list(titles),
        format_func=lambda name: plain(titles[name]),
        key="add_formula",
        type="tertiary" if is_quiet else "secondary",
        on_click=add,
    )


def edit_button() -> None:
    """Edit the index: of the formula on the stage, or of a copy of the algorithm there."""

    def edit() -> None:
        with edits.errors_shown():
            session.keep(formulas.with_own_index(session.current()))
            _open(session.current().algorithm)

    if formulas.has_index(session.current()):
        st.button("Edit the index", type="tertiary", icon=":material/edit:", on_click=edit)


def _change(edit: dict[str, Any]) -> None:
    set_up, st.session_state["refused_formula"] = formulas.edited(session.current(), edit)
    session.keep(set_up)


def _open(key: str) -> None:
    st.session_state["open_formula"] = {"key": key, "id": secrets.token_hex(4)}
