"""Formulas, classes, changes, windows and copies in a set-up, and the edits that pages make."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

from bandits import InputError, Problem, preset, simulate, trace, windowed
from bandits.algorithms import ALGORITHMS
from bandits.files.links import read_link, write_link
from bandits.presets import PRESETS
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


def played(set_up, key=None):
    return trace(**set_up.arguments(key or set_up.algorithm), run=set_up.run)


def test_an_edit_acts_on_the_means_of_its_moment_and_leaves_the_past():
    first = SetUp(horizon=300)
    set_up = first.edited({"change": 200}).edited({"change": 100})
    set_up = set_up.edited({"arm": 0, "value": 0.9, "at": 150})
    assert [set_up.problem_at(step).means[0] for step in (99, 100, 199, 200)] == [
        0.05,
        0.9,
        0.9,
        0.05,
    ]
    assert played(set_up).arms[:100].tolist() == played(first).arms[:100].tolist()
    assert set_up.edited({"change": 100}) == set_up
    assert set_up.edited({"arm": 0, "value": 0.01, "at": 99}).problem.means[0] == 0.01
    for step in (100, 200):
        set_up = set_up.edited({"change": step, "remove": True})
    assert set_up == first


def test_a_ninth_change_is_refused():
    set_up = SetUp(changes=dict.fromkeys(range(1, 9), (0.5,) * 9))
    with pytest.raises(InputError, match="8"):
        set_up.edited({"change": 50})


@pytest.mark.parametrize("name", PRESETS)
def test_the_peak_moves_to_an_arm_that_is_no_neighbour_if_there_is_one(name):
    problem = preset(name)
    near = {problem.best_arm, *problem.neighbours[problem.best_arm]}
    for seed in range(5):
        set_up = SetUp(problem, seed=seed)
        for _ in range(2):
            set_up = set_up.edited({"change": 50, "peak": True})
            later = set_up.problem_at(50)
            assert later.is_unimodal and set_up.problem_at(49) == problem
            assert later.best_arm != problem.best_arm
            assert later.best_arm not in near or len(near) == len(problem.names)


def test_a_hill_of_prices_is_no_flatter_for_having_moved_before():
    set_up, spreads = SetUp(preset("prices")), {}
    for _ in range(30):
        set_up = set_up.edited({"change": 50, "peak": True})
        later = set_up.problem_at(50)
        assert spreads.setdefault(later.best_arm, later.gaps.max()) == later.gaps.max()


def test_level_means_have_no_peak_to_move():
    with pytest.raises(InputError, match="no peak"):
        SetUp(Problem([0.5, 0.5])).edited({"change": 5, "peak": True})


def test_another_problem_family_or_number_of_arms_drops_the_changes():
    set_up = SetUp().edited({"change": 50, "peak": True})
    paper, tuned = set_up.problem, set_up.problem.replace(means=[0.3] * 9)
    assert set_up.with_problem(paper).changes and set_up.with_problem(tuned, is_edit=True).changes
    assert not set_up.with_problem(preset("trap")).changes
    for other in (paper.replace(family="poisson"), preset("ring"), paper.replace(payoffs=[2] * 9)):
        assert not set_up.with_problem(other, is_edit=True).changes


def test_live_shows_the_hill_that_the_run_had_on_compare_and_an_edit_keeps_it():
    set_up = SetUp(horizon=60, seed=4, run=2, hills=True)
    batch = simulate(**set_up.arguments("imed-ub"), runs=3, workers=1)
    assert set_up.problem_at(0) == batch.problem_of(2) != set_up.problem
    assert played(set_up).regret[-1] == pytest.approx(batch.regret[2, -1])
    kept = set_up.edited({"change": 30})
    assert not kept.hills and played(kept).arms.tolist() == played(set_up).arms.tolist()
    assert set_up.edited({"arm": 0, "value": 0.01}).hills


def test_hills_wait_while_they_cannot_be():
    for set_up in (SetUp(preset("prices"), hills=True), SetUp(changes={5: (0.5,) * 9}, hills=True)):
        assert set_up.hills_obstacle and set_up.arguments("ts")["problem"] == set_up.problem


def test_a_window_is_apart_from_a_slider_of_that_name():
    set_up = edited(edited(MINE, formula={"text": "window * N"}), setting="window", value=3)
    set_up = edited(set_up, window=40)
    assert (set_up.settings_of("f2"), set_up.definition("f2").window) == ({"window": 3}, 40)
    assert edited(set_up, window=None).windows == {}
    short = SetUp(horizon=200).with_window("imed-ub", 20)
    expected = trace(preset("paper"), windowed("imed-ub", 20), 200)
    assert played(short).arms.tolist() == expected.arms.tolist()


@pytest.mark.parametrize("key", [*ALGORITHMS, "f2"])
def test_each_copy_starts_at_another_value_and_has_another_name(key):
    set_up, keys = MINE, [key]
    for _ in range(2):
        set_up, copy = set_up.with_copy(key)
        keys.append(copy)
    assert len(set(map(set_up.cache_key, keys))) == len(set(map(set_up.label, keys))) == 3
    assert set_up.without(keys[1]).without(keys[2]) == MINE


def test_copies_are_told_apart_even_at_one_value_and_are_limited():
    set_up, _ = SetUp().with_copy("eps-greedy")
    assert list(set_up.settings_of("eps-greedy-2").values()) == [0.01]
    same = SetUp(copies=("ts-2",))
    assert same.label("ts") != same.label("ts-2")
    with pytest.raises(InputError, match="cannot be added again"):
        SetUp(copies=tuple(f"ts-{n}" for n in range(2, 10))).with_copy("ts")


def test_a_formulas_copies_follow_its_text_and_go_with_it():
    set_up, copy = MINE.with_copy("f2")
    assert edited(set_up, formula={"text": "v * N"}).settings_of(copy) == {"v": 1}
    assert edited(set_up.with_window(copy, 5), formula=None) == SetUp()
