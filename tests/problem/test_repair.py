"""A repair always ends unimodal and in range, and changes no more than it must."""

import itertools
import random

import networkx as nx
import pytest

from bandits import Problem, generate, preset
from bandits.presets import PRESETS
from bandits.problem.repair import repair

# Ties, the ends of each range, and means that are a float apart.
AWKWARD = {
    "bernoulli": [0.0, 5e-324, 1e-300, 0.3, 0.30000000000000004, 0.5, 1 - 2**-53, 1.0],
    "gaussian": [-1e100, -3.0, 0.0, 1e-300, 0.1, 1e6, 1e6 + 1e-9, 1e100],
    "exponential": [1e-100, 1.0000000000000001e-100, 1e-6, 2e-6, 1.0, 1e100],
    "poisson": [0.0, 1e-9, 1.0, 2.0, 7.5, 1e6],
}


def is_unimodal(means, edges):
    """The definition, apart from the product's own diagnosis."""
    climbers = {
        min(edge, key=lambda arm: means[arm]) for edge in edges if means[edge[0]] != means[edge[1]]
    }
    return len(climbers) == len(means) - 1


def random_problem(rng, family):
    size = rng.randint(1, 14)
    graph = nx.gnp_random_graph(size, rng.choice([0, 0.15, 0.3, 0.8]), seed=rng.randrange(10**6))
    pool = rng.choice(
        [rng.sample(AWKWARD[family], rng.randint(1, 4)), [k / 10 for k in range(1, 10)]]
    )
    edges = None if rng.random() < 0.3 else list(graph.edges)
    return Problem([rng.choice(pool) for _ in range(size)], edges, family)


@pytest.mark.parametrize("family", AWKWARD)
@pytest.mark.slow
def test_any_problem_becomes_unimodal_and_every_change_is_reported(family):
    rng = random.Random(family)
    for _ in range(300):
        problem = random_problem(rng, family)
        done = repair(problem)
        old, new = problem.means.tolist(), done.problem.means.tolist()
        assert is_unimodal(new, done.problem.edges), (old, problem.edges)
        assert all(map(problem.law.allows, new))
        assert old[done.problem.best_arm] == max(old)
        assert done.old_means == {arm: mean for arm, mean in enumerate(old) if mean != new[arm]}
        assert sorted(problem.edges + done.new_edges) == list(done.problem.edges)
        assert len(done.new_edges) == nx.number_connected_components(problem.to_graph()) - 1
        assert done.problem.replace(means=old, edges=problem.edges) == problem
        assert repair(done.problem).problem is done.problem
        for arm, mean in done.old_means.items():
            taken_back = [*new[:arm], mean, *new[arm + 1 :]]
            assert arm == done.problem.best_arm or not is_unimodal(taken_back, done.problem.edges)


@pytest.mark.parametrize("name", [name for name in PRESETS if name != "trap"])
def test_a_unimodal_problem_is_untouched(name):
    done = repair(preset(name))
    assert (done.problem, done.old_means, done.new_edges) == (preset(name), {}, ())


@pytest.mark.parametrize(
    ("means", "mended"),
    [
        ([0.2, 0.5, 0.5, 0.2], [0.2, 0.5, 0.49, 0.2]),
        ([0.3, 0.3, 0.6], [0.29, 0.3, 0.6]),
        ([0.5, 0.5, 0.5], [0.49, 0.5, 0.49]),
        ([0.1, 0.6, 0.2, 0.3, 0.4, 0.9], [0.1, 0.19, 0.2, 0.3, 0.4, 0.9]),  # a spike is lowered
        ([0.3, 0.4, 0.5, 0.1, 0.7, 0.9], [0.3, 0.4, 0.5, 0.51, 0.7, 0.9]),  # a dip is filled
        ([0.0, 0.0], [0.1, 0.0]),
    ],
)
def test_small_cases(means, mended):
    assert repair(Problem(means)).problem.means.tolist() == mended


def test_on_a_path_no_smaller_total_change_would_do():
    rng = random.Random(0)
    for _ in range(40):
        means = [rng.randint(2, 8) / 10 for _ in range(5)] + [0.9]
        # Were level arms allowed, some nearest rising sequence would reuse the given values.
        least = min(
            sum(abs(a - b) for a, b in zip(means, rising, strict=False))
            for rising in itertools.combinations_with_replacement(sorted(set(means)), 5)
        )
        change = abs(repair(Problem(means)).problem.means - means).sum()
        assert least - 1e-9 <= change <= least + 0.01 * (1 + 2 + 3 + 4) + 1e-9


def test_a_cut_off_part_is_joined_to_the_nearest_better_arm_and_keeps_its_means():
    points = [(0, 0), (1, 0), (2, 0), (3, 0), (4, 0)]
    done = repair(Problem([0.9, 0.7, 0.1, 0.5, 0.4], [(0, 1), (1, 2), (3, 4)], positions=points))
    assert (done.new_edges, done.old_means) == (((1, 3),), {})


@pytest.mark.parametrize("shape", ["path", "grid", "star"])
def test_the_largest_problems(shape):
    rng = random.Random(1)
    problem = generate(shape, 5000).replace(means=[rng.randint(0, 99) / 99 for _ in range(5000)])
    mended = repair(problem).problem
    assert is_unimodal(mended.means, mended.edges)


def test_with_payoffs_a_repair_changes_only_chances():
    rng = random.Random(0)
    for _ in range(300):
        count = rng.randint(1, 8)
        payoffs = rng.choices([0.001, 1, 2, 6, 7, 54, 1e4], k=count)
        chances = rng.choices([0, 0.1, 1 / 3, 0.5, 1], k=count)
        edges = [(a, b) for a in range(count) for b in range(a) if rng.random() < 0.4]
        problem = Problem.from_payoffs(payoffs, chances, edges)
        done = repair(problem)
        assert done.problem.is_unimodal and done.problem.payoffs.tolist() == payoffs
        assert problem.gaps[done.problem.best_arm] == 0
        kept = [arm for arm in range(count) if arm not in done.old_means]
        assert done.problem.chances[kept].tolist() == problem.chances[kept].tolist()


def test_a_valley_is_filled_no_higher_than_its_payoff():
    done = repair(Problem.from_payoffs([10, 10, 2, 10], [0.4, 0.5, 0.5, 0.6])).problem
    assert done.is_unimodal and done.means[2] == 2 and done.means[3] == 6
