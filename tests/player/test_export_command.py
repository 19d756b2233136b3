"""`unimodal-bandits export`. The browser tests play its files."""

import json
import re

import pytest

from bandits import cli


@pytest.mark.parametrize("family", ["bernoulli", "gaussian", "exponential", "poisson"])
def test_the_papers_problem_is_under_a_megabyte(tmp_path, family):
    assert cli.main(["export", "paper", "--family", family, "--to", str(tmp_path / "a.html")]) == 0
    assert (tmp_path / "a.html").stat().st_size < 1_000_000


def record_of(tmp_path, *words):
    file = tmp_path / "a.html"
    assert cli.main(["export", "paper", "--to", str(file), "--horizon", "40", *words]) == 0
    return json.loads(re.search('id="record">(.*?)</script>', file.read_text(encoding="utf-8"))[1])


def test_it_takes_settings_a_formula_or_a_class(tmp_path):
    assert record_of(tmp_path, "--algorithm", "osub:c=3")["settings"] == {"c": 3}
    record = record_of(tmp_path, "--formula", "a * draw:a=2:pick=highest")
    assert record["settings"] == {"a": 2}
    assert record["python"].startswith('bandits.formula("a * draw", pick="highest"')
    (tmp_path / "mine.py").write_text(
        "class First:\n"
        "    def __init__(self, arms): pass\n"
        "    def select_arm(self): return 0\n"
        "    def update(self, arm, reward): pass\n"
    )
    assert record_of(tmp_path, "--policies", str(tmp_path / "mine.py"))["algorithm"] == "py:First"


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        (["--to", "a.pdf"], "must end in .html"),
        (["--to", "nowhere/a.html"], "Cannot write"),
        (["--to", "a.html", "--horizon", "2e6"], "--horizon"),
        (["--to", "a.html", "--algorithm", "ucb9"], "ucb9"),
        (["--to", "a.html", "--formula", "log(T)"], "horizon"),
        (["--to", "a.html", "--formula", "sqrt(50 - t)"], "At step 51"),
        (["--to", "a.html", "--policies", "absent.py"], "absent.py"),
        ([], "--to"),
    ],
)
def test_bad_input_is_one_message(tmp_path, monkeypatch, capsys, words, cause):
    monkeypatch.chdir(tmp_path)
    assert cli.main(["export", "paper", *words]) == 2
    message = capsys.readouterr().err
    assert cause in message and message.count("\n") == 1
    assert not list(tmp_path.iterdir())
