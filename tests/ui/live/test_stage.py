"""What a pause reruns."""

from dataclasses import replace
from types import SimpleNamespace

import pytest

from bandits.set_up import SetUp
from bandits.ui.live import stage

VIEW = {"speed": "auto", "logTime": True, "predict": False, "hidden": []}


@pytest.mark.parametrize(
    ("since_drawn", "view", "only_the_address"),
    [
        ({}, VIEW, True),
        ({}, VIEW | {"predict": True}, False),
        ({"set_up": SetUp(seed=1)}, VIEW, False),
        ({"last_edit": 5}, VIEW, False),
    ],
)
def test_a_pause_reruns_the_page_only_if_the_stage_is_behind(
    monkeypatch, since_drawn, view, only_the_address
):
    reruns = []
    st = SimpleNamespace(session_state={"set_up": SetUp(), "seek": "a"}, rerun=reruns.append)
    for module in (stage, stage.session, stage.edits):
        monkeypatch.setattr(module, "st", st)
    st.session_state["on_stage"] = stage._state()
    st.session_state |= since_drawn
    before = st.session_state["set_up"]
    stage._note_move({"seek": "a", "step": 7, "view": view})
    assert replace(st.session_state["set_up"], controls={}) == replace(before, step=7)
    assert bool(reruns) == only_the_address
