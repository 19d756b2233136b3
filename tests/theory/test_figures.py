"""Theory's figures: Plotly accepts them, and their exported lines give their numbers."""

import json
import math

import numpy as np
import pytest

from bandits import InputError, Problem, generate, preset, simulate, trace
from bandits.charts.theory import constant, limit, proof
from bandits.charts.theory.graph import view_of
from bandits.charts.theory.labels import ArmLabel, PixelScale, annotations
from bandits.engine.leaping import LEAPERS
from bandits.theory import (
    bound_table,
    epsilon_limit,
    estimate_table,
    growth_table,
    look_alike,
    prove,
    ratio_table,
    shares,
    slack_tables,
    timeline_table,
)
from tests.charts.checks import check_chart

PAPER = preset("paper")
NAMED = Problem([0.1, 0.3, 0.6, 0.4, 0.2], names=["<b>x</b>", "$x$", "=1+1", "%{y}", "北京"])
UNIMODAL = {
    "paper": PAPER,
    "names": NAMED,
    "grid": generate("grid", 100),
    "dense": generate("complete", 30),
    "star": generate("star", 200),
    "sure best": Problem([0.0, 0.5, 1.0, 0.5]),
    "gaussian": Problem([-1e6, -1e6 + 1, -1e6 - 1], family="gaussian"),
    "exponential": Problem([1e-7, 3e-6, 1e-6], family="exponential"),
    "poisson": Problem([0, 2, 9, 4], family="poisson"),
}
BROKEN = {
    "false peak": preset("trap"),
    "tie": Problem([0.2, 0.5, 0.5]),
    "flat": Problem([0.5, 0.5]),
    "cut off": Problem([0.4, 0.5, 0.55], edges=[(0, 1)]),
    "no edges": Problem([0.4, 0.5], edges=[]),
}
EVERY = UNIMODAL | BROKEN


def figures_of_the_constant(problem):
    others = [look_alike(problem, arm) for arm in shares(problem).arms[[0, -1]]]
    return [
        constant.shares_on_the_graph(problem, 500),
        constant.worth_of_the_graph(problem, 500),
        *(constant.raised(problem, other) for other in others if other),
    ]


def figures_of_the_limit(problem):
    batches = [simulate(problem, name, 10**4, 3, seed=5, leap=True) for name in LEAPERS]
    return [
        *(limit.ratio(problem, batch, 500) for batch in (batches[0], None)),
        *(limit.growth(problem, batches[:count]) for count in (2, 1, 0)),
        *([limit.far_view(problem)] if problem.lower_bound_constant else []),
    ]


def figures_of_the_proof(problem):
    run = trace(problem, horizon=500, seed=5, run=2)
    if not problem.is_unimodal:
        return proof.slacks(run)
    proved = prove(run, epsilon_limit(problem) / 3)
    return [*proof.slacks(run), proof.timeline(proved), proof.pulls_and_bounds(proved)]


def lacks_runs(chart, problem):
    """Before a run is in, the pulls are empty, and so is the ratio where there is no c(ν)."""
    waiting = {"pulls-far-out"} | (set() if problem.is_unimodal else {"regret-over-log"})
    return chart.key in waiting and "leapt" not in chart.settings


@pytest.mark.parametrize("name", EVERY)
@pytest.mark.slow
def test_each_figures_exports_give_its_numbers(name):
    problem = EVERY[name]
    first = figures_of_the_constant(problem) if name in UNIMODAL else [constant.broken(problem)]
    for chart in [*first, *figures_of_the_limit(problem), *figures_of_the_proof(problem)]:
        check_chart(chart, problem, seed=5, is_empty=lacks_runs(chart, problem))


def test_no_name_reaches_plotly_as_markup():
    makers = figures_of_the_constant, figures_of_the_limit, figures_of_the_proof
    drawn = "".join(chart.figure_json() for make in makers for chart in make(NAMED))
    assert "&lt;b&gt;x&lt;/b&gt;" in drawn and "&#36;x&#36;" in drawn
    assert not any(name in drawn for name in ("<b>x</b>", "$x$", "%{y}"))


@pytest.mark.parametrize("name", BROKEN)
def test_no_bound_is_drawn_without_unimodality(name):
    for chart in figures_of_the_limit(BROKEN[name]):
        assert "c(ν)" not in json.dumps(json.loads(chart.figure_json()), ensure_ascii=False)
        assert not {"c", "estimate"} & set(chart.numbers())


@pytest.mark.parametrize("shape", ["path", "grid", "star", "tree"])
def test_of_2000_arms_those_that_matter_are_drawn(shape):
    problem = generate(shape, 2000)
    drawn = set(view_of(problem).arms)
    assert {problem.best_arm, *problem.neighbours[problem.best_arm]} < drawn and len(drawn) <= 150
    assert (
        f"{len(drawn)} of the 2,000 arms are drawn" in constant.shares_on_the_graph(problem, 9).hint
    )
    assert {0, 1999} <= set(view_of(problem, [0, 1999]).arms)


def test_a_label_keeps_clear_of_arms_of_other_labels_and_of_the_edge():
    places = np.array([[50.0, 50], [50, 68], [195, 195]])
    scale = PixelScale(np.array([[0, 200], [0, 200]]), np.array([200, 200]))
    labels = [ArmLabel(arm, "share", "#000000") for arm in (0, 0, 2)]
    found = annotations(labels, places, [0, 1, 2], 8, [{"x": [0, 1], "y": [0, 1]}], scale)
    first, second, cornered = ((label["xanchor"], label["yanchor"]) for label in found)
    assert len({("center", "bottom"), first, second}) == 3
    assert cornered == ("right", "top")


def test_on_a_grid_of_100_labels_lie_clear_of_the_arms_and_point_at_their_own():
    problem = generate("grid", 100)
    y = view_of(problem).y
    for chart in figures_of_the_constant(problem):
        if chart.key == "worth-of-graph":
            continue
        layout = chart.figure["layout"]
        low, high = layout["yaxis"]["range"]
        places = [(label["ax"], label["ay"]) for label in layout["annotations"]]
        assert len(set(places)) == len(places) > 0
        pixels = (layout["height"] - 40) / (high - low)
        assert all(low < at < high and np.abs(y - at).min() * pixels > 16 for _, at in places)
        assert all(label["showarrow"] and label["y"] in y for label in layout["annotations"])


@pytest.mark.parametrize("name", ["prices", "wifi-rates"])
def test_the_figures_of_a_problem_with_payoffs_give_their_numbers(name):
    problem = preset(name)
    for chart in [*figures_of_the_constant(problem), limit.far_view(problem)]:
        check_chart(chart, problem, seed=5)
    for chart in proof.slacks(trace(problem, horizon=2000, seed=5)):
        check_chart(chart, problem, seed=5)
        assert (chart.numbers()["slack"] > -1e-9).all()


def test_the_ratio_is_regret_over_log_t():
    batch = simulate(PAPER, horizon=1000, runs=5)
    columns, final = ratio_table(batch), np.sort(batch.regret[:, -1]) / math.log(1000)
    assert columns["T"][[0, -1]].tolist() == [10, 1000]
    assert [columns["median"][-1], columns["mean"][-1]] == pytest.approx([final[2], final.mean()])
    assert columns["c"] == pytest.approx(14.281416299)


def test_the_estimate_ends_within_five_per_cent_of_the_constant():
    columns = estimate_table(PAPER, 1e100)
    assert columns["T"][-1] == 1e100
    assert 0.95 < columns["estimate"][-1] / columns["c"][-1] < 1


@pytest.mark.parametrize("last", [0, 5, math.inf, math.nan, "far"])
def test_a_bad_last_horizon_is_refused(last):
    with pytest.raises(InputError, match="last"):
        estimate_table(PAPER, last)


def test_growth_needs_leaping_batches_of_one_horizon():
    with pytest.raises(InputError, match="leap=True"):
        growth_table([simulate(PAPER, horizon=100, runs=1)])
    with pytest.raises(InputError, match="one horizon"):
        growth_table(simulate(PAPER, horizon=last, runs=1, leap=True) for last in (100, 1000))


def test_the_timeline_and_the_bounds_account_for_every_pull():
    run = trace(PAPER, horizon=5000)
    proved = prove(run, 0.01)
    whole, thinned, bounds = timeline_table(proved), timeline_table(proved, 20), bound_table(proved)
    assert whole["t"].tolist() == [t for t in range(9, 5000) if run.arms[t] != 4]
    assert set(thinned["t"]) < set(whole["t"]) and set(thinned["cause"]) == set(whole["cause"])
    assert (bounds["pulls"] == 1 + bounds["reliable"] + bounds["unreliable"]).all()


@pytest.mark.parametrize("horizon", [5, 9, 10])
def test_a_run_may_end_around_the_first_round(horizon):
    for columns in slack_tables(trace(PAPER, horizon=horizon)):
        assert columns["t"].tolist() == list(range(9, horizon))
