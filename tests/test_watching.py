"""The check by which browser tests hold a page's numbers to Python's must be able to fail."""

import math

import pytest

from tests.browser.watching import rounds_to


@pytest.mark.parametrize(
    ("text", "right", "wrong"),
    [
        ("12.3k", 12_349, 12_351),
        ("950k", 950_400, 951_000),
        ("1.2M", 1_240_000, 1_200),
        ("4.2×10⁷", 42_400_000, 43_000_000),
        ("−3.15×10⁻⁷", -3.151e-7, -3.16e-7),
        ("€1,529.50", 1529.504, 1529.51),
        ("∞", math.inf, 1e300),
        ("–", math.nan, 0),
    ],
)
def test_a_number_is_held_to_its_last_digit(text, right, wrong):
    assert rounds_to(text, right)
    assert not rounds_to(text, wrong)
