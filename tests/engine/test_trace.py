import numpy as np
import pytest

from bandits import InputError, Problem, trace
from tests.engine.cases import IN_EACH_FAMILY, PAPER


def test_a_run_worked_out_by_hand():
    # Rewards are certain. KL(0, 1) is infinite, so no arm but the peak is pulled again.
    run = trace(Problem([0.0, 1.0, 0.0, 0.0]), horizon=7)
    assert run.arms.tolist() == [0, 1, 2, 3, 1, 1, 1]
    assert run.rewards.tolist() == [0, 1, 0, 0, 1, 1, 1]
    assert run.regret.tolist() == [1, 1, 2, 3, 3, 3, 3]
    state = run.at(6)
    assert (state.leader, state.candidates, state.chosen) == (1, (0, 1, 2), 1)
    assert state.pulls.tolist() == [1, 3, 1, 1] and state.means.tolist() == [0, 1, 0, 0]
    assert state.indices.tolist() == pytest.approx([np.inf, np.log(3), np.inf, np.inf])


def test_the_first_round_has_no_leader_and_the_horizon_no_choice():
    run = trace(PAPER, horizon=50)
    for step in (0, 4):
        state = run.at(step)
        assert (state.leader, state.chosen) == (None, step)
        assert np.isnan(state.means[step:]).all() and np.isnan(state.indices[step:]).all()
        assert not np.isnan(state.means[:step]).any()
    assert run.at(50).chosen is None and run.at(50).leader is not None


@pytest.mark.parametrize("family", IN_EACH_FAMILY)
def test_any_step_agrees_with_the_rewards_before_it(family):
    run = trace(IN_EACH_FAMILY[family], horizon=200_000, seed=8)
    for step in (9, 1234, 199_999):
        state, arms = run.at(step), run.arms[:step]
        assert np.array_equal(state.pulls, np.bincount(arms))
        sums = np.bincount(arms, run.rewards[:step])
        np.testing.assert_allclose(state.means, sums / state.pulls, rtol=1e-9)
        assert state.means[state.leader] == state.means.max()
        assert state.indices[state.chosen] == state.indices[list(state.candidates)].min()


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: trace("paper"), "must be a Problem"),
        (lambda: trace(PAPER, horizon=10**8), "horizon must be .* to 20,000,000"),
        (lambda: trace(PAPER, run=-1), "run must be"),
        (lambda: trace(PAPER, seed=0.5), "seed must be"),
        (lambda: trace(PAPER, horizon=10).at(11), "step must be .* to 10"),
        (lambda: trace(PAPER, horizon=10).table([3, -1]), "steps must be from 0"),
    ],
)
def test_a_bad_request_is_refused_with_its_cause(call, message):
    with pytest.raises(InputError, match=message):
        call()
