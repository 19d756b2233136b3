"""The controls that Compare and Sweep share."""

from collections.abc import Mapping, Sequence
from functools import partial

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from bandits.player.bundle import PACKAGE
from bandits.ui.shell import controls, session
from bandits.ui.shell.controls import Control

MAX_PAGE_RUNS = 10_000

AVERAGES = {"mean": "Mean", "median": "Median"}
AVERAGE = controls.choice("average", "mean", AVERAGES)


def row() -> DeltaGenerator:
    st.html(PACKAGE / "ui/shell/assets/batch_controls.css")
    return st.container(horizontal=True, vertical_alignment="center")


def view_row() -> DeltaGenerator:
    """For the controls of how results are drawn. A wide page sets it beside their progress."""
    return st.container(
        horizontal=True, vertical_alignment="center", key="view_row", width="content"
    )


def switch(label: str, options: Mapping[str, str], control: Control[str]) -> str:
    """One choice among a few, which name themselves."""
    st.segmented_control(
        label,
        list(options),
        format_func=options.__getitem__,
        required=True,
        label_visibility="collapsed",
        wrap=True,
        **control.widget(),
    )
    return control.value


def average() -> str:
    return switch("Average", AVERAGES, AVERAGE)


def runs(control: Control[int]) -> int:
    with st.container(horizontal=True, vertical_alignment="center", gap="xsmall", width="content"):
        st.text("Runs")
        st.number_input(
            "Runs",
            1,
            MAX_PAGE_RUNS,
            step=100,
            width=130,
            label_visibility="collapsed",
            **control.widget(),
        )
    return control.value


def settings(keys: Sequence[str]) -> None:
    """A menu of these algorithms' settings, which every page shares. Formulas have sliders."""
    set_up = session.current()
    algorithms = {key: set_up.definition(key) for key in keys if key not in set_up.formulas}
    tunable = [(key, one, setting) for key, one in algorithms.items() for setting in one.settings]
    if not tunable:
        return
    with st.popover("Settings", type="tertiary"):
        for key, algorithm, setting in tunable:
            kind = int if setting.whole else float
            value = kind(set_up.settings_of(key)[setting.name])
            keep = partial(_change_setting, key, setting.name)
            st.number_input(
                f"{algorithm.label}’s {setting.name}",
                kind(setting.low),
                kind(setting.high),
                step=kind(1 if setting.high > 1 else 0.05),
                format="%d" if setting.whole else "%g",
                help=setting.meaning,
                **controls.bound(f"batch_{key}_{setting.name}", value, keep),
            )


def _change_setting(key: str, name: str, value: float) -> None:
    session.keep(session.current().with_setting(key, name, value))
