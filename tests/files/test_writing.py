"""What is saved comes back the same, here and in other tools."""

import csv
import io
import json

import networkx as nx
import pytest
from hypothesis import example, given

from bandits import InputError, Problem, files, preset
from bandits.files.writing import WRITERS
from bandits.presets import PRESETS
from tests.files.samples import AWKWARD, DATA, TOWN, read
from tests.files.strategies import problems, seeded

NAMED = Problem([0.1 * (arm + 1) for arm in range(len(AWKWARD))], names=AWKWARD, name="=cmd")


@seeded(200)
@given(problems())
@example(NAMED)
@example(Problem([0.1, 0.2, 0.3], [(0, 1)], names=["a", "b", "Total"]))
def test_any_problem_comes_back_the_same(problem):
    for ending, write in WRITERS.items():
        assert read(write(problem).encode(), f"saved.{ending}").problem == problem, ending


@pytest.mark.parametrize("ending", WRITERS)
def test_save_and_load(tmp_path, ending):
    for name in PRESETS:
        preset(name).save(path := tmp_path / f"北京.{ending}")
        assert Problem.load(path) == preset(name)


def test_networkx_opens_our_files():
    graph = nx.node_link_graph(json.loads(files.json_text(NAMED)), edges="edges")
    assert Problem.from_graph(graph) == NAMED
    assert Problem.from_graph(nx.parse_graphml(files.graphml_text(NAMED))) == NAMED


def test_no_cell_of_a_csv_starts_a_formula():
    problem = Problem([0.1] * 4, names=["=1+1", "+1", "-a", "@b"], name="=cmd")
    cells = [cell for row in csv.reader(io.StringIO(files.csv_text(problem))) for cell in row]
    assert "'=1+1" in cells
    assert not [cell for cell in cells if cell.startswith(("=", "+", "-", "@"))]


def test_an_apostrophe_that_guards_nothing_stays():
    assert read("arm,mean\n's-Hertogenbosch,0.1").problem.names == ("'s-Hertogenbosch",)


def test_our_json_is_the_documented_one():
    assert json.loads(files.json_text(preset("paper"))) == json.loads(
        (DATA / "paper.json").read_bytes()
    )


@pytest.mark.parametrize(
    ("ending", "old", "new"),
    [("json", '"format": 1', '"format": 3'), ("graphml", '"format">1<', '"format">3<')],
)
def test_a_later_version_is_refused(ending, old, new):
    with pytest.raises(InputError, match="format version 3, from a later release"):
        read(WRITERS[ending](TOWN).replace(old, new))


def test_a_path_that_cannot_be_used_is_named(tmp_path):
    with pytest.raises(InputError, match=r"\.json, \.graphml or \.csv, not “\.xls”"):
        TOWN.save(tmp_path / "town.xls")
    with pytest.raises(InputError, match="cannot be written"):
        TOWN.save(tmp_path / "nowhere" / "town.json")
    with pytest.raises(InputError, match="cannot be opened"):
        Problem.load(tmp_path)
