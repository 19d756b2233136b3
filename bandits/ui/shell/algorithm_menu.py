"""The choice among the algorithms, in their groups. Values are the set-up's keys."""

from collections.abc import Callable
from functools import partial

import streamlit as st

from bandits.ui.shell import formula_editor, session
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

    groups = [{"label": group, "options": list(of.items())} for group, of in _groups().items()]
    mount(
        "ui/shell/assets/select.js",
        key=f"select_{label.lower().replace(' ', '_')}",
        sheets=("ui/shell/assets/select.css",),
        data={"label": label, "value": value, "none": none, "groups": groups},
        on={"choose": choose},
    )


def pills(control: Control[list[str]]) -> list[str]:
    """A row of pills for each group. Returns the chosen keys, in the menu's order."""

    def keep(group: dict[str, str], chosen: list[str]) -> None:
        others = [key for key in control.value if key not in group]
        control.set(_known(",".join(others + chosen)))

    with st.container(horizontal=True, vertical_alignment="bottom", key="algorithm_pills"):
        for group, labels in _groups().items():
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


def _known(text: str) -> list[str]:
    wanted = text.split(",")
    return [key for key in session.current().algorithm_keys() if key in wanted]


def _groups() -> dict[str, dict[str, str]]:
    """Labels by key, for each group."""
    set_up, groups = session.current(), dict[str, dict[str, str]]()
    for key in set_up.algorithm_keys():
        definition = set_up.definition(key)
        groups.setdefault(definition.group, {})[key] = definition.label
    return groups
