"""A page's own controls. They live in the set-up, so a page switch and a link both keep them.

RUNS = whole("runs", 200, 1, 5000)
st.number_input("Runs", 1, 5000, **RUNS.widget())
RUNS.value
"""

from collections.abc import Callable, Collection
from dataclasses import dataclass
from typing import Any, TypeVar

import streamlit as st

from bandits.errors import finite_number
from bandits.options import Option, flag_option, whole_option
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


class Control(Option[Value]):
    """An option of this visitor's set-up."""

    @property
    def value(self) -> Value:
        return self.of(session.current())

    def set(self, value: Value | None) -> None:
        session.keep(self.into(session.current(), value))

    def widget(self) -> dict[str, Any]:
        """Arguments that tie a Streamlit widget to this control. Give the widget no default."""
        return bound(f"control_{self.name}", self.value, self.set)


def control(option: Option[Value]) -> Control[Value]:
    return Control(**vars(option))


def flag(name: str, default: bool = False) -> Control[bool]:
    return control(flag_option(name, default))


def whole(name: str, default: int, low: int, high: int) -> Control[int]:
    return control(whole_option(name, default, low, high))


def number(name: str, default: float, low: float, high: float) -> Control[float]:
    return Control(
        name, default, lambda text: min(max(finite_number(name, float(text)), low), high)
    )


def choice(name: str, default: str, options: Collection[str]) -> Control[str]:
    return Control(name, default, lambda text: text if text in options else default)
