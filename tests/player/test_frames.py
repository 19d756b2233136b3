"""The frames hold the trace's numbers, and pick the right sentence in every case."""

import json
import math

import numpy as np
import pytest

from bandits import Problem, generate, preset, trace
from bandits.algorithms import ALGORITHMS
from bandits.player.frames import TIED, frames
from bandits.player.scene import scene
from bandits.player.steps import opening
from bandits.player.view import RunView
from bandits.player.words import Case, Lead, words


def expected_case(state):
    if state.chosen is None:
        return Case.OVER
    if state.leader is None:
        return Case.FIRST_ROUND
    if len(state.candidates) == 1:
        return Case.ALONE
    lowest = min(state.indices[arm] for arm in state.candidates)
    if sum(state.indices[arm] == lowest for arm in state.candidates) > 1:
        return Case.TIE
    return Case.EXPLOIT if state.chosen == state.leader else Case.EXPLORE


def test_each_step_gets_the_sentence_that_its_numbers_call_for():
    seen, leads = set(), set()
    problems = [preset("paper"), preset("grid"), Problem([0.5, 1, 0.5]), Problem([0.5])]
    for seed, problem in enumerate(problems * 3):
        run = trace(problem, horizon=120, seed=seed)
        columns = frames(RunView(run), range(121))
        for step in range(121):
            state, frame = run.at(step), {name: column[step] for name, column in columns.items()}
            assert frame["case"] == expected_case(state)
            seen.add(frame["case"])
            if state.leader is None:
                continue
            level = np.flatnonzero(state.means == state.means.max())
            fewest = (state.pulls[level] == state.pulls[level].min()).sum()
            lead = (
                Lead.RANDOM if fewest > 1 else Lead.FEWEST_PULLS if len(level) > 1 else Lead.CLEAR
            )
            assert frame["lead"] == lead
            leads.add(lead)
            before = run.at(step - 1).leader
            assert frame["previous"] == (-1 if before in (None, state.leader) else before)
            infinite = [arm for arm in state.candidates if math.isinf(state.indices[arm])]
            assert frame["infinite"] == (infinite or [-1])[0]
            assert ((frame["role"] == TIED).sum() > 1) == (frame["case"] == Case.TIE)
    assert (seen, leads) == (set(Case), set(Lead))


@pytest.mark.parametrize("algorithm", ALGORITHMS)
def test_every_case_that_an_algorithm_meets_has_words(algorithm):
    templates = words(ALGORITHMS[algorithm].story)["choices"]
    for problem in (preset("paper"), Problem([0.5, 1, 0.5]), Problem([0.5])):
        columns = frames(RunView(trace(problem, algorithm, 200)), range(201))
        assert all(
            templates[rule][case]
            for rule, case in zip(columns["rule"], columns["case"], strict=True)
        )


def test_an_index_is_split_into_log_n_and_n_kl_with_the_bounds_rate_on_the_neighbours():
    problem = Problem([0.5, 1, 0.5, 0], family="gaussian", variance=0.25)
    run = trace(problem, horizon=300)
    frame = {name: column[0] for name, column in frames(RunView(run), [250]).items()}
    pulls, estimates = frame["pulls"], frame["estimate"]
    assert frame["base"] == pytest.approx(np.log(pulls))
    assert frame["rest"] == pytest.approx(pulls * (estimates - estimates.max()) ** 2 / 0.5)
    rate = math.log(250) / 0.5
    assert frame["target"] == pytest.approx([rate, np.nan, rate, np.nan], nan_ok=True)
    assert frame["regret"] == pytest.approx(pulls @ [0.5, 0, 0.5, 1])


def test_a_path_is_shown_in_its_own_order():
    problem = Problem([0.9, 0.1, 0.5], edges=[(0, 2), (1, 2)])
    run_view = RunView(trace(problem, horizon=50))
    assert run_view.order == [0, 2, 1]
    assert (
        frames(run_view, [50])["pulls"][0].tolist() == run_view.run.at(50).pulls[[0, 2, 1]].tolist()
    )


def test_with_the_truth_hidden_none_of_it_is_sent():
    run_view = RunView(trace(Problem([0.123, 0.789, 0.456]), horizon=50), truth=False)
    assert not {"regret", "target"} & frames(run_view, [50]).keys()
    assert not any(mean in json.dumps(scene(run_view)) for mean in ("123", "789", "456"))


def test_a_frame_of_thousands_of_arms_holds_those_that_decide():
    run = trace(generate("grid", 2500), horizon=4000)
    steps = range(2400, 4000, 37)
    columns = frames(RunView(run), steps)
    for step, arms, pulls in zip(steps, columns["arms"], columns["pulls"], strict=True):
        state = run.at(step)
        assert set(state.candidates) <= set(arms)
        assert pulls.tolist() == state.pulls[arms].tolist()


def test_what_is_sent_first_does_not_grow_with_the_horizon():
    problem = generate("grid", 100)
    assert len(opening(RunView(trace(problem, horizon=10**6)), 500_000)) < 400_000
