"""Problems made from what pandas, NetworkX and NumPy hand out."""

import copy
import math
import pickle

import networkx as nx
import numpy as np
import pandas as pd
import pytest

from bandits import InputError, Problem, preset
from bandits.errors import InputWarning

pytestmark = pytest.mark.filterwarnings("error")

MEANS = {"a": 0.1, "b": 0.5, "c": 0.3}
PATH = Problem([0.1, 0.5, 0.3], names="abc")


def content(problem):
    """Each arm's mean and each edge, by name and in no order."""
    names = problem.names
    edges = {frozenset((names[a], names[b])) for a, b in problem.edges}
    return dict(zip(names, problem.means.tolist(), strict=True)), edges


@pytest.mark.parametrize("label", [int, str, lambda n: n + 1, lambda n: 10.0 * n, lambda n: (n, 0)])
@pytest.mark.parametrize("seed", range(5))
def test_labels_count_for_more_than_order(label, seed):
    random = np.random.default_rng(seed)
    graph = nx.Graph()
    graph.add_nodes_from(label(int(n)) for n in random.permutation(6))
    graph.add_edges_from((label(a), label(b)) for a, b in nx.gnm_random_graph(6, 5, seed).edges)
    means = {label(int(n)): random.random() for n in random.permutation(6)}
    expected = (
        {str(node): mean for node, mean in means.items()},
        {frozenset(map(str, edge)) for edge in graph.edges},
    )
    layout = nx.circular_layout(graph)
    for given in (means, pd.Series(means)):
        assert content(Problem.from_graph(graph, given)) == expected
        for edges in (graph.edges, graph.edges(data=True), nx.MultiDiGraph(graph).edges, graph):
            problem = Problem(given, edges, positions=layout)
            assert content(problem) == expected
            assert problem.positions == tuple(tuple(layout[node]) for node in means)
    assert content(Problem(means, list(graph.edges))) == expected


def test_a_default_index_is_a_place_unless_it_is_the_nodes():
    means = pd.Series([0.1, 0.5, 0.3])
    assert Problem(means) == Problem([0.1, 0.5, 0.3])
    assert Problem.from_graph(nx.path_graph("abc"), means) == PATH
    assert Problem.from_graph(nx.path_graph([1, 2, 3]), means).means.tolist() == [0.1, 0.5, 0.3]
    assert Problem.from_graph(nx.path_graph([2, 0, 1]), means).means.tolist() == [0.3, 0.1, 0.5]


def test_other_ways_to_give_the_same_path():
    graph = PATH.to_graph()
    table = pd.DataFrame({"arm": list("cab"), "mean": [0.3, 0.1, 0.5]}).sort_values("arm")
    assert {
        Problem(pd.DataFrame([MEANS])),
        Problem(pd.Series(MEANS).to_frame()),
        Problem(graph.nodes(data="mean")),
        Problem(MEANS, [(0, 1), (1, 2)]),
        Problem(MEANS, nx.to_pandas_edgelist(graph)),
        Problem([0.1, 0.5, 0.3], graph.edges),
        Problem([0.1, 0.5, 0.3], [("b", "a"), ("b", "c")], names="abc"),
        Problem(table["mean"], names=table["arm"]),
        Problem(table["mean"], names="abc"),
        PATH.replace(means=pd.Series(MEANS).sort_values()),
        PATH.replace(means=dict(reversed(MEANS.items()))),
    } == {PATH}
    assert Problem(pd.DataFrame([[0.1, 0.5, 0.3]])) == Problem([0.1, 0.5, 0.3])


def test_nodes_that_are_numbers_are_the_arms_numbers_or_names():
    expected = Problem([0.1, 0.5, 0.3], [(0, 2), (2, 1)])
    assert Problem([0.1, 0.5, 0.3], nx.path_graph([0, 2, 1]).edges) == expected
    assert Problem([0.1, 0.5, 0.3], nx.path_graph([1, 3, 2]).edges) == expected
    layout = dict(enumerate([(5, 0), (6, 0), (7, 0)]))
    assert Problem([0.1, 0.5, 0.3], positions=layout).positions[0] == (5, 0)


def test_a_table_of_numbers_is_a_grid():
    means, graph = np.arange(12).reshape(3, 4) / 20, nx.grid_2d_graph(3, 4)
    shuffled = nx.Graph(sorted(graph.edges, reverse=True))
    assert content(Problem.from_graph(shuffled, means))[0]["(1, 2)"] == 0.3
    grid = Problem(means)
    assert grid == Problem(means, shuffled.edges)
    assert (grid.edges, grid.positions[6]) == (Problem.from_graph(graph, means).edges, (2, -1))
    assert Problem(means[:1]) == Problem(means[0])


def test_payoffs_are_matched_by_label_and_pass_through_a_graph():
    shop = Problem.from_payoffs(pd.Series({"b": 4, "a": 2}), {"a": 0.9, "b": 0.5})
    assert (shop.names, shop.means.tolist()) == (("a", "b"), [1.8, 2])
    assert shop == Problem.from_payoffs({"a": 2, "b": 4}, [0.9, 0.5])
    assert Problem.from_graph(preset("prices").to_graph()) == preset("prices")
    graph = shop.to_graph()
    graph.nodes["b"]["mean"] = 3
    with pytest.raises(InputError, match="Arm “b” has mean 3, but its payoff × chance is 2"):
        Problem.from_graph(graph)


@pytest.mark.parametrize(
    ("make", "cause"),
    [
        (lambda: Problem(nx.path_graph(2)), r"Use Problem.from_graph\(graph\)"),
        (lambda: Problem(pd.DataFrame([[0, 1], [1, 0]])), r"Use Problem.from_frame\(frame\)"),
        (lambda: Problem(MEANS, nx.path_graph("abd").edges), "names “d”, which is no arm"),
        (lambda: Problem(MEANS, [("a", "z")]), "names “z”, which is no arm"),
        (lambda: Problem(MEANS, positions={"a": (0, 0)}), "Arm “b” has no position"),
        (lambda: PATH.replace(means={"a": 0, "b": 0, "C": 0}), "Arm “c” has no mean"),
        (lambda: PATH.replace(edges=[(1, 3)]), "whole number from 0 to 2"),
        (lambda: Problem.from_graph(nx.path_graph("abd"), pd.Series(MEANS)), "“d” has no mean"),
        (lambda: Problem.from_graph(nx.path_graph("a"), pd.Series([0, 1], ["a", "a"])), "twice"),
        (lambda: Problem.from_graph(nx.grid_2d_graph(2, 3), np.zeros((3, 2))), "has no mean"),
        (lambda: Problem.from_graph(nx.grid_2d_graph(2, 3), np.zeros((3, 3))), "3 × 3 means"),
    ],
)
def test_what_cannot_be_matched_is_refused(make, cause):
    with pytest.raises(InputError, match=cause):
        make()


@pytest.mark.parametrize(
    ("make", "doubt"),
    [
        (lambda: Problem({0.1, 0.5}), "A set has no order, so the means"),
        (lambda: Problem([0.1, 0.5], names={"a", "b"}), "so the names"),
        (lambda: Problem.from_graph(nx.path_graph(2), {0.1, 0.5}), "A set has no order"),
        (lambda: Problem(pd.Series([0, 0.5, 1], [2, 0, 1]), [(0, 1)]), "read as places"),
        (lambda: PATH.kl([0.5, 1.5], 0.5), "given 1.5, but Bernoulli means are from 0 to 1"),
        (lambda: PATH.kl(0.5, math.nan), "given nan"),
        (lambda: PATH.replace(family="exponential").kl(1, 0), "given 0"),
    ],
)
def test_a_doubt_is_a_warning_at_the_callers_line(make, doubt):
    with pytest.warns(InputWarning, match=doubt) as caught:
        make()
    assert caught[0].filename == __file__


def test_kl_takes_arrays():
    gaussian = Problem([0], family="gaussian", variance=0.5)
    assert gaussian.kl([[0], [1]], pd.Series([1, 3])).tolist() == [[1, 9], [0, 4]]
    assert PATH.kl([0, 0.5], [0, 1]).tolist() == [0, math.inf]
    assert type(gaussian.kl(0, 2)) is float


@pytest.mark.parametrize("clone", [copy.deepcopy, lambda made: pickle.loads(pickle.dumps(made, 4))])
def test_a_copy_is_as_read_only_as_its_original(clone):
    original = preset("prices")
    assert original.divergences.size
    made = clone(original)
    assert made == original
    for array in (made.means, made.payoffs, made.chances, made.gaps, made.divergences):
        assert not array.flags.writeable


def test_a_frame_is_read_as_its_file_would_be():
    frame = pd.DataFrame({"arm": list("abc"), "visitors": [9, 8, 7], "mean": [0.1, 0.5, 0.3]})
    assert content(Problem.from_frame(frame)) == content(PATH)
    assert Problem.from_frame(frame, means="visitors", family="poisson").means[0] == 9
