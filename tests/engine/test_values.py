"""Divergences and constants whose right values are known from outside the code."""

import math
from decimal import Decimal, localcontext

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from bandits import Problem, preset
from tests.engine.cases import IN_EACH_FAMILY, PAPER


@pytest.mark.parametrize(
    ("problem", "constant", "within"),
    [
        (PAPER, 14.281416299, 1e-9),
        (IN_EACH_FAMILY["gaussian"], 20, 1e-12),
        (IN_EACH_FAMILY["exponential"], 4.320858050, 1e-9),
        (Problem([0.5, 1, 0.5], family="gaussian", variance=0.25), 2, 0),
        (Problem([0.5, 1, 0.5]), 0, 0),
        (Problem([0.3]), 0, 0),
        (Problem([0.3, 0.30000001]), 4.2e7, 1),  # the textbook formula in floats gives 5.8e7
        (preset("line-17"), 4.5042, 5e-5),
    ],
)
def test_the_lower_bounds_constant(problem, constant, within):
    assert problem.lower_bound_constant == pytest.approx(constant, rel=0, abs=within)


def test_the_lai_robbins_constant():
    assert PAPER.lai_robbins_constant == pytest.approx(27.916852238, rel=0, abs=1e-9)


def test_bernoulli_divergences_are_not_clamped_at_the_ends():
    assert PAPER.kl(0, 0) == PAPER.kl(1, 1) == 0
    assert PAPER.kl(0.5, 1) == PAPER.kl(0.5, 0) == math.inf
    assert PAPER.kl(0, 0.001) == pytest.approx(0.0010005003, rel=0, abs=5e-11)


TEXTBOOK = {
    "bernoulli": lambda p, q: p * (p / q).ln() + (1 - p) * ((1 - p) / (1 - q)).ln(),
    "gaussian": lambda p, q: (p - q) ** 2 / (2 * Decimal("0.25")),
    "exponential": lambda p, q: (q / p).ln() + p / q - 1,
    "poisson": lambda p, q: q - p + p * (p / q).ln(),
}
INSIDE = st.floats(1e-9, 1 - 1e-9)


@pytest.mark.parametrize("family", TEXTBOOK)
@settings(max_examples=200, deadline=None, derandomize=True)
@given(p=INSIDE, far=INSIDE, decades_nearer=st.integers(0, 14))
def test_divergences_keep_their_digits_however_close_the_means(family, p, far, decades_nearer):
    q = p + (far - p) / 10**decades_nearer
    with localcontext(prec=80):
        exact = float(TEXTBOOK[family](Decimal(p), Decimal(q)))
    assert IN_EACH_FAMILY[family].kl(p, q) == pytest.approx(exact, rel=1e-10, abs=0)
