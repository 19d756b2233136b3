"""What the Theory page says in unusual cases, which needs no browser."""

from dataclasses import replace

import pytest
from streamlit.testing.v1 import AppTest

from bandits import Problem, generate, preset
from bandits.algorithms import ALGORITHMS
from bandits.set_up import SetUp
from bandits.ui.paths import SITE


@pytest.fixture(autouse=True)
def without_other_pages(monkeypatch):
    monkeypatch.setattr("streamlit.page_link", lambda *_, **__: None)


def words_of(section, **fields):
    app = AppTest.from_file(SITE / "pages" / "theory.py", default_timeout=120)
    app.session_state["set_up"] = SetUp(**{"horizon": 200} | fields, controls={"section": section})
    assert not app.run().exception
    return " ".join(
        part.value for part in (*app.header, *app.markdown, *app.info, *app.warning, *app.caption)
    )


@pytest.mark.parametrize(
    ("section", "fields", "words"),
    [
        ("limit", {"problem": Problem([0.5])}, "A single arm leaves nothing to learn"),
        ("constant", {"problem": Problem([0.5, 1.0])}, "Bernoulli rewards allow none higher"),
        ("constant", {"problem": generate("complete", 30)}, "Every other arm is a neighbour"),
        ("constant", {"problem": Problem([0.5, 0.5])}, "the best arm is unique"),
        ("constant", {"problem": Problem.from_payoffs([1, 9], [1, 0.5])}, "even if it paid every"),
        (
            "constant",
            {"problem": Problem.from_payoffs([1, 8, 9], [1, 0.4, 0.5])},
            "pays too little",
        ),
        ("limit", {"problem": Problem.from_payoffs([1, 2], [1, 0.5])}, "Runs cannot leap"),
        ("proof", {"horizon": 9}, "Raise the horizon"),
        ("proof", {"problem": preset("prices")}, "The paper calls them its *empirical bounds*"),
        ("proof", {"windows": {"imed-ub": 9}}, "IMED-UB with no window"),
    ],
)
def test_an_unusual_problem_is_explained(section, fields, words):
    assert words in words_of(section, **fields)


@pytest.mark.parametrize(
    ("fields", "difference"),
    [
        ({"windows": {"imed-ub": 9}}, "a window"),
        ({"hills": True}, "a random hill"),
        ({"changes": {50: (0.5, 0.2)}}, "changed means"),
    ],
)
def test_a_step_is_not_opened_on_live_if_the_run_there_is_another(fields, difference):
    app = AppTest.from_file(SITE / "pages" / "theory.py", default_timeout=120)
    problem, controls = Problem([0.2, 0.5]), {"section": "proof"}
    app.session_state["set_up"] = SetUp(problem, horizon=200, controls=controls, **fields)
    app.session_state["figure_bound-on-next_pick"] = {"value": [60]}
    assert difference in app.run().toast[0].value and app.session_state["set_up"].step == 0


@pytest.mark.parametrize("section", ["limit", "proof"])
def test_an_edited_imed_ub_is_not_passed_off_as_the_papers(section, monkeypatch):
    edited = replace(ALGORITHMS["imed-ub"], step=ALGORITHMS["greedy"].step)
    monkeypatch.setitem(ALGORITHMS, "imed-ub", edited)
    assert "code has been edited" in words_of(section, seed=9081)
