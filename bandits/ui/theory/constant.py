"""Where c(ν) comes from."""

import math
from collections.abc import Callable

import streamlit as st

from bandits.charts import style
from bandits.charts.text import cut
from bandits.charts.theory import constant as charts
from bandits.errors import counted
from bandits.problem import MAX_ARMS, Problem
from bandits.problem.formatting import amount, amount_text, constant_text, percent
from bandits.problem.unimodality import distances
from bandits.theory import look_alike, shares
from bandits.theory.constant import highest_mean
from bandits.ui.shell import controls, figures, session, tables
from bandits.ui.shell.controls import Control
from bandits.ui.shell.tables import Cell
from bandits.ui.shell.text import plain
from bandits.ui.theory import layout

# Arms by number. One that is not of the right kind in today's problem gives way to a default.
NEIGHBOUR = controls.whole("neighbour", -1, -1, MAX_ARMS)
FAR_ARM = controls.whole("far-arm", -1, -1, MAX_ARMS)

_MOST_ROWS = 8


def show(problem: Problem) -> None:
    horizon = session.current().horizon
    layout.heading("Learning has a price, and only the best arm’s neighbours set it")
    picture, words = layout.row("shares", "picture", "words")
    with picture:
        figures.show(charts.shares_on_the_graph(problem, horizon))
    with words:
        (_explain if problem.payoffs is None else _explain_payoffs)(problem)
        _worth(problem)
    table, bars = layout.row("worth", "half", "half")
    with table:
        _table(problem, horizon)
    with bars:
        if problem.lai_robbins_constant:
            figures.show(charts.worth_of_the_graph(problem, horizon))
    _look_alikes(problem)


def _explain(problem: Problem) -> None:
    layout.paragraph(
        f"To be sure of the best arm, here arm {layout.arm(problem, problem.best_arm)}, an "
        "algorithm must rule out each of its neighbours. That takes about **log T / KL** "
        "pulls in T steps. KL, the Kullback–Leibler divergence, says how easily two arms’ "
        "rewards are told apart. Each of those pulls loses the **gap** Δ between the arm’s "
        r"mean $\mu_a$ and the best, $\mu^\star$."
    )
    st.latex(
        r"c(\nu) = \sum_{a \text{ next to } a^\star}"
        r"\underbrace{\frac{\Delta_a}{\mathrm{KL}(\mu_a, \mu^\star)}}_{\text{its share}}"
    )
    layout.paragraph(
        f"{layout.THEOREM} In the limit, mean regret is at least c(ν) log T for any algorithm "
        "that does well on every unimodal problem. IMED-UB pays no more than that. An "
        "algorithm that ignores the graph pays the same sum over *all* sub-optimal arms: the "
        "**Lai–Robbins** constant."
    )


def _explain_payoffs(problem: Problem) -> None:
    layout.paragraph(
        r"Arm $a$ pays a known $r_a$ with an unknown chance $\theta_a$. To beat the best arm, here "
        rf"arm {layout.arm(problem, problem.best_arm)}, it would need a chance above "
        r"$\mu^\star / r_a$. Ruling that out takes about **log T / KL** pulls, and each loses the "
        r"**gap** Δ. An arm that pays no more than $\mu^\star$ is ruled out for free."
    )
    st.latex(
        r"c(\nu) = \sum_{\substack{a \text{ next to } a^\star \\ r_a > \mu^\star}}"
        r"\underbrace{\frac{\Delta_a}{\mathrm{KL}(\theta_a, \mu^\star / r_a)}}_{\text{its share}}"
    )
    layout.paragraph(
        f"{layout.EXTENSION} This is the model of Combes and others, *Optimal Rate Sampling in "
        "802.11 Systems* (2014). The IMED-UB paper does not cover it, and does not prove that "
        "IMED-UB meets this bound. Without the graph, the sum runs over *all* such arms: the "
        "**Lai–Robbins** constant."
    )


def _worth(problem: Problem) -> None:
    constant, lai_robbins = problem.lower_bound_constant or 0.0, problem.lai_robbins_constant
    with st.container(horizontal=True, wrap=False):
        st.metric("c(ν)", plain(amount_text(constant, problem.unit)))
        st.metric("Lai–Robbins", plain(amount_text(lai_robbins, problem.unit)))
        if lai_robbins > 0 and math.isfinite(lai_robbins):
            st.metric("The graph saves", percent(1 - constant / lai_robbins))


def _table(problem: Problem, horizon: int) -> None:
    found = shares(problem)
    pulls, near = found.pulls(horizon), int(found.is_neighbour.sum())
    blue = style.colour("leader-text")
    rows = [
        [
            tables.coloured_cell(f"Arm {cut(problem.names[arm])}", blue),
            *(
                Cell(text=constant_text(column[place]))
                for column in (found.gaps, found.divergences, pulls, found.shares)
            ),
        ]
        for place, arm in enumerate(found.arms[: min(near, _MOST_ROWS)])
    ]

    def total(name: str, part: slice, note: str = "") -> list[Cell]:
        sums = [Cell(text=constant_text(column[part].sum())) for column in (pulls, found.shares)]
        return [Cell(text=name, note=note), Cell(text=""), Cell(text=""), *sums]

    if near > _MOST_ROWS:
        rows.append(total(f"{near - _MOST_ROWS:,} more", slice(_MOST_ROWS, near)))
    rows.append(total("c(ν)", slice(near), counted(near, "neighbour")))
    if far := len(found.arms) - near:
        rows.append(total("Saved", slice(near, None), counted(far, "far arm")))
    rows.append(total("Lai–Robbins", slice(None)))
    unit = f", {problem.unit}" if problem.unit else ""
    head = ["Neighbour", f"Gap{unit}", "KL", f"Pulls, log({horizon:,}) / KL", f"Share{unit}"]
    tables.show("shares", "Each neighbour’s share", head, rows, lambda _: None)


def _look_alikes(problem: Problem) -> None:
    layout.heading("Why only the neighbours?", "look_alikes")
    found = shares(problem)
    best = problem.means.max()
    near, far = (
        [arm for arm in found.arms[kind].tolist() if highest_mean(problem, arm) > best]
        for kind in (found.is_neighbour, ~found.is_neighbour)
    )
    if not near and problem.payoffs is not None:
        layout.paragraph(
            "An arm must be ruled out only if it could secretly be the best. Here no neighbour’s "
            f"payoff is above the best mean, {plain(amount_text(best, problem.unit))}, so none "
            "could be, even if it paid every time."
        )
        return
    if not near:
        layout.paragraph(
            "An arm must be ruled out only if it could secretly be the best. Here the best mean "
            f"is {amount(best)}, and {problem.law.label} rewards allow none higher. "
            "So no problem looks like this one with another arm on top, and the price is "
            f"{amount(problem.lower_bound_constant or 0)}."
        )
        st.latex(r"\mathrm{KL}(\mu_a, 1) = \infty")
        return

    def choose(arm: int) -> None:
        if arm in near + far:
            (NEIGHBOUR if arm in near else FAR_ARM).set(arm)

    left, right = layout.row("look_alikes", "half", "half")
    with left:
        arm = _raise(problem, "Neighbour to raise", NEIGHBOUR, near, near[0], choose)
    with left if far else right:
        name = layout.arm(problem, arm)
        layout.paragraph(
            f"This **look-alike** differs from your problem in arm {name} alone, and it is "
            "unimodal too, so the algorithm might really be facing it. If so, to neglect arm "
            f"{name} would lose at every step. Only pulls of that arm tell the two problems "
            "apart. Each brings KL of evidence, and its N pulls must bring log T in all:"
        )
        pair = r"\mu_a, \mu^\star" if problem.payoffs is None else r"\theta_a, \mu^\star / r_a"
        st.latex(rf"N_a(T) \cdot \mathrm{{KL}}({pair}) \;\gtrsim\; \log T")
    with right:
        if not far:
            st.info(
                "Every other arm is a neighbour of the best"
                + ", or pays too little to beat it" * (problem.payoffs is not None)
                + ". The graph rules nothing out, and c(ν) is the Lai–Robbins constant."
            )
            return
        away = distances(problem.neighbours, [problem.best_arm])
        default = min(far, key=lambda arm: abs(away[arm] - 3))  # far enough to show a valley
        arm = _raise(problem, "Far arm to raise", FAR_ARM, far, default, choose)
        layout.paragraph(
            f"Raise arm {layout.arm(problem, arm)} in the same way, and arm "
            f"{layout.arm(problem, problem.best_arm)} is left as a **false peak**, with no way up "
            "from it. That is not unimodal, so an algorithm that trusts the graph knows that it "
            "is not facing this problem. It needs no evidence against it, and far arms come free:"
        )
        st.latex(r"N_a(T) \,/\, \log T \;\to\; 0")


def _raise(
    problem: Problem,
    label: str,
    control: Control[int],
    arms: list[int],
    default: int,
    on_click: Callable[[int], None],
) -> int:
    """Show the look-alike for the visitor's choice among these arms, and return that choice."""
    arm = control.value if control.value in arms else default
    if other := look_alike(problem, arm):
        figures.show(charts.raised(problem, other), on_click)
    titles = {arm: f"Arm {problem.names[arm]}" for arm in sorted(arms)}
    with st.container(horizontal=True, vertical_alignment="center", wrap=False):
        st.text(label)
        st.selectbox(
            label,
            list(titles),
            format_func=titles.__getitem__,
            label_visibility="collapsed",
            width=200,
            **controls.bound(f"control_{control.name}", arm, control.set, titles),
        )
    return arm
