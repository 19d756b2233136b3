import json
import math
import re

import numpy as np
import pytest

from bandits import Problem, formula, generate, preset, simulate
from bandits.algorithms import policy_file
from bandits.charts import outcomes, regret
from bandits.charts import sweep as sweep_charts
from bandits.charts.published import against_published
from bandits.experiments import (
    PUBLISHED,
    Sweep,
    best_arm_curves,
    paper_experiment,
    reward_curves,
    sweep,
)
from bandits.experiments.sweeps import by_name, plan_sweep
from bandits.experiments.variations import VARIATIONS
from bandits.problem.formatting import amount
from tests.charts.checks import check_chart
from tests.experiments.policies import ROUND_ROBIN

PAPER = preset("paper")
MINE = formula("N * kl(estimate, best) + w * log(N)", name='<b>"my" 100%')
NAMES = ["<b>x</b>", "**x**", "$x$", "=1+1", "北京", "a'\"b"]
PROBLEMS = {
    "paper": PAPER,
    "trap": preset("trap"),
    "grid": generate("grid", 100, family="gaussian", variance=0.5),
    "prices": preset("prices"),
    "one arm": Problem([0.5]),
    "certain": Problem([0.5, 1, 0]),
    "names": Problem([1, 2, 3, 4, 3, 2], family="poisson", names=NAMES).replace(name="coding: x"),
}


def traces(chart):
    drawn = json.loads(chart.figure_json())["data"]
    return {trace.get("name", "").strip(): trace for trace in drawn}


def curves(problem, algorithms, horizon=500, runs=8, chart=regret.regret, average="mean"):
    batches = [simulate(problem, name, horizon, runs) for name in algorithms]
    return chart(problem, horizon, batches, average, False), batches


def compares_charts(problem, horizon, batches):
    for plot in (regret.regret, regret.best_arm, regret.reward):
        yield plot(problem, horizon, batches, "mean", False)
        yield plot(problem, horizon, batches, "median", True)
    yield outcomes.spread(problem, {str(key): batch for key, batch in enumerate(batches)})
    yield outcomes.pulls(problem, horizon, batches)


def swept(problem, what, algorithms, horizon, runs, seed=0, settings=None, **more):
    plan = plan_sweep(problem, what, by_name(algorithms), settings or {}, **more)
    return plan, sweep(problem, what, algorithms, horizon, runs, seed, settings=settings, **more)


@pytest.mark.parametrize("problem", PROBLEMS.values(), ids=PROBLEMS)
@pytest.mark.parametrize(("horizon", "runs"), [(300, 6), (1, 1)])
@pytest.mark.slow
def test_the_exported_lines_compute_compares_numbers(problem, horizon, runs):
    batches = [
        simulate(problem, "imed", horizon, runs + 1, 3),
        simulate(problem, "osub", horizon, runs, 3, settings={"c": 2.5}),
    ]
    for chart in compares_charts(problem, horizon, batches):
        assert "OSUB c = 2.5" in chart.settings
        check_chart(chart, problem, 3)


@pytest.mark.slow
def test_the_exported_lines_make_a_formula_and_a_class_again(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (path := tmp_path / "my 'policies'.py").write_text(ROUND_ROBIN)
    theirs = policy_file.load(path)["RoundRobin"]
    batches = [simulate(PAPER, MINE, 60, 2, settings={"w": 0.5}), simulate(PAPER, theirs, 60, 2)]
    for chart in compares_charts(PAPER, 60, batches):
        assert "lowest N * kl(estimate, best) + w * log(N) among neighbours" in chart.settings
        assert "<b>" not in chart.figure_json()
        check_chart(chart, PAPER)
    plan, result = swept(PAPER, "w", [theirs, MINE], 60, 2, values=[0, 1])
    check_chart(sweep_charts.final_regret(plan, result, 60, "mean"), PAPER)


def test_figures_stand_before_any_run_is_in():
    charts = [*compares_charts(PAPER, 100, []), regret.paper(100, [], "mean", False)]
    for what in ("gap", "c"):
        plan = plan_sweep(PAPER, what, by_name("osub"), {})
        empty = Sweep(plan.what, plan.problems, {"osub": {}})
        charts.append(sweep_charts.final_regret(plan, empty, 100, "mean"))
    for chart in [*charts, against_published(PUBLISHED["combes-2014"], [])]:
        check_chart(chart, PAPER, is_empty=True)


def test_the_share_and_the_reward_are_those_of_the_first_round():
    """Nine pulls, one of each arm in order; the fifth is the best."""
    problem = PAPER.replace(family="gaussian", means=PAPER.means - 1)
    share, reward = (
        traces(curves(problem, ["uts"], 9, 3, chart)[0])
        for chart in (regret.best_arm, regret.reward)
    )
    assert share["UTS"]["y"] == pytest.approx([0, 0, 0, 0, 1 / 5, 1 / 6, 1 / 7, 1 / 8, 1 / 9])
    assert reward["UTS"]["y"] == pytest.approx(np.cumsum(problem.means) / np.arange(1, 10))
    assert set(reward["best mean"]["y"]) == {-0.75}


@pytest.mark.parametrize("average", ["mean", "median"])
def test_bands_of_share_and_reward_hold_their_line_and_stay_possible(average):
    batches = [simulate(Problem([0.9, 0.5]), "ts", 300, 3)]
    for table, top in ((best_arm_curves, 1), (reward_curves, 0.9)):
        _, _, centre, low, high, *_ = table(batches, average).values()
        assert np.all((low <= centre + 1e-12) & (centre <= high + 1e-12) & (high <= top))


def test_many_lines_go_without_bands():
    def bands(count):
        drawn = curves(PAPER, ["imed-ub"] * count, 20, 2)[0].figure["data"]
        return sum("fill" in trace for trace in drawn)

    assert (bands(6), bands(12)) == (6, 0)


def test_amounts_carry_the_problems_unit():
    rates = preset("wifi-rates")
    chart, _ = curves(rates, ["imed"], 100, 2)
    assert chart.figure["layout"]["yaxis"]["title"]["text"] == "Regret (Mbit/s)"
    assert traces(chart)["c(ν) log t"]["y"][-1] == pytest.approx(327.250047 * math.log(100))
    plan, result = swept(preset("prices"), "gap", ["imed"], 100, 2, values=[0.5, 1])
    assert re.match(
        r"IMED’s mean regret goes from €[\d.]+ at a gap of €0.5 ",
        sweep_charts.answer(plan, result, "mean", 100),
    )


def test_published_figures_are_marked_on_our_curves_and_both_are_exported():
    experiment = PUBLISHED["combes-2014"]
    batch = simulate(preset("line-17"), "osub", 100_000, 2, settings={"c": 3})
    chart = against_published(experiment, [batch])
    check_chart(chart, PAPER)
    assert traces(chart)["OSUB, published"]["y"] == [5.8, 5.9, 6]
    ours = batch.regret[:, -1].mean() / math.log(100_000)
    assert traces(chart)["OSUB"]["y"][-1] == pytest.approx(ours)
    numbers = chart.numbers()  # the whole curve, and among its rows the table's
    assert numbers["ours"][1:].tolist() == traces(chart)["OSUB"]["y"][1:]
    assert numbers["t"].tolist() == traces(chart)["OSUB"]["x"]
    for name, column in experiment.table([batch]).items():
        found = numbers[name][np.isfinite(numbers["published"])].tolist()
        assert found == (pytest.approx(column) if column.dtype.kind == "f" else column.tolist())


def test_the_papers_figure_has_three_panels_whatever_the_visitors_problem():
    chart = regret.paper(200, paper_experiment(200, 3, seed=1), "mean", False)
    check_chart(chart, preset("wifi"), 1)
    ends = {t["xaxis"]: t["y"][-1] for t in chart.figure["data"] if t.get("name") == "c(ν) log t"}
    constants = {axis: end / math.log(200) for axis, end in ends.items()}
    assert constants == pytest.approx({"x": 14.281416299, "x2": 20, "x3": 4.320858050})


@pytest.mark.parametrize("what", [*VARIATIONS, "period", "w"])
@pytest.mark.parametrize("is_whole", [True, False])
@pytest.mark.slow
def test_the_exported_lines_compute_a_sweeps_numbers(what, is_whole):
    settings = {"uts": {"period": 4}}
    plan, result = swept(PAPER, what, ["uts", "imed", MINE, MINE], 120, 3, 2, settings, arm=1)
    if not is_whole:
        result.batches["imed"].popitem()
    check_chart(sweep_charts.final_regret(plan, result, 120, "median"), PAPER, 2)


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
    dots = traces(outcomes.spread(PAPER, {"imed-ub": batch}))["IMED-UB"]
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
    plan, result = swept(PAPER, "mean", ["imed-ub"], 100, 2, values=[0.1, 0.2], arm=3)
    drawn = traces(sweep_charts.final_regret(plan, result, 100, "mean"))
    assert drawn["IMED-UB"]["marker"]["symbol"] == ["x-thin", "circle"]
    assert drawn["c(ν) log T"]["y"][0] is None


def test_a_sweep_is_answered_in_words():
    plan, result = swept(PAPER, "arms", ["imed"], 1000, 4, values=[3, 9])
    first, last = (amount(b.regret[:, -1].mean()) for b in result.batches["imed"].values())
    assert sweep_charts.answer(plan, result, "mean", 1000) == (
        f"IMED’s mean regret goes from {first} with 3 arms to {last} with 9 arms. "
        f"The bound c(ν) log T stays at {14.281416299 * math.log(1000):.1f}."
    )
