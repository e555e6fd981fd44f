"""A result's graph as GraphML, read back by networkx, igraph and kt."""

from pathlib import Path

import igraph
import networkx as nx
import numpy as np
import pytest
import scipy.io
from harness import TREE, call, generate, refusal, run, write


def export(result, graph, *arguments):
    return call("kt-export", "--graph", graph, "--graphml", "out.graphml", *arguments, result.path)


@pytest.mark.parametrize(
    ("recipe", "options"),
    [
        (
            "er -n 60 --directed --weights -1,1",
            "--direction both --null 3 --stability 2 --centrality",
        ),
        ("pa -n 700", "--no-cluster"),
        ("er -n 80 -m 1 --weights 1e-200,1e-199", "-k 12"),
    ],
)
def test_every_column_and_edge_comes_back(recipe, options):
    path = generate(recipe)
    result = run(path, *options.split())
    export(result, path)
    matrix = scipy.io.mmread(path, spmatrix=False).toarray()
    by_networkx, by_igraph = (
        nx.read_graphml("out.graphml"),
        igraph.Graph.Read_GraphML("out.graphml"),
    )
    assert list(by_networkx) == by_igraph.vs["name"] == list(result.nodes.node)
    assert by_networkx.is_directed() == by_igraph.is_directed() == result.run["directed"]
    assert by_networkx.number_of_edges() == by_igraph.ecount() == result.run["edges"]
    assert (nx.to_numpy_array(by_networkx) == matrix).all()
    weight = "weight" if result.run["weighted"] else None
    assert (np.array(by_igraph.get_adjacency(attribute=weight).data) == matrix).all()

    columns = result.nodes.drop(columns=["node"] + ["cluster"] * ("no-cluster" in options))
    if result.run["directed"]:
        columns["in_degree"] = (matrix != 0).sum(axis=0)
    columns["out_degree" if result.run["directed"] else "degree"] = (matrix != 0).sum(axis=1)
    for column, expected in columns.items():
        np.testing.assert_allclose(by_igraph.vs[column], expected, rtol=1e-14)
        np.testing.assert_array_equal(
            [value for _, value in by_networkx.nodes(column)], by_igraph.vs[column]
        )
    assert by_igraph.vs["delta"] == list(result["delta"])
    assert (run("out.graphml", *options.split())["degrees"] == result["degrees"]).all()


def test_names_stay_whole_and_a_knockout_holds():
    names = ["a&b", "<c>", 'say "d"', "tab\there", "line\nend", " é ", "]]>", "&#38;"]
    source = nx.cycle_graph(names)
    source.add_edge(names[0], names[0])
    nx.write_graphml(source, "graph.graphml")
    result = run("graph.graphml", "--knockout", "<c>")
    export(result, "graph.graphml")
    source.remove_edges_from(list(source.edges("<c>")))
    back = nx.read_graphml("out.graphml")
    assert list(back) == igraph.Graph.Read_GraphML("out.graphml").vs["name"] == names
    assert nx.utils.edges_equal(back.edges, source.edges)
    assert len({color for _, color in back.nodes("color")}) == result.run["clusters"]

    path = write(
        "graph.gml",
        'graph [ node [ id 1 label "bell&#7;" ] node [ id 2 label "b" ] edge [ source 1 target 2 ] ]',
    )
    assert "XML cannot hold the control characters in 1 name" in export(run(path), path).stderr
    assert list(nx.read_graphml("out.graphml")) == ["bell\\u0007", "b"]


def test_another_graph_is_not_taken_in_silence():
    graph = write("graph", "a b\nb c\nc d\n")
    result = run(graph)
    assert "warning" not in export(result, write("reordered", "d c\nb a\nc b\n")).stderr
    assert dict(nx.read_graphml("out.graphml").nodes("degree")) == {"a": 1, "b": 2, "c": 2, "d": 1}
    assert "other nodes or edges" in export(result, write("rewired", "a b\na c\nc d\n")).stderr
    crossed = write("crossed", "a c\nb c\nb d\n")  # with the same degrees
    assert "other nodes or edges" in export(result, crossed).stderr
    heavy = write("heavy", "a b 0.5\nb c 1.5\n")
    assert "warning" not in export(run(heavy), heavy).stderr
    assert "warning" not in export(run(heavy, "--knockout", "a"), heavy).stderr
    assert "other weights" in export(run(heavy), write("light", "a b 0.5\nb c 2.5\n")).stderr
    for other in (TREE, write("fewer", "a b\nb c\n")):
        error = refusal("kt-export", "--graph", other, "--graphml", "new", result.path)
        assert "is this the graph that was run" in error and not Path("new").exists()
    assert "graph" in refusal("kt-export", "--graph", graph, "--graphml", graph, result.path)
    assert graph.read_text() == "a b\nb c\nc d\n"
    assert "needs --graph" in refusal("kt-export", "--graphml", "new", result.path, status=2)
