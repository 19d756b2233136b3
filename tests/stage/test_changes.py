"""What the stage is told about changes of the means, windows, random hills and games."""

import json
import math
import struct
import subprocess
import sys
from dataclasses import replace

import numpy as np
import pytest

from bandits import Problem, preset, simulate, trace, windowed
from bandits.algorithms import ALGORITHMS
from bandits.engine.manual import manual_play
from bandits.player.frames import frames
from bandits.player.scene import scene
from bandits.player.view import RunView
from bandits.player.words import Lead, Note
from bandits.set_up import SetUp
from bandits.stage import answers, header, options
from bandits.stage.runs import spec_of

HILL, SLOPE = [0.2, 0.8, 0.4], [0.1, 0.3, 0.9]
PROBLEM = Problem(HILL)


def header_of(packed):
    return json.loads(packed[4 : 4 + struct.unpack_from("<I", packed)[0]])


def test_regret_is_against_the_best_of_the_moment_and_the_bound_ends_at_the_change():
    run_view = RunView(trace(PROBLEM, horizon=300, changes={123: SLOPE, 999: HILL}))
    truth, columns = scene(run_view)["truth"], frames(run_view, [122, 123, 300])
    before, after = columns["pulls"][1], columns["pulls"][2] - columns["pulls"][1]
    assert columns["regret"][2] == pytest.approx(before @ [0.6, 0, 0.4] + after @ [0.8, 0.6, 0])
    assert [(each["since"], each["best"]) for each in truth["changes"]] == [(123, [2]), (999, [1])]
    assert truth["range"] == [0.1, 0.9] and 123 in truth["regret"]["times"]
    assert truth["bound"]["times"][-1] == 123 and "ends at the first change" in truth["note"]
    assert np.isfinite(columns["target"]).any(axis=1).tolist() == [True, False, False]


def test_a_change_at_the_horizon_leaves_the_bound_whole():
    truth = scene(RunView(trace(PROBLEM, horizon=50, changes={50: SLOPE})))["truth"]
    assert truth["bound"]["times"][-1] == 50 and "change" not in truth["note"]


def test_an_environments_own_means_are_shown_in_place_of_the_problems():
    class Fixed:
        means = SLOPE

        def __init__(self, problem, rng):
            pass

        def pull(self, arm):
            return 1.0

    run_view = RunView(trace(Problem([0.8, 0.2, 0.6]), horizon=20, environment=Fixed))
    columns, truth = frames(run_view, [0, 20]), scene(run_view)["truth"]
    assert columns["means"].tolist() == [SLOPE] * 2 and columns["isBest"][0].tolist() == [0, 0, 1]
    assert (truth["bound"], truth["warning"], truth["range"]) == (None, "", [0.1, 0.9])


def test_with_the_truth_hidden_neither_later_means_nor_their_steps_are_sent():
    run = trace(PROBLEM, horizon=300, changes={271: [0.1, 0.314, 0.9]})
    assert not any(text in json.dumps(scene(RunView(run, truth=False))) for text in ("271", "314"))


@pytest.mark.parametrize("window", [1, 7, 40])
def test_a_window_shows_what_is_remembered_and_the_sentence_rests_on_that(window):
    run = trace(PROBLEM, windowed("imed-ub", window), 200, seed=window, changes={90: SLOPE})
    columns = frames(RunView(run), range(201))
    for step in range(3, 200):
        frame = {name: column[step] for name, column in columns.items()}
        recent = np.bincount(run.arms[max(step - window, 0) : step], minlength=3)
        remembered = np.maximum(recent, 1)
        assert frame["pulls"].tolist() == np.bincount(run.arms[:step]).tolist()
        assert frame["remembered"].tolist() == remembered.tolist()
        assert frame["base"] == pytest.approx(np.log(remembered))
        assert not (recent[frame["note"] == Note.FORGOTTEN]).any()
        assert frame["note"][recent == 0].all()
        level = remembered[frame["estimate"] == frame["estimate"].max()]
        fewest = (level == level.min()).sum()
        lead = Lead.RANDOM if fewest > 1 else Lead.FEWEST_PULLS if len(level) > 1 else Lead.CLEAR
        assert frame["lead"] == lead


@pytest.mark.parametrize("algorithm", sorted(ALGORITHMS.keys() - {"etc"}))
def test_under_a_window_every_step_has_words(algorithm):
    run_view = RunView(trace(preset("paper"), windowed(algorithm, 20), 150))
    choices = scene(run_view)["story"]["words"]["choices"]
    columns = frames(run_view, range(151))
    assert all(choices[r][c] for r, c in zip(columns["rule"], columns["case"], strict=True))


def test_a_preview_after_a_change_keeps_the_past_and_shows_the_whole_horizon():
    spec = spec_of(SetUp(PROBLEM, horizon=500, changes={100: HILL, 400: SLOPE}))
    asked = {"step": 200, "edits": [{"arm": 0, "value": 0.95, "at": 200}]}
    shown = header_of(answers.preview(spec, asked, seconds=math.inf))["scene"]
    assert (shown["horizon"], shown["truth"]["means"]) == (500, HILL)
    assert [each["means"] for each in shown["truth"]["changes"]] == [[0.95, 0.8, 0.4], SLOPE]


def test_a_run_on_a_random_hill_shows_that_hill_and_has_its_band_on_it():
    set_up = SetUp(preset("paper"), horizon=100, run=7, hills=True)
    batch = simulate(**set_up.arguments("imed-ub"), runs=8)
    run_view = spec_of(set_up).build()
    assert scene(run_view)["truth"]["means"] == batch.problem_of(7).means.tolist()
    assert frames(run_view, [100])["regret"][0] == pytest.approx(batch.regret[7, -1])
    band = simulate(**header.band_set_up(set_up).arguments("imed-ub"), runs=8)
    assert band.regret[7, -1] == batch.regret[7, -1] and not band.has_random_problems


def test_the_empirical_bounds_are_off_under_a_window():
    set_up = options.BOUNDS.into(SetUp(PROBLEM, horizon=20), True)
    assert spec_of(set_up).build().bounds
    assert not spec_of(set_up.with_window("imed-ub", 5)).build().bounds


def test_each_change_and_window_makes_another_run():
    plain = SetUp(PROBLEM)
    others = [replace(plain, changes={5: SLOPE}), replace(plain, changes={6: SLOPE})]
    others += [plain.with_window("imed-ub", 5), replace(plain, hills=True)]
    assert len({spec_of(set_up).token for set_up in (plain, *others)}) == 5


def test_a_pause_is_kept_in_the_set_up_and_comes_back_in_the_header():
    view = {"speed": "slow", "logTime": False, "predict": True, "hidden": ["code"]}
    set_up = options.with_move(SetUp(horizon=30), {"step": 40, "view": view})
    fields = header.header(spec_of(set_up), set_up, "name")
    assert (fields["view"], fields["seek"]) == (view, {"step": 30, "name": "name"})


def test_a_run_played_in_slices_is_the_one_that_the_stage_then_shows():
    spec = spec_of(options.RIVAL.into(SetUp(PROBLEM, horizon=3000, seed=91), "osub"))
    shares = list(spec.play())
    assert shares == sorted(shares) and shares[-1] == 1
    assert spec.build(answers.deadline(-1)).rival.arms.tolist() == (
        trace(PROBLEM, "osub", 3000, seed=91).arms.tolist()
    )


def test_by_hand_the_leader_is_the_best_estimate_then_the_fewest_pulls():
    run = trace(Problem([0.0, 1.0, 1.0]), horizon=9)
    columns = frames(RunView(manual_play(run, [0, 1, 1, 2]), manual_pulls=4), range(5))
    assert columns["leader"].tolist() == [-1, 0, 1, 1, 2]


def test_it_needs_nothing_that_a_browsers_python_lacks():
    modules = ", ".join(f"bandits.stage.{name}" for name in ("answers", "exports", "header"))
    lacking = {"streamlit", "starlette", "plotly", "pandas", "numba"}
    script = f"import sys, {modules}; print({lacking} & set(sys.modules))"
    assert subprocess.check_output([sys.executable, "-c", script]).strip() == b"set()"
