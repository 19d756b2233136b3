"""The side bar: the problem, its rewards, the horizon, the seed and the means."""

import streamlit as st

from bandits.errors import InputError
from bandits.families import FAMILIES
from bandits.forms import algorithms, problems
from bandits.forms.sliders import slider_sets
from bandits.presets import PRESETS
from bandits.set_up import MAX_PAGE_HORIZON, MAX_PAGE_SEED
from bandits.ui.shell import algorithm_menu, edits, formula_editor, notice, session
from bandits.ui.shell.components import mount
from bandits.ui.shell.controls import bound
from bandits.ui.shell.text import plain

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
        with st.empty():
            if with_algorithm and session.current().uses_hills:
                st.button("Back to your own means", on_click=lambda: session.change(hills=False))
        _sliders(with_truth, on_stage=with_algorithm)


def _problem(in_lesson: bool) -> None:
    """The presets, and above them the problems that were none, so that they are never lost."""
    set_up = session.current()
    whose = "The lesson’s" if in_lesson else "Your own"
    titles = problems.titles(set_up, session.removed(), whose)

    def choose(name: str) -> None:
        if name in session.removed():
            notice.restore(name)
        elif name in PRESETS:
            session.keep(problems.with_preset(session.current(), name), is_edit=False)

    st.selectbox(
        "Problem",
        titles,
        format_func=titles.__getitem__,
        **bound("problem", problems.preset_name(set_up.problem) or problems.OWN, choose, titles),
    )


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
    set_up = session.current()
    variance = st.session_state.get("last_variance", problems.PAPER_VARIANCE)
    try:
        session.keep(problems.with_family(set_up, family, variance, rescale), is_edit=not rescale)
    except InputError as error:
        st.session_state["refusal"] = set_up.problem, family, str(error)


def _change_variance(variance: float) -> None:
    try:
        session.keep(problems.with_variance(session.current(), variance))
    except InputError as error:
        st.session_state["refusal"] = session.current().problem, None, str(error)


def _algorithm() -> None:
    key = session.current().algorithm
    with st.container(horizontal=True, gap="xsmall", key="algorithm_row"):
        algorithm_menu.select("Algorithm", key, lambda new: session.change(algorithm=new))
        is_alone = len(algorithms.number_fields(session.current(), key)) == 1
        algorithm_menu.fields(key, 88 if is_alone else 114)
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
    session.keep(problems.with_new_seed(session.current()))


def _sliders(with_truth: bool, on_stage: bool) -> None:
    """Streamlit's own are silent until they are let go."""
    sets = slider_sets(session.current(), with_truth, on_stage)
    mount(
        "ui/shell/assets/sliders.js",
        key="sliders",
        sheets=("ui/shell/assets/sliders.css",),
        data={"sets": sets, "onStage": on_stage, "lastEdit": edits.last_applied()},
        on={"edits": edits.apply},
    )
