"""What was released keeps working. A record is never made anew: a later release adds its own."""

import json
from importlib import import_module

import numpy as np

from bandits import Problem, simulate, trace
from bandits.algorithms import ALGORITHMS
from bandits.cli import main
from tests.released.records import cases
from tests.released.surface import describe, fields_in, flags, pulls_digest
from tests.released.ucb1 import UCB1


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


@cases("names")
def test_a_name_keeps_its_arguments_and_attributes(case, released):
    module, name = case.split(":")
    assert_keeps(released, describe(getattr(import_module(module), name)))


@cases("flags")
def test_a_command_keeps_its_flags(case, released):
    assert set(released) <= set(flags(case))


@cases("json")
def test_a_command_keeps_its_json_fields(case, released, capsys):
    assert main(case.split()) == 0
    assert set(released) <= fields_in(json.loads(capsys.readouterr().out))


@cases("routes")
def test_a_route_is_kept(case, released):
    from bandits.ui.server import server

    assert set(released) <= {way for at in server.ROUTES if at.path == case for way in at.methods}


@cases("pulls")
def test_a_seed_keeps_its_pulls(case, released):
    assert pulls_digest(*case.split()) == released


def test_the_documented_algorithm_needs_only_its_line_in_the_registry(monkeypatch):
    monkeypatch.setitem(ALGORITHMS, "ucb1", UCB1)
    problem = Problem([0.2, 0.8, 0.5])
    run = trace(problem, "ucb1", 200, run=1)
    state = run.at(100)
    assert np.allclose(state.indices, state.means + np.sqrt(2 * np.log(100) / state.pulls))
    assert state.chosen == state.indices.argmax()
    assert simulate(problem, "ucb1", 200, 2).regret[1, -1] == run.regret[-1]
    assert "UCB1" in run._repr_html_()
