import math

import numpy as np
import pytest

from bandits import InputError, Problem, generate, preset, simulate
from bandits.experiments import paper_experiment, paper_problems, sweep
from bandits.experiments.variations import VARIATIONS, vary
from bandits.presets import PRESETS

PAPER = preset("paper")
AWKWARD = [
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
