"""Compare's and Sweep's charts under changes, windows, second settings and random hills."""

import math

import numpy as np
import pytest

from bandits import InputError, Problem, compare, formula, random_hill, simulate, trace, windowed
from bandits.algorithms import ALGORITHMS
from bandits.charts import outcomes, plotting, regret
from bandits.charts import sweep as sweep_charts
from bandits.charts.whole_run import whole_run
from bandits.experiments import Sweep, sweep
from bandits.experiments.sweeps import plan_sweep
from tests.charts.checks import check_chart
from tests.charts.test_comparisons import PAPER, compares_charts, traces

HILL = Problem([0.2, 0.7, 0.4, 0.1])
MOVED = {101: [0.1, 0.2, 0.4, 0.9], 900: [0.9, 0.1, 0.1, 0.1]}  # the second is past the horizon
RIVALS = ["osub:c=0", "osub:c=3", windowed("imed", 50)]
NAMES = ["OSUB (c = 0)", "OSUB (c = 3)", "IMED (window 50)"]


def hills(rng):
    return random_hill(HILL, rng)


WORLDS = {"changes": {"problem": HILL, "changes": MOVED}, "hills": {"problem": hills}}


@pytest.mark.parametrize("world", WORLDS.values(), ids=WORLDS)
def test_every_export_carries_the_world_the_window_and_both_settings(world):
    batches = compare(**world, algorithms=RIVALS, horizon=300, runs=4, seed=2).batches
    for chart in compares_charts(HILL, 300, batches):
        assert set(NAMES) <= set(traces(chart))
        assert "OSUB c = 0 and 3, IMED window 50" in chart.settings
        assert "new means after 101 pulls" in chart.settings or "a new hill" in chart.settings
        check_chart(chart, HILL, 2)
    for chart in whole_run(trace(**world, algorithm=RIVALS[2], horizon=300, seed=2, run=3)):
        check_chart(chart, HILL, 2)


def test_the_bounds_end_at_the_first_change_which_is_marked_and_explained():
    chart = regret.regret(HILL, 300, [simulate(HILL, "imed", 300, 2, changes=MOVED)], "mean", False)
    constant = sum(
        (0.7 - mean) / (mean * math.log(mean / 0.7) + (1 - mean) * math.log((1 - mean) / 0.3))
        for mean in (0.2, 0.4)
    )
    bound = traces(chart)["c(ν) log t"]
    assert (bound["x"][-1], traces(chart)["Lai–Robbins"]["x"][-1]) == (101, 101)
    assert bound["y"][-1] == pytest.approx(constant * math.log(101))
    assert [shape["x0"] for shape in chart.figure["layout"]["shapes"]] == [101]
    assert "ends at the first change" in chart.hint


def test_the_best_mean_and_the_best_arm_are_those_of_the_moment():
    batches = [simulate(HILL, "imed", 300, 2, changes=MOVED)]
    best = traces(regret.reward(HILL, 300, batches, "mean", False))["best mean"]["y"]
    assert (best[0], best[-1]) == pytest.approx((0.7, (101 * 0.7 + 199 * 0.9) / 300))
    chart = outcomes.pulls(HILL, 300, batches)
    names = chart.figure["layout"]["xaxis"]["ticktext"]
    assert names == ["1", "2 (best at first)", "3", "4 (best later)"]
    assert "log T / KL" not in traces(chart)


def test_a_users_environment_has_no_bound_and_no_arm_is_called_the_best():
    class Reversed:
        def __init__(self, problem, rng):
            self.means = problem.means[::-1]

        def pull(self, arm):
            return self.means[arm]

    race = compare(HILL, "imed-ub", 50, 2, workers=1, environment=Reversed)
    assert [trace.name for trace in race.figure().data if trace.showlegend] == ["IMED-UB"]
    assert race.figure("pulls").layout.xaxis.ticktext == ("1", "2", "3", "4")


def test_over_random_hills_there_is_no_bound_and_pulls_go_by_each_runs_own_best():
    batch = simulate(hills, "imed-ub", 200, 9)
    assert set(traces(regret.regret(HILL, 200, [batch], "mean", False))) == {"", "IMED-UB"}
    wanted = np.zeros(4)
    for run, pulls in enumerate(batch.pulls):
        np.add.at(wanted, abs(np.arange(4) - batch.problem_of(run).best_arm), pulls / 9)
    drawn = traces(outcomes.pulls(HILL, 200, [batch]))
    assert set(drawn) == {"IMED-UB"} and drawn["IMED-UB"]["y"] == pytest.approx(wanted)


def test_a_sweeps_export_carries_the_changes_and_windows():
    slider = formula("N * kl(estimate, best) + window * log(N)")
    for what, algorithms in (
        ("sliding-window", ["imed-ub", "etc", slider]),
        ("c", [windowed("osub", 40), "imed"]),
    ):
        result = sweep(HILL, what, algorithms, 200, 2, values=[5, 10], changes=MOVED)
        chart = sweep_charts.final_regret(result.plan, result, 200, "mean")
        assert not any("log" in name and "c(ν)" in name for name in traces(chart))
        check_chart(chart, HILL)
    assert "OSUB (window 40)" in traces(chart)


def test_two_settings_of_one_algorithm_are_swept_side_by_side():
    twice, settings = dict.fromkeys(["osub", "osub 2"], ALGORITHMS["osub"]), {"osub 2": {"c": 3}}
    plan = plan_sweep(HILL, "gap", twice, settings, [0.1, 0.2])
    rows = {
        name: {
            value: simulate(point, "osub", 100, 2, settings=settings.get(name))
            for value, point in plan.problems.items()
        }
        for name in twice
    }
    chart = sweep_charts.final_regret(plan, Sweep("gap", plan.problems, rows, plan), 100, "mean")
    assert set(NAMES[:2]) <= set(traces(chart))
    check_chart(chart, HILL)


@pytest.mark.parametrize("chart", plotting.CHARTS)
def test_plain_plotly_names_each_algorithm_once(chart):
    figure = compare(PAPER, RIVALS, 50, 2).figure(chart)
    if chart == "final-regret":
        named = [text.replace("<br>", " ") for text in figure.layout.yaxis.ticktext]
    else:
        named = [trace.name.strip() for trace in figure.data if trace.showlegend is not False]
        assert figure.layout.showlegend
    assert [name for name in named if name in NAMES] == NAMES


def test_long_names_are_cut_unless_they_would_then_be_alike():
    texts = [f"estimate + sqrt(log(t) / N) / {number}" for number in (2, 3)]
    batches = [simulate(PAPER, formula(text, name=text), 20, 1) for text in texts]
    assert set(texts) <= set(traces(regret.regret(PAPER, 20, batches, "mean", False)))
    assert f"{texts[0][:21]}…" in traces(regret.regret(PAPER, 20, batches[:1], "mean", False))


def test_a_figure_is_written_as_html_alone_and_says_what_a_picture_needs(tmp_path, monkeypatch):
    monkeypatch.setattr(plotting, "find_spec", lambda _: None)
    figure = compare(PAPER, "imed", 20, 1).figure()
    plotting.write_figure(figure, tmp_path / "regret.HTML")
    page = (tmp_path / "regret.HTML").read_text(encoding="utf-8")
    assert "Mean regret" in page and "<script src" not in page and 'src="http' not in page[:2000]
    with pytest.raises(InputError, match=r'pip install "\.\[images\]"'):
        figure.write_image(tmp_path / "regret.pdf")
    with pytest.raises(InputError, match=r"\.png or \.html"):
        plotting.write_figure(figure, tmp_path / "regret.doc")
