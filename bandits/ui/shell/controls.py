"""A page's own controls. They live in the set-up, so a page switch and a link both keep them.

RUNS = whole("runs", 200, 1, 5000)
st.number_input("Runs", 1, 5000, **RUNS.widget())
RUNS.value
"""

from collections.abc import Callable, Collection
from dataclasses import dataclass
from typing import Any, Generic, TypeVar

import streamlit as st

from bandits.errors import finite_number, whole_number
from bandits.ui.shell import session

Value = TypeVar("Value")


@dataclass
class _WidgetState:
    value: object
    titles: object
    generation: int = 0
    was_used: bool = False


def bound(
    key: str, value: Value, keep: Callable[[Value], None], titles: object = None
) -> dict[str, Any]:
    """Arguments for a Streamlit widget that shows `value` and hands each change to `keep`.

    A browser sends every widget's value with every event, so an event already on its way would
    pass an old value off as a choice. A change made elsewhere therefore gets a new widget, and the
    old one is no longer heard. So does a change of a menu's `titles`, which are what it sends.
    """
    shown = st.session_state.setdefault(f"{key}_shown", _WidgetState(value, titles))
    shown.generation += (value != shown.value and not shown.was_used) or titles != shown.titles
    shown.value, shown.titles, shown.was_used = value, titles, False
    generation = shown.generation
    widget = f"{key}-{generation}" if generation else key

    def changed() -> None:
        if generation == shown.generation and widget in st.session_state:
            shown.was_used = True
            keep(st.session_state[widget])

    st.session_state[widget] = value
    return {"key": widget, "on_change": changed}


@dataclass(frozen=True)
class Control(Generic[Value]):
    """`name` is the control's name in links, so once released it must never change."""

    name: str
    default: Value
    parse: Callable[[str], Value]  # raises ValueError on text that is not a value
    write: Callable[[Value], str] = str

    @property
    def value(self) -> Value:
        try:
            return self.parse(session.current().controls[self.name])
        except (KeyError, ValueError):
            return self.default

    def set(self, value: Value | None) -> None:
        controls = dict(session.current().controls)
        if value is None or self.write(value) == self.write(self.default):
            controls.pop(self.name, None)
        else:
            controls[self.name] = self.write(value)
        session.change(controls=controls)

    def widget(self) -> dict[str, Any]:
        """Arguments that tie a Streamlit widget to this control. Give the widget no default."""
        return bound(f"control_{self.name}", self.value, self.set)


def flag(name: str, default: bool = False) -> Control[bool]:
    return Control(name, default, lambda text: text == "1", lambda on: str(int(on)))


def whole(name: str, default: int, low: int, high: int) -> Control[int]:
    return Control(name, default, lambda text: whole_number(name, int(text), low, high))


def number(name: str, default: float, low: float, high: float) -> Control[float]:
    return Control(
        name, default, lambda text: min(max(finite_number(name, float(text)), low), high)
    )


def choice(name: str, default: str, options: Collection[str]) -> Control[str]:
    return Control(name, default, lambda text: text if text in options else default)


def choices(name: str, default: list[str], options: Collection[str]) -> Control[list[str]]:
    def parse(text: str) -> list[str]:
        return [option for option in dict.fromkeys(text.split(",")) if option in options]

    return Control(name, default, parse, ",".join)
