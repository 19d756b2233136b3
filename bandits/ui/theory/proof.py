"""The proof on one run."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np
import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from bandits.arrays import Ints
from bandits.charts import style
from bandits.charts.theory import proof as charts
from bandits.engine.fast.derivation import derived_from
from bandits.engine.trace import Trace
from bandits.errors import counted
from bandits.presets import preset
from bandits.problem import Problem
from bandits.problem.formatting import amount, constant_text
from bandits.stage import runs
from bandits.theory import Cause, Proof, alpha, epsilon_limit, prove
from bandits.theory.proof import NOT_FOR_PAYOFFS
from bandits.ui.live import options, stage
from bandits.ui.shell import controls, figures, session, tables
from bandits.ui.shell.tables import Cell
from bandits.ui.theory import layout

EPSILON = controls.whole("epsilon", 50, 1, 99)  # per cent of ε_ν, so it suits any problem

_INEQUALITIES = (
    (
        r"\log N_{\text{next}} \le N_a\,\mathrm{KL}(\hat\mu_a, \hat\mu^\star) + \log N_a",
        "A neighbour $a$ of the leader is passed over only if it has many pulls or looks very bad.",
    ),
    (
        r"N_{\text{next}} \le N_{\text{leader}}",
        "The leader has been pulled at least as often as the arm that is pulled next.",
    ),
    (
        r"N_{\text{next}}\,\mathrm{KL}(\hat\mu_{\text{next}}, \hat\mu^\star) \le \log t",
        "Once the evidence against an arm is more than log t, that arm is not pulled.",
    ),
)
_CONDITIONS = {
    Cause.RELIABLE: "The best arm leads, and none of the others applies",
    Cause.ARM_HIGH: "The pulled arm’s estimate is ε or more above its mean",
    Cause.LEADER_LOW: "The leader’s estimate is ε or more below its mean",
    Cause.LEADER_HIGH: "The leader’s estimate is ε or more above its mean",
    Cause.WRONG_LEADER: "The leader is not the best arm, and yet is not in E⁺",
}


def show(problem: Problem) -> None:
    set_up = replace(session.current(), algorithm="imed-ub", changes={}, windows={}, hills=False)
    if problem.payoffs is not None:
        layout.heading("The proof’s first step holds for arms with payoffs too")
        _offer_covered_problem()
    elif problem.is_unimodal:
        layout.heading("1. The rule forces three inequalities, whatever the luck")
    else:
        layout.heading("The proof’s first step needs no assumption", "inequalities")
    layout.note_other_algorithm()
    if set_up.horizon <= len(problem.names):
        st.info(
            f"The first round takes {len(problem.names):,} pulls, one an arm, and the proof starts "
            "after it. Raise the horizon in the side bar."
        )
        return
    run_view = stage.played(runs.RunSpec(set_up))
    if run_view is None:
        return
    if not derived_from(run_view.run.definition):
        st.warning("IMED-UB’s code has been edited, so this run need not obey the paper’s proof.")
    _inequalities(run_view.run)
    if problem.is_unimodal and problem.payoffs is None:
        layout.heading(
            "2. Each sub-optimal pull is a fair check, or a bad estimate caused it", "sorting"
        )
        picture, words = layout.row("sorting", "picture", "words")
        with words:
            proof = prove(run_view.run, _epsilon(problem))
        _sorting(proof, picture, words)
        _counting(proof)


def _offer_covered_problem() -> None:
    with st.container(horizontal=True, vertical_alignment="center"):
        layout.paragraph(
            f"{layout.EXTENSION} {NOT_FOR_PAYOFFS} Its three inequalities follow from the rule "
            "alone, so they carry over, with the KL between chances that the index uses. Its "
            "other two steps need plain means."
        )
        st.button(
            "See the whole proof on the paper’s problem",
            type="primary",
            on_click=lambda: session.change(problem=preset("paper")),
        )


def _open_on_live(click: Sequence[Any]) -> None:
    set_up, step = session.current(), int(click[0])
    differences = {
        "a window": "imed-ub" in set_up.windows,
        "a random hill": set_up.uses_hills,
        "changed means by then": any(change <= step for change in set_up.changes),
    }
    if found := [what for what, applies in differences.items() if applies]:
        st.toast(f"Live cannot show this step, because its run has {' and '.join(found)}.")
    else:
        session.go_to("live", algorithm="imed-ub", step=step)


def _inequalities(run: Trace) -> None:
    story, key = layout.row("reading", "half", "half")
    with story:
        layout.paragraph(
            "The paper’s proof follows one run, and averages only at the end. Here it is on "
            f"IMED-UB’s run of {run.horizon:,} pulls, with your seed. N is an arm’s pulls and "
            r"$\hat\mu$ its estimate. The **leader** has the best estimate, $\hat\mu^\star$."
        )
    with key:
        layout.paragraph(
            "The dots are a sample of the steps. None rises above its line, and the room between "
            "them is the **slack**. At a blue dot the leader is pulled next, and at an orange one "
            "a neighbour. Click a dot to open its step on Live."
        )
    places = layout.row("inequalities", "third", "third", "third")
    for place, chart, (formula, meaning) in zip(
        places, charts.slacks(run), _INEQUALITIES, strict=True
    ):
        with place:
            figures.show(chart, _open_on_live)
            st.latex(formula)
            layout.paragraph(meaning)
    with st.container(horizontal=True, vertical_alignment="center"):
        layout.paragraph(
            f"{layout.THEOREM} All three come from one fact: the next arm has the lowest index, "
            "N·KL + log N, among the leader and its neighbours. The paper calls them its "
            "*empirical bounds*."
        )
        if st.button("Watch them step by step on Live"):
            options.BOUNDS.set(True)
            _open_on_live([len(run.problem.names)])


def _epsilon(problem: Problem) -> float:
    limit = epsilon_limit(problem)
    st.select_slider(
        f"Accuracy ε, below $\\varepsilon_\\nu$ = {constant_text(limit)}",
        range(1, 100),
        format_func=lambda percent: constant_text(percent / 100 * limit),
        **controls.bound("control_epsilon", EPSILON.value, EPSILON.set, limit),
    )
    return EPSILON.value / 100 * limit


def _sorting(proof: Proof, picture: DeltaGenerator, words: DeltaGenerator) -> None:
    totals = proof.counts.sum(axis=0)
    with picture:
        figures.show(charts.timeline(proof), _open_on_live)
    with words:
        layout.paragraph(
            "A pull of a sub-optimal arm is **reliable** if the best arm leads and neither "
            "estimate misleads by ε or more. After the first round this run has "
            f"**{totals[Cause.RELIABLE]:,}** reliable pulls and "
            f"**{totals.sum() - totals[Cause.RELIABLE]:,}** unreliable ones, the set\u00a0U."
        )
        st.latex(
            r"U = \mathcal{E}^+ \cup \mathcal{E}^- \cup \mathcal{M}^\star \qquad"
            r"\mathcal{M}^\star \subset \mathcal{K}^-"
        )
        wrong = int(totals[Cause.WRONG_LEADER])
        here = f" Here that holds at {proof.explained:,} of {counted(wrong, 'step')}." * bool(wrong)
        layout.paragraph(
            f"{layout.THEOREM} This is where unimodality comes in. A wrong leader has a "
            "better neighbour. Unless the leader looks too good, that neighbour must look far too "
            f"bad, and the first inequality says how bad.{here}"
        )
    _causes(proof)
    layout.departure(
        r"The paper’s $\varepsilon_\nu$ is half the least distance between any two means, which "
        "is 0 on its own example. The proof needs only half the least step from an arm up to its "
        "best neighbour, and that is used here. The paper’s sets overlap: here a pull with "
        "several causes goes under the last of them."
    )


def _causes(proof: Proof) -> None:
    """The timeline's key, with a way to Live that needs no pointer."""

    def cells(row: charts.TimelineRow, condition: str, steps: Ints, count: int) -> list[Cell]:
        ends = [Cell(text=""), Cell(text="")]
        if count:
            ends = [
                Cell(text=f"{step:,} ▸", action=f"Open step {step:,} on Live", value=[step])
                for step in steps[[0, -1]].tolist()
            ]
        name = tables.coloured_cell(row.symbol or row.words, style.colour(row.colour), row.whose)
        return [name, Cell(text=condition), Cell(text=f"{count:,}"), *ends]

    rows = []
    for cause, row in charts.ROWS.items():
        steps = proof.mistakes.steps[proof.causes == cause]
        rows.append(cells(row, _CONDITIONS[cause], steps, len(steps)))
    condition = "Its best neighbour’s estimate is far too low"
    steps = proof.mistakes.steps[proof.wrong_leader]
    rows.append(cells(charts.WITNESS, condition, steps, proof.explained))
    head = ["Set", "Just before the pull", "Pulls", "First step", "Last step"]
    tables.show("causes", "The proof’s sets", head, rows, _open_on_live, words=(0, 1))


def _counting(proof: Proof) -> None:
    problem = proof.mistakes.run.problem
    layout.heading("3. Count both kinds of pull, and the bound follows", "counting")
    picture, words = layout.row("counting", "picture", "words")
    with picture:
        figures.show(charts.pulls_and_bounds(proof))
        layout.departure(
            "The paper does not give the constants of its bound on the mean, so that bound cannot "
            "be drawn, and the one for a single run is drawn in its place. The inequality that "
            "defines α is printed the wrong way round, and is turned here."
        )
    with words:
        layout.paragraph(
            f"{layout.THEOREM} At a reliable pull the best arm leads, so only its neighbours "
            "have any, and the third inequality caps how many. In every run, at every step, with "
            "$|U_a|$ the unreliable pulls of arm $a$:"
        )
        st.latex(
            r"N_a(t) \le 1 + |U_a| + \underbrace{\frac{\log t}"
            r"{\mathrm{KL}(\mu_a + \varepsilon, \mu^\star - \varepsilon)}}_{\text{neighbours only}}"
        )
        factor = 1 + alpha(problem, proof.epsilon)
        cost = f"At this ε it is at most 1 + α = {amount(factor)} times log t / KL. "
        layout.paragraph(
            "The 1 is the first round, and the last term is for the reliable pulls. "
            f"{cost * bool(np.isfinite(factor))}A smaller ε shrinks it, but makes more pulls "
            "unreliable."
        )
        layout.paragraph(
            "Now average over runs. An estimate of many rewards is seldom off by ε, so the mean "
            "size of U grows only like √log T. Divide by log T and let ε go to 0, and what is "
            "left is c(ν)."
        )
        st.latex(
            r"\mathbb{E}\,[N_a(T)] \le \frac{1 + \alpha(\varepsilon)}"
            r"{\mathrm{KL}(\mu_a, \mu^\star)} \log T + O(\sqrt{\log T})"
        )
