"""The eigenvector centrality and LHN on graphs that defeat a plain Krylov method, at sizes that take
each of kt's methods."""

import networkx as nx
import numpy as np
import pytest
import reference
import scipy.linalg
import scipy.sparse as sp
from harness import NUMBERS, TREE, call, generate, refusal, run, table, write, write_matrix
from scipy.cluster.hierarchy import fcluster, linkage
from scipy.spatial.distance import squareform


@pytest.mark.parametrize(
    "recipe",
    [
        "pa -n 500 -m 1",
        "grid -n 600 --width 20",
        "er -n 400 --directed --weights 1,2",
        "cycle -n 12 --directed --weights 1,3",
        "er -n 300 --weights -1,1",
    ],
)
def test_centrality(recipe):
    graph = generate(recipe)
    values, vectors = scipy.linalg.eig(reference.read_matrix(graph).toarray())
    leading = vectors[:, values.real.argmax()].real
    result = run(graph, "--centrality", "--no-cluster")
    assert result.run["centrality_eigenvalue"] == pytest.approx(values.real.max(), rel=1e-11)
    np.testing.assert_allclose(
        result.nodes.centrality, leading * np.sign(leading[abs(leading).argmax()]), atol=1e-10
    )
    assert not result.warned("not unique")


def test_centrality_of_a_graph_in_pieces():
    assert run(write("g", "a b\nb c\nx y\ny z\n"), "--centrality").warned("not unique")
    unequal = run(write("g", "a b\nb c\nc a\nx y\n"), "--centrality")
    assert unequal.warned("not connected") and unequal.nodes.centrality.tolist() == pytest.approx(
        [3**-0.5] * 3 + [0, 0]
    )


def solved(graph, *options):
    """λ, the vector, and what was said of it."""
    graph = graph if hasattr(graph, "exists") else write_matrix(graph)
    result = run(graph, "--centrality", "--no-cluster", "--max-iter", 3, *options)
    said = " ".join(
        line
        for line in result.run["warnings"]
        if "eigenvector centrality" in line and "settled" not in line
    )
    return result.run["centrality_eigenvalue"], result["centrality"], said


def leading_pair(matrix):
    values, vectors = scipy.linalg.eig(matrix)
    vector = vectors[:, values.real.argmax()].real
    return values.real.max(), vector * np.sign(vector[abs(vector).argmax()])


def expander(nodes, seed, low=1, high=2):
    """Strongly connected, and too tangled for elimination to be cheap."""
    rng = np.random.default_rng(seed)
    edges = (rng.random((nodes, nodes)) < 5 / nodes) | np.roll(np.eye(nodes, dtype=bool), 1, axis=1)
    return edges * rng.uniform(low, high, edges.shape)


def test_two_negative_edges():
    value, vector, said = solved(NUMBERS / "cen-negative.txt")
    assert value == pytest.approx(1) and "not unique" in said
    assert abs(vector) == pytest.approx([0.5] * 4) and vector[0] == pytest.approx(-vector[1])


@pytest.mark.parametrize("name", ["cen-2loops.txt", "cen-chain20.txt"])
def test_chain_of_loops(name):
    value, vector, said = solved(NUMBERS / name, "--directed")
    assert (value, vector[0], vector[1:].any()) == (1, 1, False) and "not unique" not in said


def test_ring_is_unique():
    value, vector, said = solved(NUMBERS / "ring300.txt", "--directed")
    assert value == 2 and vector == pytest.approx([300**-0.5] * 300) and not said


@pytest.mark.parametrize("graph", ["wide-cycle80.mtx", "cycle -n 20000 --directed --weights 0.1,3"])
def test_cycle_has_the_geometric_mean(graph):
    path = NUMBERS / graph if graph.endswith("mtx") else generate(graph)
    matrix = reference.read_matrix(path)
    value, vector, _ = solved(path, "--direction", "in")
    assert value == pytest.approx(np.exp(np.log(matrix.data).mean()), rel=1e-13)
    np.testing.assert_allclose(matrix.T @ vector, value * vector, rtol=1e-9, atol=1e-300)


def test_long_path():
    nodes = 5000
    value, vector, said = solved(generate(f"grid -n {nodes} --width 1"))
    wave = np.sin(np.pi * np.arange(1, nodes + 1) / (nodes + 1))
    assert value == pytest.approx(2 * np.cos(np.pi / (nodes + 1)), rel=1e-14) and not said
    np.testing.assert_allclose(vector, wave / np.linalg.norm(wave), atol=1e-9)


def test_barbell_is_unique_but_uncertain():
    matrix = nx.to_numpy_array(nx.barbell_graph(10, 20))
    _, vector, said = solved(write_matrix(matrix, directed=False))
    assert "uncertain" in said and "not unique" not in said
    np.testing.assert_allclose(vector, vector[::-1], atol=1e-11)


@pytest.mark.parametrize("lowest", [1, -1], ids=["positive", "signed"])
@pytest.mark.slow
def test_large_components_upstream_and_downstream(lowest):
    blocks = [expander(400, seed, lowest) * scale for seed, scale in enumerate([0.9, 1.3, 0.5])]
    matrix = scipy.linalg.block_diag(*blocks)
    matrix[[3, 70, 500], [410, 777, 900]] = 2
    value, vector, said = solved(matrix)
    expected_value, expected = leading_pair(matrix)
    assert value == pytest.approx(expected_value, rel=1e-12) and "400 nodes out of reach" in said
    np.testing.assert_allclose(vector, expected, atol=1e-11)


def test_equal_large_components_in_a_chain_and_side_by_side():
    block = expander(400, 1)
    matrix, own = scipy.linalg.block_diag(block, block), leading_pair(block)[1]
    _, vector, said = solved(matrix)
    assert "not unique" in said
    np.testing.assert_allclose(vector, np.tile(own, 2) / 2**0.5, atol=1e-11)
    matrix[5, 600] = 1
    _, vector, said = solved(matrix)
    assert "not unique" not in said
    np.testing.assert_allclose(vector, np.r_[own, np.zeros(400)], atol=1e-11)


@pytest.mark.parametrize("lowest", [1, -0.5], ids=["positive", "signed"])
@pytest.mark.parametrize("bits", [20, 400])
def test_badly_scaled_large_component(lowest, bits):
    """A diagonal similarity keeps λ, and scales the vector."""
    matrix = expander(1500, 2, lowest)
    scales = 2.0 ** np.random.default_rng(3).integers(-bits, bits, len(matrix))
    expected_value, expected, _ = solved(matrix)
    assert np.linalg.norm(matrix @ expected - expected_value * expected) < 1e-12
    value, vector, said = solved(
        sp.diags_array(scales) @ sp.csr_array(matrix) @ sp.diags_array(1 / scales)
    )
    assert value == pytest.approx(expected_value, rel=1e-12) and not said
    np.testing.assert_allclose(
        abs(vector), abs(expected * scales) / np.linalg.norm(expected * scales), rtol=1e-7
    )


def test_uniform_start_that_is_another_eigenvector():
    assert solved(-np.ones((2, 2)))[0] in (None, 0)
    value, _, said = solved(write_matrix(np.eye(3) - 1, directed=False))
    assert value == pytest.approx(1) and "not unique" in said


def test_tiny_entries_that_the_nodes_upstream_magnify():
    """A clique has a tail, and a chain of heavy edges leads to its end."""
    matrix = np.zeros((220, 220))
    matrix[:208, :208] = nx.to_numpy_array(nx.lollipop_graph(200, 8))
    matrix[range(208, 220), range(207, 219)] = 1e4
    expected = np.ones(matrix.shape[0])
    for _ in range(200):
        expected = matrix @ expected
        expected /= np.linalg.norm(expected)
    np.testing.assert_allclose(solved(matrix)[1], expected, rtol=1e-9)


def test_component_that_cannot_lead_need_not_converge():
    ring = np.roll(np.eye(300), 1, axis=1)
    ring[0, 1] = -20
    assert solved(scipy.linalg.block_diag(ring, [[0, 2], [2, 0]]))[0] == 2


def test_causes_of_none():
    assert "complex" in solved(np.array([[1, 2], [-2, 1]]))[2]
    assert "largest is 0" in solved(np.array([[-1, 1], [0, 0]]))[2]
    value, vector, said = solved(np.array([[2, 1], [-1, 0]]))  # a Jordan block
    assert value is None and np.isnan(vector).all() and "complex" not in said


def test_lhn_of_a_chain_of_loops():
    row = table(call("kt-compare", "--directed", "--lhn-of", 1, NUMBERS / "cen-chain20.txt").stdout)
    assert row.similarity[0] == 1


@pytest.mark.parametrize("weight", [1e-310, 1e-155, 0.3, 1e200, 1e300])
@pytest.mark.parametrize("recipe", [None, "grid -n 400"], ids=["tree", "grid"])
def test_clusters_do_not_depend_on_the_unit_of_the_weights(recipe, weight):
    matrix = reference.read_matrix(generate(recipe) if recipe else TREE)
    plain, scaled = (
        table(call("kt-compare", "-k", 5, write_matrix(matrix * w, False)).stdout)
        for w in (1, weight)
    )
    for method in ("lhn", "louvain", "centrality"):
        assert reference.partition(scaled[method]) == reference.partition(plain[method])


def test_lhn_beyond_the_range_of_doubles():
    assert table(call("kt-compare", "-k", 2, NUMBERS / "lhn-tiny.txt").stdout).lhn.tolist() == [
        1,
        1,
        2,
        2,
    ]
    assert "overflow" in refusal("kt-compare", "--lhn-of", "a", NUMBERS / "lhn-tiny.txt")
    assert "underflow" in refusal("kt-compare", "--lhn-of", "a", write("g", "a b 1e200\n"))


def test_lhn_of_a_graph_of_several_dense_blocks():
    matrix = expander(450, 4)
    walks = np.linalg.inv(np.eye(450) - 0.5 * matrix / leading_pair(matrix)[0])
    similarities = walks / matrix.sum(axis=1)[:, None] / matrix.sum(axis=0)
    path = write_matrix(matrix)
    row = table(call("kt-compare", "--lhn-of", 7, path).stdout).similarity
    np.testing.assert_allclose(row, similarities[6], rtol=1e-10)
    tree = linkage(squareform(1 - (similarities + similarities.T) / 2, checks=False), "complete")
    found = table(call("kt-compare", "-k", 30, path).stdout).lhn
    assert reference.partition(found) == reference.partition(fcluster(tree, 30, "maxclust"))
