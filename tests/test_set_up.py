"""Formulas and classes in a set-up, and the edits that pages make."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

from bandits import InputError, preset, trace
from bandits.files.links import read_link, write_link
from bandits.set_up import FormulaSpec, SetUp
from tests.files.strategies import seeded

INDEX = "N * kl(estimate, best) + w * log(N)"
MINE = SetUp(algorithm="f2", formulas={"f2": FormulaSpec(INDEX)})


def edited(set_up, **edit):
    return set_up.edited({"algorithm": "f2", **edit})


def test_a_key_stands_for_its_formula():
    assert MINE.algorithm_keys()[-1] == "f2"
    assert (MINE.definition("f2").label, MINE.settings_of("f2")) == ("Formula 2", {"w": 1})
    pulls = [
        trace(preset("paper"), each, 60).arms.tolist() for each in (MINE.formula("f2"), "imed-ub")
    ]
    assert pulls[0] == pulls[1]


def test_a_slider_outlives_an_edit_of_the_text_only_if_it_is_still_there():
    tuned = edited(MINE, setting="w", value=9)
    kept = edited(tuned, formula={"text": "w * N + v"})
    assert (kept.settings_of("f2"), kept.slider_range("f2", "w")) == ({"w": 9, "v": 1}, (0, 9))
    dropped = edited(tuned, formula={"text": "N"})
    assert (dropped.settings, dropped.controls) == ({}, {})


def test_a_range_holds_its_value_and_does_not_shrink_under_a_drag():
    assert MINE.slider_range("f2", "w") == (0, 4)
    assert edited(MINE, setting="w", range=[2, 3]).settings_of("f2") == {"w": 2}
    by_hand = read_link("v=2&problem=paper&f2=w*N&s.f2.w=-7&c.range.f2.w=3:nan")
    assert edited(by_hand, setting="w", value=0).slider_range("f2", "w") == (-7, 4)


def test_removing_a_formula_removes_every_choice_of_it():
    controls = {"rival": "f2", "algorithms": "ts,f2", "range.f2.w": "0:9", "lesson": "f2"}
    full = SetUp(
        algorithm="f2", settings={"f2": {"w": 3}}, controls=controls, formulas=MINE.formulas
    )
    assert edited(full, formula=None) == SetUp(controls={"algorithms": "ts", "lesson": "f2"})


@pytest.mark.parametrize(
    ("edit", "message"),
    [
        ({"formula": {"name": "IMED-UB"}}, "is taken"),
        ({"formula": {"name": "Formula 1"}}, "is taken"),
        ({"formula": {"name": "x" * 25}}, "up to 24"),
        ({"formula": {"colour": "red"}}, "A formula has"),
        ({"setting": "w", "range": [2, 2]}, "left end must be below"),
        ({"setting": "v", "value": 2}, "no setting “v”"),
        ({"algorithm": "f1", "formula": None}, "no formula “f1”"),
        ({"algorithm": "py:Mine", "setting": "c", "value": 1}, "no class “Mine”"),
    ],
)
def test_a_bad_edit_says_why(edit, message):
    with pytest.raises(InputError, match=message):
        edited(MINE, **edit)


_TEXTS = st.sampled_from(["", "w", "N + v^2", "√(ε) − N", "all", "highest", "a&b=c #?", "\n", "f2"])
_VALUES = st.none() | st.floats() | _TEXTS | st.lists(st.floats(-9, 9) | st.none(), max_size=3)
_PARTS = st.dictionaries(st.sampled_from(["text", "pick", "among", "name"]), _TEXTS, max_size=2)
_EDITS = st.fixed_dictionaries(
    {
        "algorithm": st.sampled_from(["f2", "f2", "osub", "f1", None]),
        "setting": st.sampled_from("wwvc"),
    },
    optional={"value": _VALUES, "range": _VALUES, "formula": _PARTS | _VALUES},
)


@seeded(300)
@given(st.lists(_EDITS, max_size=5))
def test_any_edits_give_a_message_or_a_set_up_that_a_link_holds(edits):
    set_up = MINE
    for edit in edits:
        try:
            set_up = set_up.edited(edit)
        except InputError as error:
            assert str(error)
    assert read_link(write_link(set_up).query) == set_up


@pytest.mark.parametrize("set_up", [MINE, SetUp(algorithm="greedy"), SetUp(algorithm="py:Absent")])
def test_a_link_to_an_algorithm_that_version_1_lacks_is_of_version_2(set_up):
    query = write_link(set_up).query
    assert query.startswith("v=2&")
    assert read_link(query) == set_up
