"""The editor's Python side: edits, history, following the side bar, and the verdict."""

import json
import random

import pytest

from bandits import Problem, generate, preset
from bandits.problem import MAX_ARMS
from bandits.ui.draw.drawing import history
from bandits.ui.draw.drawing.state import EditorState


def edit(bench, kind, **fields):
    number = bench.data()["taken"][1] + 1
    bench.receive("page", [{"kind": kind, "number": number, **fields}])


def said(bench):
    return bench.data()["verdict"]


@pytest.fixture
def bench():
    return EditorState(preset("paper"))


def test_edits_sent_twice_are_made_once_and_in_order(bench):
    edits = [
        {"number": 1, "kind": "delete", "arm": "1"},
        {"number": 2, "kind": "rename", "arm": "5", "name": "top"},
        {"number": 3, "kind": "mean", "arm": "top", "mean": 0.5},
        {"number": 4, "kind": "undo"},
    ]
    for batch in (edits[:2], edits[:1], edits, edits[2:]):
        bench.receive("page", batch)
    assert bench.problem.names == ("2", "3", "4", "top", "6", "7", "8", "9")
    assert bench.problem.edges == tuple((arm, arm + 1) for arm in range(7))
    assert (bench.problem.means[3], bench.refusal) == (0.25, "")
    bench.receive("page, mounted again", [{"number": 1, "kind": "redo"}])
    assert bench.problem.means[3] == 0.5


def test_one_drag_undoes_as_one_and_gives_back_the_preset_itself(bench):
    for mean in (0.3, 0.4, 0.5):
        edit(bench, "mean", arm="5", mean=mean, gesture="drag")
    assert (bench.problem.name, bench.problem.positions) == ("paper, edited", None)
    edit(bench, "undo")
    assert bench.problem == preset("paper")
    assert bench.data()["undo"] is None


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
def test_a_refused_edit_says_why_and_changes_nothing(bench, kind, fields, message):
    edit(bench, kind, **fields)
    assert message in bench.refusal
    assert bench.problem == preset("paper")


def test_an_arm_past_the_limit_is_refused():
    bench = EditorState(generate("path", MAX_ARMS))
    edit(bench, "add", arm="more", x=0, y=1)
    assert "the limit is 5,000" in bench.refusal


@pytest.mark.parametrize("family", ["bernoulli", "gaussian", "exponential", "poisson"])
def test_arms_grown_one_from_another_stay_unimodal(family):
    bench = EditorState(Problem([0.5], family=family))
    for arm in range(2, 80):
        edit(bench, "add", arm=str(arm), x=arm, y=0, parent=str(arm - 1))
    assert bench.problem.is_unimodal
    assert bench.problem.means[:4].tolist() == [0.5, 0.45, 0.4, 0.35]


@pytest.mark.parametrize(
    ("way", "family", "best"),
    [("fit", "bernoulli", 0.9), ("clip", "bernoulli", 1), ("gaussian", "gaussian", 1.5)],
)
def test_a_mean_out_of_range_names_the_arm_and_each_way_out_works(bench, way, family, best):
    edit(bench, "mean", arm="5", mean=1.5)
    assert bench.problem is None
    assert said(bench)["lines"][0] == "Arm 5 has mean 1.5: Bernoulli means are from 0 to 1."
    assert way in dict(said(bench)["actions"])
    edit(bench, way)
    assert (bench.problem.family, bench.problem.means[4]) == (family, best)
    assert bench.problem.is_unimodal


def test_new_rewards_or_means_from_the_side_bar_keep_a_half_made_drawing(bench):
    edit(bench, "mean", arm="5", mean=1.5)
    edit(bench, "delete", arm="1")
    slid = preset("paper").replace(means=[0.05, 0.01, *preset("paper").means[2:]])
    bench.follow(slid)
    assert bench.draft.means[:4] == (0.01, 0.15, 0.2, 1.5)
    bench.follow(slid.replace(family="poisson"))
    assert (bench.problem.family, bench.problem.means[3]) == ("poisson", 1.5)


def test_a_preset_from_the_side_bar_replaces_any_draft_and_can_be_undone(bench):
    edit(bench, "clear")
    bench.follow(preset("trap"))  # the same graph as the paper's
    assert bench.problem == preset("trap")
    edit(bench, "undo")
    assert said(bench)["state"] == "empty"


def test_the_verdict_gives_the_constant_or_marks_each_fault(bench):
    assert said(bench)["constant"] == "14.28"
    bench.replace(Problem([0.9, 0.9, 0.1, 0.5, 0.2, 0.2, 0.3], [(a, a + 1) for a in range(5)]))
    assert said(bench)["constant"] is None
    assert said(bench)["marks"] == {
        "best": [],
        "tied for best": [0, 1],
        "false peak": [3],
        "plateau": [5],
        "cut off": [6],
    }


def test_history_is_bounded_in_steps_and_in_size(bench):
    for number in range(history.MAX_STEPS + 20):
        edit(bench, "move", arm="1", x=number, y=1)
    assert len(bench.history.past) == history.MAX_STEPS
    bench.replace(generate("complete", 447))
    for number in range(6):
        bench.receive(
            "other", [{"kind": "move", "arm": "1", "x": number, "y": 1, "number": number}]
        )
    assert len(bench.history.past) == 3


@pytest.mark.parametrize("seed", range(6))
def test_any_run_of_edits_can_be_shown_undone_and_redone(seed):
    rng = random.Random(seed)
    start = preset("tree").replace(family=["bernoulli", "exponential", "poisson"][seed % 3])
    bench = EditorState(start)
    kinds = ["add", "move", "rename", "delete", "mean", "rejoin", "repair"] * 4
    for number in range(150):
        arm, other = rng.choices(bench.draft.names or ["none"], k=2)
        kind = rng.choice([*kinds, "clear", "tidy", "fit", "clip"])
        join, unjoin = rng.sample([[other], []], 2)
        edit(
            bench,
            kind,
            arm=f"new {number}" if kind == "add" else arm,
            name=f"name {number}",
            x=rng.randint(-3, 3),
            y=rng.randint(-3, 3),
            mean=rng.choice([-1, 0, 0.2, 0.5, 1, 3]),
            join=join,
            unjoin=unjoin,
        )
        json.dumps(bench.data(), allow_nan=False)
        if kind == "repair" and bench.problem:
            assert bench.problem.is_unimodal
    end, steps = bench.draft, len(bench.history.past)
    for _ in range(steps):
        edit(bench, "undo")
    assert bench.problem == start
    for _ in range(steps):
        edit(bench, "redo")
    assert bench.draft == end


def test_a_wish_to_run_that_is_sent_again_is_granted_again(bench):
    for _ in range(2):
        bench.wants_to_run = False
        bench.receive("page", [{"number": 1, "kind": "run"}])
        assert bench.wants_to_run
