"""--null: δ against random graphs with the same degrees."""

import itertools

import networkx as nx
import numpy as np
import pytest
import reference
import scipy.sparse as sp
from harness import TREE, content_of, generate, run, write, write_matrix
from scipy import stats


def write_graph(graph):
    return write_matrix(nx.to_scipy_sparse_array(graph, sorted(graph)), graph.is_directed())


def all_with_degrees_of(matrix, directed):
    nodes = range(len(matrix))
    pairs = (itertools.permutations if directed else itertools.combinations)(nodes, 2)
    for edges in itertools.combinations(list(pairs), int(matrix.sum()) // (1 if directed else 2)):
        other = np.zeros_like(matrix)
        other[tuple(zip(*edges, strict=True))] = 1
        other = other if directed else other + other.T
        if all(np.array_equal(other.sum(axis), matrix.sum(axis)) for axis in (0, 1)):
            yield other


@pytest.mark.parametrize(
    "graph",
    [
        nx.Graph([(0, 1), (0, 2), (0, 3), (1, 2), (1, 4), (3, 5), (4, 5)]),
        nx.DiGraph([(0, 1), (0, 2), (1, 2), (2, 3), (3, 0), (3, 4), (4, 1)]),
    ],
)
def test_against_all_graphs_with_the_degrees(graph):
    directed = graph.is_directed()
    options = ["--direction", "auto", "--tol", 0.02, "--perturb", 2, "--no-cluster"]
    result = run(write_graph(graph), *options, "--null", 1000)
    start = np.where(np.arange(len(graph)) == 1, 5, 1)

    def delta(matrix):
        return sum(
            reference.delta(reference.trajectories(one_way, start, 0, part["iterations"])[0])
            for one_way, part in zip([matrix, matrix.T], result.run["parts"], strict=False)
        )

    matrix = nx.to_numpy_array(graph, sorted(graph))
    drawn = np.array([delta(other) for other in all_with_degrees_of(matrix, directed)])
    assert len(drawn) > 10 and result["delta"] == pytest.approx(delta(matrix))
    assert result["delta_p"] == pytest.approx(
        (drawn >= delta(matrix) - 1e-9).mean(axis=0), abs=0.05
    )
    z = (delta(matrix) - drawn.mean(axis=0)) / drawn.std(axis=0)
    assert result["delta_z"] == pytest.approx(z, abs=0.15, rel=0.15)


@pytest.mark.parametrize("directed", [False, True])
def test_p_values_are_uniform_on_graphs_from_the_null(directed):
    """G(n, m) is uniform over all simple graphs, and so over those with the degrees that it drew."""
    p_values = []
    for seed in range(8):
        graph = write_graph(nx.gnm_random_graph(400, 2000, seed, directed))
        result = run(
            graph, "--null", 49, "--seed", seed, "--no-cluster", "--tol", 0, "--max-iter", 12
        )
        p = result["delta_p"]
        assert np.allclose(p * 50, np.round(p * 50)) and p.min() >= 1 / 50
        assert result["delta_q"] == pytest.approx(stats.false_discovery_control(p))
        assert result.run["significant_nodes"] == 0
        # A δ of 0 ties with other zeros, and rightly has p = 1.
        assert np.all(p[result["delta"] == 0] == 1)
        p_values.append(p)
    p_values = np.concatenate(p_values)
    for level in (0.02, 0.1, 0.2, 0.3, 0.4, 0.5):
        assert np.mean(p_values <= level + 1e-9) == pytest.approx(level, abs=0.01 + level / 12)


def test_a_planted_oscillating_node_is_found():
    """Walks swing between the sides of a dense bipartite block. The rest of the graph is random."""
    graph = nx.gnm_random_graph(200, 600, seed=1)
    planted = [200, 201, 202]
    graph.add_edges_from(itertools.product(planted, range(203, 223)))
    graph.add_edges_from([(203, 0), (204, 1)])
    result = run(write_graph(graph), "--null", 499, "--tol", 0, "--max-iter", 20, "--no-cluster")
    q = result["delta_q"]
    assert q == pytest.approx(stats.false_discovery_control(result["delta_p"]))
    assert np.all(q[planted] <= 0.05) and np.all(result["delta_z"][planted] > 5)
    assert np.mean(q[:200] <= 0.05) < 0.1
    assert result.run["significant_nodes"] == np.sum(q <= 0.05) and not result.warned("too few")
    assert f"{np.sum(q <= 0.05)} nodes have q ≤ 0.05" in result.log
    assert result.run["top_delta"][0]["delta_p"] == 1 / 500


def test_too_few_graphs_are_named():
    graph = generate("pa -n 300")
    result = run(graph, "--null", 9)
    assert result.warned("too few") and result.warned("takes 5999 graphs")
    result = run(graph, "--null", 39)
    above_all = np.sum(result["delta_p"] == 1 / 40)
    assert result.warned("δ of 150 nodes") and result.warned(f"that of {above_all} is")
    assert "rules nothing out" in result.log
    highest = result.nodes.nlargest(10, "delta_z")["node"]
    assert [line["node"] for line in result.run["top_delta_z"]] == list(highest)


def test_rounding_makes_no_finding():
    result = run(write_graph(nx.random_regular_graph(3, 50, seed=1)), "--null", 30)
    assert set(result.nodes["delta_p"]) == {1} and set(result.nodes["delta_z"]) == {0}


@pytest.mark.parametrize("graph", [nx.star_graph(6), nx.complete_graph(5), nx.path_graph(2)])
def test_a_graph_that_its_degrees_decide(graph):
    result = run(write_graph(graph), "--null", 30)
    assert result.warned("no two edges") and set(result.nodes["delta_p"]) == {1}


def test_two_sides_are_kept():
    """Every bipartite graph oscillates, so that alone must not be a finding."""
    graph = nx.bipartite.gnmk_random_graph(40, 160, 900, seed=1)
    edges = write("edges", "".join(f"plant{a} bee{b}\n" for a, b in map(sorted, graph.edges)))
    as_one_set = run(edges, "--null", 99, "--no-cluster")
    assert as_one_set.run["significant_nodes"] > 150 and as_one_set.warned("the whole graph")
    assert run(edges, "--null", 99, "--no-cluster", "--bipartite").run["significant_nodes"] == 0


def test_weights_stay_with_their_source():
    """Each row sums to 1, so the start is an eigenvector for as long as they do."""
    random = np.random.default_rng(1)
    matrix = random.random((40, 40)) * (random.random((40, 40)) < 0.2) * (1 - np.eye(40))
    result = run(
        write_matrix(sp.csr_array(matrix / matrix.sum(axis=1, keepdims=True))), "--null", 20
    )
    assert result.said("keeps its source") and set(result.nodes["delta_z"]) == {0}


def test_the_seed_decides():
    first, again, other = (run(TREE, "--null", 20, "--seed", seed) for seed in (1, 1, 2))
    assert content_of(first.path) == content_of(again.path) != content_of(other.path)
