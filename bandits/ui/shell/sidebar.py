"""The side bar: the problem, its rewards, the horizon, the seed and the means."""

import secrets

import streamlit as st

from bandits.errors import InputError, counted
from bandits.families import FAMILIES
from bandits.presets import GALLERY, PRESETS
from bandits.problem import Problem
from bandits.set_up import MAX_PAGE_HORIZON, MAX_PAGE_SEED
from bandits.shapes import fit_means
from bandits.ui.shell import algorithm_menu, formula_editor, session, sliders
from bandits.ui.shell.controls import bound
from bandits.ui.shell.text import plain

_OWN = "own"
_PAPER_VARIANCE = 0.25
_PAYOFFS_HELP = (
    "Each arm pays a known amount with an unknown chance, so its mean is payoff × chance. This "
    "extends the IMED-UB paper’s model. Draw changes the payoffs, or drops them."
)


def show(with_algorithm: bool, with_truth: bool, in_lesson: bool) -> None:
    with st.sidebar:
        _problem(in_lesson)
        _rewards()
        if with_algorithm:
            _algorithm()
        _horizon_and_seed()
        sliders.show(with_truth)


def _problem(in_lesson: bool) -> None:
    """The presets, and beside them the last problem that was none, so that it is never lost."""
    problem = session.current().problem
    known = PRESETS.get(problem.name)
    is_preset = known is not None and _in_family(known.problem, problem) == problem
    kept, whose = ("lesson_problem", "The lesson’s") if in_lesson else ("own_problem", "Your own")
    if not is_preset:
        st.session_state[kept] = problem
    titles = {
        name: preset.title
        for name, preset in PRESETS.items()
        if name in GALLERY or (is_preset and name == problem.name)
    }
    if own := st.session_state.get(kept):
        titles = {_OWN: f"{whose}, {counted(len(own.names), 'arm')}"} | titles

    def choose(name: str) -> None:
        session.change(problem=own if name == _OWN else _in_family(PRESETS[name].problem, problem))

    st.selectbox(
        "Problem",
        titles,
        format_func=titles.__getitem__,
        **bound("problem", problem.name if is_preset else _OWN, choose, titles),
    )


def _in_family(problem: Problem, like: Problem) -> Problem:
    if problem.payoffs is not None:
        return problem
    return problem.replace(family=like.family, variance=like.variance)


def _rewards() -> None:
    problem = session.current().problem
    if problem.payoffs is not None:
        st.caption("An arm pays its payoff, or nothing.", help=_PAYOFFS_HELP)
        return
    row = st.container(horizontal=True, wrap=False, gap="xsmall")
    row.selectbox(
        "Rewards",
        FAMILIES,
        format_func=lambda name: FAMILIES[name].label,
        **bound("family", problem.family, _change_family),
    )
    if problem.variance is not None:
        st.session_state["last_variance"] = problem.variance
        row.number_input(
            "Variance",
            step=0.05,
            format="%g",
            width=76,
            **bound("variance", problem.variance, _change_variance),
        )
    refused, family, message = st.session_state.get("refusal", (None, None, ""))
    if refused is problem:
        st.warning(plain(message))
        if family:
            st.button("Rescale the means to fit", on_click=_change_family, args=(family, True))


def _change_family(family: str, rescale: bool = False) -> None:
    problem = session.current().problem
    variance = st.session_state.get("last_variance", _PAPER_VARIANCE)
    try:
        session.change(
            problem=problem.replace(
                family=family,
                variance=variance if FAMILIES[family].has_variance else None,
                means=fit_means(problem.means, family) if rescale else problem.means,
            )
        )
    except InputError as error:
        st.session_state["refusal"] = problem, family, str(error)


def _change_variance(variance: float) -> None:
    problem = session.current().problem
    try:
        session.change(problem=problem.replace(variance=variance))
    except InputError as error:
        st.session_state["refusal"] = problem, None, str(error)


def _algorithm() -> None:
    set_up = session.current()
    row = st.container(horizontal=True, wrap=False, gap="xsmall")
    with row:
        algorithm_menu.select(
            "Algorithm", set_up.algorithm, lambda key: session.change(algorithm=key)
        )
    values = set_up.settings_of(set_up.algorithm)
    # A formula's sliders stand beside it, above the stage.
    is_formula = set_up.algorithm in set_up.formulas
    for setting in () if is_formula else set_up.definition(set_up.algorithm).settings:

        def keep(value: float, name: str = setting.name) -> None:
            session.keep(session.current().with_setting(set_up.algorithm, name, value))

        kind = int if setting.whole else float
        row.number_input(
            setting.name,
            kind(setting.low),
            kind(setting.high),
            step=kind(1) if setting.high > 1 else 0.05,
            format="%d" if setting.whole else "%g",
            help=setting.meaning,
            width=76,
            **bound(f"setting_{setting.name}", kind(values[setting.name]), keep),
        )
    with st.container(horizontal=True, horizontal_alignment="distribute", key="formula_buttons"):
        formula_editor.edit_button()
        formula_editor.add_button(lambda key: session.change(algorithm=key), is_quiet=True)


def _horizon_and_seed() -> None:
    set_up = session.current()
    row = st.container(horizontal=True, wrap=False, gap="xsmall", vertical_alignment="bottom")
    row.number_input(
        "Horizon",
        1,
        MAX_PAGE_HORIZON,
        step=1000,
        width=88,
        **bound("horizon", set_up.horizon, lambda horizon: session.change(horizon=horizon)),
    )
    row.number_input(
        "Seed",
        0,
        MAX_PAGE_SEED,
        width=64,
        **bound("seed", set_up.seed, lambda seed: session.change(seed=seed, run=0)),
    )
    row.button("New luck", on_click=_new_seed, key="new_seed", width="stretch")
    if set_up.run:
        st.button(
            f"Replaying run {set_up.run:,}. Back to run 0",
            type="tertiary",
            on_click=lambda: session.change(run=0),
        )


def _new_seed() -> None:
    session.change(seed=(session.current().seed + 1 + secrets.randbelow(9_999)) % 10_000, run=0)
