"""`unimodal-bandits export`. The browser tests play its files."""

import pytest

from bandits import cli


@pytest.mark.parametrize("family", ["bernoulli", "gaussian", "exponential", "poisson"])
def test_the_papers_problem_is_under_a_megabyte(tmp_path, family):
    assert cli.main(["export", "paper", "--family", family, "--to", str(tmp_path / "a.html")]) == 0
    assert (tmp_path / "a.html").stat().st_size < 1_000_000


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        (["--to", "a.pdf"], "must end in .html"),
        (["--to", "nowhere/a.html"], "Cannot write"),
        (["--to", "a.html", "--horizon", "2e6"], "--horizon"),
        (["--to", "a.html", "--algorithm", "ucb9"], "ucb9"),
        ([], "--to"),
    ],
)
def test_bad_input_is_one_message(tmp_path, monkeypatch, capsys, words, cause):
    monkeypatch.chdir(tmp_path)
    assert cli.main(["export", "paper", *words]) == 2
    message = capsys.readouterr().err
    assert cause in message and message.count("\n") == 1
    assert not list(tmp_path.iterdir())
