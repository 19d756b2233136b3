"""The controls that Compare and Sweep share."""

from collections.abc import Mapping, Sequence
from functools import partial

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from bandits.algorithms import ALGORITHMS
from bandits.algorithms.definition import Setting
from bandits.problem import Problem
from bandits.ui.jobs.job import Job
from bandits.ui.shell import controls, session
from bandits.ui.shell.controls import Control

MAX_PAGE_RUNS = 10_000

AVERAGES = {"mean": "Mean", "median": "Median"}
AVERAGE = controls.choice("average", "mean", AVERAGES)


def row() -> DeltaGenerator:
    return st.container(horizontal=True, vertical_alignment="center")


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


def algorithms(control: Control[list[str]]) -> list[str]:
    """The chosen algorithms, in the registry's order."""
    st.pills(
        "Algorithms",
        list(ALGORITHMS),
        selection_mode="multi",
        format_func=lambda name: ALGORITHMS[name].label,
        label_visibility="collapsed",
        wrap=True,
        **control.widget(),
    )
    return [name for name in ALGORITHMS if name in control.value]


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


def settings(names: Sequence[str]) -> None:
    """A menu of these algorithms' settings, which every page shares."""
    tunable = [ALGORITHMS[name] for name in names if ALGORITHMS[name].settings]
    if not tunable:
        return
    with st.popover("Settings", type="tertiary"):
        for algorithm in tunable:
            for setting in algorithm.settings:
                kind = int if setting.whole else float
                value = kind(session.current().settings_of(algorithm.name)[setting.name])
                keep = partial(_change_setting, algorithm.name, setting)
                st.number_input(
                    f"{algorithm.label}’s {setting.name}",
                    kind(setting.low),
                    kind(setting.high),
                    step=kind(1),
                    help=setting.meaning,
                    **controls.bound(f"batch_{algorithm.name}_{setting.name}", value, keep),
                )


def _change_setting(algorithm: str, setting: Setting, value: float | None) -> None:
    set_up = session.current()
    changed = dict(set_up.settings.get(algorithm, {}))
    if value is None or value == setting.default(set_up.problem.degree):
        changed.pop(setting.name, None)
    else:
        changed[setting.name] = value
    every = {**set_up.settings, algorithm: changed}
    session.change(settings={name: values for name, values in every.items() if values})


def jobs(problems: Sequence[Problem], names: Sequence[str], runs: int) -> list[Job]:
    """Each algorithm on each problem, with the visitor's horizon, seed and settings."""
    set_up = session.current()
    return [
        Job(problem, name, set_up.horizon, runs, set_up.seed, set_up.settings.get(name))
        for problem in problems
        for name in names
    ]
