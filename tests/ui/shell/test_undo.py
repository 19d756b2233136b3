"""What the tab keeps gives a new session the way back."""

import json

import pytest
from streamlit.testing.v1 import AppTest

from bandits import Problem, generate, preset
from bandits.files.links import write_link
from bandits.set_up import FormulaSpec, SetUp
from bandits.ui.draw import editor
from bandits.ui.shell import address, session, tab
from tests.files.samples import link_that_unpacks_to

OWN = Problem([0.1, 0.7, 0.2])


@pytest.fixture(autouse=True)
def state(monkeypatch):
    monkeypatch.setattr("streamlit.session_state", state := {})
    return state


@pytest.fixture
def reload(state):
    def start_again():
        query, kept = write_link(session.current()).query, json.dumps(tab.items().written())
        state.clear()
        editor.is_unfinished()  # a page is drawn before the tab is heard
        address._resume({"query": query, "kept": json.loads(kept)})

    return start_again


def draw(**edit):
    with editor._editor_state() as drawing:
        drawing.make(edit)
        return drawing


def test_each_replaced_problem_and_removed_formula_is_there_after_a_reload(reload):
    first = SetUp(OWN, formulas={"f1": FormulaSpec("N")}).edited({"change": 5, "peak": True})
    session.keep(first)
    for problem in (generate("ring", 5), preset("grid"), preset("tree")):
        session.change(problem=problem)
    session.keep(session.current().without("f1"))
    reload()
    assert [kept.problem for kept in session.removed().values()] == [generate("ring", 5), OWN]
    for formulas in (False, True):
        session.restore(list(session.removed(formulas))[-1])
    assert session.current() == first


def test_only_the_newest_are_kept_and_each_once():
    for size in [*range(2, 14), 12, 13, 3]:
        session.change(problem=generate("path", size))
    sizes = [len(kept.problem.names) for kept in session.removed().values()]
    assert sizes == [13, 12, 11, 10, 9, 8, 7, 6]


def test_changes_too_large_for_a_link_survive_a_reload(reload):
    large = SetUp(generate("path", 900)).edited({"change": 5}).edited({"change": 9})
    session.keep(large)
    tab.put("large", large)
    reload()
    assert session.current() == large


@pytest.mark.parametrize("kept", [None, 7, [7], [["a"]], [["a", "link", "v=1&problem=none"]]])
def test_what_is_damaged_in_the_tab_is_left_out(kept):
    tab.items().take_back(kept)
    assert tab.items().written() == []


def test_an_unfinished_drawing_outlives_a_slider_on_another_page_and_a_reload(reload):
    draw(kind="mean", arm="5", mean=3)
    session.keep(session.current().edited({"arm": 0, "value": 0.01}))
    for _ in range(2):
        reload()
        assert editor.is_unfinished()
    assert draw(kind="run").draft.means[:5] == (0.01, 0.1, 0.15, 0.2, 3)
    draw(kind="mean", arm="5", mean=0.3)
    assert tab.items().written() == []


def test_an_unfinished_drawing_that_a_preset_replaced_is_one_undo_away(reload):
    draw(kind="mean", arm="5", mean=3)
    with editor._editor_state() as drawing:
        drawing.replace(preset("ring"))
    reload()
    assert not editor.is_unfinished() and session.current().problem == preset("ring")
    assert draw(kind="undo").draft.means[4] == 3


def test_draw_keeps_the_changes_through_an_edit_and_puts_aside_what_it_clears():
    session.keep(SetUp(OWN).edited({"change": 5}))
    draw(kind="rename", arm="1", name="first")
    renamed = session.current()
    assert renamed.changes and not session.removed()
    draw(kind="clear")
    for arm in "ab":
        draw(kind="add", arm=arm, x=0, y=ord(arm))
    assert list(session.removed().values()) == [renamed]


def opened():
    from bandits.ui.shell import address

    address.restore()


@pytest.mark.parametrize(
    ("query", "message"),
    [
        (write_link(SetUp(OWN)).query[:60], "cut short or damaged"),
        ("v=4&problem=ring", "version 4, from a later release"),
        (link_that_unpacks_to(26), "unpacks to over 25 MB"),
    ],
    ids=["cut", "later", "bomb"],
)
def test_a_bad_link_opens_the_default_with_a_message(monkeypatch, query, message):
    monkeypatch.undo()
    app = AppTest.from_function(opened, default_timeout=60)
    app.query_params.update(part.split("=", 1) for part in query.split("&"))
    app.run()
    assert app.session_state["set_up"] == SetUp() and message in app.session_state["visit"].message
