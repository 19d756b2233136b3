"""The choice of a sweep, and its results."""

from collections.abc import Sequence
from functools import lru_cache

import numpy as np
import streamlit as st

from bandits.algorithms import ALGORITHMS
from bandits.charts import sweep as charts
from bandits.charts.batches import summary
from bandits.charts.text import amount, with_margin
from bandits.engine.batch import Batch
from bandits.errors import InputError
from bandits.experiments.statistics import margin, median_band
from bandits.experiments.sweeps import Sweep
from bandits.experiments.tables import bound_columns
from bandits.experiments.variations import VARIATIONS, usual_arm, vary
from bandits.problem import MAX_ARMS, Problem
from bandits.ui.compare import comparison
from bandits.ui.jobs import jobs
from bandits.ui.shell import batch_controls, controls, figures, session, tables
from bandits.ui.shell.tables import Cell
from bandits.ui.shell.text import plain

WHAT = controls.choice("vary", "arms", VARIATIONS)
ARM = controls.whole("vary-arm", -1, 0, MAX_ARMS - 1)
CHOSEN = controls.choices("sweep-algorithms", ["imed-ub", "imed"], ALGORITHMS)
RUNS = controls.whole("sweep-runs", 100, 1, batch_controls.MAX_PAGE_RUNS)


def what_to_vary() -> tuple[str, int]:
    """The sweep's name, and the arm whose mean it may move."""
    titles = {name: variation.title for name, variation in VARIATIONS.items()}
    batch_controls.switch("Vary", titles, WHAT)
    problem = session.current().problem
    arm = ARM.value if 0 <= ARM.value < len(problem.names) else usual_arm(problem)
    if WHAT.value == "mean":
        st.selectbox(
            "Arm",
            range(len(problem.names)),
            format_func=lambda arm: f"Arm {problem.names[arm]}",
            label_visibility="collapsed",
            width=130,
            **controls.bound("sweep_arm", arm, ARM.set),
        )
    return WHAT.value, arm


@lru_cache(maxsize=4)
def _problems(problem: Problem, what: str, arm: int) -> dict[float, Problem]:
    return vary(problem, what, arm=arm)


def show(what: str, arm: int, algorithms: Sequence[str], runs: int, average: str) -> None:
    set_up = session.current()
    try:
        problems = _problems(set_up.problem, what, arm)
    except InputError as error:
        st.info(plain(str(error)))
        return

    def open_point(value: float) -> None:
        if value in problems:  # a click can outlive its chart
            comparison.open_from_sweep(problems[value], algorithms, runs)

    def draw(arrived: list[Batch | None]) -> None:
        rows = {
            name: dict(zip(problems, arrived[place :: len(algorithms)], strict=True))
            for place, name in enumerate(algorithms)
        }
        batches = {name: {v: b for v, b in row.items() if b} for name, row in rows.items()}
        sweep = Sweep(what, problems, batches)
        figures.show(
            charts.final_regret(
                sweep, set_up.problem, arm, set_up.horizon, average, set_up.settings
            ),
            open_point,
        )
        st.markdown(plain(charts.answer(sweep, average, set_up.horizon)))
        made = summary([batch for batch in arrived if batch])
        st.caption(plain(f"{VARIATIONS[what].method} {made}{'.' * bool(made)}"))
        head = [charts.axis_title(what, set_up.problem, arm), "c(ν) log T", "Lai–Robbins"]
        head += [ALGORITHMS[name].label for name in algorithms]
        points = [_row(sweep, value, average, set_up.horizon) for value in problems]
        tables.show("sweep", "The sweep’s points", head, points, open_point)

    jobs.follow("sweep", batch_controls.jobs(list(problems.values()), algorithms, runs), draw)


def _row(sweep: Sweep, value: float, average: str, horizon: int) -> list[Cell]:
    problem = sweep.problems[value]
    bound, blind_bound = np.array(list(bound_columns(problem, horizon).values()))
    return [
        Cell(text=f"{charts.value_text(value)} ▸", action="Open on Compare", value=value),
        Cell(text=amount(bound) if problem.is_unimodal else "not unimodal"),
        Cell(text=amount(blind_bound)),
        *(_regret_cell(row.get(value), average) for row in sweep.batches.values()),
    ]


def _regret_cell(batch: Batch | None, average: str) -> Cell:
    if batch is None:
        return Cell(text="…")
    final = batch.regret[:, -1]
    if average == "median":
        return Cell(text=amount(float(median_band(final).centre)))
    text, note = with_margin(final.mean(), float(margin(final)))
    return Cell(text=text, note=note)
