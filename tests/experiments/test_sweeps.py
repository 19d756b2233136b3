import math

import numpy as np
import pytest

from bandits import InputError, Problem, formula, generate, preset, simulate
from bandits.algorithms import ALGORITHMS
from bandits.experiments import paper_experiment, paper_problems, sweep
from bandits.experiments.sweeps import by_name, plan_sweep
from bandits.experiments.variations import VARIATIONS, vary
from bandits.presets import PRESETS

PAPER = preset("paper")
WEIGHTED = formula("N * kl(estimate, best) + w * log(N)", name="mine")
AWKWARD = [
    Problem.from_payoffs([1, 50], [1, 0]),
    Problem.from_payoffs([3, 2, 9], [0.9, 0.5, 0.1]),
    Problem([0.0, 1.0]),
    Problem([0.5, 0.5, 0.5]),
    Problem([0.3, 0.30000001]),
    Problem([0.0, 0.0], family="poisson"),
    Problem([3, 9e5, 7], family="poisson"),
    Problem([1e-9, 3e-9, 2e-9], family="exponential"),
    Problem([1e9, 1e9 + 1, 1e9 - 2], family="gaussian"),
    Problem([-1e99, 1e99], family="gaussian", variance=1e100),
    Problem([1e-100, 1e-99], family="exponential"),
    Problem([0.2, 0.4, 0.6], edges=[]),
]


def test_the_papers_three_problems_have_the_known_constants():
    constants = [problem.lower_bound_constant for problem in paper_problems()]
    assert constants == pytest.approx([14.281416299, 20, 4.320858050])


def test_the_papers_experiment_is_three_by_three():
    batches = paper_experiment(horizon=50, runs=2, settings={"osub": {"c": 3}})
    assert [batch.algorithm for batch in batches] == ["imed-ub", "osub", "uts"] * 3
    assert [batch.problem.family for batch in batches[::3]] == [p.family for p in paper_problems()]
    assert batches[4].settings == {"c": 3}


def test_a_longer_path_keeps_c_and_raises_lai_robbins():
    paths = vary(PAPER, "arms")
    assert paths[9].means.tolist() == PAPER.means.tolist()
    assert [p.lower_bound_constant for p in paths.values()] == pytest.approx([14.281416299] * 6)
    assert np.all(np.diff([path.lai_robbins_constant for path in paths.values()]) > 0)


def test_gaussian_bounds_follow_their_closed_form():
    """c(ν) is 2σ² / gap for each of the two neighbours."""
    for variance, problem in vary(PAPER, "variance").items():
        assert problem.lower_bound_constant == pytest.approx(4 * variance / 0.05)
    for gap, problem in vary(paper_problems()[1], "gap").items():
        assert problem.lower_bound_constant == pytest.approx(4 * 0.25 / gap)


def test_a_moving_mean_breaks_unimodality_where_it_should():
    problems = vary(PAPER, "mean", arm=3)
    broken = {mean for mean, problem in problems.items() if not problem.is_unimodal}
    assert broken == {mean for mean in problems if mean <= 0.15 or mean == 0.25}
    assert {0.15, 0.25} <= broken and max(problems) > 0.25


@pytest.mark.parametrize("problem", [PAPER, preset("complete"), preset("wifi")])
def test_edges_go_from_a_path_to_the_complete_graph(problem):
    graphs, arms = vary(problem, "edges"), len(problem.names)
    assert [len(graph.edges) for graph in graphs.values()] == list(graphs)
    assert (min(graphs), max(graphs)) == (arms - 1, math.comb(arms, 2))
    assert graphs[min(graphs)].degree == 2
    assert all(graph.is_unimodal for graph in graphs.values())
    complete = graphs[max(graphs)]
    assert complete.lower_bound_constant == pytest.approx(problem.lai_robbins_constant)


@pytest.mark.parametrize("what", VARIATIONS)
def test_every_problem_can_be_swept(what):
    for problem in [*(one.problem for one in PRESETS.values()), *AWKWARD, generate("path", 2000)]:
        assert 1 <= len(vary(problem, what)) <= 16


@pytest.mark.parametrize(
    ("problem", "what", "options", "message"),
    [
        (Problem([0.5]), "gap", {}, "two arms"),
        (Problem([0.5]), "arms", {}, "two arms"),
        (Problem([0.5]), "edges", {}, "two arms"),
        (Problem([1, 1]), "gap", {}, "no gap can open"),
        (PAPER, "colour", {}, "Unknown sweep"),
        (PAPER, "gap", {"values": [-0.1]}, "negative"),
        (PAPER, "gap", {"values": [0.9]}, "from 0 to 1"),
        (PAPER, "gap", {"values": []}, "1 to 200 values"),
        (PAPER, "edges", {"values": [37]}, "from 8 to 36"),
        (PAPER, "mean", {"arm": 9}, "from 0 to 8"),
        (PAPER, "mean", {"values": [math.nan]}, "finite"),
    ],
)
def test_a_sweep_that_cannot_be_made_says_why(problem, what, options, message):
    with pytest.raises(InputError, match=message):
        vary(problem, what, **options)


def test_a_point_of_a_sweep_is_a_plain_batch():
    table = sweep(PAPER, "mean", ["osub"], 300, 5, 7, values=[0.2, 0.1], arm=3).table()
    assert table["mean"].tolist() == [0.1, 0.2]
    assert table["unimodal"].tolist() == [False, True]
    assert table["mean_regret"][1] == simulate(PAPER, "osub", 300, 5, 7).regret[:, -1].mean()
    assert np.isnan(table["lower_bound"][0])
    assert table["lower_bound"][1] == pytest.approx(14.281416299 * math.log(300))


def test_the_weight_on_log_n_gives_a_u():
    """A separate trial gave mean regrets near 83, 60, 88 and 129 from w = ½ on."""
    table = sweep(PAPER, "w", WEIGHTED, runs=100, values=[0, 0.5, 1, 2, 4]).table()
    none, half, one, two, four = table["mean_regret"]
    assert table["w"].tolist() == [0, 0.5, 1, 2, 4]
    assert none > 5 * half and half > one < two < four
    assert [one, two, four] == pytest.approx([60, 88, 129], rel=0.15)


def test_a_setting_moves_in_each_algorithm_that_has_it_and_no_other():
    result = sweep(PAPER, "c", ["osub", "uts", "kl-ucb"], 300, 3, settings={"uts": {"period": 4}})
    assert list(result.problems) == [0, 0.25, 0.5, 1, 2, 4, 8]
    for name in ("osub", "kl-ucb"):
        wanted = simulate(PAPER, name, 300, 3, settings={"c": 4})
        assert np.array_equal(result.batches[name][4].regret, wanted.regret)
    assert {batch.settings["period"] for batch in result.batches["uts"].values()} == {4}


@pytest.mark.parametrize("algorithm", ALGORITHMS.values(), ids=ALGORITHMS)
def test_every_setting_has_values_around_its_own(algorithm):
    for name, own in algorithm.resolve(None, PAPER.degree).items():
        values = list(plan_sweep(PAPER, name, by_name(algorithm), {}).problems)
        assert own in values and len(values) >= 4


def test_a_slider_may_share_its_name_with_a_variation_or_a_column():
    mine = formula("gap * estimate + runs / N", pick="highest")
    assert sweep(PAPER, "setting:gap", mine, 20, 1).batches[mine.label][8].settings["gap"] == 8
    table = sweep(PAPER, "runs", mine, 20, 3, values=[7]).table()
    assert (table["setting:runs"][0], table["runs"][0]) == (7, 3)


def test_namesakes_are_both_kept_and_a_repeated_built_in_is_not():
    other = formula("estimate", name="mine")
    assert list(by_name(["imed", WEIGHTED, "IMED", other])) == ["imed", "mine", "mine 2"]


def test_a_bad_setting_is_refused_before_any_run():
    with pytest.raises(InputError, match=r"Unknown sweep “w”. Choose from .*edges, window, c."):
        sweep(PAPER, "w", "osub")
    with pytest.raises(InputError, match="c must be from 0 to 10"):
        sweep(PAPER, "c", "osub", 10**9, values=[1, 11])


def test_sweeps_keep_payoffs_and_their_unit():
    prices = preset("prices")
    for what in ("arms", "gap", "mean", "edges"):
        assert {(p.payoffs is None, p.unit) for p in vary(prices, what).values()} == {(False, "€")}
    # Both neighbours are the price of 8, which sells 40% of the time and would need 45%.
    kl = 0.4 * math.log(0.4 / 0.45) + 0.6 * math.log(0.6 / 0.55)
    for path in vary(prices, "arms").values():
        assert path.lower_bound_constant == pytest.approx(2 * 0.4 / kl)
