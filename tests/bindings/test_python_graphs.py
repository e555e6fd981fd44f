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
from graph_checks import STEPS, check, warnings_of
from harness import write

pytestmark = pytest.mark.filterwarnings("ignore::kt.KtWarning")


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


EDGES = pd.DataFrame({"a": [1, 2, 3, 3], "b": [2, 3, 1, 4]})
NEARLY = np.array([[0, 1, 1], [1 + 1e-15, 0, 1], [1, 1, 1]])


@pytest.mark.parametrize(
    ("graph", "words"),
    [
        (EDGES.assign(w=[1.5, 2, 3, 1], kind="x"), 'pass weight="w" to take it, or weight="none"'),
        (nx.path_graph(["b", "a", "b "]), "blanks around it"),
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


@pytest.mark.parametrize("convert", [nx.Graph, igraph.Graph.from_networkx])
def test_numbers_that_are_not_taken_as_weights_are_named(convert):
    graph = convert(nx.Graph([(0, 1, {"kind": "x"}), (1, 2, {"value": 3})]))
    assert "pass weight='value'" in warnings_of(graph)
    assert "pass weight" not in warnings_of(graph, weight=None)
    with pytest.raises(TypeError, match="name of a column or attribute"):
        kt.run(graph, weight=np.ones(2))


def test_repeated_entries_of_true_are_one_edge():
    matrix = scipy.sparse.csr_array(([True] * 5, [2, 1, 1, 0, 0], [0, 3, 4, 5]), shape=(3, 3))
    check(kt.run(matrix, **STEPS), matrix.toarray(), range(3), False)


def test_an_empty_label_leaves_the_others_as_they_are(tmp_path):
    kt.run(nx.path_graph(["a", "b", ""])).save(tmp_path / "r.kt")
    assert kt.open(tmp_path / "r.kt").labels.tolist() == ["a", "b", "''"]


@pytest.mark.parametrize("kind", [np.asarray, scipy.sparse.csc_array])
@pytest.mark.parametrize("shape", [(3, 7), (5, 5)])
def test_a_bipartite_matrix(kind, shape):
    block = np.random.default_rng(4).integers(0, 3, shape)
    names = [f"L{row}" for row in range(shape[0])] + [f"R{column}" for column in range(shape[1])]
    one_way = np.pad(block, [(0, shape[1]), (shape[0], 0)])
    check(kt.run(kind(block), bipartite=True, **STEPS), one_way + one_way.T, names, False)
    check(kt.run(kind(block), bipartite=True, directed=True, **STEPS), one_way, names, True)


def test_results_in_memory_are_named_by_their_part():
    with pytest.warns(kt.KtWarning) as caught:
        kt.diff(kt.run(nx.path_graph("abcd")), kt.run(nx.path_graph("abce")))
    assert {"only the base has 'd'", "only the other result has 'e'"} <= {
        str(warning.message) for warning in caught
    }
