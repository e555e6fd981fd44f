"""A delimited file is read rightly, or with a warning, or not at all; and a plain one in silence."""

import csv
import io
import random
import re
import shlex
import subprocess

import pytest
import scipy.io
from entries import both_ways, entries_of, one_way, read
from harness import ROOT, command_line, refusal, run, write
from saved_graphs import saved_graph

CASES = ROOT / "tests" / "cases"
with (CASES / "reading.tsv").open() as listing:
    LISTED = list(csv.DictReader(listing, delimiter="\t", quoting=csv.QUOTE_NONE, restval=""))


@pytest.mark.parametrize("case", LISTED, ids=lambda case: f"{case['file']} {case['options']}")
def test_listed_case(case):
    call = command_line("kt-convert", *case["options"].split(), case["file"])
    done = subprocess.run(call, cwd=CASES / "reading", capture_output=True, text=True)
    allowed = case["outcome"].split("/")
    assert done.returncode in (0, 1), done.stderr
    if done.returncode == 0 and "read" in allowed:
        matrix = scipy.io.mmread(io.StringIO(done.stdout))
        right = (int(case["nodes"]), int(case["entries"]), pytest.approx(float(case["total"])))
        if (matrix.shape[0], matrix.nnz, matrix.sum()) == right:
            return
    outcome, mark = ("refuse", "error:") if done.returncode else ("warn", "warning:")
    said = [line for line in done.stderr.replace(case["file"], "").splitlines() if mark in line]
    assert outcome in allowed and any(re.search(case["says"], line) for line in said), done.stderr


@pytest.mark.parametrize(
    "seeds", [range(first, first + 25) for first in range(0, 100, 25)], ids=str
)
def test_plain_files_raise_no_alarm(seeds):
    for seed in seeds:
        saved = saved_graph(seed)
        assert read(saved.text, "g", "--directed") == (saved.entries, []), saved.recipe


EDGES = ["ab", "bc", "ca", "cd"]
PLAIN = one_way(*EDGES)
WEIGHTED = one_way(*[(*edge, weight) for edge, weight in zip(EDGES, [2, 5, 1, 3], strict=True)])


def rows(header, pattern):
    """The four edges, each put into a pattern of its ends a and b, weight w and row i."""
    lines = [pattern.format(a=a, b=b, w=w, i=i) for i, ((a, b), w) in enumerate(WEIGHTED.items())]
    return "\n".join([header, *lines] if header else lines) + "\n"


def random_pairs(nodes, count, seed=1):
    draw = random.Random(seed)
    return sorted(
        {tuple(draw.sample(range(nodes), 2)) for _ in range(count)}, key=lambda _: draw.random()
    )


PAIRS = random_pairs(60, 400)
NUMBERED = one_way(*[(str(a), str(b)) for a, b in PAIRS])
GENES = one_way(*[(f"G{a}", f"G{b}") for a, b in PAIRS])


def many(header, row):
    lines = [row(i, a, b) for i, (a, b) in enumerate(PAIRS)]
    return "\n".join([header, *lines] if header else lines) + "\n"


# A file, and its entries under --directed.
CLEAR = {
    "a grade between": (rows("tf,confidence,target", "{a},A,{b}"), PLAIN),
    "the target first": (rows("target,regulator", "{b},{a}"), PLAIN),
    "one known name": (rows("to,zeta", "{b},{a}"), PLAIN),
    "one known name, last": (rows("zeta,kind,target", "{a},x,{b}"), PLAIN),
    "a database as source": (rows("tf,target,source", "{a},{b},KEGG"), PLAIN),
    "Neo4j, the end first": (rows(":END_ID,:TYPE,:START_ID", "{b},KNOWS,{a}"), PLAIN),
    "camel case": (rows("edgeId,sourceNode,targetNode", "e{i},{a},{b}"), PLAIN),
    "joined words": (rows("idx,genea,geneb", "{i},{a},{b}"), PLAIN),
    "a counter called id": (rows("id,x,y", "{i},{a},{b}"), PLAIN),
    "a counter, then a weight": (rows("no;von;nach;staerke", "{i};{a};{b};{w}"), WEIGHTED),
    "the edge's name first": (rows("pair,ligand,receptor", "{a}_{b},{a},{b}"), PLAIN),
    "ids, then symbols": (rows("id1,id2,gene1,gene2", "{a},{b},X{a},X{b}"), PLAIN),
    "the weight by a part": (rows("u,v,edge_weight,kind", "{a},{b},{w},x"), WEIGHTED),
    "the weight first": (rows("weight\tu\tv", "{w}\t{a}\t{b}"), WEIGHTED),
    "a travel time": (rows("from,to,travel_time", "{a},{b},{w}"), WEIGHTED),
    "a year": (rows("from,to,year", "{a},{b},199{w}"), PLAIN),
    "dates": (rows(None, "{a},{b},2020-01-0{w} 10:00"), PLAIN),
    "an id of the edge": (rows("from,to,edge_id", "{a},{b},{w}"), PLAIN),
    "PubMed ids": (rows("from,to,PMID", "{a},{b},1234567{w}"), PLAIN),
    "semicolons in a remark": (rows(None, "{a},{b},chip;rna"), PLAIN),
    "commas in a remark": (rows("from;to;evidence", "{a};{b};chip,rna"), PLAIN),
    "bars in a remark": (rows("from,to,db", "{a},{b},x|y|z"), PLAIN),
    "commas after blanks": (rows("from to refs", "{a} {b} x,y"), PLAIN),
    "names with commas": (
        rows(None, "{a}, J;{b}, J"),
        one_way(*[(f"{a}, J", f"{b}, J") for a, b in EDGES]),
    ),
    "pandas' numbers above names": (rows("0,1", "{a},{b}"), PLAIN),
    "R's row names, bare": (rows("from\tto", "r{i}\t{a}\t{b}"), PLAIN),
    "braces with commas": (rows(None, "{a},{b},{{'kind': 'x, y', 'weight': {w}}}"), WEIGHTED),
    "braces after tabs": (rows(None, "{a}\t{b}\t{{'weight': {w}}}"), WEIGHTED),
    "braces in quotes": (rows("u,v,data", '{a},{b},"{{""weight"": {w}, ""n"": ""x""}}"'), WEIGHTED),
    "empty braces": (rows(None, "{a} {b} {{}}"), PLAIN),
    "tuples": ("(0, 0) (0, 1) {'weight': 2}\n", one_way(("(0, 0)", "(0, 1)", 2))),
    "counts above weights": ("4 4\n" + rows(None, "{a} {b} {w}"), WEIGHTED),
    "counts on two lines": ("4\n4\n" + rows(None, "{a} {b}"), PLAIN),
    "a remark as wide as the rows": (
        "# gene interaction network\n" + rows(None, "{a} {b} {w}"),
        WEIGHTED,
    ),
    "triples": (many(None, lambda i, a, b: f"G{a},rel{i % 4},G{b}"), GENES),
    "grades without a header": (many(None, lambda i, a, b: f"G{a},{'ABC'[i % 3]},G{b},db"), GENES),
    "a database after the triple": (
        many(None, lambda i, a, b: f"G{a}\t{'ABC'[i % 3]}\tG{b}\tdb"),
        GENES,
    ),
    "a counter without a header": (many(None, lambda i, a, b: f"{i + 900},G{a},G{b}"), GENES),
    "Unix times first": (many(None, lambda i, a, b: f"{1500000017 + 20 * i} {a} {b}"), NUMBERED),
    "unknown names": (
        many("zeit,wer,wen", lambda i, a, b: f"{1500000017 + 20 * i},{a},{b}"),
        NUMBERED,
    ),
    "a database after miRNAs": (
        many("miRNA,target_gene,source", lambda i, a, b: f"G{a},G{b},db{i % 3}"),
        GENES,
    ),
    "hashtags alone": (rows(None, "#{a},#{b}"), one_way(*[(f"#{a}", f"#{b}") for a, b in EDGES])),
    "layers first": (many(None, lambda i, a, b: f"{1 + i // 150} {a} {b} 1"), NUMBERED),
    "an id that does not count": (
        many("key,alpha,beta", lambda i, a, b: f"E{i * 7},G{a},G{b}"),
        GENES,
    ),
}


@pytest.mark.parametrize("kind", CLEAR)
def test_clear_reading(kind):
    text, expected = CLEAR[kind]
    assert read(text, "g", "--directed") == (expected, [])


@pytest.mark.parametrize("header", ["id,parent_id,size", "id,reply_to,likes", "id,boss,salary"])
@pytest.mark.parametrize("most", [9, 90000])
def test_rows_that_are_the_nodes_of_a_tree(header, most):
    draw = random.Random(1)
    edges = [(i, draw.randint(1, i - 1), draw.randint(1, most)) for i in range(2, 300)]
    text = "\n".join([header, *(",".join(map(str, edge)) for edge in edges)]) + "\n"
    assert read(text, "g", "--directed") == (
        one_way(*[(str(a), str(b), w) for a, b, w in edges]),
        [],
    )


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (many(None, lambda i, a, b: f"Ann{a} Lee{a} Ann{b} Lee{b}"), "seem to hold spaces"),
        (many("0,1", lambda i, a, b: f"{a + 9},{b + 9}"), "if it is a header"),
        (many("from,to,linked", lambda i, a, b: f"{a},{b},{i % 3 == 0}"), "true or false"),
        (many("from,to,share", lambda i, a, b: f"{a},{b},{i % 90}%"), "percentages"),
        (many("from,to,class", lambda i, a, b: f"{a},{b},{i * i % 5}"), "a kind of edge"),
        (many(None, lambda i, a, b: f"   {1 + i * i % 7} G{a} G{b}"), "looks like a weight"),
        (",,Visual Properties\n" + rows("Vertex 1,Vertex 2,Color", "{a},{b},"), "as a title"),
        (",a,b,Total\na,0,2,2\nb,2,0,2\nTotal,2,2,4\n", "holds totals"),
    ],
    ids=range(8),
)
def test_likely_misreading_is_said(text, words):
    assert any(words in warning for warning in read(text, "g", "--directed")[1])


def test_each_name_with_its_number():
    """As RegNetwork has them."""
    text = many(None, lambda _, a, b: f"G{a}\t{a + 7000}\tG{b}\t{b + 7000}")
    assert read(text, "g", "--directed") == (GENES, [])


# A file, its entries under --directed, and the words of its one warning.
DOUBTFUL = {
    "Unix times": (
        many(None, lambda i, a, b: f"{a} {b} {1082040961 + i * i}"),
        NUMBERED,
        "holds times",
    ),
    "milliseconds": (
        many(None, lambda i, a, b: f"{a} {b} {1500000017123 - 77 * i}"),
        NUMBERED,
        "holds times",
    ),
    "packed dates": (
        many(None, lambda i, a, b: f"{a} {b} 200103{10 + i % 19}"),
        NUMBERED,
        "holds times",
    ),
    "years": (many(None, lambda i, a, b: f"G{a} G{b} {1990 + i % 19}"), GENES, "holds years"),
    "numbers of the edges": (many(None, lambda i, a, b: f"G{a} G{b} {i}"), GENES, "identifiers"),
    "a clock": (many(None, lambda i, a, b: f"G{a} G{b} {20 * (i // 3)}"), GENES, "as a time does"),
    "a clock first": (
        many(None, lambda i, a, b: f"{140 + 20 * (i // 3)} {a} {b}"),
        NUMBERED,
        "--source 2 --target 3",
    ),
    "a counter first": (
        many(None, lambda i, a, b: f"{i},{a},{b}"),
        NUMBERED,
        "--source 2 --target 3",
    ),
    "numbered kinds between": (
        many(None, lambda i, a, b: f"{a} {i * i % 7} {b}"),
        NUMBERED,
        "--source 1 --target 3",
    ),
    "adjusted p-values": (rows("u,v,adj.P.Val", "{a},{b},0.0{w}"), PLAIN, "p-values"),
    "an FDR": (rows("u,v,FDR", "{a},{b},0.0{w}"), PLAIN, "--weight FDR"),
    "a time or a duration": (rows("u,v,time", "{a},{b},{w}"), WEIGHTED, "may hold times"),
    "a name with a space": (rows("u,v,my score,db", "{a},{b},{w},x"), PLAIN, "--weight 'my score'"),
    "a name with a quote": (
        rows("u,v,Jo's $(score),db", "{a},{b},{w},x"),
        PLAIN,
        r"--weight 'Jo'\''s $(score)'",
    ),
    "a sign beside the weight": (
        "u,v,sign,weight\na,b,1,2\nb,c,-1,5\nc,a,1,1\nc,d,1,3\n",
        WEIGHTED,
        "--weight sign",
    ),
    "another attribute": (rows(None, "{a} {b} {{'capacity': {w}}}"), PLAIN, "--weight capacity"),
    "a title": ("My network\n" + rows("from,to", "{a},{b}"), PLAIN, "--skip 1"),
    "counts like an edge": (
        f"60 {len(PAIRS)}\n" + many(None, lambda _, a, b: f"{a} {b}"),
        NUMBERED,
        "counts",
    ),
    "more nodes than are named": ("9\n4\n" + rows(None, "{a} {b}"), PLAIN, "states 9 nodes"),
    "bars in the names": (
        rows(None, "sp|{a}|x sp|{b}|x"),
        one_way(*[(f"sp|{a}|x", f"sp|{b}|x") for a, b in EDGES]),
        "--separator space or --separator '|'",
    ),
    "values of nodes": ("a 0.5\nb 0.25\n", one_way(("a", "0.5"), ("b", "0.25")), "holds fractions"),
}


@pytest.mark.parametrize("kind", DOUBTFUL)
def test_doubt_is_said(kind):
    text, expected, words = DOUBTFUL[kind]
    entries, warnings = read(text, "g", "--directed")
    assert entries == expected
    assert any(words in warning for warning in warnings), warnings


@pytest.mark.parametrize("kind", [k for k in DOUBTFUL if k != "more nodes than are named"])
def test_first_advice_ends_the_warning(kind):
    text = DOUBTFUL[kind][0]
    warning = read(text, "g", "--directed")[1][0]
    value = r"(?:'[^']*'|\\'|[\w.])+"
    advice = re.search(
        rf"--source {value} --target {value}|--(weight|skip|separator) {value}|--no-header", warning
    )[0]
    assert warning not in read(text, "g", "--directed", *shlex.split(advice))[1]


def test_counts_above_a_file_longer_than_the_sample():
    pairs = random_pairs(50000, 120000)
    body = "".join(f"{a} {b}\n" for a, b in pairs)
    assert run(write("g", f"50000 {len(pairs)}\n{body}"), "--no-cluster", "--max-iter", 1).warned(
        "could be the counts"
    )


REFUSED = {
    "(1, 2)\n(2, 3)\n": "g:2: each line is in brackets",
    '"a,b"\n"b,c"\n': "g:2: each line is one field in quotes",
    "| from | to |\n|:--|--:|\n| a | b |\n": "a table in Markdown",
    "a\nb\nc\n": "a list of names is no graph",
    "a,0.5,0.25\na,0.7,0.35\nb,0.1,0.15\n": "no two columns look like the ends",
    "0 1 2 3 4 5\n0 1 1 2 2 3\n1 0 2 1 3 2\n": "only two rows",
    "gene,s1,s2,s3,s4\nA,12,7,9,30\nB,4,8,15,16\nC,23,42,5,6\n": "--bipartite",
}


@pytest.mark.parametrize("text", REFUSED, ids=range(len(REFUSED)))
def test_refusal_names_the_cause(text):
    assert REFUSED[text] in refusal("kt-convert", write("g", text))


SIGNED = one_way(("a", "b", 1), ("b", "c", -1), ("c", "a", 0.5))
WORDS = "up=1,down=-1,not sure=0.5"


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("g", "a\tb\tup\t123\nb\tc\tdown\t456\nc\ta\tnot sure\t789\n"),
        ("g", "from,kind,to,score\na,up,b,7\nb,down,c,8\nc,not sure,a,9\n"),
        ("g", "a b {'weight': 'up'}\nb c {'weight': 'down'}\nc a {'weight': 0.5}\n"),
        ("g.sif", "a\tup\tb\nb\tdown\tc\nc\tnot sure\ta\n"),
        ("g", ",a,b,c\na,0,up,0\nb,0,0,down\nc,not sure,0,0\n"),
    ],
)
def test_weight_map(name, text):
    assert read(text, name, "--directed", "--weight-map", WORDS) == (SIGNED, [])


def test_weight_map_of_codes():
    text = "1 2 1\n2 3 2\n"
    assert entries_of(text, "g", "--weight-map", "1=1,2=-1") == both_ways(
        ("1", "2", 1), ("2", "3", -1)
    )
    assert "g:2:" in refusal("kt-convert", "--weight-map", "1=5", "--weight", 3, "g")


def test_weight_map_that_does_not_fit():
    write("g", "a b up\nb c down\nc a odd\na d other\n")
    error = refusal("kt-convert", "--weight-map", "up=1,down=-1", "g")
    assert "g:3:" in error and "'up' 'down' 'odd' 'other'" in error
    error = refusal("kt-convert", "--weight-map", "Up=1", "g")
    assert "'up' 'down' 'odd' 'other'" in error
    for wrong in ("up", "up=x", "up=1,up=2", "up=inf"):
        refusal("kt-convert", "--weight-map", wrong, "g", status=2)
    assert "does not apply" in refusal(
        "kt-convert", "--weight-map", "a=1", ROOT / "datasets/tree31.mtx"
    )


def test_new_options_are_recorded_only_when_given():
    graph = write("g", "Title\n1 1 up\n2 1 down\n")
    options = run(graph, "--bipartite", "--skip", 1, "--weight-map", "up=1,down=2").run["options"]
    assert (options["bipartite"], options["skip"], options["weight_map"]) == (
        True,
        "1",
        "up=1,down=2",
    )
    assert "bipartite" not in run(graph).run["options"]
    assert "differs" in refusal("kt-run", "--resume", "-o", "result2.kt", "--bipartite", graph)


def test_sides_keep_their_names_where_they_can():
    assert entries_of("1 1\n2 1\n", "g", "--bipartite") == both_ways(("L1", "R1"), ("L2", "R1"))
    assert entries_of("a x\nb x\n", "g", "--bipartite") == both_ways("ax", "bx")
    assert entries_of("a a\nb a\n", "g", "--bipartite") == both_ways(("L:a", "R:a"), ("L:b", "R:a"))
    assert entries_of("a x\n", "g", "--bipartite", "--directed") == one_way("ax")
