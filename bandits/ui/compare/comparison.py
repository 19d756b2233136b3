"""Compare's controls, and its results for the visitor's own problem."""

from collections.abc import Sequence

import numpy as np
import streamlit as st

from bandits.charts import outcomes
from bandits.engine.batch import Batch
from bandits.errors import counted
from bandits.experiments.paper import PAPER_ALGORITHMS
from bandits.experiments.published import PUBLISHED
from bandits.player.bundle import PACKAGE
from bandits.problem import Problem
from bandits.problem.formatting import amount_text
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


def hills_toggle() -> None:
    widget = controls.bound("hills", session.current().hills, lambda on: session.change(hills=on))
    st.toggle("A new hill for each run", **widget)


def showing(set_up: SetUp, algorithms: Sequence[str], runs: int) -> SetUp:
    """The set-up, with Compare's controls set to race these algorithms on its problem."""
    return CHOSEN.into(RUNS.into(SUBJECT.into(set_up, "own"), runs), list(algorithms))


def show(algorithms: Sequence[str], runs: int) -> None:
    set_up = session.current()
    with st.container(key="compare_obstacle"):  # always there, or the figures would be remounted
        if set_up.hills and not set_up.uses_hills:
            st.warning(plain(f"Every run has your own means. {set_up.hills_obstacle}"))
    with batch_controls.view_row():
        view = batch_controls.switch("Plot", PLOTS, PLOT), batch_controls.average(), log_time()
    spec = preview.CurveSpec(set_up, algorithms, runs, *view)
    problem, horizon = set_up.problem, set_up.horizon

    def replay(key: str, run: int) -> None:
        if key in algorithms:  # a click can outlive its chart
            session.go_to("live", algorithm=key, run=run, step=horizon)

    def draw(arrived: list[Batch | None]) -> None:
        by_key = {key: batch for key, batch in zip(algorithms, arrived, strict=True) if batch}
        batches = list(by_key.values())
        curves = spec.chart(set_up, batches)
        with st.container(horizontal=True, key="compare_charts"):
            with st.container(key="compare_curves"):
                figures.show(curves)
            with st.container(key="compare_spread"):
                figures.show(outcomes.spread(problem, by_key), lambda click: replay(*click))
        with st.container(key="compare_details"):
            table.show([by_key], curves, lambda _, key, run: replay(key, run))
            if not _explain_means(set_up):
                _explain_bound(problem)
            _explain_first_round(problem, horizon)
            figures.show(outcomes.pulls(problem, horizon, batches))

    st.html(PACKAGE / "ui/compare/assets/page.css")
    with st.container(key="compare_results"):
        jobs.follow("compare", jobs_for(set_up, algorithms, runs), draw)
        preview.follow_sliders(spec)


def _explain_means(set_up: SetUp) -> bool:
    """Say where the means come from, unless they are the side bar's in every run and step."""
    problem = set_up.problem
    steps = [f"{step:,}" for step in sorted(set_up.changes) if step < set_up.horizon]
    if set_up.uses_hills:
        low, high = (amount_text(end, problem.unit) for end in np.sort(problem.means)[[0, -1]])
        words = (
            f"Each run has a random hill on your graph, with means between your lowest, {low}, "
            f"and your highest, {high}. Every algorithm meets the same hills."
        )
    elif steps:
        words = (
            f"The means change after {' and '.join(steps)} pulls, as set on Live. Regret is "
            "against the best arm of the moment."
        )
    else:
        return False
    st.caption(plain(f"{words} This is an extension of the paper."))
    return True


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
