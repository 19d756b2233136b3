"""The side bar and the formula editor, as plain functions."""

import json
from dataclasses import replace

import pytest

from bandits import InputError, Problem, preset, trace
from bandits.forms import algorithms, formulas, problems, undo
from bandits.forms.sliders import slider_sets
from bandits.set_up import FORMULA_KEYS, FormulaSpec, SetUp

MOVED = SetUp().edited({"change": 500}).edited({"arm": 8, "value": 0.9, "at": 500})
OWN = SetUp(Problem([0.1, 0.7, 0.2]))
TUNED = SetUp(
    algorithm="f2",
    settings={"f2": {"w": 3}, "f2-2": {"w": 5}},
    controls={"algorithms": "ts,f2,f2-2", "range.f2.w": "0:9"},
    formulas={"f2": FormulaSpec("w * N", name="Mine")},
    windows={"f2": 30},
    copies=("f2-2",),
)


def test_each_change_has_sliders_of_its_own_and_only_the_first_means_have_a_constant():
    first, later = json.loads(json.dumps(slider_sets(MOVED)))
    assert (first["title"], later["title"]) == ("Means up to step 500", "Means from step 500")
    assert (first["sliders"][8]["value"], later["sliders"][8]["value"]) == (0.05, 0.9)
    assert "c(ν) = 14.28" in first["verdict"] and "Not unimodal" in later["verdict"]
    assert "c(ν)" not in slider_sets(SetUp().edited({"change": 5}))[1]["verdict"]
    assert "0.9" not in json.dumps(slider_sets(MOVED, with_truth=False))


def test_the_stages_sliders_show_the_runs_hill_and_other_pages_the_problem():
    set_up = SetUp(hills=True, run=3)
    for on_stage, problem in ((True, set_up.problem_at(0)), (False, set_up.problem)):
        [found] = slider_sets(set_up, on_stage=on_stage)
        assert [slider["value"] for slider in found["sliders"]] == problem.means.tolist()


def test_every_field_makes_its_edit_and_explore_then_commit_has_no_window():
    set_up = SetUp()
    for field in algorithms.number_fields(set_up, "osub"):
        set_up = set_up.edited({**field.edit, field.value_key: 3})
    assert (set_up.settings, set_up.windows) == ({"osub": {"c": 3}}, {"osub": 3})
    assert "Window" not in [field.label for field in algorithms.number_fields(set_up, "etc")]


def test_a_copy_of_the_index_makes_the_same_pulls_window_and_all():
    set_up = SetUp(algorithm="kl-ucb", horizon=150, settings={"kl-ucb": {"c": 2}})
    set_up = formulas.with_own_index(set_up.with_window("kl-ucb", 30))
    pulls = [trace(**set_up.arguments(key)).arms.tolist() for key in ("kl-ucb", "f1")]
    assert set_up.algorithm == "f1" and pulls[0] == pulls[1]


def test_a_text_that_fails_as_it_runs_is_refused_and_marked():
    set_up, refused = formulas.edited(TUNED, {"algorithm": "f2", "formula": {"text": "N + 0*inf"}})
    assert set_up == TUNED and (refused["start"], refused["end"]) == (4, 9)


def test_a_removed_formula_comes_back_whole_even_if_its_key_is_taken():
    without = TUNED.without("f2")
    [(kept, notice)] = undo.removals(TUNED, without)
    assert notice == "“Mine” was removed."
    others = without.with_formula("f1", FormulaSpec("N"))
    assert undo.restored(others, kept).without("f1") == TUNED
    back = undo.restored(others.with_formula("f2", FormulaSpec("-N", name="Mine")), kept)
    assert (back.algorithm, back.controls["algorithms"]) == ("f3", "ts,f3,f3-2")
    assert (back.settings_of("f3-2"), back.windows) == ({"w": 5}, {"f3": 30})
    with pytest.raises(InputError, match="room for four"):
        undo.restored(SetUp(formulas=dict.fromkeys(FORMULA_KEYS, FormulaSpec("N"))), kept)


@pytest.mark.parametrize(
    ("old", "change", "words"),
    [
        (OWN, lambda one: problems.with_preset(one, "ring"), ""),
        (MOVED, lambda one: problems.with_preset(one, "trap"), "dropped"),
        (MOVED, lambda one: problems.with_family(one, "poisson"), "dropped"),
        (MOVED, lambda one: one.edited({"change": 500, "remove": True}), "step 500 was removed"),
        (replace(OWN, hills=True), lambda one: one.edited({"change": 9}), "random hill"),
    ],
)
def test_a_problem_and_its_changes_come_back(old, change, words):
    [(kept, notice)] = undo.removals(old, new := change(old), is_edit=False)
    assert words in notice and undo.restored(new, kept) == old


def test_nothing_is_kept_of_a_preset_or_of_a_slider_that_moved():
    assert not undo.removals(SetUp(), SetUp(preset("ring")), is_edit=False)
    assert not undo.removals(OWN, OWN.edited({"arm": 0, "value": 0.3}))


def test_the_menu_tells_problems_of_one_size_apart():
    titles = problems.titles(OWN, {"a": OWN.edited({"arm": 0, "value": 0.3}), "b": MOVED})
    assert list(titles.values())[:3] == [
        "Your own, 3 arms",
        "Earlier 1, 3 arms",
        "Earlier 2, 9 arms, 1 change",
    ]
