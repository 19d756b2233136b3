import io
import json
import os
import re
import signal
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest
from scipy import stats

from bandits import preset, simulate
from bandits.cli import main, progress
from tests.experiments.policies import FAULTY, ROUND_ROBIN

PAPER = preset("paper")


@pytest.fixture
def run(capsys):
    def call(words, status=0):
        assert main(["run", *words.split()]) == status
        return capsys.readouterr()

    return call


def strict_json(text):
    return json.loads(text, parse_constant=pytest.fail)


@pytest.mark.slow
def test_json_holds_the_numbers_of_simulate(run):
    out, err = run(
        "paper --algorithm uts --algorithm OSUB:c=3 --horizon 2e3 --runs 40 --seed 7 --json"
    )
    facts = strict_json(out)
    uts = simulate(PAPER, "uts", 2000, 40, 7)
    osub = simulate(PAPER, "osub", 2000, 40, 7, settings={"c": 3})
    assert not err and facts["times"] == uts.times.tolist()
    assert (facts["horizon"], facts["runs"], facts["seed"], facts["leapt"]) == (2000, 40, 7, False)
    assert [(r["algorithm"], r["settings"]) for r in facts["results"]] == [
        ("uts", {"period": 3}),
        ("osub", {"c": 3}),
    ]
    result, final = facts["results"][1], osub.regret[:, -1]
    assert result["final_regrets"] == final.tolist()
    assert result["mean_regret"] == pytest.approx(result["mean_curve"][-1])
    assert result["mean_regret"] == pytest.approx(np.dot(result["mean_pulls"], PAPER.gaps))
    assert result["margin_95"] == pytest.approx(stats.t.ppf(0.975, 39) * stats.sem(final))
    assert [result[name] for name in ("quantile_10", "median_regret", "quantile_90")] == (
        pytest.approx(np.quantile(final, [0.1, 0.5, 0.9]))
    )
    assert final[result["worst_run"]] == final.max()
    assert result["difference"] == pytest.approx(np.mean(final - uts.regret[:, -1]))


def test_the_table_gives_regret_settings_verdicts_and_bounds(run):
    out, err = run("paper --algorithm imed-ub --algorithm osub:c=3 --algorithm imed --runs 200")
    final = simulate(PAPER, runs=200).regret[:, -1]
    row = next(line for line in out.splitlines() if line.startswith("IMED-UB")).split()
    assert (row[1], row[4]) == (f"{final.mean():.1f}", f"{np.median(final):.1f}")
    assert "OSUB (c = 3)" in out and out.count("Worse on average") == 2
    assert "c(ν) log T = 131.5" in out and "257.1 (Lai–Robbins)" in out
    assert not err and max(map(len, out.splitlines())) <= 80


def test_one_run_of_a_problem_with_no_bound(run):
    assert "not unimodal" in run("trap --runs 1 --horizon 100").out
    facts = strict_json(run("trap --runs 1 --horizon 100 --json").out)
    assert facts["lower_bound_constant"] is None and facts["results"][0]["margin_95"] is None


def test_leaping_runs_say_so(run):
    out = run("paper --leap --horizon 1e12 --runs 3").out
    assert "1,000,000,000,000 pulls, over 3 leaping runs" in out and "cannot be replayed" in out


def test_a_seed_keeps_all_its_digits(run):
    out = run(f"paper --seed {2**63 - 1} --runs 1 --horizon 9 --json").out
    assert strict_json(out)["seed"] == 2**63 - 1


def test_a_formula_runs_in_the_order_typed_with_its_sliders_and_options(run):
    words = "--formula N*kl(estimate,best)+w*log(N):among=all:name=Mine --algorithm imed"
    words += " --formula estimate+sqrt(a*log(t)/N):a=0.5:pick=highest:among=all"
    mine, imed, ucb = strict_json(run(f"paper {words} --horizon 500 --runs 4 --json").out)[
        "results"
    ]
    assert mine["final_regrets"] == imed["final_regrets"] and mine["settings"] == {"w": 1}
    wanted = simulate(PAPER, "ucb", 500, 4, settings={"alpha": 0.5})
    assert ucb["final_regrets"] == wanted.regret[:, -1].tolist()
    assert "Mine pulls the lowest N*kl" in run(f"paper {words} --horizon 9 --runs 1").out


@pytest.mark.slow
def test_a_policy_files_classes_race_imed_ub_and_a_fault_names_its_line(run, tmp_path):
    (path := tmp_path / "mine.py").write_text(ROUND_ROBIN)
    ours, theirs = strict_json(run(f"paper --policies {path} --horizon 90 --runs 2 --json").out)[
        "results"
    ]
    assert ours["algorithm"] == "imed-ub" and theirs["mean_pulls"] == [10] * 9
    path.write_text(FAULTY)
    err = run(f"paper --policies {path} --algorithm Broken --runs 1", status=2).err
    assert "mine.py" in err and "line 15" in err and "Traceback" not in err


def test_regret_with_payoffs_has_its_unit(run):
    out = run("wifi-rates --horizon 100 --runs 2").out
    assert "Regret in Mbit/s after" in out and "c(ν) = 327.25" in out


ENDLESS = "--horizon 1e10 --runs 1000"


@pytest.mark.parametrize(
    ("words", "message"),
    [
        (f"--algorithm ts --algorithm exp3 {ENDLESS}", "Unknown algorithm “exp3”"),
        (f"--algorithm ts --algorithm osub:c=-1 {ENDLESS}", "c must be from 0 to 10"),
        (f"--algorithm imed --algorithm uts --leap {ENDLESS}", "UTS cannot leap"),
        (f"--algorithm ts --formula log(N {ENDLESS}", "“log(N”, at character 4"),
        ("--formula w*N:v=2", "no setting “v”"),
        ("--formula N:pick=best", "lowest"),
        ("--formula N --leap", "cannot leap"),
        ("--algorithm log(N)", "use --formula"),
        ("--algorithm py:Mine", "Give --policies"),
        ("--policies nowhere.py", "nowhere.py"),
        ("--algorithm osub:3", "name=number"),
        ("--algorithm imed-ub:c=3", "no setting “c”"),
        ("--horizon 1e11", "Lower the horizon, or leap"),
        ("--horizon 1e10 --runs 2000", "Lower the runs to 1,000"),
        ("--horizon 0", "horizon must be a whole number from 1"),
        ("--horizon 2.5", "--horizon: “2.5” is not a whole number"),
        ("--horizon 1e999999999", "is not a whole number"),
        ("--runs nan", "is not a whole number"),
        ("--runs inf", "is not a whole number"),
        ("--runs many", "is not a whole number"),
        ("--seed -1", "seed must be"),
        ("--workers 0", "workers must be"),
    ],
)
def test_bad_input_is_one_line_before_any_work(run, words, message):
    out, err = run(f"paper {words}", status=2)
    assert not out and message in err and err.count("\n") == 1


class Terminal(io.StringIO):
    def isatty(self):
        return True


def test_the_bar_shows_the_share_and_the_wait_and_then_clears_itself(monkeypatch):
    now = [100]
    monkeypatch.setattr(sys, "stderr", terminal := Terminal())
    monkeypatch.setattr("tqdm.std.time", lambda: now[0])
    with progress.progress_bar("UTS") as report:
        for now[0], share in ((160, 0.0), (190, 0.25)):  # a minute of compiling does not count
            report(share)
    *_, last, blank, end = terminal.getvalue().split("\r")
    assert last.startswith("UTS   25% |") and last.endswith("| 01:30 to go")
    assert (blank, end) == (" " * len(last), "")


@pytest.mark.slow
@pytest.mark.skipif(not hasattr(os, "openpty"), reason="needs a pseudo-terminal")
def test_ctrl_c_stops_cleanly_and_keeps_what_is_done():
    words = "run line-129 --algorithm imed-ub --algorithm ts --horizon 1e8 --runs 2"
    import termios

    ours, theirs = os.openpty()
    termios.tcsetwinsize(theirs, (24, 80))
    with subprocess.Popen(
        [sys.executable, "-m", "bandits", *words.split()],
        cwd=Path(__file__).parents[2],
        stdout=subprocess.PIPE,
        stderr=theirs,
        # As in a terminal; a test run in the background would pass on "ignore".
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    ) as process:
        os.close(theirs)
        try:
            shown = b""
            while not re.search(rb"\(2 of 2\).*\d to go", shown):
                shown += os.read(ours, 4096)
            process.send_signal(signal.SIGINT)
            out = process.communicate(timeout=60)[0].decode()
            shown += os.read(ours, 65_536)
        finally:
            process.kill()
            os.close(ours)
    assert process.returncode == 130 and shown.endswith(b"Stopped.\r\n")
    assert b"Traceback" not in shown
    assert "IMED-UB" in out and "Thompson" not in out
