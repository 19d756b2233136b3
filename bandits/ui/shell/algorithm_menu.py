"""The choice among the algorithms, in their groups. Values are the set-up's keys."""

from collections.abc import Callable, Sequence
from functools import partial

import streamlit as st

from bandits.forms import algorithms
from bandits.set_up import base_key
from bandits.ui.shell import edits, formula_editor, session
from bandits.ui.shell.components import mount
from bandits.ui.shell.controls import Control, bound
from bandits.ui.shell.text import plain


def one(name: str, default: str) -> Control[str]:
    """A control that holds one key. List its name in `ALGORITHM_CONTROLS`."""
    return Control(name, default, lambda text: text if _known(text) == [text] else default)


def several(name: str, default: list[str]) -> Control[list[str]]:
    """A control that holds keys, in the menu's order. List its name in `ALGORITHM_CONTROLS`."""
    return Control(name, default, _known, ",".join)


def select(label: str, value: str, keep: Callable[[str], None], none: str | None = None) -> None:
    """A drop-down menu. `none` is the value of a first entry, "None", if there is to be one."""

    def choose(key: str) -> None:
        if key == none or key in session.current().algorithm_keys():
            keep(key)

    mount(
        "ui/shell/assets/select.js",
        key=f"select_{label.lower().replace(' ', '_')}",
        sheets=("ui/shell/assets/select.css",),
        data=algorithms.select_data(session.current(), label, value, none),
        on={"choose": choose},
    )


def pills(control: Control[list[str]]) -> list[str]:
    """A row of pills for each group. Returns the chosen keys, in the menu's order."""

    def keep(group: dict[str, str], chosen: list[str]) -> None:
        others = [key for key in control.value if key not in group]
        control.set(_known(",".join(others + chosen)))

    with st.container(horizontal=True, vertical_alignment="bottom", key="algorithm_pills"):
        for group, labels in algorithms.groups(session.current()).items():
            chosen = [key for key in control.value if key in labels]
            st.pills(
                group,
                list(labels),
                selection_mode="multi",
                format_func={key: plain(label) for key, label in labels.items()}.__getitem__,
                wrap=True,
                **bound(f"{control.name}_{group}", chosen, partial(keep, labels), labels),
            )
        formula_editor.add_button(lambda key: keep({}, [key]))
    return _known(",".join(control.value))


def fields(key: str, width: int, owner: str = "") -> None:
    """An algorithm's settings and window. With `owner`, each label begins with that name."""

    def keep(field: algorithms.NumberField, value: float | None) -> None:
        with edits.errors_shown():
            edits.change_means({**field.edit, field.value_key: value})

    for field in algorithms.number_fields(session.current(), key):
        is_window = field.value_key == "window"
        name = field.label.lower() if is_window else field.label
        st.number_input(
            plain(f"{owner}’s {name}" if owner else field.label),
            field.low,
            field.high,
            None if is_window else "min",
            field.step,
            "%d" if isinstance(field.step, int) else "%g",
            help=field.help,
            placeholder="all",
            width=width,
            **bound(f"field_{key}_{field.value_key}_{name}", field.value, partial(keep, field)),
        )


def settings(keys: Sequence[str], chosen: Control[list[str]] | None = None) -> None:
    """A menu of these algorithms' settings and windows. With `chosen`, each can be added again."""
    set_up = session.current()

    def add_again(key: str) -> None:
        with edits.errors_shown():
            copied, copy = session.current().with_copy(key)
            session.keep(chosen.into(copied, [*chosen.value, copy]) if chosen else copied)

    def remove(key: str) -> None:
        session.keep(session.current().without(key))

    if not (keys := [key for key in keys if algorithms.number_fields(set_up, key)]):
        return
    with st.popover("Settings", type="tertiary", key="settings"):
        for key in keys:
            number = key.removeprefix(base_key(key)).replace("-", " ")
            name = set_up.definition(key).label + number
            with st.container(horizontal=True, vertical_alignment="bottom", gap="xsmall"):
                fields(key, 190, name)
                st.space("stretch")
                if key in set_up.copies:
                    label = plain(f"Remove {name}")
                    st.button(label, f"remove_{key}", on_click=remove, args=(key,))
                elif chosen and set_up.can_copy(key):
                    label = plain(f"Add {name} again")
                    st.button(label, f"copy_{key}", on_click=add_again, args=(key,))


def _known(text: str) -> list[str]:
    wanted = text.split(",")
    return [key for key in session.current().algorithm_keys() if key in wanted]
