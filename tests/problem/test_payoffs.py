"""Arms that pay a known amount with an unknown chance."""

import math

import numpy as np
import pytest

from bandits import InputError, Problem, preset
from bandits.presets import GALLERY, PRESETS
from bandits.problem.means import edited, mean_range
from bandits.shapes import with_hill

SHOP = Problem.from_payoffs([2, 4, 6], [0.9, 0.75, 0.4], unit="€")


@pytest.mark.parametrize(
    ("name", "constant", "lai_robbins"),
    [("wifi-rates", 327.250047, 830.318417), ("prices", 85.028059, 178.081007)],
)
def test_the_presets_have_their_constants(name, constant, lai_robbins):
    assert preset(name).lower_bound_constant == pytest.approx(constant, abs=5e-7)
    assert preset(name).lai_robbins_constant == pytest.approx(lai_robbins, abs=5e-7)


def test_the_old_wifi_stays_outside_the_gallery():
    assert set(PRESETS) - set(GALLERY) == {"wifi"}
    assert preset("wifi").lower_bound_constant * 54 == pytest.approx(1528.6, abs=0.05)


def test_an_arm_that_pays_less_than_the_best_mean_adds_nothing():
    kl = 0.4 * math.log(0.4 / 0.5) + 0.6 * math.log(0.6 / 0.5)
    assert SHOP.means.tolist() == [1.8, 3, 2.4]
    assert SHOP.divergences.tolist() == [math.inf, 0, pytest.approx(kl)]
    assert SHOP.lower_bound_constant == pytest.approx(0.6 / kl)
    assert Problem.from_payoffs([3, 6], [0.5, 0.5]).lower_bound_constant == 0


def test_with_every_payoff_1_the_numbers_are_the_bernoulli_ones():
    plain = Problem(np.sort(np.random.default_rng(0).random(20)))
    paying = plain.replace(payoffs=[1] * 20)
    assert paying.means.tolist() == plain.means.tolist()
    assert paying.divergences.tolist() == plain.divergences.tolist()
    assert paying != plain == paying.replace(payoffs=None)


def test_a_tie_on_paper_is_a_tie():
    assert Problem.from_payoffs([4, 6], [0.6, 0.4]).diagnosis.tied_for_best == (0, 1)
    assert Problem.from_payoffs([1, 5], [5 / 7, 1 / 7]).diagnosis.tied_for_best == (0, 1)


def test_a_copy_keeps_what_was_not_changed():
    assert SHOP.replace(means=SHOP.means) == SHOP == SHOP.replace(family="bernoulli")
    assert SHOP.replace(means=[1.8, 3, 3.6]).chances.tolist() == [0.9, 0.75, 0.6]
    assert SHOP.replace(chances=[1, 1, 0]).means.tolist() == [2, 4, 0]
    assert SHOP.replace(payoffs=[1, 2, 3]).means.tolist() == [0.9, 1.5, 1.2]
    assert SHOP.replace(payoffs=None) == Problem([0.9, 0.75, 0.4])
    assert SHOP.replace(family="poisson") == Problem([1.8, 3, 2.4], family="poisson")
    assert SHOP.replace(unit="$") != SHOP
    thirds = SHOP.replace(chances=[1 / 3] * 3)
    assert thirds.replace(means=thirds.means) == thirds


@pytest.mark.parametrize(
    ("changes", "cause"),
    [
        ({"payoffs": [2, 0, 6]}, "Arm “2” has payoff 0"),
        ({"payoffs": [2, 4, math.inf]}, "payoff of arm “3” must be a finite number"),
        ({"payoffs": [2, 4]}, "2 payoffs but 3 chances"),
        ({"chances": [1.1, 0, 0]}, "Arm “1” has chance 1.1"),
        ({"chances": [0, math.nan, 0]}, "chance of arm “2” must be a finite number"),
        ({"means": [3, 3, 3]}, "Arm “1” has mean 3, but its mean is from 0 to its payoff, 2"),
        ({"means": [1, 1, 1], "chances": [1, 1, 1]}, "in place of means"),
        ({"payoffs": [1, 2, 3], "family": "poisson"}, "cannot be Poisson"),
        ({"unit": "x" * 21}, "over 20 characters"),
        ({"unit": "a\nb"}, "The unit .* control character"),
    ],
)
def test_bad_input_names_its_cause(changes, cause):
    with pytest.raises(InputError, match=cause):
        SHOP.replace(**changes)


def test_sliders_move_chances_and_no_mean_passes_its_payoff():
    assert edited(SHOP, {"chance": 2, "value": 0.55}).means.tolist() == [1.8, 3, 3.3]
    assert edited(SHOP, {"arm": 2, "value": 2}).chances[2] == 0.333
    assert edited(SHOP, {"arm": 0, "value": 3.5}).chances[0] == 1
    assert mean_range(SHOP)[:2] == (0, 4)
    for peak in range(7):
        hill = with_hill(preset("prices"), peak, low=1, high=3.6)
        assert hill.is_unimodal and hill.best_arm == peak
