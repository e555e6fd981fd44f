"""Every format, as people save it, must give the matrix and the names that it means."""

import io
import os
import subprocess
from pathlib import Path

import networkx as nx
import numpy as np
import pandas as pd
import pytest
import scipy.io
import scipy.sparse as sp
from entries import both_ways, entries_of
from harness import ROOT, call, command_line, refusal, run, table, write

PLAIN = both_ways("ab", "bc", "ca", "cd")
WEIGHTED = both_ways(("a", "b", 0.5), ("b", "c", 2), ("c", "a", 1500.25))
NUMBERED = both_ways("12", "23", "31")
CSV = "from,to,weight\na,b,0.5\nb,c,2\nc,a,1500.25\n"
ACCENTS = "Zoë Müller\tCœur €\nCœur €\tx\n"
ACCENTED = both_ways(("Zoë Müller", "Cœur €"), ("Cœur €", "x"))

# A way of saving a graph: the file's content, and the entries that it means.
FORMS = {
    "spaces": ("a b\nb  c\n c\ta \nc d", PLAIN),
    "bars": ("a|b\nb|c\nc|a\nc|d\n", PLAIN),
    "blank lines and comments": ("# one\n\na b\n\n% two\nb c # three\nc a\n  \nc d\n\n", PLAIN),
    "unknown header over numbers": ("alpha beta\n1 2\n2 3\n3 1\n", NUMBERED),
    "header over text": ("regulator\tgene_symbol\na\tb\nb\tc\nc\ta\nc\td\n", PLAIN),
    "R's default header": ("V1 V2\na b\nb c\nc a\nc d\n", PLAIN),
    "first edge like a header": (
        "gene1 gene2\ngene3 gene4\n",
        both_ways(("gene1", "gene2"), ("gene3", "gene4")),
    ),
    "title": ("My network, 2024\n\n" + CSV, WEIGHTED),
    "title of two words": ("My network\nsource target\na b\nb c\nc a\nc d\n", PLAIN),
    "padded title": ("Exported,,\n,,\n" + CSV + ",,\n", WEIGHTED),
    "header repeated": ("from,to,weight\na,b,0.5\nfrom,to,weight\nb,c,2\nc,a,1500.25\n", WEIGHTED),
    "byte-order mark": (b"\xef\xbb\xbf" + CSV.encode(), WEIGHTED),
    "UTF-16": (CSV.replace("\n", "\r\n").encode("utf-16"), WEIGHTED),
    "UTF-16 without a mark": (CSV.encode("utf-16-be"), WEIGHTED),
    "UTF-8 accents": (ACCENTS, ACCENTED),
    "Windows-1252": (ACCENTS.encode("cp1252"), ACCENTED),
    "carriage returns": (CSV.replace("\n", "\r"), WEIGHTED),
    "trailing separators": (CSV.replace("\n", ",\n"), WEIGHTED),
    "spaces after commas": (CSV.replace(",", ", "), WEIGHTED),
    "decimal commas": (CSV.replace(",", ";").replace(".", ","), WEIGHTED),
    "decimal commas between spaces": ("a b 0,5\nb c 2\nc a 1500,25\n", WEIGHTED),
    "thousands": ("a;b;0,5\nb;c;2\nc;a;1.500,25\n", WEIGHTED),
    "Excel's hint": ("sep=;\n" + CSV.replace(",", ";"), WEIGHTED),
    "Fortran": ("a b 5.0D-01\nb c 2.d0\nc a +1.50025D+03\n", WEIGHTED),
    "write.csv": (
        '"","from","to","weight"\n"1","a","b",0.5\n"2","b","c",2\n"7","c","a",1500.25\n',
        WEIGHTED,
    ),
    "write.table": ('"x" "y"\n"1" 1 2\n"2" 2 3\n"3" 3 1\n', NUMBERED),
    "write.table without names": ('"1" "a" "b"\n"2" "b" "c"\n"3" "c" "a"\n"4" "c" "d"\n', PLAIN),
    "pandas' index": (",0,1\n0,1,2\n1,2,3\n2,3,1\n", NUMBERED),
    "R's 1e+05": ("99999 1e+05\n100000 7\n", both_ways(("99999", "100000"), ("100000", "7"))),
    "columns in another order": (
        "Weight,Type,Target,Source\n0.5,x,a,b\n2,x,b,c\n1500.25,x,c,a\n",
        WEIGHTED,
    ),
    "commented header": (
        "#node1\tnode2\tid\tcombined_score\na\tb\t7\t0.5\nb\tc\t8\t2\nc\ta\t9\t1500.25\n",
        WEIGHTED,
    ),
    "a third column that is not last": ("1 2 9 9\n2 3 9 9\n3 1 9 9\n", NUMBERED),
    "KONECT": (
        "% sym posweighted\n% 2 3 3\n1\t2 5 1000\n2 3 7 1001\n",
        both_ways(("1", "2", 5), ("2", "3", 7)),
    ),
    "KONECT bipartite": ("% bip unweighted\n1 1\n2 1\n", both_ways(("L1", "R1"), ("L2", "R1"))),
    "KONECT directed": ("% asym unweighted\n1 2\n", {("1", "2"): 1}),
    "SNAP directed": ("# Directed graph: x\n# FromNodeId\tToNodeId\n0\t1\n", {("0", "1"): 1}),
    "Network Repository": (
        "%MatrixMarket matrix coordinate pattern symmetric \n% 3 3 3\n2 1\n3 1\n3 2\n",
        NUMBERED,
    ),
    "networkx": (
        "a b {'weight': 0.5}\nb c {'kind': 1, 'weight': 2}\nc a {'weight': np.float64(1500.25)}\n",
        WEIGHTED,
    ),
    "networkx's grid": (
        "(0,0) (0,1)\n(0,1) (1,1)\n",
        both_ways(("(0,0)", "(0,1)"), ("(0,1)", "(1,1)")),
    ),
    "hashtags": ("#a #b\nc #a\n#b c\n", both_ways(("#a", "#b"), ("c", "#a"), ("#b", "c"))),
    "quotes": ('"a, b","say ""x"""\n"a, b",c\n', both_ways(("a, b", 'say "x"'), ("a, b", "c"))),
    "a tree listed in order": (
        "id,parent,length\n1,0,0.5\n2,1,2\n",
        both_ways(("1", "0", 0.5), ("2", "1", 2)),
    ),
    "a column that numbers the rows": ("id,tf,gene\n1,a,b\n2,b,c\n3,c,a\n4,c,d\n", PLAIN),
    "short header": ('source,target\n"a","b",0.5\n"b","c",2\n"c","a",1500.25\n', WEIGHTED),
    "networkx's score": ("1 2 {'score': 3}\n", both_ways(("1", "2", 3))),
    "direction as a setting": ("# Directed: true\n1 2\n", {("1", "2"): 1}),
    "sizes in a comment too": (
        "%%MatrixMarket matrix coordinate real general\n% 10 10 2\n3 3 1\n1 2 5\n",
        {("1", "2"): 5},
    ),
    "leading zeros": ("7 007\n", both_ways(("7", "007"))),
    "self-loop": ("a a 3\na b 1\n", {("a", "a"): 3, **both_ways("ab")}),
    "repeats": ("a b\na b\nb a\n", both_ways("ab")),
    "weighted repeats": (
        "a b 1\na b 2\nb a 2.5\nb c 4\nc b 4\n",
        both_ways(("a", "b", 3), ("b", "c", 4)),
    ),
    "SIF": ("a pp b c\nb pd c\nc pp d\nlonely\n", PLAIN),
    "METIS": ("% comment\n4 3\n2 3\n1 3\n1 2\n\n", NUMBERED),
    "METIS with weights": ("3 1 011\n9 3 5\n9\n9 1 5\n", both_ways(("1", "3", 5))),
    "table": ('"","a","b","c"\n"a",0,0.5,1500.25\n"b",0.5,0,2\n"c",1500.25,2,0\n', WEIGHTED),
    "table from write.csv2": (
        '"";"a";"b";"c"\n"a";0;0,5;1500,25\n"b";0,5;0;2\n"c";1500,25;2;0\n',
        WEIGHTED,
    ),
    "table from a data frame": ('"X1" "X2" "X3"\n"1" 0 1 1\n"2" 1 0 1\n"3" 1 1 0\n', NUMBERED),
    "table with its rows shuffled": (
        "gene\ta\tb\tc\td\nd\t\t\t1\t\nb\t1\t\t1\t\na\t\t1\t1\t\nc\t1\t1\t\t1\n",
        PLAIN,
    ),
    "Pajek": (
        '*Vertices 3\n1 "a"\n2 "b"\n3 "c"\n*Arcs\n*Edges\n1 2 0.5\n2 3 2\n3 1 1500.25\n',
        WEIGHTED,
    ),
}


@pytest.mark.parametrize("form", FORMS)
def test_form(form):
    content, expected = FORMS[form]
    assert entries_of(content) == expected


def test_options_settle_what_the_file_does_not():
    text = "x,y,p,q\na,b,1,5\nb,c,2,6\n"
    assert entries_of(text, "g", "--weight", "q", "--directed") == {("a", "b"): 5, ("b", "c"): 6}
    assert entries_of(text, "g", "--source", 3, "--target", "X", "--directed") == {
        ("1", "a"): 1,
        ("2", "b"): 1,
    }
    assert entries_of(CSV, "g", "--weight", "none") == both_ways("ab", "bc", "ca")
    assert entries_of("from to\nb c\n", "g", "--no-header") == both_ways(("from", "to"), "bc")
    assert entries_of("p q\nb c\n", "g", "--header") == both_ways("bc")
    assert entries_of("a\tb\t1,234\n", "g", "--decimal", ".") == both_ways(("a", "b", 1234))
    assert entries_of("a:b\n", "g", "--separator", ":") == both_ways("ab")
    assert entries_of("#a b\n", "g", "--comment", "none") == both_ways(("#a", "b"))
    assert entries_of("Дом b\n".encode("cp1251"), "g", "--encoding", "CP1251") == both_ways(
        ("Дом", "b")
    )
    assert entries_of("# Directed\n1 2\n", "g", "--undirected") == both_ways("12")
    assert entries_of("a b\tis near\tc\td\n", "g.sif") == both_ways(("a b", "c"), ("a b", "d"))
    assert entries_of(",a,b\na,0,2\nb,0,0\n", "g", "--directed") == {("a", "b"): 2}


@pytest.mark.parametrize("field", ["real", "integer", "pattern"])
@pytest.mark.parametrize("symmetry", ["general", "symmetric", "skew-symmetric"])
def test_matrix_market_as_scipy_writes_it(field, symmetry):
    random = np.random.default_rng(1)
    shape = (420, 420)  # large enough to be parsed in several pieces
    values = random.integers(-9, 9, shape) * (random.random(shape) < 0.6)
    if field == "real":
        values = values * 0.37
    lower = np.tril(values, -1)
    dense = {
        "general": values,
        "symmetric": np.tril(values) + lower.T,
        "skew-symmetric": lower - lower.T,
    }[symmetry]
    matrices = [sp.coo_array(dense)]
    if field != "pattern":  # an array cannot be a pattern
        matrices.append(dense)
    for matrix in matrices:
        scipy.io.mmwrite("graph.mtx", matrix, field=field, symmetry=symmetry)
        ours = scipy.io.mmread(io.BytesIO(call("kt-convert", "graph.mtx").stdout))
        assert (ours.toarray() == sp.coo_array(scipy.io.mmread("graph.mtx")).toarray()).all()


@pytest.mark.parametrize("writer", [nx.write_graphml, nx.write_gml, nx.write_pajek])
@pytest.mark.parametrize("kind", [nx.Graph, nx.DiGraph])
def test_markup_as_networkx_writes_it(writer, kind):
    graph = kind()
    graph.add_weighted_edges_from([("a b", "c", 0.5), ("c", "d", 2.0), ("d", "d", 3.0)])
    writer(graph, "written")
    expected = {(a, b): w for a, b, w in graph.to_directed().edges(data="weight")}
    assert entries_of(Path("written").read_bytes()) == expected
    in_utf16 = Path("written").read_text().replace("utf-8", "utf-16").encode("utf-16")
    assert entries_of(in_utf16) == expected


@pytest.mark.parametrize("names", ["text", "quoted", "sparse", "dense"])
def test_large_random_edge_list(names):
    """Large enough to be parsed in many pieces, with many repeats."""
    random = np.random.default_rng(2)
    labels = {
        "text": [f"n{i}" for i in range(3000)],
        "quoted": [f'a,"{i}\nb' for i in range(3000)],
        "sparse": random.choice(2**62, 3000, replace=False) - 2**40,
        "dense": 3 * np.arange(3000),
    }[names]
    ends = random.choice(np.array(labels), (90000, 2))
    frame = pd.DataFrame({"from": ends[:, 0], "to": ends[:, 1], "weight": random.random(90000)})
    frame.to_csv("graph.csv", index=False)
    order = pd.unique(ends.ravel()) if names in ("text", "quoted") else np.unique(ends)
    numbers = pd.Index(order).get_indexer(ends.ravel()).reshape(-1, 2)
    expected = sp.csr_array((frame.weight, numbers.T), shape=(len(order),) * 2)
    for switch, matrix in (
        ("--directed", expected),
        ("--undirected", expected.maximum(expected.T)),
    ):
        ours = scipy.io.mmread(io.BytesIO(call("kt-convert", switch, "graph.csv").stdout))
        assert ours.nnz == matrix.nnz and abs(ours - matrix).max() < 1e-15
    assert list(run("graph.csv", "--no-cluster", "--max-iter", 2)["names"]) == list(order)


def test_huge_integers_are_in_ascending_order():
    names = ["-5", "12", "99999999999999999999", "100000000000000000000"]
    result = run(write("g", f"{names[3]} {names[1]}\n{names[2]} {names[0]}\n"))
    assert list(result.nodes.node) == names


def test_names_stay_text():
    names = [
        "=cmd()",
        "+x",
        "-3.5",
        "@me",
        "tab\there",
        "line\nend",
        "back\\slash",
        '5" disk',
        "NA",
    ]
    pd.DataFrame({"from": names, "to": names[1:] + names[:1]}).to_csv("graph.csv", index=False)
    result = run("graph.csv")
    assert list(result["names"]) == names
    assert list(result.nodes.node) == [
        "'=cmd()",
        "'+x",
        "-3.5",
        "'@me",
        "tab\\there",
        "line\\nend",
        "back\\\\slash",
        '5" disk',
        "NA",
    ]
    assert set(table(call("kt-corr", result.path).stdout).neighbor) == set(result.nodes.node)


def test_what_may_surprise_is_said():
    assert run(write("g", "u,v\na,b\nb,c\nc,a\nc,d\n")).warned("pass --header")
    assert run(write("g", 'A\tB\nB\t"C\nC\tD"\nD\tA\n')).warned("run over several lines")
    assert run(write("g", "Source,Target,Type\na,b,Directed\n")).warned("pass --directed")
    assert run(write("g", "a b\nb NA\n")).warned("named NA")
    assert run(write("g.sif", "a pp b\n#c pp d\n")).warned("g.sif:2")
    assert run(write("g", "a b 1\nb a 2\n")).warned("two different weights")
    assert run(write("g", "a b\na b\na b\n")).said("2 repeated")
    assert run(write("g", "a b\n#c d\nb c\n")).warned("g:2")
    assert run(write("g", "# Nodes: 3 Edges: 9\n1 2\n2 3\n")).warned("cut short")
    assert run(write("g", b"Zo\xeb b\n")).warned("Windows-1252")
    assert run(write("g", "Zoë zoe\u0308\nＺｏｅ ZOE.\nZoa x\n")).warned(
        "3 names differ from another only"
    )
    assert run(write("g", ",a,b\na,0,1\nb,0,0\n")).warned("not symmetric")


@pytest.mark.parametrize(
    "text",
    [
        "a 2\nc 0.5\n",
        "gene;score\r\na;2\r\nc;0,5",
        '"","node","w"\n"1","a",2\n"2","c",0.5\n',
        '"x"\n"a" 2\n"c" 0.5\n',
        '"","x"\n"a",2\n"c",0.5\n',
        "weight\tnode\n2\ta\n.5\tc\n",
    ],
)
def test_start_weights_as_people_save_them(text):
    result = run(write("g", "a b\nb c\n"), "--init", write("init", text.encode("utf-16")))
    start = result["trajectories"][:, 0] * result["norms"][0]
    np.testing.assert_allclose(start, [2, 1, 0.5])  # b is not listed, and so gets 1


BANNER = "%%MatrixMarket matrix coordinate real general\n"
CAPITAL_NAMES = "".join(f"G{i} G{i + 1}\n" for i in range(9))
# A file's content, and a part of the error that it must get.
REFUSED = {
    "": "g: the file is empty",
    "# only a comment\n": "g: the file has no edges",
    "from,to\n": "g: the file has no edges",
    "1 2\n2 3\n3\n4 5\n": "g:3: expected 2 fields",
    "1 2\n2 3 7\n3 4\n4 5\n": "g:2: expected 2 fields",
    "a b\nNew York b\nb c\nc a\n": "g:2: expected 2 fields",
    "1 2 1\n2 3 abc\n3 4 1\n": "g:2: the weight 'abc' is not a number",
    "1 2 NA\n2 3 1\n3 4 1\n": "g:1: the weight 'NA' is not a number",
    "1,2,1\n2,3,\n3,4,1\n": "g:2: the weight is missing",
    "1 2 1\n2 3 1e999\n": "g:2: the weight '1e999' is infinite",
    "a,b\n,c\nb,c\n": "g:2: a node's name is empty",
    'a,b\n"c,d\nb,c\nc,a\n': "g:2: a quoted field is never closed",
    "a\tb\t1,234\n": "g:1: '1,234' could have decimals or thousands",
    f"kinder mutter\n{CAPITAL_NAMES}": "g:1: 'kinder mutter' could be a header or an edge",
    "user kiwi\nU1 M1\nU2 M1\n": "g:1: 'user kiwi' could be a header",
    "1 2 0\n": "g: the graph has no edges whose weight is not 0",
    BANNER + "2 2 0\n": "g: the graph has no edges",
    BANNER + "2 3 1\n1 1 1\n": "g:2: the matrix is 2 by 3, not square",
    BANNER + "2 2 1\n1 3 1\n": "g:3: index 3 is out of range",
    BANNER + "2 2 1\n0 1 1\n": "g:3: index 0 is out of range",
    BANNER + "2 2 1\n1 2 1\n2 1 1\n": "g:4: more entries than the 1 declared",
    BANNER + "2 2 3\n1 2 1\n": "g:3: the file ends after 1 of the 3 entries",
    BANNER + "2 2 1\n1 2\n": "g:3: expected a row, a column and a value",
    BANNER + "2 2 5000000000\n1 2 1\n": "after 1 of the 5000000000 entries",
    BANNER + "99999999999 99999999999 1\n1 2 1\n": "g:2: it declares 99999999999 nodes",
    BANNER
    + "2000000000 2000000000 1\n1 2 1\n": "g:2: a graph of the 2000000000 nodes that it declares needs about",
    "*Vertices 2000000000\n*Edges\n1 2\n": "g:1: a graph of the 2000000000 nodes",
    "%%MatrixMarket vector coordinate real general\n": "g:1: the banner",
    ",a,b,c,d\na,0,1,0,0\nb,1,0,0,0\nc,1,0,0,0\n": "not square",
    "\x1b[1m" + BANNER + "2 2 1\n1 2 1\n": "g:1: expected the counts",
    "*Vertices 3\n*Arcs\n1 2\n*Edges\n2 3\n": "mixes directed and undirected",
    "graph [ node [ id 1 ] edge [ source 1 target 5 ] ]": "not valid GML",
    "<graphml><graph><node id='a'/><edge source='a'": "not valid GraphML",
    "<!DOCTYPE html>\n<p>Not found</p>\n": "a web page",
    "\x00\x01\x02\x00\x00\x03\x04": "binary data",
}


@pytest.mark.parametrize("content", REFUSED, ids=range(len(REFUSED)))
def test_refusal_names_the_place_and_leaves_nothing(content):
    assert REFUSED[content] in refusal("kt-run", "--memory", "4G", write("g", content))
    assert os.listdir() == ["g"]


def test_which_format_wins_where_two_could():
    metis = "3 2\n2\n1 3\n2\n"
    assert entries_of(metis, "g.sif") == both_ways("12", "23")
    matrix_market = "3 3 1\n1 2 5\n"  # its sizes are also a METIS header
    assert entries_of(f"{BANNER}{matrix_market}", "g.graph") == {("1", "2"): 5}


def test_unknown_format_lists_the_known_ones():
    error = refusal("kt-convert", "--format", "dot", write("g", "a b\n"), status=2)
    assert "mtx edgelist sif metis table graphml gml pajek" in error


def test_metis_that_lost_a_blank_line():
    assert "both its ends" in refusal("kt-run", write("g.graph", "4 2\n3 4\n1\n1\n"))


def test_line_of_an_error_deep_in_a_file():
    lines = [f"{i} {i + 1}\n" for i in range(300000)]
    lines[250000] = lines[290000] = "1 2 3\n"
    assert "g:250001:" in refusal("kt-run", write("g", "".join(lines)))


@pytest.mark.parametrize(
    "path", sorted((ROOT / "tests/fuzz/corpus").iterdir()), ids=lambda path: path.name
)
def test_fuzzer_inputs_end_cleanly(path):
    target = path.name.split("-")[0]  # as tests/fuzz/reader.c names them
    if target == "auto":
        options = [path]
    elif target == "init":
        options = ["--init", path, ROOT / "datasets/tree31.mtx"]
    else:
        options = ["--format", target, path]
    done = subprocess.run(
        command_line("kt-run", "-q", "--no-cluster", "-o", "r", *options),
        capture_output=True,
        timeout=60,
    )
    assert done.returncode in (0, 1)
    assert all(line.startswith(b"kt-run: ") for line in done.stderr.splitlines())
    assert (done.returncode == 0) == Path("r/run.json").exists()
