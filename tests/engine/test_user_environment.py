"""A user's own class as the environment."""

import random
from concurrent.futures import ProcessPoolExecutor
from functools import partial

import numpy as np
import pytest

from bandits import InputError, InputWarning, Problem, formula, preset, simulate, trace, windowed
from bandits.engine.environment import Environment
from bandits.experiments import regret_curves, reward_curves
from bandits.hills import RandomHills
from tests.engine.cases import IN_EACH_FAMILY

PROBLEM = Problem([0.2, 0.8, 0.5])


class Drifting:
    def __init__(self, problem, rng):
        self.means, self.rng = problem.means.copy(), rng

    def pull(self, arm):
        reward = self.means[arm] * random.random() * np.random.rand()
        self.means[:] = np.clip(self.means + self.rng.normal(0, 0.05, len(self.means)), 0, 1)
        return reward


class AtRandom:
    def __init__(self, n_arms):
        self.n_arms = n_arms

    def select_arm(self):
        return random.randrange(self.n_arms)

    def update(self, arm, reward):
        pass


def made(reward=0.0, **attributes):
    methods = {"__init__": lambda self, problem, rng: None, "pull": lambda self, arm: reward}
    return type("Mine", (), methods | attributes)


@pytest.mark.parametrize("problem", [IN_EACH_FAMILY["exponential"], preset("prices")])
@pytest.mark.parametrize(
    "algorithm", ["osub", windowed("uts", 30), formula("variance + draw", "highest"), AtRandom]
)
def test_our_own_rewards_through_a_class_give_our_own_trace(problem, algorithm):
    ours = trace(problem, algorithm, 200, seed=5)
    theirs = trace(problem, algorithm, 200, seed=5, environment=lambda p, rng: Environment(p, 5))
    for name in ("arms", "leaders", "rules", "rewards", "regret"):
        assert np.array_equal(getattr(ours, name), getattr(theirs, name)), name
    np.testing.assert_equal(vars(ours.table(range(201))), vars(theirs.table(range(201))))


@pytest.mark.parametrize("algorithm", [windowed("imed-ub", 20), AtRandom])
def test_runs_differ_and_replay_and_leave_the_callers_generators_alone(algorithm):
    before, hills = random.getstate(), RandomHills(PROBLEM)
    batch = simulate(hills, algorithm, 150, runs=3, environment=Drifting)
    run = trace(hills, algorithm, 300, run=2, environment=Drifting)
    assert np.array_equal(batch.regret[2], run.regret[batch.times - 1])
    assert np.array_equal(batch.remembered[2], run.at(150).remembered)
    assert len(set(batch.regret[:, -1])) == 3 and random.getstate() == before


def test_regret_and_reward_use_the_means_as_they_were_before_each_pull():
    class Rising:
        def __init__(self, problem, rng, rate):
            self.t, self.rate = 0, rate

        @property
        def means(self):
            return {"3": 0.5, "2": 0.0, "1": self.t * self.rate}

        def pull(self, arm):
            self.t += 1
            return 0.5

    rising = partial(Rising, rate=0.01)
    run = trace(PROBLEM, AtRandom, 100, environment=rising)
    truth = np.array([[t * 0.01, 0, 0.5] for t in range(100)])
    earned = truth[np.arange(100), run.arms]
    assert np.array_equal(run.means_at(range(100)), truth)
    assert run.regret == pytest.approx(np.cumsum(truth.max(axis=1) - earned))
    with ProcessPoolExecutor(1) as pool:  # a local class reaches another process
        batch = simulate(PROBLEM, AtRandom, 100, runs=1, environment=rising, executor=pool)
    assert reward_curves([batch])["mean_reward"] == pytest.approx(earned.cumsum() / batch.times)
    assert np.isnan(regret_curves([batch])["lower_bound"]).all()


def test_without_means_of_its_own_the_problem_gives_them():
    run = trace(PROBLEM, horizon=50, environment=made(0.5))
    assert np.array_equal(run.regret, PROBLEM.gaps[run.arms].cumsum())


@pytest.mark.parametrize(
    ("environment", "words"),
    [
        (made(2), "Mine failed at step 0.* Arm 0 cannot give 2: Bernoulli rewards are from 0 to 1"),
        (made(None), "must be a finite number, not “None”"),
        (made(means=[0.1, 0.2]), "3 arms but it has 2 means"),
        (made(means=[0.1, np.nan, 0.2]), r"means\[1\] is nan"),
        (made(means=property(lambda self: self.typo)), r"line \d+.*AttributeError"),
        (made(pull=lambda self, arm: 1 / (2 - arm)), r"Mine failed at step .*line \d+.*ZeroDiv"),
        (made(pull=None), "no method pull"),
        (made(__init__=lambda self, problem: None), r"__init__\(self, problem, rng\)"),
        (made(__init__=lambda self, problem, rng: [][0]), r"at its start.*line \d+"),
        (made()(None, None), "Pass the class itself"),
    ],
)
@pytest.mark.parametrize("algorithm", ["imed-ub", AtRandom])
def test_a_fault_is_laid_at_the_environments_door(environment, words, algorithm):
    with pytest.raises(InputError, match=words):
        trace(PROBLEM, algorithm, 50, environment=environment)


def test_it_takes_no_changes_and_cannot_leap():
    with pytest.raises(InputError, match="takes no changes"):
        trace(PROBLEM, environment=Drifting, changes={5: PROBLEM})
    with pytest.raises(InputError, match="Leaping"):
        simulate(PROBLEM, environment=Drifting, leap=True)


def test_a_constant_seed_gets_a_warning():
    def start(self, problem, rng):
        self.rng = np.random.default_rng(42)

    with pytest.warns(InputWarning, match="same number in every run"):
        simulate(PROBLEM, horizon=5, runs=2, environment=made(__init__=start))


def test_a_generator_shared_with_the_policy_gives_the_same_runs_in_any_executor():
    shared = np.random.default_rng()

    class Guessing(AtRandom):
        def select_arm(self):
            return shared.integers(self.n_arms)

    class Shuffled:
        def __init__(self, problem, rng):
            self.means = shared.permutation(problem.means)

        def pull(self, arm):
            return float(shared.random() < self.means[arm])

    play = partial(simulate, PROBLEM, Guessing, 50, 3, environment=Shuffled)
    with ProcessPoolExecutor(1) as executor:
        assert np.array_equal(play(workers=executor).regret, play(workers=1).regret)
