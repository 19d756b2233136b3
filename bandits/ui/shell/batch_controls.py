"""The controls that Compare, Sweep and Theory share."""

from collections.abc import Mapping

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
            width=150,
            label_visibility="collapsed",
            **control.widget(),
        )
    return control.value


def note_unused(uses_changes: bool = False) -> None:
    """Say so if the page leaves out the set-up's changes or its random hills."""
    set_up = session.current()
    if set_up.changes and not uses_changes:
        st.caption("This uses only the first means, and not the changes made on Live.")
    if set_up.uses_hills:
        st.caption("This uses your own means in every run, and not Compare’s random hills.")
