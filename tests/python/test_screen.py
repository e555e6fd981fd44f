"""kt-screen against the dense formula in NumPy."""

import gzip
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
import scipy.io
import scipy.sparse
import scipy.stats
from awkward_names import NAMES, write_graph
from harness import SANITIZED, call, data, generate, refusal, run, table, write, write_matrix

CHAIN = "a b 2\nb c -1\nd c 3\nc e 1\n"


def dense_effects(matrix, damping=0.5, steps=20):
    """Column i holds the effects of node i."""
    totals = abs(matrix).sum(axis=0)
    mean = (matrix / np.where(totals, totals, 1)).T
    power, effects = np.eye(len(matrix)), np.zeros(matrix.shape)
    for _ in range(steps):
        power = damping * mean @ power
        effects += power
    return effects


def random_matrix(seed, nodes=60, degree=3, signed=True):
    """With loops, sinks and isolated nodes."""
    random = np.random.default_rng(seed)
    weights = random.uniform(-1 if signed else 0.1, 2, (nodes, nodes))
    matrix = weights * (random.random((nodes, nodes)) < degree / nodes)
    matrix[:5] = matrix[:, :2] = 0
    return matrix


def screen(graph, *options):
    """The ranked table, and the effects."""
    ranked = table(call("kt-screen", "--effects", "effects.tsv", *options, graph).stdout)
    return ranked.set_index("node"), table("effects.tsv")


def as_matrix(effects, nodes):
    places = effects.node.astype(int) - 1, effects.perturbed.astype(int) - 1
    return scipy.sparse.coo_array((effects.effect, places), (nodes, nodes)).toarray()


def check_ranking(ranked, matrix, expected):
    nodes = ranked.index.astype(int) - 1
    degrees = (matrix != 0).sum(axis=1)
    assert sorted(nodes) == list(np.flatnonzero(degrees))
    assert ranked.degree.tolist() == degrees[nodes].tolist()
    assert ranked.influence.is_monotonic_decreasing
    np.testing.assert_allclose(ranked.influence, abs(expected).sum(axis=0)[nodes], rtol=1e-11)


@pytest.mark.parametrize("seed", range(16))
def test_against_the_dense_formula(seed):
    """The densities take perturbations through sparse steps alone, dense ones alone, and both."""
    signed, upstream = seed & 1, seed & 2
    nodes, degree = [(300, 0.8), (300, 2), (70, 5), (20, 15)][seed // 4]
    damping, steps = [(0.5, 20), (1, 7), (0.9, 1), (0.2, 2), (0.8, 33)][seed % 5]
    matrix = random_matrix(seed, nodes, degree, signed)
    graph = write_matrix(matrix)
    options = ["--damping", damping, "--steps", steps, *["--upstream"] * bool(upstream)]
    matrix = matrix.T if upstream else matrix
    expected = dense_effects(matrix, damping, steps)
    ranked, effects = screen(graph, "--top", "all", *options)
    check_ranking(ranked, matrix, expected)
    np.testing.assert_allclose(as_matrix(effects, nodes), expected, rtol=1e-11, atol=1e-15)
    assert (effects.effect != 0).all()
    assert table(call("kt-screen", *options, graph).stdout).set_index("node").equals(ranked)


def test_an_undirected_graph_without_weights():
    graph = generate("pa -n 200")
    matrix = scipy.io.mmread(graph).toarray().astype(float)
    done = call("kt-screen", graph)
    ranked = table(done.stdout).set_index("node")
    check_ranking(ranked, matrix, dense_effects(matrix))
    rho = scipy.stats.spearmanr(ranked.influence, ranked.degree).statistic
    assert f"rank correlation with influence {rho:.3f}" in done.stderr
    assert "hubs" in done.stderr and f"node {ranked.index[0]}\n" in done.stderr


def test_signs_by_hand():
    ranked, effects = screen(write("g.txt", CHAIN), "--directed", "--nodes", "a")
    assert effects.values.tolist() == [["a", "b", 0.5], ["a", "c", -1 / 16], ["a", "e", -1 / 32]]
    assert ranked.influence.a == 0.5 + 1 / 16 + 1 / 32
    _, causes = screen("g.txt", "--directed", "--upstream", "--nodes", "c")
    assert causes.values.tolist() == [["c", "b", -0.5], ["c", "d", 0.5], ["c", "a", -0.25]]


def test_paths_of_opposite_sign_cancel():
    ranked, effects = screen(write("g.txt", "a b 1\na c 1\nb d 1\nc d -1\n"), "--directed")
    assert ranked.influence.a == 1
    assert effects[effects.perturbed == "a"].node.tolist() == ["b", "c"]


@pytest.mark.parametrize("scale", [1e-300, 1e307])
def test_the_unit_of_the_weights_does_not_matter(scale):
    matrix = random_matrix(1)
    check_ranking(screen(write_matrix(matrix * scale))[0], matrix, dense_effects(matrix))


def test_top_keeps_the_largest_and_breaks_ties_by_node():
    graph = generate("pa -n 150")
    every = screen(graph, "--top", "all")[1]
    keys = every.assign(size=-every.effect.abs(), at=every.node.astype(int))
    keys["perturbed"] = keys.perturbed.astype(int)
    assert keys.sort_values(["perturbed", "size", "at"]).index.is_monotonic_increasing
    for top, options in ((1, ["--top", 1]), (7, ["--top", 7]), (100, [])):
        first = every.groupby("perturbed").head(top).reset_index(drop=True)
        assert screen(graph, *options)[1].equals(first)


@pytest.mark.parametrize("signed", [False, True])
def test_sets_are_perturbed_together(signed):
    matrix = random_matrix(2, signed=signed)
    sets = write("sets.txt", "first 7 8 9 8\nsecond 30\nfirst 10\n")
    ranked, effects = screen(write_matrix(matrix), "--sets", sets, "--nodes", 12, "--top", "all")
    for name, members in {"first": [6, 7, 8, 9], "second": [29], "12": [11]}.items():
        expected = dense_effects(matrix)[:, members].sum(axis=1)
        own = effects[effects.perturbed == name]
        found = np.bincount(own.node.astype(int) - 1, own.effect, len(matrix))
        np.testing.assert_allclose(found, expected, rtol=1e-11, atol=1e-15)
        assert ranked.influence[name] == pytest.approx(abs(expected).sum(), rel=1e-11)
        assert ranked["size"][name] == len(members)
        assert ranked.degree[name] == np.count_nonzero(matrix[members])


@pytest.mark.parametrize("options", [[], ["--upstream"]])
def test_sets_of_every_size_on_several_blocks_of_rows(options):
    """A large set is dense from its first step."""
    matrix = random_matrix(3, nodes=700)
    random = np.random.default_rng(0)
    sets = [random.choice(700, size, replace=False) for size in (2, 9, 40, 200, 700)]
    write("sets", "".join(f"s{len(s)} {' '.join(map(str, s + 1))}\n" for s in sets))
    ranked, effects = screen(write_matrix(matrix), "--sets", "sets", "--top", "all", *options)
    of_nodes = dense_effects(matrix.T if options else matrix)
    for members in sets:
        name, expected = f"s{len(members)}", of_nodes[:, members].sum(axis=1)
        own = effects[effects.perturbed == name]
        found = np.bincount(own.node.astype(int) - 1, own.effect, len(matrix))
        np.testing.assert_allclose(found, expected, rtol=1e-11, atol=1e-14)
        assert ranked.influence[name] == pytest.approx(abs(expected).sum(), rel=1e-11)


def test_names_of_sets_with_spaces_and_colons():
    write("sets", "the cell cycle: a, d\nGO:007 x: a d\nGO:008,a,d\nGO:009 a d\n")
    ranked, _ = screen(write("g.txt", CHAIN), "--sets", "sets")
    names = ["the cell cycle", "GO:007 x", "GO:008", "GO:009"]
    assert ranked["size"].to_dict() == dict.fromkeys(names, 2)


SAVED_SETS = {
    "tabs.tsv": b"one\ta\td\ntwo\tb\n",
    "commas.csv": b'one,a,d\n"two",b,\n',
    "excel.csv": b"\xef\xbb\xbfone;a;d\r\ntwo;b;\r\n",
    "colon.txt": b"# two sets\none: a, d\n\ntwo: b",
    "list.tsv": b"one\ta,d\ntwo\tb\n",
    "long.csv": b"set,gene\none,a\ntwo,b\none,d\n",
    "pathways.gmt": b"one\tna\ta\td\ntwo\t\tb\n",
    "wide.txt": "one\ta\td\r\ntwo\tb\r\n".encode("utf-16"),
    "packed.gmt.gz": gzip.compress(b"one\tabout it\ta\td\ntwo\tna\tb\n", mtime=0),
}


@pytest.mark.parametrize("name", SAVED_SETS)
def test_sets_as_people_save_them(name):
    ranked, _ = screen(write("g.txt", CHAIN), "--directed", "--sets", write(name, SAVED_SETS[name]))
    # Two steps from a, c falls by 1/16; one step from d, it rises by 3/8.
    assert ranked.influence.to_dict() == {"one": 0.5 + 1.5 * 5 / 16, "two": 1.5 / 8}


@pytest.mark.parametrize(
    ("content", "words"),
    [
        ("one a\ntwo b x\n", ["sets:2", "'x'"]),
        ("one a\ntwo\n", ["sets:2", "a set's name and then its nodes"]),
        ("one a,b\n", ["sets:1", "put a tab after the name"]),
        ("my own set a,b\n", ["sets:1", "put a tab after the name"]),
        ("one:a,b\n", ["sets:1", "put a tab after the name"]),
        ("source,target,weight\none,a,-1\n", ["sets:1", "weights are not read"]),
        ('one\t"a\n', ["sets:1", "quot"]),
        ("# nothing\n", ["sets", "no set"]),
    ],
)
def test_bad_sets(content, words):
    write("g.txt", CHAIN)
    error = refusal("kt-screen", "--sets", write("sets", content), "-o", "out", "g.txt")
    assert all(word in error for word in words) and not Path("out").exists()


def test_doubtful_sets_are_warned_of():
    write("g.txt", CHAIN)
    write("sets", "one a x\ntwo y\nd b\n")
    done = call("kt-screen", "--directed", "--sets", "sets", "--ignore-unknown", "g.txt")
    assert "2 listed nodes are not in the graph" in done.stderr and "'x' at sets:1" in done.stderr
    assert "sets:3: the first field is the set's name" in done.stderr
    assert table(done.stdout).set_index("node")["size"].to_dict() == {"one": 1, "d": 1, "two": 0}
    assert "1 set has no node of the graph" in done.stderr and "upstream" not in done.stderr
    done = call("kt-screen", "--sets", write("sets.gmt", "one\ta\tb\n"), "g.txt")
    assert "sets.gmt:1: the second field of a .gmt file is a description" in done.stderr


@pytest.mark.parametrize(
    ("options", "words", "status"),
    [
        ("--nodes a,z", "'z'", 1),
        ("--damping 0", "damping", 2),
        ("--damping 1.5", "damping", 2),
        ("--steps 0", "steps", 2),
        ("--top 5", "--effects", 2),
        ("--ignore-unknown", "--sets", 2),
        ("--effects -", "only one table", 2),
        ("-o g.txt", "g.txt", 1),
        ("--effects g.txt", "g.txt", 1),
        ("--sets sets --effects sets", "sets", 1),
        ("-o out --effects ./out", "out", 1),
        ("--effects out --nodes b --sets sets", "rename the set", 1),
    ],
)
def test_refusals_change_no_file(options, words, status):
    write("g.txt", CHAIN), write("sets", "b a b\n")
    assert words in refusal("kt-screen", *options.split(), "g.txt", status=status)
    files = {file.name: file.read_text() for file in Path().iterdir()}
    assert files == {"g.txt": CHAIN, "sets": "b a b\n"}


def test_names_are_spelled_as_in_other_tables():
    graph = write_graph("g.gml")
    spelled = set(run(graph, "--no-cluster").nodes.node)
    ranked, effects = screen(graph, "--top", "all")
    assert len(spelled) == len(NAMES)
    assert set(ranked.index) == set(effects.perturbed) == set(effects.node) == spelled


def test_threads_and_company_change_no_bit():
    graph = generate("er -n 500 -m 2 --directed --weights=-1,1")
    ranked, effects = screen(graph, "--threads", 1)
    again = screen(graph, "--threads", 3)
    assert again[0].equals(ranked) and again[1].equals(effects)
    node = ranked.index[0]
    alone = screen(graph, "--nodes", node)
    assert alone[0].equals(ranked.loc[[node]])
    assert alone[1].equals(effects[effects.perturbed == node].reset_index(drop=True))


@pytest.mark.skipif(SANITIZED, reason="a sanitizer takes memory of its own")
def test_a_memory_limit_narrows_the_batches_and_changes_no_bit():
    graph = generate("er -n 200000 -m 1 --directed --weights=-1,1")
    write(
        "sets", "".join(f"s{i} {' '.join(map(str, range(i, 200000, 50)))}\n" for i in range(1, 41))
    )
    options = ["--sets", "sets", "--steps", 3, "--threads", 2]
    ranked, effects = screen(graph, *options)
    done = call("kt-screen", "--effects", "tight.tsv", "--memory", "100M", *options, graph)
    assert "room for only 1 of the 2 threads" in done.stderr
    assert table(done.stdout).set_index("node").equals(ranked) and table("tight.tsv").equals(
        effects
    )


def test_signed_trrust():
    path = data("bio/trrust_rawdata.human.tsv")
    edges = pd.read_csv(path, sep="\t", keep_default_na=False)
    weights = edges.interaction.map({"Activation": 1, "Repression": -1, "Unknown": 0.5})
    ends, genes = pd.factorize(pd.concat([edges.TF, edges.gene_symbol]))
    matrix = scipy.sparse.csr_array((weights, ends.reshape(2, -1)), (len(genes),) * 2)
    mean = (matrix / np.maximum(abs(matrix).sum(axis=0), 1e-300)).T.tocsr()
    done = call(
        "kt-screen", "--directed", "--weight-map", "Activation=1,Repression=-1,Unknown=0.5", path
    )
    ranked = table(done.stdout)
    assert len(ranked) == 795
    power = (genes.to_numpy()[:, None] == ranked.node.to_numpy()).astype(float)
    effects = sum(power := 0.5 * mean @ power for _ in range(20))
    np.testing.assert_allclose(ranked.influence, abs(effects).sum(axis=0), rtol=1e-11, atol=1e-15)
