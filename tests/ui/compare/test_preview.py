import json

import pytest

from bandits import InputError, preset, simulate
from bandits.set_up import SetUp
from bandits.ui.compare import preview


@pytest.fixture
def ask(monkeypatch):
    monkeypatch.setattr(preview, "_GRACE_SECONDS", 120)  # for the compiler
    spec = preview.CurveSpec(SetUp(horizon=300), ["imed-ub", "osub"], 6, "regret", "mean", False)
    preview._specs.put("token", spec, 1)
    return lambda edit, turn=2: preview._preview({"edit": edit, "round": turn}, "token")


def osubs_curve(answer):
    drawn = json.loads(answer["figure"]["figure"])["data"]
    return next(trace["y"] for trace in drawn if trace.get("name") == "OSUB")


def test_a_preview_is_the_batch_under_the_moved_mean_or_setting(ask):
    paper = preset("paper")
    raised = paper.replace(means=[*paper.means[:4], 0.5, *paper.means[5:]])
    for edit, wanted in (
        ({"arm": 4, "value": 0.5}, simulate(raised, "osub", 300, 6)),
        (
            {"algorithm": "osub", "setting": "c", "value": 3},
            simulate(paper, "osub", 300, 6, settings={"c": 3}),
        ),
    ):
        answer = ask(edit)
        assert answer["isLast"] and osubs_curve(answer) == wanted.regret.mean(axis=0).tolist()


@pytest.mark.parametrize(
    ("edit", "turn"), [(None, 0), ({"arm": 99, "value": 0.5}, 0), ({"arm": 1, "value": 0.5}, 3)]
)
def test_a_bad_request_is_an_input_error(ask, edit, turn):
    with pytest.raises(InputError):
        ask(edit, turn)


def test_an_unknown_visitor_gets_nothing():
    assert preview._preview({}, "stranger") is None
