"""c(ν), look-alikes and the finite-time estimate, against closed forms."""

import math

import numpy as np
import pytest
from scipy.special import lambertw

from bandits import InputError, Problem, preset
from bandits.presets import PRESETS
from bandits.theory import (
    broken_assumptions,
    epsilon_limit,
    estimated_pulls,
    estimated_regret,
    look_alike,
    shares,
)

PAPER = preset("paper")


def test_the_papers_shares_add_up_to_its_two_constants():
    found = shares(PAPER)
    assert found.arms[found.is_neighbour].tolist() == [3, 5]
    assert found.shares[:2] == pytest.approx(14.281416299 / 2)
    assert found.shares.sum() == pytest.approx(27.916852238)


def test_a_gaussian_path_by_hand():
    found = shares(Problem([0.0, 0.5, 1.0, 0.75], family="gaussian", variance=0.25))
    assert found.arms.tolist() == [3, 1, 0]
    assert found.is_neighbour.tolist() == [True, True, False]
    assert found.divergences.tolist() == [0.125, 0.5, 2.0]
    assert found.shares.tolist() == [2.0, 1.0, 0.5]
    assert found.pulls(math.e**2) == pytest.approx([16, 4, 1])


def test_nothing_looks_like_a_best_mean_of_one():
    problem = Problem([0.5, 1.0, 0.5])
    assert shares(problem).shares.tolist() == shares(problem).pulls(100).tolist() == [0, 0]
    assert look_alike(problem, 0) is None
    assert estimated_regret(problem, [1e4]).tolist() == [0]


def test_a_single_arm_has_no_shares():
    assert shares(Problem([0.5])).arms.size == 0
    assert estimated_regret(Problem([0.5]), 100).tolist() == [0]


@pytest.mark.parametrize("name", [name for name in PRESETS if preset(name).is_unimodal])
def test_a_look_alike_is_unimodal_exactly_for_a_neighbour(name):
    problem = preset(name)
    found = shares(problem)
    for arm in found.arms[found.shares > 0]:
        other = look_alike(problem, arm)
        assert other.best_arm == arm
        assert np.flatnonzero(other.means != problem.means).tolist() == [arm]
        is_neighbour = arm in problem.neighbours[problem.best_arm]
        assert other.is_unimodal == is_neighbour
        assert other.diagnosis.false_peaks == (() if is_neighbour else (problem.best_arm,))


def test_a_look_alike_survives_the_last_bit_of_a_float():
    below_one = math.nextafter(1, 0)
    assert look_alike(Problem([math.nextafter(below_one, 0), below_one]), 0).means[0] == 1


def test_the_estimate_on_the_papers_problem():
    regret = estimated_regret(PAPER, [1e4, 1e6, 1e9, 1e12, 1e100])
    assert regret[:4] == pytest.approx([44.5, 98.8, 188, 281], rel=3e-3)
    share = regret[3:] / np.log([1e12, 1e100]) / PAPER.lower_bound_constant
    assert share == pytest.approx([0.71, 0.955], abs=0.005)
    far = estimated_regret(PAPER, 1e300, uses_graph=False)[0] / math.log(1e300)
    assert far == pytest.approx(27.916852238, rel=0.02)


@pytest.mark.parametrize("gap", [1e-12, 1e-3, 1.0, 1e9])
def test_estimated_pulls_are_lamberts(gap):
    horizons, divergence = np.geomspace(1, 1e100, 400), gap**2 / 2
    pulls = estimated_pulls(Problem([0, gap], family="gaussian"), [0], horizons)[:, 0]
    assert pulls == pytest.approx(lambertw(horizons * divergence).real / divergence, rel=1e-11)


@pytest.mark.parametrize("horizons", [0, -1, math.nan, "many", [[1, 2]], [10**400]])
def test_a_bad_horizon_is_refused(horizons):
    with pytest.raises(InputError, match="horizons"):
        estimated_regret(PAPER, horizons)


@pytest.mark.parametrize(
    "use", [shares, epsilon_limit, lambda p: look_alike(p, 0), lambda p: estimated_regret(p, 10)]
)
def test_no_bound_is_given_without_unimodality(use):
    with pytest.raises(InputError, match="Arm 3 is a false peak"):
        use(preset("trap"))


def test_the_broken_assumption_is_named():
    assert broken_assumptions(PAPER) == []
    assert broken_assumptions(Problem([0.5, 0.5])) == ["the best arm is unique"]
    assert ["rising means" in text for text in broken_assumptions(preset("trap"))] == [True]


@pytest.mark.parametrize(
    ("name", "constant", "lai_robbins"),
    [("prices", 85.028059, 178.081007), ("wifi-rates", 327.250047, 830.318417)],
)
def test_with_payoffs_only_an_arm_that_could_be_the_best_has_a_share(name, constant, lai_robbins):
    problem = preset(name)
    found, best = shares(problem), problem.means.max()
    assert found.shares[found.is_neighbour].sum() == pytest.approx(constant)
    assert found.shares.sum() == pytest.approx(lai_robbins)
    for arm, share, is_near in zip(found.arms, found.shares, found.is_neighbour, strict=True):
        other = look_alike(problem, arm)
        assert (share > 0) == (problem.payoffs[arm] > best) == (other is not None)
        if other:
            assert (other.best_arm, other.is_unimodal) == (arm, is_near)
            assert (other.payoffs == problem.payoffs).all() and other.chances[arm] < 1


def test_the_proof_declines_payoffs():
    with pytest.raises(InputError, match="does not cover arms with payoffs"):
        epsilon_limit(preset("prices"))
