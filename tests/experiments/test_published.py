import json
import math
from dataclasses import replace

import pytest
from scipy import stats

from bandits import InputError, preset, simulate
from bandits.cli import main
from bandits.experiments import PUBLISHED, reproduce
from bandits.experiments.published import ComparedFigure


def test_combes_and_proutiere_gives_the_known_figures_and_says_where_they_differ():
    result = reproduce("combes-2014")
    table = result.table()
    assert table["published"].tolist() == [5.8, 5.9, 6, 18.8, 21.4, 23]
    assert table["ours"] == pytest.approx([5.0, 6.9, 7.7, 15.0, 21.1, 23.0], rel=0.03)
    osub = simulate(preset("line-17"), "osub", 1000, 50, settings={"c": 3}).regret[:, -1]
    margin = stats.t.ppf(0.975, 49) * stats.sem(osub / math.log(1000))
    assert table["margin_95"][0] == pytest.approx(margin)
    assert table["verdict"][3] == f"Differs: ours is {1 - table['ours'][3] / 18.8:.0%} lower"
    assert table["verdict"][5].startswith("Agrees")
    assert result.conclusion.endswith("KL-UCB at T = 1,000.")


@pytest.mark.slow
def test_trinh_and_others_gives_the_known_figures():
    result = reproduce("trinh-2020")
    assert result.table()["published"].tolist() == [75, 158, 303]
    assert result.table()["ours"] == pytest.approx([73, 155, 300], rel=0.05)
    assert result.conclusion.startswith("Ours match all 3")


@pytest.mark.parametrize(
    ("ours", "verdict"),
    [(109, "Agrees"), (91, "Agrees"), (114, "Close"), (115, "Differs: ours is 15% higher")],
)
def test_a_verdict_allows_for_the_noise_of_both_experiments(ours, verdict):
    assert ComparedFigure(None, 1, 100, ours, 10).verdict.startswith(verdict)


def test_the_command_prints_both_figures_the_citation_and_the_differences(capsys):
    assert main(["reproduce", "combes-2014"]) == 0
    out = capsys.readouterr().out
    row = next(line for line in out.splitlines() if line.startswith("KL-UCB (c = 3)")).split()
    assert row[4:6] == ["1,000", "18.8"] and float(row[6]) == pytest.approx(15.0, rel=0.03)
    assert all(words in " ".join(out.split()) for words in ("ICML 2014", "no first round"))


def test_the_paper_has_no_figures_and_so_no_verdicts(capsys, monkeypatch):
    monkeypatch.setitem(PUBLISHED, "paper", replace(PUBLISHED["paper"], horizon=50, runs=3))
    assert main(["reproduce", "paper", "--json", "--seed", "4"]) == 0
    said = json.loads(capsys.readouterr().out, parse_constant=pytest.fail)
    assert [(row["published"], row["verdict"]) for row in said["results"]] == [(None, "")] * 9
    assert (
        said["results"][0]["ours"]
        == simulate(preset("paper"), "imed-ub", 50, 3, 4).regret[:, -1].mean()
    )


def test_an_unknown_experiment_lists_the_known():
    with pytest.raises(InputError, match="paper, combes-2014, trinh-2020"):
        reproduce("combes")
