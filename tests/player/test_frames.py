"""The frames hold the trace's numbers, and pick the right sentence in every case."""

import json
import math
import re

import numpy as np
import pytest

from bandits import Problem, formula, generate, preset, trace
from bandits.algorithms import ALGORITHMS
from bandits.engine.manual import manual_play
from bandits.player.frames import TIED, frames
from bandits.player.scene import scene
from bandits.player.steps import opening
from bandits.player.view import RunView
from bandits.player.words import Case, Lead, Note, words


def frame_at(run, step):
    return {name: column[0] for name, column in frames(RunView(run), [step]).items()}


def sentence_of(run, frame):
    return words(run.story, run.definition.is_policy)["choices"][frame["rule"]][frame["case"]]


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
    if sum(round(state.indices[arm], 11) == round(lowest, 11) for arm in state.candidates) > 1:
        return Case.NEAR_TIE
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
            noted = [arm for arm in state.candidates if frame["note"][arm]]
            assert noted == infinite
            is_tie = frame["case"] in (Case.TIE, Case.NEAR_TIE)
            assert ((frame["role"] == TIED).sum() > 1) == is_tie
    assert (seen, leads) == (set(Case), set(Lead))


def test_scores_that_differ_only_by_rounding_are_a_tie():
    """At step 12, log 3 meets KL(0, 2/3) + log 1, which is log 3 too."""
    run = trace(preset("paper"), horizon=20)
    frame = frame_at(run, 12)
    scores = frame["score"][frame["role"] == TIED]
    assert scores == pytest.approx([math.log(3)] * len(scores)) and len(set(scores)) == 2
    assert "tie for the lowest index" in sentence_of(run, frame)


def test_means_near_a_trillion_are_not_all_tied():
    run = trace(
        Problem([1e12, 1e12 + 0.5, 1e12 + 0.2], family="gaussian", variance=0.01), "kl-ucb", 50
    )
    assert Case.NEAR_TIE not in frames(RunView(run), range(50))["case"]


@pytest.mark.parametrize("algorithm", ALGORITHMS)
def test_a_sentence_that_gives_scores_as_the_cause_is_borne_out_by_them(algorithm):
    story = ALGORITHMS[algorithm].story
    run = trace(preset("paper"), algorithm, 1500, seed=1)
    columns = frames(RunView(run), range(9, 1500))
    for row in range(len(columns["step"])):
        frame = {name: column[row] for name, column in columns.items()}
        text, chosen = sentence_of(run, frame), frame["chosen"]
        ranks = frame["score"] * (1 if story.lowest_wins else -1)
        others = [arm for arm in np.flatnonzero(frame["role"]) if arm != chosen]
        if re.search("(so|has) the (low|high)est", text):
            assert ranks[chosen] < ranks[frame["second"]] == ranks[others].min()
        if "luck picks" in text:
            assert ranks[chosen] == ranks[others].min()
        if "is below log t" in text:
            assert frame["score"][chosen] < math.log(frame["step"])
        if "has reached log t" in text:
            assert ranks[others].min() >= math.log(frame["step"])
        if "exploit" in text or "explore" in text:
            assert ("exploit" in text) == (chosen == frame["leader"])


def test_an_infinite_index_is_put_down_to_a_leader_that_always_paid_only_where_it_did():
    run = trace(Problem([0.5, 0.95, 0.5]), horizon=200)
    columns = frames(RunView(run), range(3, 200))
    always_paid = columns["estimate"].max(axis=1, keepdims=True) == 1
    expected = always_paid & (columns["estimate"] < 1)
    assert expected.any() and not always_paid.all()
    assert ((columns["note"] == Note.LEADER_ALWAYS_PAID) == expected).all()


@pytest.mark.parametrize(
    ("algorithm", "is_kept_from_it"),
    [(name, True) for name in ("imed-ub", "imed", "kl-ucb", "osub", "ossb")]
    + [(formula("upper(log(t))", "highest", "all"), True)]
    + [(name, False) for name in ("ts", "ucb", "eps-greedy")]
    + [(formula("inf if N > 20 else N", among="all"), False)],
    ids=str,
)
def test_a_low_payoff_is_given_as_the_cause_only_where_it_is_one(algorithm, is_kept_from_it):
    problem = preset("prices")
    columns = frames(RunView(trace(problem, algorithm, 300)), range(7, 300))
    is_low = problem.payoffs < columns["estimate"].max(axis=1, keepdims=True)
    assert is_low.any()
    assert ((columns["note"] == Note.LOW_PAYOFF) == (is_low & is_kept_from_it)).all()
    if is_kept_from_it:
        assert not is_low[np.arange(len(is_low)), columns["chosen"]].any()


def test_with_payoffs_the_working_compares_chances():
    for algorithm in ("imed-ub", formula("N * kl(estimate, best)")):
        working = scene(RunView(trace(preset("prices"), algorithm, 9)))["story"]["working"]
        assert "({estimate}/{payoff}, {leader_estimate}/{payoff})" in working


def test_a_class_has_no_first_round_and_may_have_no_indices():
    class Last:
        def __init__(self, arms):
            self.arm = arms - 1

        def select_arm(self):
            return self.arm

        def update(self, arm, reward):
            pass

    run = trace(preset("paper"), Last, 20)
    assert "First round" not in sentence_of(run, frame_at(run, 0))
    frame = frame_at(run, 3)
    assert (frame["leader"], frame["chosen"], frame["case"]) == (8, 8, Case.EXPLOIT)
    assert not scene(RunView(run))["hasScores"]


def test_the_lower_bound_can_be_left_out():
    run_view = RunView(trace(preset("paper"), horizon=50), lower_bound=False)
    assert scene(run_view)["truth"]["bound"] is None and "target" not in frames(run_view, [50])


def test_manual_play_keeps_the_score_and_the_rivals():
    run = trace(Problem([0.0, 1.0, 0.0]), horizon=9)
    own = manual_play(run, [1, 0, 1, 1])
    columns = frames(RunView(own, run, manual_pulls=4), range(5))
    assert columns["won"].tolist() == [0, 1, 1, 2, 3]
    assert columns["rivalWon"].tolist() == [0, 0, 1, 1, 2]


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
    frame = frame_at(run, 250)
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
