"""Formats that have a specification, read by it; and those that kt refuses by name."""

import gzip
import io
import pickle
import subprocess
from pathlib import Path

import networkx as nx
import numpy as np
import pytest
import scipy.io
import scipy.sparse as sp
from entries import both_ways, entries_of, one_way, read
from harness import SANITIZED, command_line, refusal, write

VERTICES = '*Vertices 3\n1 "a"\n2 "b"\n3 c 0.1 0.2 box\n'
TWO_MODES = both_ways(("L1", "R1"), ("L2", "R1", 3), ("L2", "R2"))


def graphml(keys, body, default="undirected"):
    return f'<graphml>{keys}<graph edgedefault="{default}">{body}</graph></graphml>'


def edge(ends, data="", more=""):
    return f'<edge source="{ends[0]}" target="{ends[1]}" {more}>{data}</edge>'


WEIGHT_KEY = '<key id="w" for="edge" attr.name="weight" attr.type="double">{}</key>'

FILES = {
    "Pajek, empty edges last": (VERTICES + "*Arcs\n1 2\n*Edges\n", one_way("ab")),
    "Pajek, empty arcs last": (VERTICES + "*Edges\n1 2\n*Arcs\n", both_ways("ab")),
    "Pajek, lists": (VERTICES + "*arcslist\n1 2 3\n2 -3\n*edgeslist\n", one_way("ab", "ac", "bc")),
    "Pajek, a matrix over lines": (
        VERTICES + "*Matrix\n0 2\n0 0 0 1 0\n0 0\n",
        one_way(("a", "b", 2), "bc"),
    ),
    "Pajek, two modes": ("*Vertices 3 1\n*Matrix\n1 4\n", both_ways("12", ("1", "3", 4))),
    "Pajek, drawing and times": (
        VERTICES + "*Arcs\n1 2 c Red\n2 3 5 c Red\n3 1 [1-4]\n",
        one_way("ab", ("b", "c", 5), "ca"),
    ),
    "Pajek, relations by line": (
        VERTICES + '*Arcs :1 "x"\n*Arcs :2 "y"\n*Arcs\n1: 1 2 3\n2: 1 2 4\n',
        one_way(("a", "b", 7)),
    ),
    "Pajek, parallel edges": (VERTICES + "*Edges\n1 2 3\n2 1 4\n", both_ways(("a", "b", 7))),
    "Pajek, some labels": (
        '*Vertices 3\n2 "Zo&#235;"\n*Arcs\n1 2\n2 3\n',
        one_way(("1", "Zoë"), ("Zoë", "3")),
    ),
    "Pajek, a vector last": (
        VERTICES + "*Arcs\n1 2\n*Vector v\n*Vertices 3\n0.5\n1\n2\n",
        one_way("ab"),
    ),
    "GraphML, a default": (
        graphml(
            WEIGHT_KEY.format("<default>4</default>"),
            edge("ab") + edge("bc", '<data key="w">\n2\n</data>'),
        ),
        both_ways(("a", "b", 4), ("b", "c", 2)),
    ),
    "GraphML, a key without data": (graphml(WEIGHT_KEY.format(""), edge("ab")), both_ways("ab")),
    "GraphML, data without a key": (
        graphml("", edge("ab", '<data key="weight">2</data>')),
        both_ways(("a", "b", 2)),
    ),
    "GraphML, each edge undirected": (
        graphml("", edge("ab", more="directed='false'"), "directed"),
        both_ways("ab"),
    ),
    "GraphML, nested": (
        graphml(
            "",
            '<node id="a"><graph edgedefault="undirected">'
            + edge("bc")
            + "</graph></node>"
            + edge("ab"),
        ),
        both_ways("ab", "bc"),
    ),
    "GraphML, escapes and comments": (
        graphml("", '<!-- <hyperedge directed="true"> -->' + edge(["R&amp;D", "&#233;"])),
        both_ways(("R&D", "é")),
    ),
    "GraphML, Cytoscape": (
        graphml(
            '<key id="SUID" for="node" attr.name="SUID"/><key id="name" for="edge" attr.name="name"/>'
            '<key id="name" for="node" attr.name="name"/>',
            '<node id="7"><data key="name">a</data></node><node id="5"><data key="name">b</data></node>'
            + edge("75", '<data key="name">a (pp) b</data>'),
            "directed",
        ),
        one_way("ab"),
    ),
    "GraphML, yEd's prefixes": (
        graphml(
            "", '<node id="a"><data key="d"><y:Shape><y:node/></y:Shape></data></node>' + edge("ab")
        ),
        both_ways("ab"),
    ),
    "GraphML, Latin-1": (
        ('<?xml version="1.0" encoding="ISO-8859-1"?>' + graphml("", edge("éb"))).encode("latin-1"),
        both_ways("éb"),
    ),
    "GML, other attributes": (
        'Version 2\ngraph [ # a ] comment\n directed 1 note "a ] [ b" node [ id 1 label "a" graphics [ id 9 x 1 ] ]\n'
        'node[id 2 label "b"] edge [ graphics [ source 7 ] source 1 target 2 value 9 weight 3 ] ]',
        one_way(("a", "b", 3)),
    ),
    "KONECT, bipartite repeats": (
        "% bip positive\n1 1\n1 1\n2 1 5\n",
        both_ways(("L1", "R1", 2), ("L2", "R1", 5)),
    ),
    "KONECT, a weight after the sample": (
        "% asym positive\n" + "1 2\n" * 1500 + "2 3 7 1000\n",
        one_way(("1", "2", 1500), ("2", "3", 7)),
    ),
    "LGL": ("# a\nb\nc\n# b\nc\n#d\n", both_ways("ab", "ac", "bc")),
    "comments that are not LGL": ("# one\n1 2\n# two\n2 3\n", both_ways("12", "23")),
    "DIMACS, edges": ("c x\np col 3 2\nn 1 9\ne 1 2\ne 2 3\n", both_ways("12", "23")),
    "DIMACS, both ways": ("p edge 2 1\ne 1 2\ne 2 1\n", both_ways("12")),
    "DIMACS, roads": ("p sp 3 2\nc x\na 1 2 7\na 2 3 8\n", one_way(("1", "2", 7), ("2", "3", 8))),
    "DIMACS, PACE": ("p tw 3 2\n1 2\n2 3\n", both_ways("12", "23")),
    "DL, values": ("dl n=2\ndata:\n0 10\n2.5 0\n", one_way(("1", "2", 10), ("2", "1", 2.5))),
    "DL, on one line": (
        "DL N = 2, FORMAT=FM LABELS: a,'b c' DATA: 0 1 0 0\n",
        one_way(("a", "b c")),
    ),
    "DL, embedded": ("dl n=2 labels embedded\ndata:\n a b\nb 3 0\na 0 0\n", one_way(("b", "a", 3))),
    "DL, no diagonal": (
        "dl n=3\ndiagonal = absent\ndata:\n1 0\n0 2\n3 0\n",
        one_way("12", ("2", "3", 2), ("3", "1", 3)),
    ),
    "DL, lower half": (
        "dl n=3 format=lowerhalf\ndata:\n0\n1 0\n0 2 0\n",
        both_ways("12", ("2", "3", 2)),
    ),
    "DL, upper half": (
        "dl n=3 format=upperhalf diagonal absent\ndata:\n1 0\n2\n",
        both_ways("12", ("2", "3", 2)),
    ),
    "DL, edges": (
        "dl n=3 format=edgelist1\nlabels:\na b c\ndata:\n1 2 4\n2 3\n",
        one_way(("a", "b", 4), "bc"),
    ),
    "DL, neighbours": (
        "dl n=3 format=nodelist1\nlabels embedded:\ndata:\na b c\nb c\n",
        one_way("ab", "ac", "bc"),
    ),
    "DL, two modes": ("dl nr=2 nc=2\ndata:\n1 0\n3 1\n", TWO_MODES),
    "DL, edges of two modes": (
        "dl nr=2 nc=2 format=edgelist2\ndata:\n1 1\n2 1 3\n2 2\n",
        TWO_MODES,
    ),
    "a gene called dl": ("dl N\nN twi\n", both_ways(("dl", "N"), ("N", "twi"))),
}


@pytest.mark.parametrize("kind", FILES)
def test_file(kind):
    content, expected = FILES[kind]
    assert read(content) == (expected, [])
    if isinstance(content, str):
        assert entries_of(content.replace("\n", "\r\n").encode("utf-16")) == expected


@pytest.mark.parametrize(
    "content",
    [
        VERTICES + "*Arcs\n1 2\n*Edges\n2 3\n3 3\n",
        graphml("", edge("ab", more='directed="true"') + edge("bc") + edge("cc")),
    ],
)
def test_arcs_among_edges(content):
    assert entries_of(content, "g", "--directed") == one_way("ab", "bc", "cb", "cc")
    assert entries_of(content, "g", "--undirected") == both_ways("ab", "bc", "cc")
    assert "--directed" in refusal("kt-convert", "g")


@pytest.mark.parametrize("writer", [nx.write_graphml, nx.write_gml])
def test_attributes_as_networkx_writes_them(writer):
    graph = nx.Graph()
    graph.add_edge("Zoë", "R&D", weight=2, mode="up", length=7.5)
    graph.add_edge("R&D", "c", weight=0.5, mode="down", length=1.5)
    graph.add_edge("c", "d", mode="up", length=2.0)
    writer(graph, "saved")
    content = Path("saved").read_bytes()
    entries, warnings = read(content)
    assert entries == both_ways(("Zoë", "R&D", 2), ("R&D", "c", 0.5), "cd")
    assert len(warnings) == 1 and "1 of the 3 edges have no 'weight'" in warnings[0]
    assert entries_of(content, "g", "--weight", "length")["c", "d"] == 2
    assert (
        entries_of(content, "g", "--weight", "mode", "--weight-map", "up=1,down=-1")["c", "R&D"]
        == -1
    )
    assert "'mode'" in refusal("kt-convert", "--weight", "size", "g")


@pytest.mark.parametrize("writer", [nx.write_graphml, nx.write_gml, nx.write_pajek])
@pytest.mark.slow
def test_markup_of_many_windows(writer):
    graph = nx.relabel_nodes(nx.gnm_random_graph(9000, 40000, seed=6, directed=True), "n {}".format)
    nx.set_edge_attributes(graph, {ends: i / 8 + 1 for i, ends in enumerate(graph.edges)}, "weight")
    writer(graph, "saved")
    text, expected = Path("saved").read_text(), one_way(*graph.edges(data="weight"))
    assert entries_of(text) == expected
    if writer != nx.write_pajek:
        assert entries_of(text.replace("\n", " ")) == expected


def gml_with_an_attribute_a_node(count):
    nodes = "".join(f'node [ id {i} a{i} "x" ]\n' for i in range(count))
    return (
        f"graph [\n{nodes}"
        + "".join(f"edge [ source 0 target {i} b{i} 1 ]\n" for i in range(count))
        + "]"
    )


def graphml_with_a_key_a_node(count):
    keys = "".join(
        f'<key id="k{i}" for="node" attr.name="a{i}" attr.type="string"/>' for i in range(count)
    )
    return graphml(
        keys,
        "".join(
            f'<node id="n{i}"><data key="k{i}">x</data></node>' + edge(["n0", f"n{i}"])
            for i in range(count)
        ),
    )


@pytest.mark.parametrize("text", [gml_with_an_attribute_a_node, graphml_with_a_key_a_node])
@pytest.mark.skipif(SANITIZED, reason="a sanitizer's own memory passes the limit")
def test_attributes_take_no_memory(text):
    """A place for each attribute of each node would take over 3 GB."""
    call = command_line("kt-convert", "-t", 1, "--memory", "100M", write("g", text(20000)))
    done = subprocess.run(["prlimit", "--as=1500000000", *call], capture_output=True, timeout=60)
    assert done.returncode == 0 and b"20000 20000 20000\n" in done.stdout


@pytest.mark.skipif(SANITIZED, reason="a sanitizer's own memory passes the limit")
def test_igraph_is_held_to_the_limit():
    text = "graph [ node [ id 0 ]\n" + "edge [ source 0 target 0 ]\n" * 1000000 + "]"
    assert "raise --memory" in refusal("kt-convert", "--memory", "100M", write("g", text))


REFUSED = {
    VERTICES + "*Arcs\n1 4\n": "g:6: index 4 is out of range",
    VERTICES + "*Arcs\n1 2 2x\n": "g:6: the weight '2x'",
    VERTICES + "*Arcs\n1 2\n3": "g:7: the edge has only one end",
    VERTICES + "*Matrix\n0 1 0\n": "ends after 3 of its 9",
    VERTICES + "*Events\nTI 1\n": "g:5: the section '*Events'",
    "*Partition p\n*Vertices 2\n1\n2\n": "holds no network",
    graphml(
        WEIGHT_KEY.format(""), "\n" + edge("ab", '<data key="w">NaN</data>')
    ): "g:2: the weight 'NaN'",
    graphml("", "<hyperedge/>"): "hyperedges",
    graphml("", edge("ab"))[:-12]: "cut short",
    '<!DOCTYPE graphml SYSTEM "absent.dtd">'
    + graphml("", edge("ab", '<data key="weight">1&e;</data>')): "&e;",
    "graph [ node [ id 1 ] edge [ source 1 target 1 weight NAN ] ]": "NaN",
    "graph [ node [ id 1 ] edge [ source 1 target 1 ] ] graph [ node": "cut short",
    "# a\nb 2\nc\n# b\nc 1\n": "g:3: only some edges",
    "p edge 3 3\ne 1 2\ne 2 3\n": "ends after 2 of the 3 edges",
    "p min 2 1\na 1 2 0 4 9\n": "two bounds and a cost",
    "dl n=2\ndata:\n0 1\n1\n": "ends in row 2 of 2",
    "dl n=2\ndata:\n0 1\n1 0 1\n": "g:4: there are more values",
    "dl n=2 format=blockmatrix\ndata:\n": "'blockmatrix'",
}


@pytest.mark.parametrize("content", REFUSED, ids=range(len(REFUSED)))
def test_refusal(content):
    assert REFUSED[content] in refusal("kt-convert", write("g", content))


def saved_by(save, thing):
    content = io.BytesIO()
    save(thing, content)
    return content.getvalue()


def harwell_boeing():
    text = io.StringIO()
    scipy.io.hb_write(text, sp.csc_matrix(np.eye(3)))
    return text.getvalue()


PATH = nx.path_graph(4)
FOREIGN = {
    "GEXF": saved_by(nx.write_gexf, PATH),
    "graph6": saved_by(nx.write_graph6, PATH),
    "sparse6": saved_by(nx.write_sparse6, PATH),
    "multiline": saved_by(nx.write_multiline_adjlist, PATH),
    "pickle": saved_by(pickle.dump, PATH),
    "NumPy": saved_by(lambda array, file: np.save(file, array), np.eye(3)),
    "MATLAB": saved_by(lambda array, file: scipy.io.savemat(file, {"A": array}), np.eye(3)),
    "Harwell-Boeing": harwell_boeing(),
    "R object": gzip.compress(b"X\n\0\0\0\3\0\4"),
    "JSON": '{ "nodes": [1, 2],\n"links": [] }\n',
    "DOT": "// made by hand\ndigraph G\n{\na -> b\n}\n",
    "XGMML": '<?xml version="1.0"?>\n<!-- x -->\n<graph label="g">\n</graph>\n',
    "TGF": "1 ash\n2 birch\n#\n1 2\n",
    "LEDA": "LEDA.GRAPH\nstring\nint\n",
    "VNA": "*node data\nID\na\n",
    "7z": b"7z\xbc\xaf\x27\x1c\0\4",
    "failed download": "403 Forbidden\n",
}


@pytest.mark.parametrize("name", FOREIGN)
def test_other_format_is_named_with_advice(name):
    kind, advice = refusal("kt-convert", write("g", FOREIGN[name])).split("; ")
    assert name in kind and advice
