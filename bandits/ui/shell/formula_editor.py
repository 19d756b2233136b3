"""The formulas that a page runs, above its results, and the buttons that add one."""

import secrets
from collections.abc import Callable
from dataclasses import replace
from typing import Any

import streamlit as st

from bandits.algorithms.formulas import EXAMPLES, FUNCTIONS, WORDS, FormulaError, formula
from bandits.engine.trace import trace
from bandits.set_up import FORMULA_KEYS, FormulaSpec, SetUp
from bandits.ui.server.json_routes import json_route
from bandits.ui.shell import edits, session
from bandits.ui.shell.components import mount
from bandits.ui.shell.controls import Control
from bandits.ui.shell.text import plain

_READ = "/_formula/read"
_TRIAL_SCORES = 1000
_WORDS = [
    {"name": name, "meaning": meaning, "isFunction": name in FUNCTIONS}
    for name, meaning in (WORDS | FUNCTIONS).items()
]
_EXAMPLES = {example.name: FormulaSpec(**example._asdict()) for example in EXAMPLES}
_FULL = "There is room for four formulas. Choose one that you no longer need, and remove it."


def show(chosen: Control[list[str]] | None = None) -> None:
    """`chosen` holds the page's algorithms. Without it, they are the stage's and its rival."""
    set_up = session.current()
    in_use = chosen.value if chosen else [set_up.algorithm, set_up.controls.get("rival")]
    # The place is always there, so that what lies below is never mounted anew.
    with st.empty():
        if keys := [key for key in sorted(set_up.formulas) if key in in_use]:
            mount(
                "ui/shell/assets/formulas.js",
                key="formulas",
                sheets=("ui/shell/assets/formulas.css",),
                data={
                    "formulas": [_row(set_up, key) for key in keys],
                    "words": _WORDS,
                    "route": _READ,
                    "open": st.session_state.get("open_formula"),
                    "refused": st.session_state.get("refused_formula"),
                    "lastEdit": edits.last_applied(),
                },
                on={"edits": lambda sent: edits.apply(sent, _change)},
            )


def add_button(choose: Callable[[str], None], is_quiet: bool = False) -> None:
    """Your formula: a menu of examples to start from. `choose` is given the new formula's key."""

    def add() -> None:
        if example := _EXAMPLES.get(st.session_state.get("add_formula", "")):
            _add(example, {}, choose)

    st.menu_button(
        "Your formula",
        list(_EXAMPLES),
        format_func=plain,
        key="add_formula",
        type="tertiary" if is_quiet else "secondary",
        on_click=add,
    )


def edit_button() -> None:
    """Edit the index: of the formula on the stage, or of a copy of the algorithm there."""
    set_up = session.current()
    key, definition = set_up.algorithm, set_up.definition(set_up.algorithm)
    parts = definition.formula_for(set_up.settings_of(key))

    def edit() -> None:
        if key in set_up.formulas:
            _open(key)
        elif parts:
            spec = FormulaSpec(*parts, name=f"My {definition.label}")
            _add(spec, set_up.settings_of(key), lambda new: session.change(algorithm=new))

    if parts:
        st.button("Edit the index", type="tertiary", icon=":material/edit:", on_click=edit)


def _add(spec: FormulaSpec, values: dict[str, float], choose: Callable[[str], None]) -> None:
    set_up = session.current()
    unchanged = [key for key, old in set_up.formulas.items() if old == spec]
    keys = unchanged or [key for key in FORMULA_KEYS if key not in set_up.formulas]
    if not keys:
        st.toast(_FULL)
        return
    key = keys[0]
    if not unchanged:
        if any(old.name == spec.name for old in set_up.formulas.values()):
            spec = replace(spec, name="")
        set_up = set_up.with_formula(key, spec)
    for name in values.keys() & set_up.settings_of(key):
        set_up = set_up.with_setting(key, name, values[name])
    session.keep(set_up)
    choose(key)
    _open(key)


def _change(edit: dict[str, Any]) -> None:
    set_up, key = session.current().edited(edit), edit["algorithm"]
    st.session_state.pop("refused_formula", None)
    if "text" in (edit.get("formula") or ()):
        spec = set_up.formulas[key]
        try:
            _try_out(set_up, key)
        except FormulaError as error:
            st.session_state["refused_formula"] = {"key": key, "text": spec.text} | _mistake(error)
            return
        if spec.name in _EXAMPLES:  # the name would mislead, now that the text is another
            set_up = set_up.with_formula(key, replace(spec, name=""))
    session.keep(set_up)


def _try_out(set_up: SetUp, key: str) -> None:
    """Most values that are not numbers come in the first steps, and can be marked in the field."""
    problem, arms = set_up.problem, len(set_up.problem.names)
    horizon = min(set_up.horizon, arms + 1 + _TRIAL_SCORES // arms)
    settings = set_up.settings_of(key)
    trace(problem, set_up.formula(key), horizon, set_up.seed, set_up.run, settings=settings)


def _mistake(error: FormulaError) -> dict[str, Any]:
    return {"error": str(error), "start": error.start, "end": error.end}


def _open(key: str) -> None:
    st.session_state["open_formula"] = {"key": key, "id": secrets.token_hex(4)}


def _row(set_up: SetUp, key: str) -> dict[str, Any]:
    parsed, sliders = set_up.formula(key), []
    for name, value in set_up.settings_of(key).items():
        low, high = set_up.slider_range(key, name)
        sliders.append({"name": name, "value": value, "low": low, "high": high})
    parts = {part: getattr(parsed, part) for part in ("label", "pick", "among", "mathml")}
    return {"key": key, "text": set_up.formulas[key].text, "sliders": sliders} | parts


def _read(asked: dict[str, Any]) -> dict[str, Any]:
    """A text that is still being typed, typeset, or else where it goes wrong."""
    try:
        parsed = formula(str(asked.get("text", "")))
    except FormulaError as error:
        return _mistake(error)
    return {"mathml": parsed.mathml, "sliders": [setting.name for setting in parsed.settings]}


ROUTES = [json_route(_READ, _read)]
