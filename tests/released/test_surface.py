"""What was released keeps working. The record is never made anew: a later release adds its own."""

import json
from importlib import import_module
from pathlib import Path

import numpy as np
import pytest

from bandits import Problem, simulate, trace
from bandits.algorithms import ALGORITHMS
from tests.released.surface import describe, flags, pulls_digest
from tests.released.ucb1 import UCB1

RELEASED = json.loads(Path(__file__).with_name("afea291.json").read_text(encoding="utf-8"))


def assert_keeps(released, now):
    """Arguments keep their places, kinds and defaults, and a new one is optional."""
    before = released.get("arguments", [])
    after = now["arguments"] if "arguments" in released else []
    by_name = {name: (place, kind, default) for place, (name, kind, default) in enumerate(after)}
    for place, (name, kind, default) in enumerate(before):
        new_place, new_kind, new_default = by_name.pop(name)
        assert new_kind == kind and default in (None, new_default), name
        assert new_place == place or kind in ("KEYWORD_ONLY", "VAR_KEYWORD"), name
    assert all(default or kind.startswith("VAR") for _, kind, default in by_name.values())
    for name, member in released.get("members", {}).items():
        assert_keeps(member, now["members"][name])


@pytest.mark.parametrize("path", RELEASED["names"])
def test_a_name_keeps_its_arguments_and_attributes(path):
    module, name = path.split(":")
    assert_keeps(RELEASED["names"][path], describe(getattr(import_module(module), name)))


@pytest.mark.parametrize("command", RELEASED["flags"])
def test_a_command_keeps_its_flags(command):
    assert set(RELEASED["flags"][command]) <= set(flags(command))


def test_the_routes_are_kept():
    from bandits.ui.server import server

    now = {(route.path, method) for route in server.ROUTES for method in route.methods}
    assert {(path, way) for path, ways in RELEASED["routes"].items() for way in ways} <= now


@pytest.mark.parametrize("case", RELEASED["pulls"])
def test_a_seed_keeps_its_pulls(case):
    assert pulls_digest(*case.split()) == RELEASED["pulls"][case]


def test_the_documented_algorithm_needs_only_its_line_in_the_registry(monkeypatch):
    monkeypatch.setitem(ALGORITHMS, "ucb1", UCB1)
    problem = Problem([0.2, 0.8, 0.5])
    run = trace(problem, "ucb1", 200, run=1)
    state = run.at(100)
    assert np.allclose(state.indices, state.means + np.sqrt(2 * np.log(100) / state.pulls))
    assert state.chosen == state.indices.argmax()
    assert simulate(problem, "ucb1", 200, 2).regret[1, -1] == run.regret[-1]
    assert "UCB1" in run._repr_html_()
