"""Changes, windows and random hills, by flags and from links, and the figure."""

import json
import re

import pytest

from bandits import preset, random_hill, simulate, windowed
from bandits.cli import main
from bandits.files.links import write_link
from bandits.set_up import FormulaSpec, SetUp

PAPER = preset("paper")
LATER = (0.5, *PAPER.means[1:].tolist())
CHANGE = f"--change 40:{','.join(map(str, LATER))}"
SET_UP = SetUp(
    algorithm="osub",
    horizon=120,
    seed=3,
    run=2,
    changes={40: LATER},
    windows={"osub": 30},
    settings={"osub-2": {"c": 3}},
    copies=("osub-2",),
    formulas={"f1": FormulaSpec("N")},
    controls={"algorithms": "f1,osub,osub-2", "baseline": "osub-2", "runs": "3"},
)
QUERY = write_link(SET_UP).query


@pytest.fixture
def said(capsys):
    def call(words, status=0):
        assert main(words.split()) == status
        return "".join(capsys.readouterr())

    return call


def finals(batch):
    return batch.regret[:, -1].tolist()


def test_flags_give_the_runs_of_simulate(said):
    size = "--horizon 120 --runs 3 --algorithm ts:window=30 --formula window*N:window=2 --window 9"
    facts = json.loads(said(f"run paper {CHANGE} {size} --json"))
    ts, mine = facts["results"]
    wanted = simulate(PAPER, windowed("ts", 30), 120, 3, changes={40: LATER})
    assert ts["final_regrets"] == finals(wanted)
    assert (ts["window"], mine["window"], mine["settings"]) == (30, 9, {"window": 2})
    assert facts["changes"] == {"40": list(LATER)} and facts["lower_bound_constant"] is None
    hills = json.loads(said("run paper --hills --horizon 50 --runs 3 --json"))
    wanted = simulate(lambda rng: random_hill(PAPER, rng), "imed-ub", 50, 3)
    assert hills["random_hills"] and hills["results"][0]["final_regrets"] == finals(wanted)


def test_the_table_names_no_bound_that_does_not_hold(said):
    size = "--horizon 50 --runs 2"
    moved = said(f"run paper --change 20:peak --change 50:peak {size}")
    assert re.search(r"after 20 pulls \(best arm [12789]\)", moved) and "does nothing" in moved
    assert "log T =" not in moved + said(f"run paper --hills {size}")


def test_a_link_runs_what_its_page_shows_unless_a_flag_differs(said):
    facts = json.loads(said(f"run http://localhost/compare?{QUERY} --json"))
    assert [row["final_regrets"] for row in facts["results"]] == [
        finals(simulate(**SET_UP.arguments(key), runs=3)) for key in ("osub-2", "osub", "f1")
    ]
    live = json.loads(said(f"run http://localhost/?{QUERY} --runs 1 --seed 0 --json"))
    assert [row["window"] for row in live["results"]] == [30] and live["seed"] == 0
    assert "first means" in said(f"check {QUERY}")


def test_export_takes_the_same_from_flags_and_from_a_link(said, tmp_path):
    flags = f"paper {CHANGE} --algorithm osub:window=30 --horizon 120 --seed 3 --run 2"
    for name, words in (("flags", flags), ("link", QUERY), ("plain", flags.replace(CHANGE, ""))):
        said(f"export {words} --to {tmp_path / name}.html")
    flags, link, plain = ((tmp_path / f"{n}.html").read_bytes() for n in ("flags", "link", "plain"))
    assert flags == link != plain


def test_the_figure_is_one_file_that_tells_two_settings_apart(said, tmp_path):
    both = "--algorithm osub --algorithm osub:c=3"
    said(f"run paper {both} --horizon 50 --runs 2 --plot {tmp_path}/a.html")
    page = (tmp_path / "a.html").read_text(encoding="utf-8")
    assert (
        "OSUB (c = 0)" in page
        and "OSUB (c = 3)" in page
        and not re.search("<script[^>]*src", page[:2000])
    )


@pytest.mark.parametrize(
    ("words", "message"),
    [
        ("run paper --change 5", "A change is written"),
        ("run paper --change 0:peak", "step of a change"),
        ("run paper --change 5:0.1,0.2", "9"),
        ("run paper --change 5:peak --change 5:peak", "two changes"),
        ("run paper --change 5:peak --hills", "no changes"),
        ("run paper --change 5:peak --leap", "never move"),
        ("run prices --hills", "payoffs"),
        ("run paper --algorithm etc --window 5", "never commit"),
        ("run paper --algorithm ts:window=0.5", "The window must be"),
        (f"run {QUERY} --family gaussian", "takes no --family"),
        (f"run {QUERY[:-20]}", "damaged"),
        ("run http://localhost/data.csv", "nothing is downloaded"),
        ("run v=2&problem=paper&algorithm=py:Mine", "Give --policies"),
        ("export paper --to a.html --algorithm ts --algorithm ucb", "one algorithm"),
        ("--policies a.py --policies b.py", "only once"),
    ],
    ids=lambda text: text[:30],
)
def test_bad_input_is_one_line(said, words, message):
    text = said(words, status=2)
    assert message in text and text.count("\n") == 1
