"""Graph files, from NetworkX and from other tools."""

import json

import networkx as nx
import pytest

from bandits import InputError, Problem, files
from tests.files.samples import DATA, DOSES, TOWN, read


def text_of(name):
    return (DATA / name).read_text("utf-8")


@pytest.mark.parametrize("name", sorted(path.name for path in DATA.glob("town*")))
def test_every_town_is_the_same_problem(name):
    problem = Problem.load(DATA / name)
    assert problem == TOWN
    assert problem.lower_bound_constant == pytest.approx(4.868875, abs=1e-6)


@pytest.mark.parametrize("name", sorted(path.name for path in DATA.glob("doses*")))
def test_a_table_with_no_edges_is_a_path(name):
    problem = Problem.load(DATA / name)
    assert problem == DOSES
    assert problem.lower_bound_constant == pytest.approx(9.798639, abs=1e-6)


@pytest.mark.parametrize("name", ["town.graphml", "town.gexf", "town.gml", "town-links.json"])
@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_neither_the_encoding_nor_the_files_name_matters(name, encoding):
    text = "\r\n" + text_of(name).replace("\n", "\r\n").replace("mean", "Mean")
    assert read(text.encode(encoding), "download.txt").problem == TOWN


def test_graphml_is_tidied():
    reading = read("""<graphml>
      <key id="l" for="node" attr.name="label" attr.type="string"/>
      <key id="m" for="node" attr.name="mean" attr.type="string"><default>0.5</default></key>
      <key id="x" for="node" attr.name="x" attr.type="float"/>
      <key id="y" for="node" attr.name="y" attr.type="float"/>
      <graph edgedefault="directed">
        <node id="n0"><data key="l"> low </data><data key="m">0,25</data>
          <data key="x">1</data><data key="y">2</data></node>
        <node id="n1"><data key="l">high</data><data key="x">3</data><data key="y">-4</data></node>
        <edge source="n0" target="n1"/><edge source="n1" target="n0" directed="false"/>
        <edge source="n1" target="n1"/>
      </graph></graphml>""")
    assert reading.problem == Problem(
        [0.25, 0.5], names=["low", "high"], positions=[(1, 2), (3, -4)]
    )
    assert reading.notes[:3] == (
        "The edges' direction was dropped.",
        "Dropped 1 repeated edge.",
        "Dropped 1 edge from an arm to itself.",
    )


def test_yeds_labels_are_names_and_its_group_is_no_arm():
    blank = '<y:NodeLabel hasText="false">\n</y:NodeLabel>'

    def node(id_, label, y):
        return (
            f'<node id="{id_}"><data key="d"><y:ShapeNode><y:Geometry x="0" y="{y}"/>'
            f"{blank * bool(y)}<y:NodeLabel>{label}</y:NodeLabel></y:ShapeNode></data></node>"
        )

    reading = read(
        '<graphml xmlns:y="http://www.yworks.com/xml/graphml">'
        '<key id="d" for="node" yfiles.type="nodegraphics"/><graph>'
        f'{node("a", "top", 0)}<node id="g" yfiles.foldertype="group">'
        f"<graph>{node('g::b', 'foot', 90)}</graph></node>"
        '<edge source="a" target="g::b"/><edge source="a" target="g"/></graph></graphml>',
        peak="top",
    )
    assert reading.problem == Problem(
        [0.9, 0.1], names=["top", "foot"], positions=[(0, 0), (0, -90)]
    )
    assert "Dropped 1 group, with 1 edge to a group." in reading.notes


def test_gexf_may_mix_directions_and_give_defaults():
    problem = read("""<gexf xmlns="http://gexf.net/1.3" xmlns:viz="http://gexf.net/1.3/viz">
      <graph defaultedgetype="undirected"><attributes class="node">
        <attribute id="0" title="mean" type="float"><default>0.5</default></attribute></attributes>
      <nodes><node id="0" label="a"><viz:position x="1" y="2" z="0"/></node>
        <node id="1" label="b"><attvalues><attvalue for="0" value="0.7"/></attvalues>
        <viz:position x="3" y="4"/></node></nodes>
      <edges><edge source="0" target="1" type="directed"/><edge source="1" target="0"/></edges>
      </graph></gexf>""").problem
    assert problem == Problem([0.5, 0.7], names="ab", positions=[(1, 2), (3, 4)])


def test_gml_may_repeat_an_edge_and_write_a_bare_exponent():
    problem = read(
        'graph [ node [ id 0 label "é" mean 1e-05 ] node [ id 1 label "b" mean "0.5" ] '
        "edge [ source 0 target 1 ] edge [ source 1 target 0 ] ]"
    ).problem
    assert problem == Problem([1e-5, 0.5], names="éb")


@pytest.mark.parametrize(
    "content",
    [
        {"nodes": [{"id": "a", "mean": "0.2"}, {"id": "b", "mean": 0.5}], "edges": [["a", "b"]]},
        {
            "nodes": [{"name": "a", "mean": 0.2}, {"name": "b", "mean": 0.5}],
            "links": [{"source": 0, "target": 1}],
        },
        [{"arm": "a", "mean": 0.2}, {"arm": "b", "mean": 0.5}],
        {"a": 0.2, "b": 0.5},
    ],
)
def test_json_of_other_tools(content):
    assert read(json.dumps(content)).problem == Problem([0.2, 0.5], names="ab")


@pytest.mark.parametrize("data", [True, False, ["weight"]])
def test_an_edge_list_gets_means_round_a_peak(data):
    graph = nx.karate_club_graph()
    text = "\n".join(nx.generate_edgelist(graph, data=data))
    with pytest.raises(files.NoMeans, match="34 arms and 78 edges, but no means"):
        read(text)
    problem = read(text, peak="16").problem
    assert problem.is_unimodal
    assert problem.names[problem.best_arm] == "16"
    assert nx.utils.edges_equal(problem.to_graph().edges, nx.relabel_nodes(graph, str).edges)


def test_a_graph_with_no_means_offers_its_numeric_attributes():
    text = text_of("town.gexf").replace('title="mean"', 'title="footfall"')
    with pytest.raises(files.NoMeans) as raised:
        read(text)
    assert list(raised.value.choices) == ["footfall"]
    assert read(text, means="Footfall").problem == TOWN
    with pytest.raises(InputError, match="The peak “pier” is no arm"):
        read(text, peak="pier")


@pytest.mark.parametrize(
    ("name", "old", "new", "message"),
    [
        ("town.graphml", 'target="café"', 'target="cave"', "Edge 5 names “cave”, which is no arm"),
        ("town.graphml", 'id="bridge"', 'id="quay"', "Node 3 repeats the name “quay” of node 1"),
        ("town.graphml", ">0.3<", ">NaN<", "Node 3 (“bridge”) has the mean “NaN”"),
        ("town.graphml", '<data key="d0">0.7</data>', "", "Node 4 (“tower”) has no mean"),
        ("town.graphml", "</graphml>", "", "The XML breaks at line"),
        ("town.gexf", 'target="café"', 'target="cave"', "Edge 5 names “cave”, which is no arm"),
        ("town.gexf", '"0.45"', '"high"', "Node 2 (“market”) has the mean “high”"),
        ("town.gml", "target 4", "target 9", "undefined target 9"),
        ("town.gml", "mean 0.7", "", "Node 4 (“tower”) has no mean"),
        ("town-links.json", '"target": "café"', '"target": "x"', "Edge 5 names “x”"),
        ("town-links.json", '"id": "bridge"', '"id": "quay"', "Node 3 repeats the name “quay”"),
        ("town-links.json", "0.45", "Infinity", "Node 2 (“market”) has the mean “inf”"),
        ("town-links.json", "0.45", '0.45, "mean": 0.1', "gives “mean” twice"),
        ("town-links.json", "0.45,", "0.45", "The JSON breaks at line 12"),
    ],
)
def test_a_fault_is_reported_with_its_place(name, old, new, message):
    with pytest.raises(InputError) as raised:
        read(text_of(name).replace(old, new), name)
    assert str(raised.value).startswith(f"{name}: ")
    assert message in str(raised.value)


@pytest.mark.parametrize("mean", [float("nan"), float("inf")])
def test_a_stored_mean_that_is_not_finite_is_refused_and_not_asked_about(mean):
    graph = {"nodes": [{"id": "a", "mean": mean}, {"id": "b", "mean": 0.5}], "links": []}
    with pytest.raises(InputError, match=f"“{mean}”, which is not a finite number"):
        read(json.dumps(graph))
