"""Published experiments on Compare."""

import math
from dataclasses import replace

import streamlit as st

from bandits.algorithms.definition import settings_text
from bandits.charts import regret, style
from bandits.charts.published import against_published
from bandits.engine.batch import Batch
from bandits.experiments.published import PUBLISHED, ComparedFigure
from bandits.problem.formatting import with_margin
from bandits.ui.compare import table
from bandits.ui.jobs import jobs
from bandits.ui.jobs.job import Job, jobs_for
from bandits.ui.shell import figures, session, tables
from bandits.ui.shell.tables import Cell
from bandits.ui.shell.text import plain


def show_paper(average: str, log_time: bool) -> None:
    """It has no figures to compare with, so the visitor's horizon and settings count."""
    paper, set_up = PUBLISHED["paper"], session.current()
    problems = {problem.family: problem for problem in paper.problems()}

    def replay(family: str, algorithm: str, run: int) -> None:
        if problem := problems.get(family):
            session.go_to(
                "live",
                **{"problem": problem, "changes": {}, "hills": False},
                **{"algorithm": algorithm, "run": run, "step": set_up.horizon},
            )

    def draw(arrived: list[Batch | None]) -> None:
        batches = [batch for batch in arrived if batch]
        figures.show(chart := regret.paper(set_up.horizon, batches, average, log_time))
        groups = [{b.algorithm: b for b in batches if b.problem.family == f} for f in problems]
        table.show(groups, chart, replay)
        st.caption(
            f"{paper.citation}. {paper.differences} Of the side bar, only the horizon and the seed "
            "count here."
        )

    set_ups = (replace(set_up, problem=one, changes={}, hills=False) for one in problems.values())
    wanted = [job for one in set_ups for job in jobs_for(one, paper.algorithms, paper.runs)]
    jobs.follow("compare", wanted, draw)


def show(name: str) -> None:
    experiment, seed = PUBLISHED[name], session.current().seed
    (problem,) = experiment.problems()

    def draw(arrived: list[Batch | None]) -> None:
        batches = [batch for batch in arrived if batch]
        is_done = all(batch and batch.runs == experiment.runs for batch in arrived)
        figures.show(against_published(experiment, batches), reserved=560)
        head = ["Algorithm", "T", f"Published {experiment.measure}", "Ours ±\u00a095%", "Verdict"]
        rows = [_row(figure, is_done) for figure in experiment.compare(batches)]
        tables.show("published", "Published figures and ours", head, rows, lambda _: None, (0, 4))
        conclusion = f"**{plain(experiment.conclusion(batches))}** " if is_done else ""
        st.markdown(f"{conclusion}Nothing is tuned to match. {plain(experiment.differences)}")
        st.caption(
            f"{experiment.citation}. {experiment.design} Only the side bar’s seed counts here."
        )

    wanted = [
        Job(problem, algorithm, experiment.horizon, experiment.runs, seed, settings)
        for algorithm, settings in experiment.algorithms.items()
    ]
    jobs.follow("compare", wanted, draw, confirm_after=math.inf)


def _row(figure: ComparedFigure, is_done: bool) -> list[Cell]:
    ours, margin = with_margin(figure.ours, figure.margin, like=max(figure.published, 10))
    algorithm = figure.batch.definition
    colour = style.line_style(algorithm).colour
    return [
        tables.coloured_cell(algorithm.label, colour, settings_text(figure.batch.settings)),
        Cell(text=f"{figure.t:,}"),
        Cell(text=f"{figure.published:g}"),
        Cell(text=ours, note=margin),
        Cell(text=figure.verdict if is_done else "Still running"),
    ]
