"""What Compare and Sweep compute, say and keep, which needs no browser."""

import csv
import io
import json
from dataclasses import replace

import numpy as np
import pytest
import streamlit as st
from streamlit.testing.v1 import AppTest

from bandits import Problem, generate, preset, random_hill, simulate, trace, windowed
from bandits.files.links import read_link, write_link
from bandits.set_up import FormulaSpec, SetUp
from bandits.ui.jobs import jobs
from bandits.ui.paths import SITE
from bandits.ui.shell import components, figures, tables

HILL = Problem([0.2, 0.7, 0.4, 0.1])
MOVED = {100: (0.1, 0.2, 0.4, 0.9)}
FEW = {"runs": "12", "sweep-runs": "3"}


class Visitor:
    """One session that goes from page to page, with what its components were last given."""

    def __init__(self, monkeypatch):
        self.state, self.shown, self.opened = {}, {}, None
        for module in (figures, tables):
            monkeypatch.setattr(module, "mount", self._mount)
        monkeypatch.setattr(jobs, "_submit", self._finished(jobs._submit))
        monkeypatch.setattr(st, "switch_page", self._switch)

    def _mount(self, entry, *, key, data, **more):
        self.shown[key] = data
        components.mount(entry, key=key, data=data, **more)

    def _finished(self, submit):
        def submit_and_wait(name, wanted):
            submit(name, wanted)
            jobs.POOL.wait((jobs.visitor_id(), name), 200)

        return submit_and_wait

    def _switch(self, path):
        self.opened = path.stem
        st.stop()

    def visit(self, page, **state):
        self.shown, self.opened = {}, None
        self.app = AppTest.from_file(SITE / "pages" / f"{page}.py", default_timeout=240)
        for name, value in (self.state | state).items():
            self.app.session_state[name] = value
        return self.run(self.app)

    def run(self, widget):
        assert not widget.run().exception
        kept = (name for name in ("set_up", "kept_items") if name in self.app.session_state)
        self.state = {name: self.app.session_state[name] for name in kept}
        return self

    def start(self, page, controls=None, **fields):
        fields = {"problem": HILL, "horizon": 300} | fields
        return self.visit(page, set_up=SetUp(**fields, controls=FEW | (controls or {})))

    @property
    def set_up(self):
        return self.state["set_up"]

    @property
    def words(self):
        kinds = self.app.caption, self.app.warning, self.app.info, self.app.error, self.app.markdown
        return " ".join(part.value for kind in kinds for part in kind).replace("\\", "")

    def lines(self, key):
        drawn = json.loads(self.shown[f"figure_{key}"]["figure"])["data"]
        return {trace["name"]: trace["y"] for trace in drawn if trace.get("name")}


@pytest.fixture
def visitor(monkeypatch):
    return Visitor(monkeypatch)


def curve(problem, algorithm, **more):
    return simulate(problem, algorithm, 300, 12, **more).regret.mean(axis=0).tolist()


def test_no_runs_are_served_for_other_means_or_another_window(visitor):
    only = {"algorithms": "imed-ub"}
    later = {100: (0.9, 0.2, 0.4, 0.1)}
    cases = [
        ({}, curve(HILL, "imed-ub")),
        ({"changes": MOVED}, curve(HILL, "imed-ub", changes=MOVED)),
        ({"changes": later}, curve(HILL, "imed-ub", changes=later)),
        ({"changes": {50: MOVED[100]}}, curve(HILL, "imed-ub", changes={50: MOVED[100]})),
        ({"hills": True}, curve(lambda rng: random_hill(HILL, rng), "imed-ub")),
    ]
    for fields, wanted in cases:
        assert visitor.start("compare", only, **fields).lines("regret")["IMED-UB"] == wanted
    for size in (20, 40):
        lines = visitor.start("compare", only, windows={"imed-ub": size}).lines("regret")
        assert lines[f"IMED-UB (window {size})"] == curve(HILL, windowed("imed-ub", size))


def test_a_run_replays_on_its_own_hill(visitor):
    visitor.start("compare")
    visitor.run(visitor.app.toggle(key="hills").set_value(True))
    assert "between your lowest, 0.1, and your highest, 0.7" in visitor.words
    worst = visitor.shown["table_compare"]["rows"][1][3]
    visitor.visit("compare", table_compare_pick=worst)
    set_up = visitor.set_up
    assert (visitor.opened, set_up.algorithm) == ("live", "osub")
    batch = simulate(lambda rng: random_hill(HILL, rng), "osub", 300, 12)
    run = trace(**set_up.arguments("osub"), run=set_up.run)
    assert run.regret[-1] == pytest.approx(batch.regret[:, -1].max())
    assert run.problem.means.tolist() == batch.problem_of(set_up.run).means.tolist()


@pytest.mark.parametrize(
    ("fields", "cause"),
    [
        ({"changes": MOVED}, "changes"),
        ({"problem": preset("prices")}, "payoffs"),
        ({"problem": Problem([0.1, 0.2, 0.3], [(0, 1)])}, "connected"),
        ({"problem": Problem([0.5, 0.5])}, "mean"),
    ],
)
def test_where_there_can_be_no_random_hills_the_page_says_why(visitor, fields, cause):
    (warning,) = visitor.start("compare", hills=True, **fields).app.warning
    assert "Every run has your own means" in warning.value and cause in warning.value
    assert "new hill" not in visitor.shown["figure_regret"]["caption"]


def test_an_algorithm_is_added_again_and_any_line_can_be_the_baseline(visitor):
    visitor.start("compare", {"algorithms": "imed-ub,eps-greedy"})
    visitor.run(visitor.app.button(key="copy_eps-greedy").click())
    buttons = {button.label.replace("\\", "") for button in visitor.app.button}
    assert {"Add IMED-UB again", "Add ε-greedy again", "Remove ε-greedy 2"} <= buttons
    names = [f"ε-greedy (epsilon = {value})" for value in (0.1, 0.01)]
    assert visitor.lines("regret")[names[1]] == curve(HILL, "eps-greedy:epsilon=0.01")
    assert visitor.lines("regret")[names[0]] == curve(HILL, "eps-greedy:epsilon=0.1")
    assert visitor.shown["table_compare"]["head"][4] == "Difference from IMED-UB"

    visitor.visit("compare", table_compare_choice="eps-greedy-2")
    visitor.visit("compare", set_up=read_link(write_link(visitor.set_up).query))
    table = visitor.shown["table_compare"]
    assert table["head"][4] == f"Difference from {names[1]}"
    rows = list(csv.DictReader(io.StringIO(table["files"][0]["text"].lstrip("\ufeff"))))
    assert [row["label"] for row in rows] == ["IMED-UB", *names]
    means = np.array([float(row["mean_regret"]) for row in rows])
    assert [float(row["difference"]) for row in rows] == pytest.approx(means - means[2])


def test_a_baseline_that_is_not_chosen_gives_way_to_the_first(visitor):
    table = visitor.start("compare", {"algorithms": "uts,osub", "baseline": "ucb"}).shown
    assert table["table_compare"]["head"][4] == "Difference from OSUB"


def test_the_papers_experiment_takes_no_changes_or_hills(visitor):
    def ends(**fields):
        visitor.start("compare", {"experiment": "paper"}, horizon=120, **fields)
        return visitor.shown["table_compare"]["rows"]

    assert len(ends()) == 9 and ends() == ends(changes=MOVED) == ends(hills=True)


@pytest.mark.parametrize("fields", [{"hills": True}, {"changes": {1: MOVED[100]}}])
@pytest.mark.parametrize("horizon", [1, 2])
def test_the_shortest_runs_are_drawn(visitor, fields, horizon):
    for page, controls in (("compare", {"plot": "reward"}), ("sweep", {"vary": "window"})):
        assert visitor.start(page, controls, horizon=horizon, **fields).shown
        assert not visitor.app.error


def test_when_no_algorithm_has_a_run_the_table_offers_nothing(visitor):
    odd = {"f1": FormulaSpec("0 * inf", name="Odd")}
    table = visitor.start("compare", {"algorithms": "f1"}, formulas=odd).shown["table_compare"]
    assert "Odd" in visitor.words and not (table["rows"] or table["files"] or table["choice"])


def test_a_request_past_the_limit_says_what_to_lower(visitor):
    visitor.start("compare", {"runs": "10000"}, problem=generate("path", 1200))
    assert "Lower the runs to" in visitor.words


def test_the_window_is_swept_under_the_changes(visitor):
    chosen = {"vary": "window", "sweep-algorithms": "imed-ub,etc"}
    lines = visitor.start("sweep", chosen, changes=MOVED).lines("sweep-window")
    batches = [
        simulate(HILL, windowed("imed-ub", size), 300, 3, changes=MOVED)
        for size in (10, 30, 100, 300)
    ]
    assert lines["IMED-UB"] == pytest.approx([batch.regret[:, -1].mean() for batch in batches])
    assert len(lines) == 2 and "first means" not in visitor.words
    assert "Move the peak on Live" in visitor.start("sweep", chosen).words
    assert (
        "window" in visitor.start("sweep", chosen | {"sweep-algorithms": "etc"}).app.info[0].value
    )


def test_a_problem_with_changes_is_not_saved_without_a_word(visitor):
    assert "first means" not in visitor.start("draw", {"tab": "open"}).words
    assert "only the first means" in visitor.start("draw", {"tab": "open"}, changes=MOVED).words


@pytest.mark.parametrize("page", ["sweep", "theory"])
def test_a_page_that_leaves_out_the_changes_or_the_hills_says_so(visitor, page):
    plain = visitor.start(page).shown
    assert "only the first means" in visitor.start(page, changes=MOVED).words
    assert visitor.shown == plain
    assert "not Compare’s random hills" in visitor.start(page, hills=True).words
    assert visitor.shown == plain


def open_point(visitor, value):
    assert visitor.visit("sweep", table_sweep_pick={"value": value}).opened == "compare"
    return visitor.visit("compare").set_up


@pytest.mark.parametrize(
    ("vary", "value", "holds"),
    [
        ("arms", 5, lambda point: len(point.problem.names) == 5 and not point.changes),
        ("gap", 0.5, lambda point: point.problem.means[1] == 0.9),
        ("window", 30, lambda point: point.windows == {"osub": 30} and point.changes == MOVED),
        ("setting", 4, lambda point: point.settings == {"osub": {"c": 4}}),
    ],
)
def test_whatever_a_point_replaced_is_back_with_the_sweep(visitor, vary, value, holds):
    controls = {"vary": vary, "sweep-algorithms": "osub", "algorithms": "ucb"}
    fields = {"changes": MOVED, "hills": True, "settings": {"osub": {"c": 2}}}
    original = visitor.start("sweep", controls, windows={"osub": 77}, **fields).set_up
    for _ in range(2):
        assert holds(open_point(visitor, value))
        assert "Back to the sweep" in [button.label for button in visitor.app.button]
        assert visitor.visit("sweep").set_up == original


def test_what_was_done_after_opening_a_point_is_kept_too(visitor):
    original = visitor.start("sweep").set_up
    edited = replace(open_point(visitor, 3).edited({"arm": 0, "value": 0.3}), seed=5)
    visitor.visit("sweep", set_up=edited.with_window("imed", 9))
    assert visitor.set_up == replace(original, seed=5, windows={"imed": 9})
    assert edited.problem in kept_problems(visitor)

    drawn = Problem([0.3, 0.9])
    visitor.visit("sweep", set_up=replace(open_point(visitor, 5), problem=drawn))
    assert visitor.set_up.problem == drawn and HILL in kept_problems(visitor)


def kept_problems(visitor):
    return [kept.problem for kept in visitor.state["kept_items"].set_ups("removed").values()]
