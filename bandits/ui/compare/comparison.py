"""The results on Compare: for the visitor's problem, and for the paper's experiment."""

from collections.abc import Sequence
from itertools import groupby
from typing import NoReturn

import streamlit as st

from bandits.algorithms import ALGORITHMS
from bandits.algorithms.definition import settings_text
from bandits.charts import outcomes, regret
from bandits.charts.batches import label
from bandits.charts.text import amount, with_margin
from bandits.engine.batch import Batch
from bandits.errors import counted
from bandits.experiments import statistics
from bandits.experiments.paper import PAPER_ALGORITHMS, PAPER_RUNS, paper_problems
from bandits.experiments.verdicts import verdict
from bandits.problem import Problem
from bandits.ui.jobs import jobs
from bandits.ui.shell import batch_controls, controls, figures, session, tables
from bandits.ui.shell.tables import Cell
from bandits.ui.shell.text import plain
from bandits.ui.theory.sections import SECTION

CHOSEN = controls.choices("algorithms", list(PAPER_ALGORITHMS), ALGORITHMS)
RUNS = controls.whole("runs", 200, 1, batch_controls.MAX_PAGE_RUNS)
LOG_TIME = controls.flag("compare-log")
SUBJECTS = {"own": "Your problem", "paper": "The paper’s experiment"}
SUBJECT = controls.choice("experiment", "own", SUBJECTS)


def subject() -> str:
    return batch_controls.switch("Experiment", SUBJECTS, SUBJECT)


def open_from_sweep(problem: Problem, algorithms: Sequence[str], runs: int) -> NoReturn:
    """Compare the algorithms on one of a sweep's problems, and remember the way back."""
    st.session_state["swept"] = problem, session.current().problem
    CHOSEN.set(list(algorithms))
    RUNS.set(runs)
    SUBJECT.set("own")
    session.go_to("compare", problem=problem)


def back_button() -> None:
    """After `open_from_sweep`, a button that restores the problem which was swept."""
    if "swept" in st.session_state:
        point, original = st.session_state["swept"]
        now = session.current().problem
        is_that_point = (now.names, now.edges) == (point.names, point.edges)  # sliders aside
        if is_that_point and st.button("Back to the sweep", icon=":material/arrow_back:"):
            del st.session_state["swept"]
            session.go_to("sweep", problem=original)


def show_own(algorithms: Sequence[str], runs: int, average: str) -> None:
    problem, horizon = session.current().problem, session.current().horizon

    def replay(click: tuple[str, int]) -> None:
        session.go_to("live", algorithm=click[0], run=click[1], step=horizon)

    def draw(arrived: list[Batch | None]) -> None:
        batches = [batch for batch in arrived if batch]
        with st.container(horizontal=True, key="compare_charts"):
            with st.container(key="compare_regret"):
                figures.show(
                    regret.regret(problem, horizon, algorithms, batches, average, LOG_TIME.value)
                )
            with st.container(key="compare_spread"):
                figures.show(outcomes.spread(batches), replay)
        _show_table(batches)
        _explain_bound(problem)
        _explain_first_round(problem, horizon)
        figures.show(outcomes.pulls(problem, horizon, batches))

    st.html(_SIDE_BY_SIDE)
    jobs.follow("compare", batch_controls.jobs([problem], algorithms, runs), draw)


# Side by side where there is room, and otherwise one under the other.
_SIDE_BY_SIDE = """<style>
.st-key-compare_charts > :has(> .st-key-compare_regret) { flex: 4 1 28rem; min-width: 0; }
.st-key-compare_charts > :has(> .st-key-compare_spread) { flex: 3 1 24rem; min-width: 0; }
</style>"""


def show_paper(average: str) -> None:
    horizon = session.current().horizon

    def draw(arrived: list[Batch | None]) -> None:
        batches = [batch for batch in arrived if batch]
        figures.show(regret.paper(horizon, batches, average, LOG_TIME.value))
        _show_table(batches, by_family=True)
        st.caption(
            "The paper gives neither its horizon nor its rivals’ settings, so this follows its "
            "design and need not match its printed figure. Of the side bar, only the "
            "horizon and the seed count here."
        )

    submitted = batch_controls.jobs(paper_problems(), PAPER_ALGORITHMS, PAPER_RUNS)
    jobs.follow("compare", submitted, draw)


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


def _show_table(batches: Sequence[Batch], by_family: bool = False) -> None:
    """Final regret, and each algorithm's difference from the first, which is IMED-UB if chosen."""
    rows: list[list[Cell]] = []
    for _, grouped in groupby(batches, lambda batch: batch.problem):
        group = list(grouped)
        for batch in group:
            family = batch.problem.law.label if batch is group[0] else ""
            rows.append([Cell(text=family)] * by_family + _row(batch, group[0]))
    reference = label(batches[0]) if batches else "the first"
    head = [
        "Algorithm",
        "Mean regret ± 95%",
        "Median run",
        "Worst run",
        f"Difference from {reference}",
    ]

    def replay(click: tuple[str, str, int]) -> None:
        family, algorithm, run = click
        set_up = session.current()
        problems = {p.family: p for p in (paper_problems() if by_family else [set_up.problem])}
        problem = problems.get(family, set_up.problem)
        session.go_to("live", problem=problem, algorithm=algorithm, run=run, step=set_up.horizon)

    head = ["Rewards"] * by_family + [*head, "On the same luck"]
    words = [0, by_family, len(head) - 1]
    tables.show("compare", "Final regret", head, rows, replay, [int(place) for place in words])


def _row(batch: Batch, reference: Batch) -> list[Cell]:
    final = batch.regret[:, -1]

    def replay(run: int) -> Cell:
        return Cell(
            text=f"{amount(final[run])} ▸",
            action=f"Replay run {run} of {label(batch)} on Live",
            value=(batch.problem.family, batch.algorithm, run),
        )

    def with_noise(value: float, margin: float, signed: bool = False) -> Cell:
        text, note = with_margin(value, margin, signed=signed, like=reference.regret[:, -1].mean())
        return Cell(text=text, note=note)

    row = [
        tables.algorithm_cell(batch.algorithm, settings_text(batch.settings)),
        with_noise(final.mean(), float(statistics.margin(final))),
        replay(statistics.median_run(final)),
        replay(statistics.worst_run(final)),
    ]
    if batch is reference:
        return [*row, Cell(text=""), Cell(text="")]
    difference = statistics.paired_difference(final, reference.regret[:, -1])
    tally = f"(lower in {difference.lower:,} of {counted(difference.runs, 'run')})"
    return [
        *row,
        with_noise(difference.mean, difference.margin, signed=True),
        Cell(text=verdict(difference), note=tally if difference.lower + difference.higher else ""),
    ]
