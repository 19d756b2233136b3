"""The editor's Python side: edits, history, following the side bar, and the verdict."""

import json
import random
from dataclasses import replace

import pytest

from bandits import InputError, Problem, generate, preset
from bandits.problem import MAX_ARMS
from bandits.ui.draw.drawing import backup, history
from bandits.ui.draw.drawing.state import EditorState


def edit(state, kind, **fields):
    state.receive([{"kind": kind, "id": state.data()["lastEdit"] + 1, **fields}])


def verdict(state):
    return state.data()["verdict"]


@pytest.fixture
def state():
    return EditorState(preset("paper"))


def test_edits_sent_twice_are_made_once_and_in_order(state):
    edits = [
        {"id": 1, "kind": "delete", "arm": "1"},
        {"id": 2, "kind": "rename", "arm": "5", "name": "top"},
        {"id": 3, "kind": "mean", "arm": "top", "mean": 0.5},
        {"id": 4, "kind": "undo"},
    ]
    for batch in (edits[:2], edits[:1], edits, edits[2:]):
        state.receive(batch)
    assert state.problem.names == ("2", "3", "4", "top", "6", "7", "8", "9")
    assert state.problem.edges == tuple((arm, arm + 1) for arm in range(7))
    assert (state.problem.means[3], state.error) == (0.25, "")
    edit(state, "redo")
    assert state.problem.means[3] == 0.5


def test_one_drag_undoes_as_one_and_gives_back_the_preset_itself(state):
    for mean in (0.3, 0.4, 0.5):
        edit(state, "mean", arm="5", mean=mean, gesture="drag")
    assert (state.problem.name, state.problem.positions) == ("paper, edited", None)
    edit(state, "undo")
    assert state.problem == preset("paper")
    assert state.data()["undo"] is None


@pytest.mark.parametrize(
    ("kind", "fields", "message"),
    [
        ("rename", {"arm": "1", "name": "2"}, "already an arm “2”"),
        ("rename", {"arm": "1", "name": " "}, "needs a name"),
        ("rename", {"arm": "1", "name": "x" * 201}, "over 200 characters"),
        ("delete", {"arm": "ghost"}, "no arm “ghost”"),
        ("mean", {"arm": "3", "mean": None}, "mean of arm “3” must be a finite number"),
        ("mean", {"arm": "3", "mean": 1e200}, "mean of arm “3” must be from"),
        ("rejoin", {"arm": "3", "join": ["3"], "unjoin": []}, "its own neighbour"),
    ],
)
def test_a_refused_edit_says_why_and_changes_nothing(state, kind, fields, message):
    edit(state, kind, **fields)
    assert message in state.error
    assert state.problem == preset("paper")


def test_an_arm_past_the_limit_is_refused():
    state = EditorState(generate("path", MAX_ARMS))
    edit(state, "add", arm="more", x=0, y=1)
    assert "the limit is 5,000" in state.error


@pytest.mark.parametrize("family", ["bernoulli", "gaussian", "exponential", "poisson"])
def test_arms_grown_one_from_another_stay_unimodal(family):
    state = EditorState(Problem([0.5], family=family))
    for arm in range(2, 80):
        edit(state, "add", arm=str(arm), x=arm, y=0, parent=str(arm - 1))
    assert state.problem.is_unimodal
    assert state.problem.means[:4].tolist() == [0.5, 0.45, 0.4, 0.35]


@pytest.mark.parametrize(
    ("way", "family", "best"),
    [("fit", "bernoulli", 0.9), ("clip", "bernoulli", 1), ("gaussian", "gaussian", 1.5)],
)
def test_a_mean_out_of_range_names_the_arm_and_each_way_out_works(state, way, family, best):
    edit(state, "mean", arm="5", mean=1.5)
    assert state.problem is None
    assert verdict(state)["lines"][0] == "Arm 5 has mean 1.5: Bernoulli means are from 0 to 1."
    assert way in dict(verdict(state)["actions"])
    edit(state, way)
    assert (state.problem.family, state.problem.means[4]) == (family, best)
    assert state.problem.is_unimodal


def test_new_rewards_or_means_from_the_side_bar_keep_a_half_made_drawing(state):
    edit(state, "mean", arm="5", mean=1.5)
    edit(state, "delete", arm="1")
    slid = preset("paper").replace(means=[0.05, 0.01, *preset("paper").means[2:]])
    state.follow(slid)
    assert state.draft.means[:4] == (0.01, 0.15, 0.2, 1.5)
    state.follow(slid.replace(family="poisson"))
    assert (state.problem.family, state.problem.means[3]) == ("poisson", 1.5)


def test_a_preset_from_the_side_bar_replaces_any_draft_and_can_be_undone(state):
    edit(state, "clear")
    state.follow(preset("trap"))  # the same graph as the paper's
    assert state.problem == preset("trap")
    edit(state, "undo")
    assert verdict(state)["state"] == "empty"


def test_the_verdict_gives_the_constant_or_marks_each_fault(state):
    assert verdict(state)["constant"] == "14.28"
    state.replace(Problem([0.9, 0.9, 0.1, 0.5, 0.2, 0.2, 0.3], [(a, a + 1) for a in range(5)]))
    assert verdict(state)["constant"] is None
    assert verdict(state)["marks"] == {
        "best": [],
        "tied for best": [0, 1],
        "false peak": [3],
        "plateau": [5],
        "cut off": [6],
    }


def test_history_is_bounded_in_steps_and_in_size(state):
    for number in range(history.MAX_STEPS + 20):
        edit(state, "move", arm="1", x=number, y=1)
    assert len(state.history.past) == history.MAX_STEPS
    state.replace(generate("complete", 447))
    for number in range(6):
        edit(state, "move", arm="1", x=number, y=1)
    assert len(state.history.past) == 3


@pytest.mark.parametrize("seed", range(9))
def test_any_run_of_edits_can_be_shown_undone_and_redone(seed):
    rng = random.Random(seed)
    start = preset("tree").replace(family=["bernoulli", "exponential", "poisson"][seed % 3])
    start = preset("prices") if seed > 5 else start
    state = EditorState(start)
    kinds = ["add", "move", "rename", "delete", "mean", "rejoin", "repair"] * 4
    kinds += ["chance", "payoff"] * 4 + ["payoffs", "unit"]
    for number in range(150):
        arm, other = rng.choices(state.draft.names or ["none"], k=2)
        kind = rng.choice([*kinds, "clear", "tidy", "fit", "clip"])
        join, unjoin = rng.sample([[other], []], 2)
        edit(
            state,
            kind,
            arm=f"new {number}" if kind == "add" else arm,
            name=f"name {number}",
            x=rng.randint(-3, 3),
            y=rng.randint(-3, 3),
            mean=rng.choice([-1, 0, 0.2, 0.5, 1, 3]),
            chance=rng.choice([-1, 0, 0.2, 0.5, 1]),
            payoff=rng.choice([0, 0.01, 1, 7, 1e6]),
            on=rng.random() < 0.7,
            unit=rng.choice(["", "€", "kg"]),
            join=join,
            unjoin=unjoin,
        )
        json.dumps(state.data(), allow_nan=False)
        if kind == "repair" and state.problem:
            assert state.problem.is_unimodal
    end, steps = state.draft, len(state.history.past)
    for _ in range(steps):
        edit(state, "undo")
    assert state.problem == start
    for _ in range(steps):
        edit(state, "redo")
    assert state.draft == end


def test_a_wish_to_run_that_is_sent_again_is_granted_again(state):
    for _ in range(2):
        state.wants_to_run = False
        state.receive([{"id": 1, "kind": "run"}])
        assert state.wants_to_run


def test_a_problem_is_turned_into_a_shop_and_back(state):
    edit(state, "payoffs", on=True)
    assert state.problem.means.tolist() == preset("paper").means.tolist()
    assert verdict(state)["constant"] == "14.28"
    edit(state, "payoff", arm="5", payoff=8)
    edit(state, "chance", arm="5", chance=0.5)
    edit(state, "unit", unit="€")
    assert (state.problem.means[4], verdict(state)["constant"]) == (4, "€0")
    edit(state, "payoffs", on=False)
    assert state.problem.payoffs is None and state.problem.means[3:5].tolist() == [0.025, 0.5]
    assert verdict(state)["changes"]["items"][4] == "Arm 5: 4 → 0.5"
    for _ in range(5):
        edit(state, "undo")
    assert state.problem == preset("paper")


def test_means_of_another_family_are_kept_as_payoff_times_chance():
    state = EditorState(Problem([1.5, 3.6, 2], family="gaussian"))
    edit(state, "payoffs", on=True)
    assert state.problem == Problem.from_payoffs([10] * 3, [0.15, 0.36, 0.2])


@pytest.mark.parametrize(
    ("kind", "fields", "message"),
    [
        ("payoff", {"arm": "€4", "payoff": 0}, "Arm “€4” has payoff 0"),
        ("chance", {"arm": "€4", "chance": 1.2}, "Arm “€4” has chance 1.2"),
        ("unit", {"unit": "x" * 21}, "over 20 characters"),
        ("mean", {"arm": "€4", "mean": 0.5}, "cannot take"),
    ],
)
def test_a_bad_payoff_or_chance_is_refused(kind, fields, message):
    state = EditorState(preset("prices"))
    edit(state, kind, **fields)
    assert message in state.error and state.problem == preset("prices")


def test_a_shop_follows_its_unit_the_side_bar_and_a_repair():
    state = EditorState(preset("prices"))
    edit(state, "unit", unit="kr")
    assert state.problem.names[:2] == ("2 kr", "4 kr")
    state.in_use = state.problem
    state.follow(state.problem.replace(chances=[*state.problem.chances[:6], 0.14]))
    assert verdict(state)["marks"]["false peak"] == [6]
    edit(state, "repair")
    assert verdict(state)["changes"]["items"] == ["Arm 14 kr: chance 0.14 → 0.12"]
    assert state.problem.payoffs.tolist() == preset("prices").payoffs.tolist()
    state.in_use = state.problem
    state.follow(poisson := state.problem.replace(family="poisson"))
    assert state.problem == poisson


@pytest.mark.parametrize("start", ["paper", "prices"])
def test_an_unfinished_drawing_comes_back_from_its_backup(start):
    before, after = EditorState(preset(start)), EditorState(preset(start))
    if start == "paper":
        edit(before, "mean", arm="5", mean=7)
        edit(before, "add", arm="far", x=3, y=500, parent="1")
    else:
        edit(before, "clear")
    after.restore(backup.restored(backup.saved(before.draft)), is_shown=True)
    assert replace(after.draft, layout_id=0) == replace(before.draft, layout_id=0)
    edit(after, "undo")
    assert after.problem == preset(start)


@pytest.mark.parametrize("damaged", ["", "[]", "{}", '{"names": 1', None])
def test_a_damaged_backup_is_refused(damaged):
    with pytest.raises(InputError, match="damaged"):
        backup.restored(damaged)


def test_each_name_that_is_a_price_takes_the_new_unit_whatever_the_others_are_called():
    state = EditorState(preset("prices"))
    edit(state, "rename", arm="€2", name="cheap")
    edit(state, "payoff", arm="€14", payoff=1200, name="€1,200")
    edit(state, "payoff", arm="€12", payoff=10, name="€10 (2)")
    edit(state, "add", arm="8", x=0, y=9)
    edit(state, "unit", unit="$")
    assert state.draft.names == ("cheap", "$4", "$6", "$8", "$10", "$10 (2)", "$1,200", "8")
    edit(state, "delete", arm="8")
    for unit in ("", "kg"):
        edit(state, "unit", unit=unit)
    assert state.draft.names[:3] == ("cheap", "4 kg", "6 kg")


def test_a_place_that_equals_its_payoff_takes_no_unit(state):
    edit(state, "payoffs", on=True)
    edit(state, "unit", unit="€")
    assert state.draft.names == preset("paper").names


def test_arms_named_after_prices_pay_those_prices_again():
    state = EditorState(preset("prices"))
    edit(state, "payoffs", on=False)
    means = state.problem.means
    edit(state, "payoffs", on=True)
    assert (state.problem.payoffs.tolist(), state.problem.unit) == ([2, 4, 6, 8, 10, 12, 14], "€")
    assert state.problem.means == pytest.approx(means)
