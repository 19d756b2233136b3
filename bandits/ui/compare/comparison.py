"""Compare's controls, and its results for the visitor's own problem."""

from collections.abc import Sequence
from contextlib import suppress
from typing import NoReturn

import streamlit as st

from bandits.charts import outcomes
from bandits.engine.batch import Batch
from bandits.errors import InputError, counted
from bandits.experiments.paper import PAPER_ALGORITHMS
from bandits.experiments.published import PUBLISHED
from bandits.player.bundle import PACKAGE
from bandits.problem import Problem
from bandits.set_up import SetUp
from bandits.ui.compare import preview, table
from bandits.ui.jobs import jobs
from bandits.ui.jobs.job import jobs_for
from bandits.ui.shell import algorithm_menu, batch_controls, controls, figures, session
from bandits.ui.shell.text import plain
from bandits.ui.theory.sections import SECTION

CHOSEN = algorithm_menu.several("algorithms", list(PAPER_ALGORITHMS))
RUNS = controls.whole("runs", 200, 1, batch_controls.MAX_PAGE_RUNS)
LOG_TIME = controls.flag("compare-log")
PLOTS = {"regret": "Regret", "best-arm": "Best arm", "reward": "Reward"}
PLOT = controls.choice("plot", "regret", PLOTS)
SUBJECTS = {"own": "Your problem"} | {name: one.title for name, one in PUBLISHED.items()}
SUBJECT = controls.choice("experiment", "own", SUBJECTS)


def subject() -> str:
    return batch_controls.switch("Experiment", SUBJECTS, SUBJECT)


def log_time() -> bool:
    st.toggle("Log time", **LOG_TIME.widget())
    return LOG_TIME.value


def open_from_sweep(point: SetUp, algorithms: Sequence[str], runs: int) -> NoReturn:
    """Compare the algorithms at one of a sweep's points, and remember the way back."""
    original = session.current()
    changed = ["problem", *["settings"] * (point.settings != original.settings)]
    st.session_state["swept"] = point.problem, {name: getattr(original, name) for name in changed}
    CHOSEN.set(list(algorithms))
    RUNS.set(runs)
    SUBJECT.set("own")
    session.go_to("compare", problem=point.problem, settings=point.settings)


def back_button() -> None:
    """After `open_from_sweep`, a button that restores what was swept."""
    if "swept" in st.session_state:
        point, original = st.session_state["swept"]
        now = session.current().problem
        is_that_point = (now.names, now.edges) == (point.names, point.edges)  # sliders aside
        if is_that_point and st.button("Back to the sweep", icon=":material/arrow_back:"):
            del st.session_state["swept"]
            with suppress(InputError):  # a formula has since lost a slider
                session.change(**original)
            session.go_to("sweep", problem=original["problem"])


def show(algorithms: Sequence[str], runs: int) -> None:
    with batch_controls.view_row():
        view = batch_controls.switch("Plot", PLOTS, PLOT), batch_controls.average(), log_time()
    set_up = session.current()
    spec = preview.CurveSpec(set_up, algorithms, runs, *view)
    problem, horizon = set_up.problem, set_up.horizon

    def replay(key: str, run: int) -> None:
        if key in algorithms:  # a click can outlive its chart
            session.go_to("live", algorithm=key, run=run, step=horizon)

    def draw(arrived: list[Batch | None]) -> None:
        by_key = {key: batch for key, batch in zip(algorithms, arrived, strict=True) if batch}
        batches = list(by_key.values())
        with st.container(horizontal=True, key="compare_charts"):
            with st.container(key="compare_curves"):
                figures.show(spec.chart(set_up, batches))
            with st.container(key="compare_spread"):
                figures.show(outcomes.spread(problem, by_key), lambda click: replay(*click))
        with st.container(key="compare_details"):
            table.show([by_key], lambda _, key, run: replay(key, run))
            _explain_bound(problem)
            _explain_first_round(problem, horizon)
            figures.show(outcomes.pulls(problem, horizon, batches))

    st.html(PACKAGE / "ui/compare/assets/page.css")
    with st.container(key="compare_results"):
        jobs.follow("compare", jobs_for(set_up, algorithms, runs), draw)
        preview.follow_sliders(spec)


def _explain_bound(problem: Problem) -> None:
    if not problem.gaps.any():
        st.caption("No arm is worse than another, so there is no regret to be had.")
        return
    if not problem.is_unimodal:
        causes = " ".join(problem.diagnosis.sentences(problem.names))
        st.caption(f"This problem is not unimodal, so there is no c(ν) to draw. {plain(causes)}")
        return
    with st.container(horizontal=True, vertical_alignment="center"):
        st.caption(
            "A curve can lie under its lower bound: the bound is about the limit of "
            "mean regret / log t, and real horizons are far from it.",
            width="content",
        )
        if st.button("See why", type="tertiary"):
            SECTION.set("limit")
            session.go_to("theory")


def _explain_first_round(problem: Problem, horizon: int) -> None:
    arms = len(problem.names)
    if arms > 1 and 4 * arms > horizon:
        st.caption(
            f"The first round, one pull of each arm, takes {min(arms, horizon):,} of the "
            f"{counted(horizon, 'pull')}. Raise the horizon to tell the algorithms apart."
        )
