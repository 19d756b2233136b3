"""`unimodal-bandits check`."""

import io
import json

import pytest

from bandits.cli import main
from bandits.cli.source import quoted
from tests.files.samples import DATA, TOWN


@pytest.fixture
def check(capsys, monkeypatch):
    def run(*words, piped=b""):
        monkeypatch.setattr("sys.stdin", io.TextIOWrapper(io.BytesIO(piped)))
        return main(["check", *map(str, words)]), *capsys.readouterr()

    return run


def test_it_says_what_was_read(check):
    status, out, _ = check(DATA / "town.csv")
    assert status == 0
    assert "5 arms, 5 edges, Bernoulli rewards" in out
    assert "  tower   0.7   market, café" in out
    assert "Unimodal, with its peak at arm tower.\nc(ν) = 4.868875" in out


def test_json_has_the_promised_fields(check):
    facts = json.loads(check(DATA / "town.gml", "--json")[1])
    assert (facts["names"], facts["means"]) == (list(TOWN.names), TOWN.means.tolist())
    assert facts["edges"][-1] == ["tower", "café"]
    assert facts["unimodal"] is True
    assert facts["lower_bound_constant"] == pytest.approx(4.868875, abs=1e-6)


def test_a_preset_in_another_family(check):
    facts = json.loads(check("paper", "--family", "gaussian", "--variance", 0.25, "--json")[1])
    assert facts["lower_bound_constant"] == pytest.approx(2 * (2 * 0.25 / 0.05))  # 2σ² / gap, twice


def test_a_problem_that_is_not_unimodal_is_no_error(check):
    status, out, _ = check("-", "--json", piped=b"0.5 0.1 0.7")
    facts = json.loads(out)
    assert (status, facts["unimodal"], facts["lower_bound_constant"]) == (0, False, None)
    assert "Not unimodal" in check("trap")[1]


def test_a_pair_of_any_names(check):
    nodes = (DATA / "town-nodes.csv").read_bytes()
    assert "c(ν) = 4.868875" in check("-", "--edges", DATA / "town-edges.csv", piped=nodes)[1]


@pytest.mark.parametrize(
    ("words", "piped", "message"),
    [
        (["-"], b"arm;mean\na;1,234", "--decimal comma (it is 1.234)"),
        (["-"], b"a b\nb c", "--peak a"),
        (["-"], b"arm,first try,cost\na,1,2\nb,3,4", '--means "first try"'),
        (["-"], b"arm,$(ls),cost\na,1,2\nb,3,4", "--means '$(ls)'"),
        (["-"], b"arm,mean\na,\x1b[2J", "Row 2"),
        (["-", "--family", "bernoulli"], b"0.5 2", "Item 2 has the mean 2"),
        (["paper", "--family", "cauchy"], b"", "Unknown family “cauchy”"),
        (["papre"], b"", "Did you mean paper?"),
        ([DATA], b"", "cannot be opened"),
    ],
)
def test_bad_input_is_one_message_and_status_2(check, words, piped, message):
    status, out, error = check(*words, piped=piped)
    assert (status, out) == (2, "")
    assert message in error
    assert error.removesuffix("\n").isprintable()


def test_payoffs_and_observations_are_shown(check):
    shop = b"price,visitors,sales\n$2,100,90\n$4,2000,1500\n$6,100,40"
    out = check("-", piped=shop)[1]
    assert "3 arms, 2 edges, with payoffs in $." in out
    assert "  arm  payoff  chance  mean  observations  neighbours" in out
    assert "  $4   4       0.75    3     2,000         $2, $6" in out
    facts = json.loads(check("-", "--json", piped=shop)[1])
    assert (facts["payoffs"], facts["chances"]) == ([2, 4, 6], [0.9, 0.75, 0.4])
    assert (facts["unit"], facts["observations"]) == ("$", [100, 2000, 100])
    assert "c(ν) = 327.25; without the graph it would be 830.3184." in check("wifi-rates")[1]


def test_estimates_that_are_not_unimodal_point_to_the_repair(check):
    assert "Draw page" in check("-", piped=b"arm,n,wins\na,9,5\nb,9,1\nc,9,7")[1]


@pytest.mark.parametrize(
    ("text", "windows", "unix"),
    [
        ("cost", "cost", "cost"),
        ("Mean (%)", '"Mean (%)"', '"Mean (%)"'),
        ("Price ($)", '"Price ($)"', "'Price ($)'"),
        ('5" disk', '"5"" disk"', """'5" disk'"""),
    ],
)
def test_a_hint_is_quoted_for_the_users_shell(monkeypatch, text, windows, unix):
    for platform, expected in (("win32", windows), ("linux", unix)):
        monkeypatch.setattr("sys.platform", platform)
        assert quoted(text) == expected
