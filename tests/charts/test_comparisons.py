import json
import math

import numpy as np
import pytest

from bandits import Problem, generate, preset, simulate
from bandits.algorithms import ALGORITHMS
from bandits.charts import outcomes, regret, style
from bandits.charts import sweep as sweep_charts
from bandits.charts.palette import THEMED
from bandits.charts.text import amount, with_margin
from bandits.experiments import Sweep, paper_experiment, sweep
from bandits.experiments.variations import VARIATIONS
from tests.charts.checks import check_chart

PAPER = preset("paper")
NAMES = ["<b>x</b>", "**x**", "$x$", "=1+1", "北京", "a'\"b"]
PROBLEMS = {
    "paper": PAPER,
    "trap": preset("trap"),
    "grid": generate("grid", 100, family="gaussian", variance=0.5),
    "one arm": Problem([0.5]),
    "certain": Problem([0.5, 1, 0]),
    "names": Problem([1, 2, 3, 4, 3, 2], family="poisson", names=NAMES).replace(name="coding: x"),
}


def traces(chart):
    drawn = json.loads(chart.figure_json())["data"]
    return {trace.get("name", "").strip(): trace for trace in drawn}


def curves(problem, algorithms, horizon=500, runs=8, average="mean"):
    batches = [simulate(problem, name, horizon, runs) for name in algorithms]
    return regret.regret(problem, horizon, algorithms, batches, average, False), batches


@pytest.mark.parametrize("problem", PROBLEMS.values(), ids=PROBLEMS)
@pytest.mark.parametrize(("horizon", "runs"), [(300, 6), (1, 1)])
def test_the_exported_lines_compute_compares_numbers(problem, horizon, runs):
    batches = [
        simulate(problem, "imed", horizon, runs + 1, 3),
        simulate(problem, "osub", horizon, runs, 3, settings={"c": 2.5}),
    ]
    for chart in (
        regret.regret(problem, horizon, ["imed", "osub"], batches, "mean", False),
        regret.regret(problem, horizon, ["imed", "osub"], batches, "median", True),
        outcomes.spread(batches),
        outcomes.pulls(problem, horizon, batches),
    ):
        assert "OSUB c = 2.5" in chart.settings
        check_chart(chart, problem, 3)


def test_figures_stand_before_any_run_is_in():
    empty = Sweep("gap", {0.1: PAPER}, {"imed": {}})
    for chart in (
        regret.regret(PAPER, 100, ["imed"], [], "mean", False),
        regret.paper(100, [], "mean", False),
        outcomes.spread([]),
        outcomes.pulls(PAPER, 100, []),
        sweep_charts.final_regret(empty, PAPER, 0, 100, "mean", {}),
    ):
        check_chart(chart, PAPER)


def test_the_papers_figure_has_three_panels_whatever_the_visitors_problem():
    chart = regret.paper(200, paper_experiment(200, 3, seed=1), "mean", False)
    check_chart(chart, preset("wifi"), 1)
    ends = {t["xaxis"]: t["y"][-1] for t in chart.figure["data"] if t.get("name") == "c(ν) log t"}
    constants = {axis: end / math.log(200) for axis, end in ends.items()}
    assert constants == pytest.approx({"x": 14.281416299, "x2": 20, "x3": 4.320858050})


@pytest.mark.parametrize("what", VARIATIONS)
@pytest.mark.parametrize("is_whole", [True, False])
def test_the_exported_lines_compute_a_sweeps_numbers(what, is_whole):
    settings = {"uts": {"period": 4}}
    result = sweep(PAPER, what, ["uts", "imed"], 120, 3, 2, arm=1, settings=settings)
    if not is_whole:
        result.batches["imed"].popitem()
    check_chart(sweep_charts.final_regret(result, PAPER, 1, 120, "median", settings), PAPER, 2)


def test_the_curve_is_the_mean_and_the_bounds_are_those_that_bind():
    chart, (batch,) = curves(PAPER, ["imed-ub"])
    assert traces(chart)["IMED-UB"]["y"] == batch.regret.mean(axis=0).tolist()
    assert traces(chart)["c(ν) log t"]["y"][-1] == pytest.approx(14.281416299 * math.log(500))
    assert "Lai–Robbins" not in traces(chart)
    blind = traces(curves(PAPER, ["imed-ub", "imed"])[0])
    assert blind["Lai–Robbins"]["y"][-1] == pytest.approx(27.916852238 * math.log(500))
    assert "c(ν) log t" not in traces(curves(preset("trap"), ["imed-ub"])[0])


def test_a_huge_bound_does_not_flatten_the_curves():
    chart, (batch,) = curves(Problem([0.1, 0.3, 0.30000001]), ["imed-ub"])
    assert chart.figure["layout"]["yaxis"]["autorangeoptions"]["clipmax"] < 4 * batch.regret.max()
    assert traces(chart)["c(ν) log t"]["meta"]["label"].endswith("↑")


def test_each_dot_names_its_run_and_the_worst_is_always_drawn():
    batch = simulate(PAPER, "imed-ub", 200, 2000)
    dots = traces(outcomes.spread([batch]))["IMED-UB"]
    assert len(dots["x"]) <= outcomes.MOST_DOTS + 1
    assert dots["x"] == [batch.regret[run, -1] for _, run in dots["customdata"]]
    assert max(dots["x"]) == batch.regret[:, -1].max()


@pytest.mark.parametrize("problem", [PAPER, PROBLEMS["grid"], Problem([0.1] * 29 + [0.9], [])])
def test_the_bars_hold_every_pull(problem):
    bars = traces(outcomes.pulls(problem, 400, [simulate(problem, "imed-ub", 400, 3)]))["IMED-UB"]
    assert sum(bars["y"]) == pytest.approx(400)


def test_far_arms_are_grouped_by_distances_that_double():
    problem = Problem([0.9, *[0.1] * 40], [(arm, arm + 1) for arm in range(39)])
    chart = outcomes.pulls(problem, 41, [simulate(problem, "imed-ub", 41, 1)])
    groups = ["0 (best)", "1", "2–3", "4–7", "8–15", "16–31", "32–39", "cut off"]
    assert chart.figure["layout"]["xaxis"]["ticktext"] == groups
    assert traces(chart)["IMED-UB"]["y"] == [1, 1, 2, 4, 8, 16, 8, 1]


def test_points_that_are_not_unimodal_are_crossed_and_have_no_bound():
    result = sweep(PAPER, "mean", ["imed-ub"], 100, 2, values=[0.1, 0.2], arm=3)
    drawn = traces(sweep_charts.final_regret(result, PAPER, 3, 100, "mean", {}))
    assert drawn["IMED-UB"]["marker"]["symbol"] == ["x-thin", "circle"]
    assert drawn["c(ν) log T"]["y"][0] is None


def test_a_sweep_is_answered_in_words():
    result = sweep(PAPER, "arms", ["imed"], 1000, 4, values=[3, 9])
    first, last = (amount(b.regret[:, -1].mean()) for b in result.batches["imed"].values())
    assert sweep_charts.answer(result, "mean", 1000) == (
        f"IMED’s mean regret goes from {first} with 3 arms to {last} with 9 arms. "
        f"The bound c(ν) log T stays at {14.281416299 * math.log(1000):.1f}."
    )


def test_each_algorithm_has_its_own_colour_that_reads_in_both_themes():
    def luminance(colour):
        parts = np.frombuffer(bytes.fromhex(colour[1:]), np.uint8) / 255
        linear = np.where(parts <= 0.04045, parts / 12.92, ((parts + 0.055) / 1.055) ** 2.4)
        return linear @ [0.2126, 0.7152, 0.0722] + 0.05

    colours = {style.pen(name).colour for name in ALGORITHMS}
    assert len(colours) == len(ALGORITHMS)
    for colour in colours:
        assert luminance(THEMED["page"].light) / luminance(colour) >= 4.5
        assert luminance(style.DARK_TWINS[colour]) / luminance(THEMED["page"].dark) >= 4.5


def test_numbers_are_written_as_people_say_them():
    values = [0, 0.012345, 4.5, -61.34, 12345.6, 4.2e12, math.inf]
    assert list(map(amount, values)) == ["0", "0.0123", "4.50", "−61.3", "12,346", "4.2e+12", "∞"]
    assert with_margin(-3.194, 13.53, signed=True, like=60) == ("−3.2", "± 13.5")
    assert with_margin(0.012345, 0.002) == ("0.0123", "± 0.0020")
    assert with_margin(1234.5, 210.0) == ("1,234", "± 210")
    assert with_margin(2.0, math.nan) == ("2.00", "")
