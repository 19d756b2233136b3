"""numbers.json holds the cases that the browser's format.js must write the same way."""

import json
import math
from pathlib import Path

import pytest

from bandits.problem.formatting import (
    amount,
    amount_text,
    constant_text,
    is_currency,
    percent,
    with_margin,
)

CASES = json.loads(Path(__file__).with_name("numbers.json").read_text(encoding="utf-8"))


@pytest.mark.parametrize(("value", "digits", "text"), CASES["digits"])
def test_a_number_has_so_many_digits(value, digits, text):
    assert constant_text(float(value), digits) == text


@pytest.mark.parametrize(("value", "unit", "is_first", "text"), CASES["units"])
def test_a_unit_stands_on_its_side(value, unit, is_first, text):
    assert (amount_text(value, unit), is_currency(unit)) == (text, is_first)


@pytest.mark.parametrize(("value", "text"), CASES["alike"])
def test_every_function_writes_a_large_or_small_number_alike(value, text):
    value = float(value)
    texts = constant_text(value), amount_text(value), amount(value), with_margin(value, 1)[0]
    assert set(texts) == {text}


def test_a_measured_number_has_the_decimals_that_suit_it():
    values = [0, 0.012345, 4.5, -61.34, 12345.6]
    assert list(map(amount, values)) == ["0", "0.0123", "4.50", "−61.3", "12,346"]
    assert [amount(value, signed=True) for value in (4.5, 0, -0.5)] == ["+4.50", "0", "−0.5"]
    assert with_margin(-3.194, 13.53, signed=True, like=60) == ("−3.2", "± 13.5")
    assert with_margin(0.012345, 0.002) == ("0.0123", "± 0.0020")
    assert with_margin(1234.5, 210.0) == ("1,234", "± 210")
    assert with_margin(2.0, math.nan) == ("2.00", "")


@pytest.mark.parametrize(
    ("share", "text"), [(0.4884, "49%"), (0.9549, "95.5%"), (0.99999, "99.999%"), (0, "0%")]
)
def test_a_percentage_is_not_rounded_to_all_or_nothing(share, text):
    assert percent(share) == text
