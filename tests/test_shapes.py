"""The generator and the presets."""

from pathlib import Path

import networkx as nx
import pytest

from bandits import generate, preset
from bandits.presets import PRESETS
from bandits.shapes import SHAPES


@pytest.mark.parametrize("shape", SHAPES)
@pytest.mark.parametrize("size", [1, 2, 3, 5, 10, 37])
def test_every_peak_and_steepness_gives_a_unimodal_problem(shape, size):
    assert generate(shape, size).is_unimodal
    for peak in range(size):
        for steepness in (0.25, 1, 4):
            problem = generate(shape, size, peak, steepness)
            assert (problem.is_unimodal, problem.best_arm) == (True, peak)


@pytest.mark.parametrize(
    ("shape", "size"), [("path", 8), ("path", 9), ("grid", 12), ("grid", 49), ("grid", 100)]
)
def test_the_default_peak_is_at_the_centre_of_the_graph(shape, size):
    problem = generate(shape, size)
    assert problem.best_arm in nx.center(nx.Graph(problem.edges))


def test_only_the_trap_is_not_unimodal():
    assert [name for name in PRESETS if not preset(name).is_unimodal] == ["trap"]


def test_the_docs_list_every_preset():
    text = (Path(__file__).parents[1] / "docs" / "drawing.md").read_text(encoding="utf-8")
    assert [name for name in PRESETS if f"| `{name}` |" not in text] == []
