"""The choice of a sweep, and its results."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np
import streamlit as st

from bandits.charts import sweep as charts
from bandits.charts.batches import summary
from bandits.engine.batch import Batch
from bandits.errors import InputError
from bandits.experiments.statistics import margin, median_band
from bandits.experiments.sweeps import (
    Sweep,
    SweepPlan,
    by_name,
    plan_sweep,
    setting_names,
    values_between,
)
from bandits.experiments.tables import bound_columns, numbered
from bandits.experiments.variations import (
    SETTING_PREFIX,
    VARIATIONS,
    WINDOW,
    swept_setting,
    usual_arm,
    variation_named,
)
from bandits.problem import MAX_ARMS
from bandits.problem.formatting import amount, constant_text, with_margin, with_unit
from bandits.set_up import FORMULA_KEYS, FormulaSpec
from bandits.ui.compare import comparison, sweep_point
from bandits.ui.jobs import jobs
from bandits.ui.jobs.job import Job
from bandits.ui.shell import algorithm_menu, batch_controls, controls, figures, session, tables
from bandits.ui.shell.tables import Cell
from bandits.ui.shell.text import plain

TITLES = {name: variation.title for name, variation in VARIATIONS.items()} | {
    "setting": "A setting"
}
WHAT = controls.choice("vary", "arms", TITLES)
ARM = controls.whole("vary-arm", -1, 0, MAX_ARMS - 1)
SETTING = controls.Control("vary-setting", "", str)
CHOSEN = algorithm_menu.several("sweep-algorithms", ["imed-ub", "imed"])
RUNS = controls.whole("sweep-runs", 100, 1, batch_controls.MAX_PAGE_RUNS)

_MOST_WINDOWS = 6  # below the horizon
_WEIGHTED_INDEX = FormulaSpec("N * kl(estimate, best) + w * log(N)", name="Weighted log N")


def what_to_vary() -> tuple[str | None, int]:
    """The sweep's name, or None for a setting that nothing has, and the arm that it may move."""
    what, problem = batch_controls.switch("Vary", TITLES, WHAT), session.current().problem
    arm = ARM.value if 0 <= ARM.value < len(problem.names) else usual_arm(problem)
    if what == "mean":
        st.selectbox(
            "Arm",
            range(len(problem.names)),
            format_func=lambda arm: f"Arm {problem.names[arm]}",
            label_visibility="collapsed",
            width=130,
            **controls.bound("sweep_arm", arm, ARM.set),
        )
    if what != "setting":
        return what, arm
    names = setting_names(map(session.current().definition, CHOSEN.value))
    if not names:
        return None, arm
    name = SETTING.value if SETTING.value in names else names[-1]
    widget = controls.bound("sweep_setting", name, SETTING.set, names)
    st.selectbox("Setting", names, label_visibility="collapsed", width=130, **widget)
    return SETTING_PREFIX + name, arm


def offer_a_setting() -> None:
    st.info(
        "None of these algorithms has a setting. Choose one that has, such as OSUB or UCB, or a "
        "formula with a slider."
    )
    formulas = session.current().formulas
    namesakes = [key for key, spec in formulas.items() if spec.name == _WEIGHTED_INDEX.name]
    usable = namesakes or [key for key in FORMULA_KEYS if key not in formulas]

    def add_weighted_index() -> None:
        session.change(formulas={usable[0]: _WEIGHTED_INDEX, **formulas})
        CHOSEN.set([*CHOSEN.value, usable[0]])

    if usable:
        st.button("Try a weight on IMED-UB’s log N", on_click=add_weighted_index, type="primary")


def show(what: str, arm: int, keys: Sequence[str], runs: int) -> None:
    set_up = session.current()
    own_names = (name for key in keys for name in by_name([set_up.definition(key)]))
    key_of = dict(zip(numbered(own_names), keys, strict=True))
    algorithms = {name: set_up.definition(key) for name, key in key_of.items()}
    settings = {name: set_up.settings.get(key, {}) for name, key in key_of.items()}
    # Changes hold means of their own, which would undo a sweep of the problem part of the way.
    changes = set_up.changes if charts.is_tuning(what) else {}
    values = _windows(set_up.horizon) if what == WINDOW else _slider_values(what, keys)
    try:
        plan = plan_sweep(set_up.problem, what, algorithms, settings, values, arm, changes)
    except InputError as error:
        st.info(plain(str(error)))
        return
    with st.container(key="sweep_notes"):  # always there, or the figure would be remounted
        batch_controls.note_unused(uses_changes=bool(changes))
        if what == WINDOW and min(changes, default=set_up.horizon) >= set_up.horizon:
            st.caption(
                "A window is for means that change, and these do not. Move the peak on Live."
            )
    with batch_controls.view_row():
        average = batch_controls.average()
    points = [(name, value) for value in plan.problems for name in algorithms]

    def open_point(value: float) -> None:
        if value not in plan.problems:  # a click can outlive its chart
            return
        point = replace(set_up, problem=plan.problems[value], changes=changes, hills=False)
        for name in filter(plan.is_varied, algorithms):
            if setting := swept_setting(what):
                point = point.with_setting(key_of[name], setting, value)
            elif what == WINDOW:
                point = point.with_window(key_of[name], int(value))
        sweep_point.open_on_compare(comparison.showing(point, keys, runs))

    def draw(arrived: list[Batch | None]) -> None:
        batches: dict[str, dict[float, Batch]] = {name: {} for name in algorithms}
        for (name, value), batch in zip(points, arrived, strict=True):
            if batch:
                batches[name][value] = batch
        sweep = Sweep(plan.what, plan.problems, batches, plan)
        figures.show(charts.final_regret(plan, sweep, set_up.horizon, average), open_point)
        st.markdown(plain(charts.answer(plan, sweep, average, set_up.horizon)))
        made = summary([batch for batch in arrived if batch])
        st.caption(plain(f"{variation_named(what).method} {made}{'.' * bool(made)}"))
        head = [charts.axis_title(plan), *["c(ν) log T", "Lai–Robbins"] * _has_bounds(plan)]
        head += charts.names_in(plan, sweep)
        rows = [_row(plan, sweep, value, average, set_up.horizon) for value in plan.problems]
        tables.show("sweep", "The sweep’s points", head, rows, open_point)

    size = set_up.horizon, runs, set_up.seed
    wanted = [
        Job(
            plan.problems[value],
            plan.algorithm_at(name, value),
            *size,
            plan.settings_at(name, value),
            changes=plan.changes,
        )
        for name, value in points
    ]
    jobs.follow("sweep", wanted, draw)


def _windows(horizon: int) -> list[float]:
    """Up to the horizon, where nothing is forgotten."""
    sizes = (digit * 10**power for power in range(1, 7) for digit in (1, 3))
    return [*[size for size in sizes if size < horizon][-_MOST_WINDOWS:], horizon]


def _slider_values(what: str, keys: Sequence[str]) -> list[float] | None:
    """Across the slider's range, if only formulas have the swept setting."""
    set_up, setting = session.current(), swept_setting(what)
    owners = [key for key in keys if setting in set_up.settings_of(key)]
    if not setting or not owners or not all(map(set_up.is_formula, owners)):
        return None
    return values_between(*set_up.slider_range(owners[0], setting))


def _has_bounds(plan: SweepPlan) -> bool:
    """Whether the table lists them. No setting or window moves them."""
    return not charts.is_tuning(plan.what)


def _row(plan: SweepPlan, sweep: Sweep, value: float, average: str, horizon: int) -> list[Cell]:
    problem = sweep.problems[value]
    bounds = np.array(list(bound_columns(problem, horizon).values()))
    texts = ["not unimodal" if np.isnan(b) else with_unit(amount(b), problem.unit) for b in bounds]
    return [
        Cell(text=f"{constant_text(value, 10)} ▸", action="Open on Compare", value=value),
        *[Cell(text=text) for text in texts] * _has_bounds(plan),
        *(_regret_cell(row.get(value), average) for row in sweep.batches.values()),
    ]


def _regret_cell(batch: Batch | None, average: str) -> Cell:
    if batch is None:
        return Cell(text="–")
    final, unit = batch.regret[:, -1], batch.problem.unit
    if average == "median":
        return Cell(text=with_unit(amount(float(median_band(final).centre)), unit))
    text, note = with_margin(final.mean(), float(margin(final)))
    return Cell(text=with_unit(text, unit), note=note)
