"""`run` with several files, a folder, a time limit, or a CSV file."""

import csv
import json

import pytest

from bandits import preset, simulate
from bandits.cli import main, marking

PAPER = preset("paper")


def pulling(choice, before="", name="Policy"):
    methods = f"    def select_arm(self):\n        {choice}\n    def update(self, a, r): pass\n"
    return f"{before}\nclass {name}:\n{methods}"


def written(folder, files):
    for name, text in files.items():
        (folder / name).parent.mkdir(exist_ok=True, parents=True)
        (folder / name).write_text(text, encoding="utf-8")


def run(words, status=0):
    assert main(["run", "paper", "--horizon", "100", "--runs", "2", *words.split()]) == status


def table(name):
    with open(name, encoding="utf-8-sig", newline="") as stream:
        return {row["label"]: row for row in csv.DictReader(stream)}


@pytest.fixture(autouse=True)
def in_a_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.mark.slow
def test_each_file_gets_its_own_row_whatever_the_others_do(tmp_path, capfd):
    meddling = "import builtins, math; math.pi = 0; builtins.SHARED = 1; print('noise')"
    looking = (
        "return 4 * (math.pi > 3 and not hasattr(builtins, 'SHARED') and colorsys.ONE_THIRD > 0)"
    )
    files = {
        "=1+1.py": pulling("return 0", meddling),
        "colorsys.py": "def f(:",
        "crash.py": pulling("os._exit(3)", "import os"),
        "endless.py": pulling("while True: pass"),
        "numbers.py": pulling("return 0", "import numpy; numpy.bincount = None"),
        "notes.txt": "",
        "two.py": pulling("return 0", name="A") + pulling("return [][0]", name="B"),
        "北京.py": pulling(looking, "import builtins, colorsys, math"),
    }
    written(tmp_path / "class", files)
    run("--policies class --timeout 2 --csv marks.csv")
    out, err = capfd.readouterr()
    rows = table("marks.csv")
    assert [(label, row["rank"]) for label, row in rows.items() if not row["error"]] == [
        ("北京.py", "1"),
        ("IMED-UB", ""),
        ("'=1+1.py", "2"),
        ("two.py: A", "2"),
    ]
    ours = simulate(PAPER, "imed-ub", 100, 2).regret[:, -1].mean()
    assert float(rows["two.py: A"]["mean_regret"]) == pytest.approx(100 * PAPER.gaps[0])
    assert float(rows["北京.py"]["difference"]) == pytest.approx(-ours)
    for label, message in {
        "colorsys.py": "colorsys.py, line 1, “def f(:”. SyntaxError",
        "crash.py": "exit status 3. Its class is in crash.py, line 2",
        "endless.py": "time limit of 2 s. Its class is in endless.py, line 2",
        "numbers.py": "numbers.py failed: TypeError",
        "two.py: B": "two.py, line 9, “return [][0]”. IndexError",
    }.items():
        assert message in rows[label]["error"] and message in out
        assert rows[label]["mean_regret"] == ""
    assert "notes.txt" in err and "noise" not in out + err


@pytest.mark.slow
def test_ctrl_c_keeps_the_marks_and_says_which_are_missing(tmp_path, monkeypatch):
    written(tmp_path / "class", {"a.py": pulling("return 4"), "b.py": pulling("while 1: pass")})
    wait = marking.wait

    def interrupted(futures, timeout):
        wait(futures[:1])
        raise KeyboardInterrupt

    monkeypatch.setattr(marking, "wait", interrupted)
    monkeypatch.setattr("signal.signal", lambda *_: None)
    run("--policies class --csv marks.csv", status=130)
    rows = table("marks.csv")
    assert rows["a.py"]["mean_regret"] == "0.0" and "unfinished" in rows["b.py"]["error"]


@pytest.mark.slow
def test_repeated_files_all_run_and_a_time_limit_costs_one_row(tmp_path, capsys):
    endless = pulling("while True: pass", name="Endless")
    written(tmp_path, {"a/p.py": pulling("return 4") + endless, "b/p.py": pulling("return 0")})
    run("--policies a/p.py --policies b/p.py --policies a/p.py --timeout 2 --workers 1 --json")
    rows = {row["label"]: row for row in json.loads(capsys.readouterr().out)["results"]}
    assert [label.replace("\\", "/") for label in rows] == [
        *("IMED-UB", "a/p.py: Policy", "Endless", "b/p.py: Policy")
    ]
    assert [row["rank"] for row in rows.values()] == [2, 1, None, 3]
    assert "timed out" in rows["Endless"]["error"]


def test_any_run_has_a_csv_in_which_namesakes_are_told_apart():
    run("--algorithm osub --algorithm osub:c=3 --formula N:name=@a --formula t:name=@a --csv t.csv")
    rows = table("t.csv")
    assert list(rows) == ["OSUB (c = 0)", "OSUB (c = 3)", "'@a", "'@a 2"]
    wanted = simulate(PAPER, "osub", 100, 2, settings={"c": 3}).regret[:, -1].mean()
    assert float(rows["OSUB (c = 3)"]["mean_regret"]) == wanted


@pytest.mark.parametrize(
    ("words", "message"),
    [
        ("--policies empty", "no .py file"),
        ("--policies full", "501 files to run. The limit is 500"),
        ("--timeout 0", "above 0"),
        ("--timeout nan", "finite"),
        ("--csv nowhere/a.csv", "no folder"),
        ("--csv empty", "is a folder"),
        ("--csv a.csv --csv b.csv", "only once"),
        ("--policies full/1.py --csv full/1.py", "not be written over"),
        ("--plot a.txt", ".html"),
    ],
)
def test_bad_input_is_refused_before_any_work(tmp_path, capsys, words, message):
    (tmp_path / "empty").mkdir()
    written(tmp_path / "full", {f"{number}.py": "" for number in range(501 * ("full" in words))})
    run(f"{words} --horizon 1e10", status=2)
    out, err = capsys.readouterr()
    assert not out and message in err and err.count("\n") == 1
