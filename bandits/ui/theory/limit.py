"""Why regret lies below a lower bound."""

import math
from collections.abc import Sequence

import numpy as np
import streamlit as st

from bandits.algorithms import ALGORITHMS
from bandits.charts.theory import limit as charts
from bandits.engine.batch import MAX_LEAPING_HORIZON, Batch, check_leaper
from bandits.engine.leaping import LEAPERS
from bandits.errors import InputError, counted
from bandits.problem import Problem
from bandits.problem.formatting import amount, percent
from bandits.theory import estimated_regret
from bandits.ui.jobs import jobs
from bandits.ui.jobs.job import Job
from bandits.ui.shell import batch_controls, controls, figures, session
from bandits.ui.theory import layout

RUNS = controls.whole("leap-runs", 50, 1, batch_controls.MAX_PAGE_RUNS)

_HALF_WAY = 10**6  # on a log axis
_SLOW_SECONDS = 2  # a run


def show(problem: Problem) -> None:
    set_up = session.current()
    if problem.is_unimodal:
        layout.heading("The bound is about a limit, and the limit is very far away")
    else:
        layout.heading("What happens without the bound", "unbounded")
    layout.note_other_algorithm()
    if refusal := why_no_runs(problem):
        st.info(refusal)
        if problem.lower_bound_constant:
            _estimate(problem)
        return

    leaping_jobs = [
        Job(problem, algorithm, MAX_LEAPING_HORIZON, RUNS.value, set_up.seed, leap=True)
        for algorithm in LEAPERS
    ]

    def draw(batches: list[Batch | None]) -> None:
        picture, words = layout.row("ratio", "picture", "words")
        with picture:
            figures.show(charts.ratio(problem, batches[0], set_up.horizon))
        with words:
            _explain_ratio(problem, batches[0], leaping_jobs[0].seconds_a_run > _SLOW_SECONDS)
        if problem.lower_bound_constant:
            _estimate(problem)
        _growth(problem, batches)

    jobs.follow("theory", leaping_jobs, draw)
    st.caption(
        "**How a run gets to 10¹².** Nearly all pulls go to the leader. Whenever it is sure to "
        "get the next n, the run *leaps*: it draws the sum of those n rewards at once. Such runs "
        "have the law of ordinary ones, but Live cannot replay them."
    )


def why_no_runs(problem: Problem) -> str:
    """Why runs cannot leap to the end of this section's axes, if they cannot."""
    if problem.payoffs is not None:
        return "Runs cannot leap to T = 10¹² on arms with payoffs, so none are drawn here."
    try:
        for name in LEAPERS:
            check_leaper(ALGORITHMS[name])
    except InputError as error:
        return str(error)
    return ""


def _explain_ratio(problem: Problem, batch: Batch | None, is_slow: bool) -> None:
    constant = problem.lower_bound_constant
    if constant is None:
        layout.paragraph(
            "On a unimodal problem these curves level off at c(ν). A run that settles on a false "
            "peak loses a fixed amount at every step, so its regret grows like T, and not like "
            "log T. A few such runs are enough to carry mean regret away from the median."
        )
    else:
        layout.paragraph(
            f"{layout.THEOREM} The lower bound, and the paper’s proof that IMED-UB meets it, say "
            "where **mean regret / log T** ends up. They promise nothing at any given horizon, "
            "so a curve below c(ν) breaks no rule."
        )
        st.latex(r"\lim_{T \to \infty} \frac{\mathbb{E}\,[\text{regret}(T)]}{\log T} = c(\nu)")
    if batch is None:
        if is_slow:
            st.info(
                "Some arms here tie for the best, or nearly. Their pulls must be drawn one by one, "
                "so a run to 10¹² takes long. Move their means apart to see runs at once."
            )
        return
    layout.paragraph(f"{layout.SIMULATION} {_outcome(batch)}")
    if constant:
        layout.paragraph(
            "The theorem is about mean regret, which rare runs drive: in those, early bad "
            "luck hides the best arm for a long time. The median shows the usual run, and "
            "the dotted line, explained below, is a rough guess at it that needs no simulation."
        )
    elif constant == 0:
        layout.paragraph(
            "Here c(ν) is 0, as one poor reward rules an arm out for good. Regret stops growing, "
            "so this time the curves come down to the limit from above."
        )


def _outcome(batch: Batch) -> str:
    problem, final = batch.problem, batch.regret[:, -1]
    median = float(np.median(final))
    bound = (problem.lower_bound_constant or 0) * math.log(batch.horizon)
    whose = f"median regret of {batch.runs:,} runs" if batch.runs > 1 else "regret of one run"
    against = f", which is {percent(median / bound)} of c(ν) log T" if bound else ""
    words = f"After a million million pulls, the {whose} is **{amount(median)}**{against}."
    if batch.runs > 1:
        words += (
            f" Mean regret is {amount(final.mean())}, and the worst run has {amount(final.max())}."
        )
    if not problem.is_unimodal:
        stuck = np.count_nonzero(problem.gaps[batch.pulls.argmax(axis=1)])
        runs = counted(batch.runs, "run")
        words += f" In **{stuck:,}** of {runs}, a sub-optimal arm got the most pulls."
    return words


def _estimate(problem: Problem) -> None:
    layout.heading("The index’s log N holds regret down, and fades very slowly", "estimate")
    picture, words = layout.row("estimate", "picture", "words")
    with picture:
        figures.show(charts.far_view(problem))
    with words:
        layout.paragraph(
            "IMED-UB pulls a neighbour until its index catches up with the leader’s, which is "
            "about log T. The bound counts only the evidence, N·KL. But log N does part of the "
            "work, so fewer pulls N are needed."
        )
        st.latex(
            r"\begin{gathered} N \cdot \mathrm{KL} + \log N = \log T \\[0.3em]"
            r"N = W(T \cdot \mathrm{KL}) \,/\, \mathrm{KL} \end{gathered}"
        )
        horizons = np.array([MAX_LEAPING_HORIZON, charts.FARTHEST])
        with np.errstate(invalid="ignore"):
            ratios = estimated_regret(problem, horizons) / np.log(horizons)
            near, far = ratios / (problem.lower_bound_constant or 0)
        layout.paragraph(
            f"{layout.HEURISTIC} Solve for N with Lambert’s W, and add up gap × N over the "
            f"neighbours. That *finite-time estimate* is **{percent(near)}** of c(ν) log T at "
            f"T = 10¹², and **{percent(far)}** at 10¹⁰⁰."
        )
        layout.departure(
            "This is not in the paper and is not proved. It takes every arm’s mean as known "
            "and leaves the far arms out, so real runs tend to lie above it at first."
        )


def _growth(problem: Problem, batches: Sequence[Batch | None]) -> None:
    has_far_arms = bool(charts.drawn_arms(problem)[False])
    layout.heading(
        "Neighbours are pulled for ever" + ", and far arms all but stop" * has_far_arms
        if problem.lower_bound_constant
        else "Where the pulls go",
        "growth",
    )
    figures.show(charts.growth(problem, [batch for batch in batches if batch]))
    if not problem.lower_bound_constant:
        return
    near, far = layout.row("growth", "half", "half")
    with near:
        layout.paragraph(
            f"{layout.THEOREM} On this axis, growth like log T is a straight line. Under IMED-UB "
            "only the best arm’s neighbours keep it up. IMED is the same rule with every arm a "
            "candidate, and it keeps checking them all."
            + " Here every arm is a neighbour, so the two end up alike."
            * (not has_far_arms)
        )
        _count_far_pulls(problem, batches)
    with far:
        st.latex(
            r"\begin{aligned} \mathbb{E}\,[N_{\text{neighbour}}] &\sim"
            r"\log T \,/\, \mathrm{KL}(\mu_a, \mu^\star) \\[0.3em]"
            r"\mathbb{E}\,[N_{\text{far arm}}] &= O(\sqrt{\log T}) \end{aligned}"
        )


def _count_far_pulls(problem: Problem, batches: Sequence[Batch | None]) -> None:
    far, gains = charts.drawn_arms(problem)[False], []
    for batch in batches:
        if not (far and batch and batch.growth):
            return
        times, arms, pulls = batch.growth
        totals = pulls[:, :, np.isin(arms, far)].sum(axis=2)
        gains.append(np.median(totals[:, -1] - totals[:, np.searchsorted(times, _HALF_WAY)]))
    layout.paragraph(
        f"{layout.SIMULATION} From T = 10⁶ to 10¹², the median run gives the grey arms "
        f"**{gains[0]:,.0f}** more pulls under IMED-UB, and **{gains[1]:,.0f}** under IMED."
    )
