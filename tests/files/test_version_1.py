"""Files and links of version 1 must open for ever. Never change these fixtures or their values."""

import pytest

from bandits import Problem
from bandits.files.links import read_link
from bandits.presets import PRESETS
from bandits.set_up import SetUp
from tests.files.samples import DATA

FIXTURES = DATA / "version-1"
LINKS = dict(line.split() for line in (FIXTURES / "links.txt").read_text().splitlines())
SAVED_PRESETS = sorted(DATA.glob("version-*/presets/*.csv"))
HILL = Problem(
    [-1.5, 0.25, 2.0, 1 / 3],
    [(0, 1), (1, 2), (1, 3), (2, 3)],
    "gaussian",
    0.5,
    ["=1+1", "a, b", "北京", "<b>x</b>"],
    [(0, 0), (1, 0.5), (2, 1), (1.5, -1)],
    "a hill",
)


@pytest.mark.parametrize("ending", ["json", "graphml", "csv"])
def test_a_file(ending):
    assert Problem.load(FIXTURES / f"hill.{ending}") == HILL


def test_a_link_with_a_drawn_problem():
    assert read_link(LINKS["drawn"]) == SetUp(
        HILL, "osub", {"osub": {"c": 1.5}}, 5000, 7, 3, 120, {"rival": "imed", "runs": "50"}
    )


def test_a_link_with_a_changed_preset():
    means = [0.05, 0.1, 0.15, 0.2, 0.4, 0.2, 0.15, 0.1, 0.05]
    problem = Problem(means, family="gaussian", variance=0.25, name="paper")
    assert read_link(LINKS["changed"]) == SetUp(problem, "imed-ub", {}, 10_000, 0, 0, 0, {})


@pytest.mark.parametrize("saved", SAVED_PRESETS, ids=lambda p: p.stem)
def test_a_preset_that_links_name_never_changes(saved):
    now, then = read_link(f"v=1&problem={saved.stem}").problem, Problem.load(saved)
    assert now.means.tolist() == pytest.approx(then.means.tolist(), abs=1e-12)
    assert (now.names, now.edges, now.family) == (then.names, then.edges, then.family)


def test_every_preset_is_pinned():
    assert {path.stem for path in SAVED_PRESETS} == set(PRESETS)
