"""Shortcuts and compilation change no pull."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from bandits import Problem, preset, simulate, trace
from bandits.algorithms import ALGORITHMS
from bandits.algorithms.imed_ub import index
from bandits.algorithms.state import NO_ARM
from bandits.engine.fast import runner
from bandits.engine.fast.derivation import derived_from, digest_of
from bandits.engine.fast.shortcuts import SHORTCUTS, loop
from bandits.engine.fast.shortcuts.following import imed_follow
from bandits.engine.fast.shortcuts.safe_run import MARGIN
from bandits.engine.fast.warm import prepare
from bandits.jit import Kernel
from tests.engine.cases import IN_EACH_FAMILY, PAPER, problems


def assert_same_run(one, other):
    assert np.array_equal(one.arms, other.arms)
    assert np.array_equal(one.leaders, other.leaders)
    assert np.array_equal(one.rules, other.rules)


@pytest.mark.parametrize("name", [*SHORTCUTS, "uts", "ts"])
def test_no_algorithm_of_ours_has_lost_the_accelerator(name):
    """If the other tests pass with the new digest in derivation.py, the accelerator still holds."""
    assert derived_from(ALGORITHMS[name]) == name, f"its digest is {digest_of(ALGORITHMS[name])}"
    assert runner.has_shortcuts(ALGORITHMS[name]) == (name not in ("uts", "ts"))


@pytest.mark.parametrize("name", SHORTCUTS)
@settings(max_examples=120, deadline=None, derandomize=True)
@given(problem=problems(), seed=st.integers(0, 1000), c=st.sampled_from([0, 0.5, 10]))
def test_shortcuts_change_no_step(name, problem, seed, c):
    chosen = {"c": c} if ALGORITHMS[name].settings else {}
    assert_same_run(
        trace(problem, name, 6000, seed, settings=chosen),
        trace(problem, name, 6000, seed, settings=chosen, shortcuts=False),
    )


@pytest.mark.parametrize("name", SHORTCUTS)
@pytest.mark.parametrize(
    "problem", [*IN_EACH_FAMILY.values(), preset("trap"), Problem([0.98, 0.999, 0.995])]
)
@pytest.mark.grid
def test_shortcuts_change_no_batch(name, problem):
    for horizon, runs in ((1000, 100), (200_000, 1)):
        quick = simulate(problem, name, horizon, runs)
        plain = simulate(problem, name, horizon, runs, shortcuts=False)
        assert np.array_equal(quick.regret, plain.regret)
        assert np.array_equal(quick.pulls, plain.pulls)


@pytest.mark.parametrize("name", SHORTCUTS)
def test_shortcuts_spare_most_steps(name, monkeypatch):
    original, spared = loop.pull_while_above, []

    def counted(*arguments):
        spared.append(original(*arguments))
        return spared[-1]

    monkeypatch.setattr(Kernel, "__call__", lambda self, *given, work: self.uncompiled(*given))
    monkeypatch.setattr(loop, "pull_while_above", counted)
    trace(Problem([0.2, 0.7, 0.3]), name, 5000)
    assert sum(spared) > 4500
    spared.clear()
    trace(Problem([0.2, 0.7, 0.3]), name, 300, shortcuts=False)
    assert not spared


@pytest.mark.parametrize("name", ALGORITHMS)
@settings(max_examples=20, deadline=None, derandomize=True)
@given(problem=st.sampled_from(list(IN_EACH_FAMILY.values())) | problems())
def test_compiled_and_uncompiled_code_agree(name, problem):
    prepare(name)
    steps = [0, 1, 2, 10, 150]
    compiled = trace(problem, name, 150)
    scores, rewards = compiled.table(steps).scores, compiled.rewards
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(Kernel, "__call__", lambda self, *given, work: self.uncompiled(*given))
        uncompiled = trace(problem, name, 150)
        assert_same_run(compiled, uncompiled)
        assert np.array_equal(uncompiled.rewards, rewards)
        np.testing.assert_allclose(uncompiled.table(steps).scores, scores, rtol=1e-12)


@pytest.mark.parametrize("name", ALGORITHMS)
def test_where_the_slices_fall_changes_no_step(name, monkeypatch):
    whole = trace(PAPER, name, 2000)
    monkeypatch.setattr(runner, "_FIRST_EFFORT", 20)
    monkeypatch.setattr(runner, "_SECONDS_A_SLICE", 0.0)
    assert_same_run(trace(PAPER, name, 2000), whole)


@pytest.mark.parametrize("family", IN_EACH_FAMILY)
def test_followed_indices_are_the_algorithms_own_to_well_within_the_margin(family, monkeypatch):
    errors = []

    def checked(state, t, last, scored_at, drift):
        arm, drift = imed_follow(state, t, last, scored_at, drift)
        if arm != NO_ARM:
            own = np.array([index(state, t, other, last.leader) for other in last.candidates])
            errors.append(np.abs(state.scores[last.candidates] - own).max())
        return arm, drift

    monkeypatch.setattr(Kernel, "__call__", lambda self, *given, work: self.uncompiled(*given))
    monkeypatch.setitem(SHORTCUTS, "imed", SHORTCUTS["imed"]._replace(follow=checked))
    trace(IN_EACH_FAMILY[family], "imed", 3000)
    assert len(errors) > 100
    assert max(errors) < MARGIN / 100
