"""Problems, their shapes and their layouts."""

import math

import networkx as nx
import numpy as np
import pytest

from bandits import Problem, generate, preset
from bandits.presets import PRESETS
from bandits.problem.layout import path_order, positions
from bandits.problem.means import edited, mean_range, shape_of
from bandits.shapes import SHAPES, fit_means


def test_unimodal_means_that_every_arm_has_a_rising_path_to_one_best():
    """The paper's definition, on small graphs with many ties."""
    random, verdicts = np.random.default_rng(0), set()
    for seed in range(600):
        graph = nx.gnp_random_graph(int(random.integers(1, 7)), 0.5, seed=seed)
        means = random.integers(0, 5, len(graph)) / 4
        uphill = nx.DiGraph([(a, b) for a, b in graph.to_directed().edges if means[a] < means[b]])
        uphill.add_nodes_from(graph)
        expected = all(nx.has_path(uphill, arm, means.argmax()) for arm in graph)
        problem = Problem.from_graph(graph, means)
        assert problem.is_unimodal == expected == (problem.lower_bound_constant is not None)
        verdicts.add(expected)
    assert verdicts == {True, False}


@pytest.mark.parametrize(
    ("problem", "sentence"),
    [
        (Problem([0.5, 0.1, 0.9]), "Arm 1 is a false peak"),
        (Problem([0.5, 0.5, 0.9]), "Arm 1 is on a plateau"),
        (Problem([0.9, 0.1, 0.9]), "Arms 1 and 3 tie for the best mean"),
        (Problem([0.5, 0.9], edges=[]), "Arm 1 is cut off"),
    ],
)
def test_each_cause_names_its_arms(problem, sentence):
    (said,) = problem.diagnosis.sentences(problem.names)
    assert said.startswith(sentence)


def test_a_graph_comes_back_as_the_same_problem():
    graph = nx.MultiDiGraph([("a", "b"), ("b", "a"), ("b", "c"), ("c", "c")])
    nx.set_node_attributes(graph, {"a": 1, "b": 3, "c": 2}, "quality")
    problem = Problem.from_graph(graph, means="quality", family="gaussian", variance=0.25)
    assert (problem.names, problem.edges) == (("a", "b", "c"), ((0, 1), (1, 2)))
    assert problem.means.tolist() == [1, 3, 2]
    assert Problem.from_graph(problem.to_graph()) == problem


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ({"means": []}, "at least one arm"),
        ({"means": "0.5"}, "must be a list"),
        ({"means": [0.5, math.nan]}, "arm “2” must be a finite number"),
        ({"means": [0.5, 1.5]}, "Arm “2” has mean 1.5"),
        ({"means": [0], "family": "exponential"}, "Arm “1” has mean 0"),
        ({"means": [-1], "family": "poisson"}, "Arm “1” has mean -1"),
        ({"means": [0], "family": "cauchy"}, "cauchy"),
        ({"means": [0], "family": "gaussian", "variance": 0}, "variance"),
        ({"means": [0], "variance": 1}, "no variance"),
        ({"means": [0, 1], "edges": [(0, 2)]}, "edge"),
        ({"means": [0, 1], "edges": [(1, 1)]}, "joined to itself"),
        ({"means": [0, 1], "names": ["a", " a"]}, "Two arms are named “a”"),
        ({"means": [0], "names": ["a\x1b"]}, "control character"),
        ({"means": [0] * 5001}, "limit is 5,000"),
    ],
)
def test_bad_input_names_its_cause(arguments, cause):
    with pytest.raises(ValueError, match=cause):
        Problem(**arguments)


def test_a_copy_with_new_means_equals_one_built_afresh():
    grid = preset("grid")
    means = grid.means[::-1]
    fresh = Problem(means, grid.edges, positions=grid.positions, name="grid")
    assert grid.replace(means=means) == fresh != grid
    assert grid.replace(means=means).best_arm == 11


def test_the_presets_are_those_described():
    assert [name for name in PRESETS if not preset(name).is_unimodal] == ["trap"]
    assert preset("line-17").means[:9].tolist() == [n / 10 for n in range(1, 10)]
    assert preset("line-17").lower_bound_constant == pytest.approx(4.5042, abs=5e-5)
    assert preset("doses").lower_bound_constant == pytest.approx(9.798639, abs=5e-7)
    assert preset("line-129").means[[0, 64, 128]].tolist() == [0.1, 0.9, 0.1]
    assert sorted(preset("rank-one").means) == [1 / 16] * 9 + [3 / 16] * 6 + [9 / 16]
    assert {len(arms) for arms in preset("rank-one").neighbours} == {6}
    assert preset("wifi").means.max() == pytest.approx(18 * 0.65 / 54)


@pytest.mark.parametrize("shape", SHAPES)
def test_generated_problems_stay_unimodal_under_the_shape_sliders(shape):
    random = np.random.default_rng(1)
    for size in (1, 2, 3, 10, 100, 400):
        peak = int(random.integers(size))
        problem = generate(shape, size, peak, random.uniform(0.25, 4))
        assert problem.is_unimodal and problem.best_arm == peak and len(problem.names) == size
        edits = {"peak": size - 1, "high": 0.7, "low": 0.3, "steepness": 2} if size > 1 else {}
        for name, value in edits.items():
            problem = edited(problem, {"shape": name, "value": value})
            assert problem.is_unimodal
            assert name == "steepness" or getattr(shape_of(problem), name) == value


@pytest.mark.parametrize("family", ["bernoulli", "exponential", "poisson"])
def test_fitted_means_keep_their_order_and_lie_on_their_sliders(family):
    random = np.random.default_rng(2)
    for scale in (1e-6, 1, 1e6):
        means = random.normal(0, scale, 8)
        problem = Problem(fit_means(means, family), family=family)
        assert problem.means.argsort().tolist() == means.argsort().tolist()
        low, high, _ = mean_range(problem)
        assert low <= problem.means.min() <= problem.means.max() <= high
        assert problem.law.allows(low) and problem.law.allows(high)


def test_a_path_is_found_in_any_order_and_nothing_else_is():
    assert path_order(Problem([0] * 4, [(2, 0), (0, 3), (3, 1)])) == [1, 3, 0, 2]
    assert path_order(Problem([0] * 4, [(0, 1), (1, 2), (2, 0)])) is None
    assert path_order(preset("ring")) is None


@pytest.mark.parametrize("graph", [nx.petersen_graph(), nx.empty_graph(5), nx.star_graph(400)])
def test_a_layout_keeps_arms_apart_and_ignores_the_means(graph):
    first, second = (Problem.from_graph(graph, [mean] * len(graph)) for mean in (0, 1))
    assert len(np.unique(positions(first), axis=0)) == len(graph)
    assert np.array_equal(positions(first), positions(second))
