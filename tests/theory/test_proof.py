"""The paper's lemmas on random problems, and the proof's sets on runs worked out by hand."""

import math

import numpy as np
import pytest

from bandits import InputError, Problem, generate, preset, trace
from bandits.families import FAMILIES
from bandits.theory import (
    Cause,
    alpha,
    empirical_bounds,
    empirical_bounds_at,
    epsilon_limit,
    mistakes,
    prove,
)

PAPER = preset("paper")
HORIZON = 1500


def random_unimodal(seed):
    """Each arm hangs below an earlier one, on a coarse scale so that many means are equal."""
    luck = np.random.default_rng(seed)
    family, count = list(FAMILIES)[seed % 4], int(luck.integers(2, 11))
    depths, edges = [0], set()
    for arm in range(1, count):
        parent = int(luck.integers(arm))
        depths.append(depths[parent] + int(luck.integers(1, 4)))
        edges.add((parent, arm))
    edges |= {tuple(luck.choice(count, 2, replace=False)) for _ in range(luck.integers(count))}
    high = luck.choice([0.3, 0.7, 1.0])
    low = luck.choice([0.01 if family == "exponential" else 0.0, 0.2])
    means = np.interp(depths, [0, max(depths)], [high, low])
    order = luck.permutation(count)
    return Problem(means[order], np.argsort(order)[np.array(sorted(edges))].tolist(), family)


@pytest.mark.parametrize("seed", range(160))
def test_the_lemmas_and_the_bound_hold_on_a_random_problem(seed):
    problem = random_unimodal(seed)
    run, best = trace(problem, horizon=HORIZON, seed=seed), problem.best_arm
    table, found = run.table(np.arange(HORIZON + 1)), mistakes(run)
    for inequality in empirical_bounds(run, table).inequalities:
        assert (inequality.slack[len(problem.names) : HORIZON] >= -1e-12).all()

    for share in (1e-3, 0.3, 0.7, 1 - 1e-6):
        proof = found.classify(share * epsilon_limit(problem))
        # M* lies inside K⁻.
        assert found.witnesses(proof.wrong_leader).deviates.all()
        # Reliable means.
        steps, arms = found.steps[~proof.unreliable], found.arms[~proof.unreliable]
        assert (table.leaders[steps] == best).all()
        assert (table.estimates[steps, best] >= problem.means[best] - proof.epsilon).all()
        assert (table.estimates[steps, arms] <= problem.means[arms] + proof.epsilon).all()
        assert set(arms) <= set(problem.neighbours[best])
        # The bound for a single run, at every step.
        for arm in np.flatnonzero(problem.gaps):
            bound = proof.bound(arm, table.steps[1:])
            assert (table.pulls[1:, arm] <= bound).all()
            assert bound[-1] == proof.final_bounds[arm]
            if arm not in problem.neighbours[best]:
                assert bound[-1] == table.pulls[-1, arm]


@pytest.mark.parametrize("seed", range(12))
def test_the_sets_are_those_that_the_paper_defines(seed):
    problem = random_unimodal(seed)
    run, epsilon = trace(problem, horizon=300, seed=seed), epsilon_limit(problem) / math.sqrt(2)
    proof, rows = prove(run, epsilon), []
    for t in range(len(problem.means), 300):
        now = run.at(t)
        arm, leader, errors = now.chosen, now.leader, now.means - problem.means
        if arm != problem.best_arm:
            plus = (now.pulls[arm] <= now.pulls) & (errors >= epsilon)
            minus = (now.pulls[arm] <= now.pulls) & (errors <= -epsilon)
            wrong = not plus[leader] and leader != problem.best_arm
            rows.append([t, plus[arm], plus[leader], minus[leader], wrong])
    sets = proof.arm_high, proof.leader_high, proof.leader_low, proof.wrong_leader
    assert np.column_stack([proof.mistakes.steps, *sets]).tolist() == rows


def test_the_random_problems_reach_every_cause():
    counts = sum(
        prove(trace(p, horizon=HORIZON, seed=seed), 0.7 * epsilon_limit(p)).counts.sum(axis=0)
        for seed, p in enumerate(map(random_unimodal, range(40)))
    )
    assert counts.min() > 100


def scripted(monkeypatch, problem, rewards, horizon):
    """A run of the real algorithm in which each arm gives these rewards, in order."""
    monkeypatch.setattr("bandits.jit.Kernel.__call__", lambda self, *a, work=0: self.uncompiled(*a))
    monkeypatch.setattr("bandits.engine.fast.kernels.draw", lambda streams, arm, n: rewards[arm][n])

    def draw_again(self, pulled, is_shifted):
        counts = np.bincount(pulled.sequence)
        return np.concatenate(
            [own[:n] for own, n in zip(rewards, counts, strict=True)], dtype=float
        )

    monkeypatch.setattr("bandits.engine.sources.SeededSource.rewards", draw_again)
    return trace(problem, horizon=horizon, shortcuts=False)


def test_a_run_by_hand_with_every_cause(monkeypatch):
    """Means −2, −1, 0 and variance 2, so KL = difference² / 4 and ε_ν = 0.5. Take ε = 0.25.

    t  estimates          pulls  leader  candidates' indices  next  sets
    3  −2,  −1,    −1.6   1 1 1  1       .25,  0,    .09      1     M*
    4  −2,  −0.5,  −1.6   1 2 1  1       .56,  .69,  .30      2     (the best arm)
    5  −2,  −0.5,  −1     1 2 2  1       .56,  .69,  .82      0     E⁺ of the leader
    6  −2,  −0.5,  −1     2 2 2  1       1.82, .69,  .82      1     E⁺ of the leader and the arm
    7  −2,  −0.7,  −1     2 3 2  1       1.54, 1.10, .74      2
    8  −2,  −0.7,  −0.3   2 3 3  2             1.22, 1.10     2
    9  −2,  −0.7,  −0.3   2 3 4  2             1.22, 1.39     1     E⁺ of the arm, E⁻ of the leader
    10 −2,  −0.8,  −0.3   2 4 4  2             1.64, 1.39     2
    11 −2,  −0.8,  −0.3   2 4 5  2             1.64, 1.61     2
    12 −2,  −0.8,  −0.3   2 4 6  2             1.64, 1.79     1     E⁻ of the leader
    13 −2,  −0.8,  −0.3   2 5 6  2             1.92, 1.79     2
    14 −2,  −0.8,  −0.2   2 5 7  2             2.06, 1.95     2
    15 −2,  −0.8,  −0.2   2 5 8  2             2.06, 2.08     1     reliable
    """
    rewards = [
        [-2, -2],
        [-1, 0, -1.1, -1.1, -0.8, -1, -1],
        [-1.6, -0.4, 1.1, -0.3, -0.3, -0.3, 0.4, -0.2, 0],
    ]
    problem = Problem([-2, -1, 0], family="gaussian", variance=2)
    run = scripted(monkeypatch, problem, rewards, 16)
    assert run.arms[3:].tolist() == [1, 2, 0, 1, 2, 2, 1, 2, 2, 1, 2, 2, 1]

    proof = prove(run, 0.25)
    steps = proof.mistakes.steps
    assert steps.tolist() == [3, 5, 6, 9, 12, 15]
    assert steps[proof.arm_high].tolist() == [6, 9]
    assert steps[proof.leader_high].tolist() == [5, 6]
    assert steps[proof.leader_low].tolist() == [9, 12]
    assert steps[proof.wrong_leader].tolist() == [3]
    causes = " ".join(Cause(cause).name for cause in proof.causes)
    assert causes == "WRONG_LEADER LEADER_HIGH LEADER_HIGH ARM_HIGH LEADER_LOW RELIABLE"

    # At t = 3 the best arm is 1.6 too low, and log 1 ≤ 1 × KL(−1.6, −0.5) + log 1.
    witness = proof.mistakes.witnesses(proof.wrong_leader)
    assert (witness.arms.tolist(), witness.deviates.tolist()) == ([2], [True])
    assert [*witness.errors, *witness.left, *witness.right] == pytest.approx([-1.6, 0, 1.1**2 / 4])

    # KL(−0.75, −0.25) = 1/16.
    assert proof.final_bounds[:2] == pytest.approx([1 + 1, 1 + 4 + 16 * math.log(16)])
    assert proof.bound(0, [1, 5, 6]).tolist() == [1, 1, 2]

    bounds = empirical_bounds(run, run.table([9]))
    sides = [side[0] for bound in bounds.inequalities for side in (bound.left, bound.right)]
    assert sides == pytest.approx([math.log(3), 0.12 + math.log(3), 3, 4, 0.12, math.log(9)])
    assert bounds.tightest.tolist() == [1]


def test_a_run_by_hand_with_a_tie_and_an_error_of_exactly_epsilon(monkeypatch):
    """Poisson means 0.9 and 2, so ε_ν = 0.55. In floats 1 − 0.9 is a little under 0.1.

    t  estimates  pulls  leader               indices    next  the leader's error
    2  1,   2     1 1    1                    .31, 0     1
    3  1,   1     1 2    0, by fewer pulls    0,   .69   0     0.1
    """
    run = scripted(monkeypatch, Problem([0.9, 2], family="poisson"), [[1, 1, 1], [2, 0, 0]], 4)
    found = mistakes(run)
    assert (found.steps.tolist(), found.leaders.tolist()) == ([3], [0])
    assert found.classify(0.1).causes.tolist() == [Cause.LEADER_HIGH]
    assert found.classify(0.11).causes.tolist() == [Cause.WRONG_LEADER]
    witness = found.witnesses([0])
    assert witness.right[0] == pytest.approx(2 * (0.45 - math.log(1.45)) + math.log(2))
    assert witness.deviates[0]


def test_epsilon_limit_is_half_the_least_step_to_a_best_neighbour():
    assert epsilon_limit(PAPER) == pytest.approx(0.025)
    # The step from 0.5 to 0.51 does not count, as both have a better way up.
    triangle = Problem([0.5, 0.51, 0.9], [(0, 1), (0, 2), (1, 2)])
    assert epsilon_limit(triangle) == pytest.approx(0.195)
    assert epsilon_limit(Problem([0.5])) == math.inf


def test_alpha_has_its_gaussian_closed_form_and_vanishes_with_epsilon():
    problem = Problem([0.0, 1.0, 2.0], family="gaussian")
    assert alpha(problem, 0.25) == pytest.approx(1 / (1 - 2 * 0.25) ** 2 - 1)
    assert 0 < alpha(PAPER, 1e-9) < 1e-6


def test_the_bound_stays_finite_when_the_best_mean_is_one():
    problem = Problem([0.5, 1.0, 0.5])
    assert alpha(problem, 0.1) == math.inf
    assert prove(trace(problem), 0.1).rates[0] == pytest.approx(1 / 0.31123868, rel=1e-6)


def test_a_shift_of_gaussian_means_changes_no_set():
    near, far = (Problem([m, m + 0.5, m + 0.25], family="gaussian") for m in (0, 2.0**48))
    proofs = [prove(trace(problem, horizon=2000), 0.1) for problem in (near, far)]
    assert np.array_equal(proofs[0].causes, proofs[1].causes)
    assert np.array_equal(proofs[0].rates, proofs[1].rates)


@pytest.mark.parametrize("horizon", [1, 9])
def test_the_first_round_has_nothing_to_sort(horizon):
    proof = prove(trace(PAPER, horizon=horizon), 0.01)
    assert not proof.counts.any()
    assert proof.final_bounds[0] == 1


@pytest.mark.parametrize("epsilon", [0, -1, 0.025, 1, math.nan, "small"])
def test_epsilon_outside_its_range_is_refused(epsilon):
    with pytest.raises(InputError, match="epsilon"):
        prove(trace(PAPER, horizon=20), epsilon)


def test_the_proof_needs_imed_ub_and_a_unimodal_problem():
    with pytest.raises(InputError, match="IMED-UB"):
        mistakes(trace(PAPER, "imed", 20))
    with pytest.raises(InputError, match="false peak"):
        mistakes(trace(preset("trap"), horizon=20))


def test_empirical_bounds_are_blank_where_they_do_not_apply():
    run, other, alone = trace(PAPER, horizon=20), trace(PAPER, "osub", 20), trace(Problem([0.5]))
    for bound in empirical_bounds_at(run, [0, 8, 9, 19, 20]).inequalities:
        assert np.isnan(bound.slack).tolist() == [True, True, False, False, True]
    assert np.isnan(empirical_bounds_at(other, [15]).on_leader.slack).all()
    bounds = empirical_bounds_at(alone, [15])
    assert np.isnan(bounds.on_neighbours.slack).all() and bounds.on_leader.slack == 0


@pytest.mark.parametrize("algorithm", ["imed-ub", "imed"])
def test_empirical_bounds_need_no_unimodality(algorithm):
    run = trace(preset("trap"), algorithm, 2000)
    for bound in empirical_bounds_at(run, range(9, 2000)).inequalities:
        assert (bound.slack >= -1e-12).all()


def test_empirical_bounds_in_slices_are_those_of_one_table():
    run, steps = trace(generate("grid", 900), horizon=3000), np.arange(800, 3000, 5)
    sliced, whole = empirical_bounds_at(run, steps), empirical_bounds(run, run.table(steps))
    assert np.array_equal(sliced.tightest, whole.tightest)
    for ours, theirs in zip(sliced.inequalities, whole.inequalities, strict=True):
        assert np.array_equal(ours.slack, theirs.slack, equal_nan=True)
