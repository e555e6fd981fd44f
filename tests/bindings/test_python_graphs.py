"""Every kind of graph in Python, against the matrix that its own library makes of it."""

import warnings

import igraph
import kt
import networkx as nx
import numpy as np
import pandas as pd
import pytest
import scipy.sparse
from awkward_names import NAMES
from harness import run, write

pytestmark = pytest.mark.filterwarnings("ignore::kt.KtWarning")
STEPS = {"tol": 0, "max_iter": 4, "pad": True}


def check(result, matrix, labels, directed):
    vector = np.ones(len(labels))
    for step in range(5):
        vector /= np.linalg.norm(vector)
        np.testing.assert_allclose(result.trajectories[:, step], vector, atol=1e-14)
        vector = matrix @ vector
    assert list(result.nodes.index) == list(labels) and result.info["directed"] == directed
    assert list(map(type, result.nodes.index.tolist())) == list(map(type, labels))


@pytest.mark.parametrize("kind", [nx.Graph, nx.DiGraph, nx.MultiGraph, nx.MultiDiGraph])
@pytest.mark.parametrize("seed", range(4))
def test_networkx(kind, seed):
    random = np.random.default_rng(seed)
    labels = [
        [int(label) for label in random.permutation(12)],
        [(row, column) for row in range(3) for column in range(4)],
        [1, "1", 2.5, ("a", 1), frozenset([3]), "", *"uvwxyz"],
        NAMES[:12],
    ][seed]
    graph = kind()
    graph.add_nodes_from(labels)
    for a, b in random.integers(11, size=(50, 2)):  # the last node has no edge
        weighted = seed % 2 and random.random() < 0.8
        graph.add_edge(labels[a], labels[b], **({"weight": random.random()} if weighted else {}))
    check(kt.run(graph, **STEPS), nx.to_numpy_array(graph), labels, graph.is_directed())
    plain = nx.to_numpy_array(graph, weight=None)
    check(kt.run(graph, weight=None, directed=True, **STEPS), plain, labels, True)

    raised = kt.run(graph, perturb=labels[1], init={labels[0]: 3}, **STEPS)
    start = raised.trajectories_of(labels[:3]).iloc[:, 0].to_numpy()
    assert start / start[2] == pytest.approx([3, 5, 1])
    assert set(raised.clusters.exemplar) | set(raised.neighbors(1).neighbor) <= set(labels)


@pytest.mark.parametrize("directed", [True, False])
def test_igraph(directed):
    graph = igraph.Graph(6, [(0, 1), (1, 0), (1, 2), (2, 3), (3, 1), (3, 4), (1, 2)], directed)
    check(kt.run(graph, **STEPS), np.array(graph.get_adjacency().data), range(6), directed)
    graph.vs["name"], graph.es["weight"] = list("fedcba"), np.arange(1.0, 8)
    matrix = graph.get_adjacency_sparse("weight")
    check(kt.run(graph, **STEPS), matrix, "fedcba", directed)
    graph.vs[0]["name"] = "a"
    with pytest.raises(ValueError, match="two nodes are called 'a'"):
        kt.run(graph)


@pytest.mark.parametrize(
    "kind",
    [
        np.asarray,
        np.asfortranarray,
        np.matrix,
        pd.DataFrame,
        scipy.sparse.csr_matrix,
        scipy.sparse.csc_array,
        scipy.sparse.coo_array,
        scipy.sparse.lil_array,
        scipy.sparse.dok_array,
    ],
)
@pytest.mark.filterwarnings("ignore::PendingDeprecationWarning")
def test_matrices(kind):
    matrix = np.random.default_rng(1).integers(-1, 3, (9, 9))
    matrix[8] = matrix[:, 8] = 0
    for values, directed in [(matrix, True), (matrix + matrix.T, False), (matrix > 0, True)]:
        check(kt.run(kind(values), **STEPS), values.astype(float), range(9), directed)


def test_symmetry_is_found_exactly():
    random = np.random.default_rng(3)
    for _ in range(150):
        matrix = random.integers(0, 3, (6, 6)) * (random.random((6, 6)) < 0.3)
        matrix = matrix + matrix.T + np.diag([1, 0, 0, 0, 0, 0])
        matrix[tuple(random.integers(1, 6, 2))] = random.integers(0, 3)
        stored = np.nonzero(matrix + (random.random((6, 6)) < 0.2))  # with some zeros
        sparse = scipy.sparse.csr_array((matrix[stored], stored), (6, 6))
        check(kt.run(sparse, **STEPS), matrix, range(6), (matrix != matrix.T).any())


def test_a_sparse_matrix_means_what_scipy_says_and_stays_as_it_is():
    matrix = scipy.sparse.csr_array(([1.0, 2, 0, 3, 1, 1], [1, 1, 2, 0, 2, 1], [0, 3, 5, 6]))
    before = matrix.data.copy()
    result = kt.run(matrix, **STEPS)
    check(result, matrix.toarray(), range(3), False)
    assert result.info["edges"] == 2 and (matrix.data == before).all()


def test_a_frame_of_edges_is_read_as_its_file_is():
    random = np.random.default_rng(2)
    numbers = pd.DataFrame(random.integers(100, 130, (80, 2)), columns=["source", "target"])
    numbers["weight"] = random.integers(1, 9, 80) / 4
    words = numbers.assign(
        source="g" + numbers.source.astype(str), target="g" + numbers.target.astype(str)
    )
    for frame in (numbers, words, words[["weight", "target", "source"]]):
        for options in ({}, {"directed": True}):
            frame.to_csv("edges.csv", index=False)
            expected, found = (
                run("edges.csv", *(f"--{name}" for name in options)),
                kt.run(frame, **options),
            )
            assert list(map(str, found.labels)) == list(expected.nodes.node)
            assert (found.trajectories == expected["trajectories"]).all()


def test_columns_and_categories():
    nodes = pd.CategoricalDtype(["lonely", "c", "b", "a"])
    frame = pd.DataFrame({"how": ["up", "down", "up"], "tf": list("abc"), "gene": list("bca")})
    frame = frame.astype({"tf": nodes, "gene": nodes})
    options = {"source": "tf", "target": "gene", "weight_map": {"up": 2, "down": -1}}
    matrix = np.zeros((4, 4))
    matrix[[3, 2, 1], [2, 1, 3]] = 2, -1, 2
    check(kt.run(frame, directed=True, **options, **STEPS), matrix, list(nodes.categories), True)
    graph = nx.path_graph("cab")
    check(
        kt.run(nx.to_pandas_adjacency(graph)[list("abc")], **STEPS),
        nx.to_numpy_array(graph),
        "cab",
        False,
    )


EDGES = pd.DataFrame({"a": [1, 2, 3, 3], "b": [2, 3, 1, 4]})
NEARLY = np.array([[0, 1, 1], [1 + 1e-15, 0, 1], [1, 1, 1]])


@pytest.mark.parametrize(
    ("graph", "words"),
    [
        (EDGES.assign(w=1.5), "pass weight='w', or weight=None"),
        (NEARLY, "symmetric only up to rounding"),
        (EDGES.astype({"b": str}), "1 and '1' are different nodes"),
        (nx.star_graph(8, nx.DiGraph), 'direction="both" also tells them apart'),
    ],
)
def test_doubts_are_warnings_at_the_callers_line(graph, words):
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        kt.run(graph)
    assert [w.filename for w in caught if words in str(w.message)] == [__file__]


@pytest.mark.parametrize(
    ("graph", "options", "error", "words"),
    [
        (np.ones((3, 2)), {}, ValueError, "must be square"),
        (np.ones((2, 2)) * 1j, {}, ValueError, "real numbers"),
        (np.array([[0, np.nan], [1, 0]]), {}, ValueError, r"the edge \(0, 1\) has the weight nan"),
        (np.zeros((3, 3)), {}, ValueError, "no edges"),
        (nx.Graph(), {}, ValueError, "no edges"),
        (nx.path_graph(3), {"weight": "w"}, ValueError, "no edge has the attribute 'w'"),
        (nx.path_graph(["a\0b", "a"]), {}, ValueError, "null character"),
        (
            nx.path_graph(3),
            {"header": True},
            TypeError,
            "header does not apply to a networkx graph",
        ),
        ([(0, 1)], {}, TypeError, "not a list"),
        (pd.DataFrame([[1, 2], [2, 3]]), {}, ValueError, "could be edges or a matrix"),
        (EDGES.assign(b=[2, None, 1, 4]), {}, ValueError, "row 1 lacks an end"),
        (EDGES.assign(weight="up"), {}, ValueError, "weight_map gives weights to words"),
        ("absent.mtx", {}, FileNotFoundError, "absent.mtx"),
        ("absent.mtx", {"max_iters": 3}, TypeError, "there is no option 'max_iters'"),
        (EDGES, {"clusters": 2.5}, ValueError, 'clusters must be a whole number from 1, or "auto"'),
        (EDGES, {"linkage": "best"}, ValueError, "one of complete, average, single, ward"),
        (EDGES, {"refine": "yes"}, ValueError, "refine must be true or false"),
        (EDGES, {"seed": 2**53 + 1}, ValueError, "seed must be"),
        (EDGES, {"factor": 2}, ValueError, "factor has no effect without perturb"),
        (
            EDGES,
            {"no_cluster": True, "height": 1},
            ValueError,
            "height has no effect with no_cluster",
        ),
        (EDGES, {"log": True, "no_log": True}, ValueError, "only one of log and no_log"),
        (EDGES, {"max_iter": 10**7}, ValueError, "max_iter"),
        (EDGES, {"knockout": 9}, ValueError, "no node '9'"),
        (EDGES, {"init": [1, 2]}, ValueError, "each of the 4 nodes"),
        (EDGES, {"memory": "1K"}, MemoryError, "memory"),
    ],
)
def test_refusals(graph, options, error, words):
    with pytest.raises(error, match=words) as caught:
        kt.run(graph, **options)
    assert "--" not in str(caught.value)


def test_a_file_is_refused_by_line_and_in_pythons_words():
    path = write("edges.tsv", "a\tb\tup\nb\tc\tdown\n")
    assert kt.run(path, weight=3, weight_map={"up": 1, "down": -0.5}).info["negative_entries"] == 2
    with pytest.raises(ValueError, match=r"edges.tsv:1.*weight_map") as caught:
        kt.run(path, weight=3, header=False)
    assert "--" not in str(caught.value)


def warnings_of(graph, **options):
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        kt.run(graph, **options)
    return " ".join(str(warning.message) for warning in caught)


@pytest.mark.parametrize("columns", [["target", "tf"], ["To", "tf"], ["gene", "from"]])
def test_a_lone_name_of_an_end_is_followed(columns):
    frame = pd.DataFrame([["b", "a"], ["c", "a"]], columns=columns)
    star = np.array([[0, 1, 1], [0, 0, 0], [0, 0, 0]])
    assert np.array_equal(kt.run(frame, directed=True).trajectories, kt.run(star).trajectories)


def test_ends_that_are_a_guess_are_named():
    assert "from the column 'index' to 'a'" in warnings_of(EDGES.reset_index())
    assert "taken to run" not in warnings_of(EDGES.reset_index(), source="a", target="b")
    assert "taken to run" not in warnings_of(EDGES.assign(score=2, w=3), weight="w")


@pytest.mark.parametrize("convert", [nx.Graph, igraph.Graph.from_networkx])
def test_numbers_that_are_not_taken_as_weights_are_named(convert):
    graph = convert(nx.Graph([(0, 1, {"kind": "x"}), (1, 2, {"value": 3})]))
    assert "pass weight='value'" in warnings_of(graph)
    assert "pass weight" not in warnings_of(graph, weight=None)
    with pytest.raises(TypeError, match="name of a column or attribute"):
        kt.run(graph, weight=np.ones(2))


@pytest.mark.parametrize("other", [np.float64, np.uint64])
def test_large_ids_stay_apart(other):
    frame = pd.DataFrame({"source": [2**53 + 1, 2**53, 1], "target": np.array([1, 2, 2], other)})
    assert kt.run(frame).labels.tolist() == [1, 2, 2**53, 2**53 + 1]


def test_repeated_entries_of_true_are_one_edge():
    matrix = scipy.sparse.csr_array(([True] * 5, [2, 1, 1, 0, 0], [0, 3, 4, 5]), shape=(3, 3))
    check(kt.run(matrix, **STEPS), matrix.toarray(), range(3), False)


def test_a_matrix_from_read_csv_has_text_for_its_columns():
    matrix = nx.to_numpy_array(nx.lollipop_graph(3, 2))
    frame = pd.DataFrame(matrix, columns=list("01234")).iloc[:, ::-1]
    check(kt.run(frame, **STEPS), matrix, range(5), False)


def test_an_empty_label_leaves_the_others_as_they_are(tmp_path):
    kt.run(nx.path_graph(["a", "b", ""])).save(tmp_path / "r.kt")
    assert kt.open(tmp_path / "r.kt").labels.tolist() == ["a", "b", "''"]
