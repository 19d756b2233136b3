"""A problem for each run, and random hills."""

import random
from collections import Counter
from concurrent.futures import ProcessPoolExecutor

import numpy as np
import pytest

from bandits import Batch, InputError, Problem, generate, preset, random_hill, simulate, trace
from bandits.experiments import mean_pulls, regret_curves, reward_curves
from bandits.hills import RandomHills
from bandits.jit import eagerly
from bandits.shapes import SHAPES
from tests.engine.cases import IN_EACH_FAMILY, PAPER


class InTurn:
    def __init__(self, n_arms):
        self.n_arms, self.t = n_arms, 0

    def select_arm(self):
        return self.t % self.n_arms

    def update(self, arm, reward):
        self.t += 1


def hills(rng):
    return random_hill(PAPER, rng, low=0, high=1)


MAKERS = {family: RandomHills(problem) for family, problem in IN_EACH_FAMILY.items()}
MAKERS["payoffs"] = lambda rng: Problem.from_payoffs([2, 4, 6], rng.random(3))
MAKERS["far"] = lambda rng: Problem(rng.random(3) + 1e15 * rng.random(), family="gaussian")
MAKERS["global"] = lambda rng: Problem([random.random(), np.random.rand(), rng.random()])


@pytest.mark.parametrize("maker", MAKERS)
@pytest.mark.parametrize("algorithm", ["imed-ub", "ts", InTurn])
def test_any_run_replays_on_its_own_problem(maker, algorithm):
    with eagerly():
        batch = simulate(MAKERS[maker], algorithm, 300, runs=5, seed=3, first_run=2)
        assert len({batch.problem_of(run) for run in range(2, 7)}) == 5
        for row in (0, 4):
            run = trace(MAKERS[maker], algorithm, 300, seed=3, run=2 + row)
            assert run.problem == batch.problem_of(2 + row)
            assert np.array_equal(run.arms, trace(run.problem, algorithm, 300, 3, 2 + row).arms)
            assert np.array_equal(batch.regret[row], run.regret[batch.times - 1])
    with pytest.raises(InputError, match="from 2 to 6"):
        batch.problem_of(0)


def test_parts_join_and_split_whoever_plays_them():
    whole = simulate(hills, horizon=50, runs=6, workers=1)
    with ProcessPoolExecutor(1) as pool:
        later = simulate(lambda rng: hills(rng), horizon=50, runs=4, first_run=2, executor=pool)
    joined = Batch.join([whole.first(2), later])
    assert np.array_equal(joined.regret, whole.regret)
    assert joined.problem_of(5) == whole.problem_of(5)
    with pytest.raises(InputError, match="cannot be joined"):
        Batch.join([simulate(whole.problem, horizon=50, runs=2), later])


def test_tables_use_each_runs_best_arm_and_have_no_bound():
    batch = simulate(hills, InTurn, 90, runs=8)
    means = np.array([batch.problem_of(run).means for run in range(8)])
    rewards = reward_curves([batch])
    assert rewards["mean_reward"][-1] == pytest.approx(means.mean())
    assert rewards["best_mean"] == pytest.approx(means.max(axis=1).mean())
    assert (batch.best_pulls[:, -1] == 10).all()
    assert np.isnan([regret_curves([batch])[name] for name in ("lower_bound", "lai_robbins")]).all()
    assert np.isnan(mean_pulls([batch])["steps_from_best"]).all()


@pytest.mark.parametrize("shape", SHAPES)
def test_a_hill_is_unimodal_on_the_same_graph(shape):
    problem, rng = generate(shape, 12, family="poisson"), np.random.default_rng(0)
    for _ in range(20):
        hill = random_hill(problem, rng)
        assert hill.is_unimodal and (hill.edges, hill.family) == (problem.edges, "poisson")
        assert 0.1 <= hill.means.min() < hill.means.max() <= 0.9


def test_hills_have_the_law_of_their_definition():
    rng, path = np.random.default_rng(0), Problem([0.2, 0.8, 0.5])
    means = np.array([random_hill(path, rng, 0, 1).means for _ in range(1500)])
    shares = Counter(map(tuple, np.argsort(-means, axis=1).tolist()))
    expected = {(0, 1, 2): 500, (2, 1, 0): 500, (1, 0, 2): 250, (1, 2, 0): 250}
    assert shares == pytest.approx(expected, abs=60)
    assert np.sort(means).mean(axis=0) == pytest.approx([1 / 4, 2 / 4, 3 / 4], abs=0.02)


@pytest.mark.parametrize(
    ("problem", "ends", "words"),
    [
        (preset("prices"), (), "payoffs"),
        (Problem([0.1, 0.2, 0.3], [(0, 1)]), (), "connected"),
        (Problem([0.5, 0.5]), (), "0.5, to be below"),
        (PAPER, (0, 2), "Bernoulli means are from 0 to 1"),
        (PAPER, (0.5, 0.5 + 1e-16), "too close"),
        (PAPER, ("0", 1), "low must be a finite number"),
    ],
)
def test_where_there_can_be_no_hill_it_says_why(problem, ends, words):
    with pytest.raises(InputError, match=words):
        random_hill(problem, np.random.default_rng(0), *ends)


@pytest.mark.parametrize(
    ("make", "options", "words"),
    [
        (lambda rng: Problem(rng.random(rng.integers(2, 9))), {}, "in its number of arms"),
        (lambda rng: generate(rng.choice(["ring", "path"]), 5), {}, "in its graph"),
        (lambda rng: Problem([0], family="gaussian", variance=rng.random()), {}, "its variance"),
        (lambda rng: [0.1, 0.2], {}, "must return a Problem"),
        (lambda rng: 1 / 0, {}, r"for run 0, in test_random_problems.py, line \d+"),
        ([0.1, 0.2], {}, "must be a Problem, or a function"),
        (hills, {"changes": {5: PAPER}}, "take no changes"),
        (hills, {"leap": True}, "one problem"),
    ],
)
def test_a_bad_function_is_named(make, options, words):
    with pytest.raises(InputError, match=words):
        simulate(make, horizon=10, runs=20, **options)
