"""Seeded small graphs of every awkward kind, with random options, against other implementations.

KT_TEST_SEEDS sets how many of each are drawn."""

import os
from dataclasses import dataclass
from decimal import Decimal

import exact
import numpy as np
import pytest
import reference
import scipy.cluster.hierarchy
from harness import NUMBERS, SANITIZED, call, refusal, run, table, write_matrix
from scipy.sparse.csgraph import connected_components, shortest_path
from scipy.spatial.distance import pdist, squareform

SEEDS = range(int(os.environ.get("KT_TEST_SEEDS", 10 if SANITIZED else 40)))
# The range of the weights' decimal exponents. A single one makes all weights the same size.
SCALES = [(0, 0), (0, 0), (-1, 1), (-9, 9), (-315, -310), (295, 300), (-315, 300), (-155, -155)]


@dataclass
class Graph:
    matrix: np.ndarray
    directed: bool
    span: int

    def write(self):
        return write_matrix(self.matrix, self.directed)


def draw(rng, signed, most_nodes=9, scales=SCALES):
    nodes = rng.integers(2, most_nodes + 1)
    edges = rng.random((nodes, nodes)) < rng.uniform(0.8, 3) / nodes
    np.fill_diagonal(edges, rng.random(nodes) < rng.choice([0, 0.3, 1]))
    edges[0, 1] = True
    group = np.sort(rng.integers(rng.integers(1, 4), size=nodes))
    group[1] = group[0]
    # Reducible, or else in pieces.
    edges &= group[:, None] <= group if rng.random() < 0.6 else group[:, None] == group
    low, high = scales[rng.integers(len(scales))]
    matrix = edges * 10.0 ** rng.uniform(low, high, edges.shape)
    if signed:
        matrix *= rng.choice([-1, 1], edges.shape)
        matrix[0, 1] = -abs(matrix[0, 1])
    directed = rng.random() < 0.7
    if not directed:
        matrix = np.triu(matrix) + np.triu(matrix, 1).T
    return Graph(matrix, directed, high - low)


def centrality_of(graph, rng):
    inward = rng.random() < 0.3
    result = run(
        graph.write(), "--centrality", "--no-cluster", "--direction", "in" if inward else "out"
    )
    return result, graph.matrix.T if inward else graph.matrix


def count_sources(matrix, root):
    """The components with the largest eigenvalue that no other such has a path to."""
    count, labels = connected_components(matrix != 0, connection="strong")
    groups = [np.flatnonzero(labels == label) for label in range(count)]
    basic = [g[0] for g in groups if abs(exact.perron(matrix[np.ix_(g, g)])[0] / root - 1) < 1e-20]
    reaches = np.isfinite(shortest_path(np.ascontiguousarray(matrix != 0)))[np.ix_(basic, basic)]
    return (reaches.sum(axis=0) == 1).sum()


@pytest.mark.parametrize("seed", SEEDS)
def test_centrality_without_negative_weights(seed):
    rng = np.random.default_rng([1, seed])
    result, matrix = centrality_of(draw(rng, signed=False), rng)
    root, limit = exact.perron(matrix)
    if not root:
        assert result.warned("no cycle") and result.nodes.centrality.isna().all()
        return
    assert result.run["centrality_eigenvalue"] == pytest.approx(float(root), rel=1e-13, abs=1e-323)
    np.testing.assert_allclose(result["centrality"], exact.unit(limit.sum(axis=1)), atol=1e-10)
    assert result.warned("not unique") == (count_sources(matrix, root) > 1)
    assert not result.warned("uncertain")


@pytest.mark.parametrize("seed", SEEDS)
def test_centrality_with_negative_weights(seed):
    rng = np.random.default_rng([2, seed])
    graph = draw(rng, signed=True, most_nodes=7)
    result, matrix = centrality_of(graph, rng)
    largest = abs(matrix).max()
    values, vectors = exact.eigenpairs(matrix, digits=150 + 8 * graph.span)
    leading = [v for v in values if values[0].real - v.real <= 1e-12 * abs(values[0])]
    real = [v for v in leading if abs(v.imag) <= 1e-12 * abs(v)]
    found = result.run["centrality_eigenvalue"]
    if found is None or np.isnan(result["centrality"]).any():
        is_zero = abs(values[0].real) < 1e-6 * largest
        if result.warned("complex"):
            assert not real or is_zero
        else:  # only a true difficulty excuses it
            assert len(leading) > 1 or is_zero or graph.span > 10, result.log
        return
    vector = result["centrality"]
    assert np.linalg.norm(vector) == pytest.approx(1, abs=1e-14)
    if found == 0:
        assert abs(values[0].real) < 1e-12 * largest
        return
    assert real and found == pytest.approx(float(real[0].real), rel=1e-9, abs=1e-323)
    if len(real) == 1 and not result.warned("not unique"):
        assert abs(np.vdot(vectors[values.index(real[0])], vector)) == pytest.approx(1, abs=1e-11)
    if graph.span == 0:
        shifted = matrix / largest - float(real[0].real / largest) * np.eye(len(matrix))
        assert np.linalg.norm(shifted @ vector) < 1e-9
        dimensions = (np.linalg.svd(shifted, compute_uv=False) < 1e-9).sum()
        assert result.warned("not unique") == (dimensions > 1)


@pytest.mark.parametrize("seed", SEEDS)
def test_lhn(seed):
    rng = np.random.default_rng([3, seed])
    graph = draw(rng, signed=False)
    path, root = graph.write(), exact.perron(graph.matrix)[0]
    if not root:
        assert "no cycle" in refusal("kt-compare", "--lhn-of", 1, path)
        return
    similarities = exact.lhn(graph.matrix, root)
    if max(similarities[0]) > Decimal("1.8e308"):
        assert "overflow" in refusal("kt-compare", "--lhn-of", 1, path)
    elif 0 < max(similarities[0]) < Decimal("2.2e-308"):
        assert "underflow" in refusal("kt-compare", "--lhn-of", 1, path)
    else:
        found = table(call("kt-compare", "--lhn-of", 1, path).stdout).similarity.astype(float)
        np.testing.assert_allclose(found, similarities[0].astype(float), rtol=1e-11, atol=1e-322)

    # Ties may go either way, so only the height of the cut is compared.
    distances = np.vectorize(lambda s: -float(s.ln()) if s else 1e9)(similarities + similarities.T)
    np.fill_diagonal(distances, -1e9)
    labels = table(call("kt-compare", "-k", 2, path).stdout).lhn.to_numpy()
    condensed = squareform(distances, checks=False)
    if len(condensed) > 1 and np.diff(np.sort(condensed[condensed < 1e9])).min(initial=1) > 1e-6:
        tree = scipy.cluster.hierarchy.linkage(condensed - condensed.min(), "complete")
        within = distances[labels[:, None] == labels].max()
        assert within - condensed.min() == pytest.approx(tree[-2, 2], abs=1e-6)
    assert set(labels) == {1, 2}


def operator_of(matrix, name):
    def inverse(axis, power):
        degrees = abs(matrix).sum(axis=axis)
        return np.where(degrees > 0, degrees, np.inf) ** -power

    if name == "walk":
        return matrix * inverse(0, 1)
    return inverse(1, 0.5)[:, None] * matrix * inverse(0, 0.5) if name == "normalized" else matrix


def check_steps(rows, operator):
    """Each column from the one before, so that cancellation cannot build up."""
    for before, after in zip(rows.T[:-1], rows.T[1:], strict=True):
        product, sizes = operator @ before, abs(operator) @ abs(before)
        length = np.linalg.norm(product)
        if length > 1e-6 * np.linalg.norm(sizes):
            allowed = 1e-14 * (sizes + abs(product) * np.linalg.norm(sizes) / length) / length
            assert (abs(after - product / length) <= allowed + 1e-300).all()


def check_merges(tree, points, method, squared, allowed):
    """Every merge has its true height, and joins a closest pair of that moment."""
    squares = squareform(pdist(points, "sqeuclidean"))
    link = {"complete": np.max, "single": np.min, "average": np.mean}[method]
    clusters = {node: [node] for node in range(len(points))}

    def height(a, b):
        square = link(squares[np.ix_(clusters[a], clusters[b])])
        return square / 2 if squared else np.sqrt(square)

    for made, (a, b, found, _) in enumerate(tree):
        assert abs(found - height(a, b)) <= allowed
        assert found <= min(height(c, d) for c in clusters for d in clusters if c < d) + 2 * allowed
        clusters[len(points) + made] = clusters.pop(a) + clusters.pop(b)


def check_pairs(result):
    """To the error that docs/correlations.md states."""
    pairs = table(call("kt-corr", "--top", 500, result.path).stdout)
    z = reference.standardize(result["trajectories"].astype(np.longdouble))
    ends = [pairs[end].astype(int) - 1 for end in ("node", "neighbor")]
    distances = ((z[ends[0]] - z[ends[1]]) ** 2).sum(axis=1) / 2
    assert (abs(pairs.distance - distances) <= 2.5e-14 + 6e-12 * np.sqrt(distances)).all()


@pytest.mark.parametrize("seed", SEEDS)
def test_run_with_random_options(seed):
    rng = np.random.default_rng([4, seed])
    graph = draw(rng, signed=rng.random() < 0.3, most_nodes=16)
    operator = (
        rng.choice(["adjacency", "adjacency", "walk", "normalized"])
        if graph.span < 300
        else "adjacency"
    )
    direction, method = (
        rng.choice(["out", "in", "both"]),
        rng.choice(["complete", "single", "average"]),
    )
    metric = rng.choice(["correlation", "cosine", "euclidean"])
    options = ["--operator", operator, "--direction", direction, "--linkage", method]
    options += [
        "--metric",
        metric,
        "--max-iter",
        rng.choice([1, 3, 30]),
        "--threads",
        rng.integers(1, 3),
    ]
    options += ["--tol", rng.choice([0, 1e-8]), "--perturb", 2, "--factor", rng.choice([1, 100])]
    result = run(graph.write(), *options)
    rows = result["trajectories"]
    assert np.isfinite(rows).all()
    np.testing.assert_allclose(np.linalg.norm(rows, axis=0), 1, rtol=1e-14)
    sizes = abs(graph.matrix[graph.matrix != 0])
    too_wide = np.log10(sizes.max()) - np.log10(sizes.min()) > 150
    for part in result.run["parts"]:
        matrix = graph.matrix.astype(np.longdouble)
        matrix = operator_of(matrix.T if part["direction"] == "in" else matrix, operator)
        columns = rows[:, part["first_column"] :][:, : part["columns"]].astype(np.longdouble)
        if not (too_wide and result.warned("orders of magnitude")):
            check_steps(columns, matrix)

    precise = rows.astype(np.longdouble)
    if metric == "euclidean":
        check_merges(
            result["linkage"], rows, method, False, 6.2e-12 / result.run["points"]["scale"]
        )
    else:
        points = reference.standardize(precise, metric == "correlation").astype(float)
        check_merges(result["linkage"], points, method, True, 1e-11)

    check_pairs(result)


def test_stated_error_of_a_correlation():
    options = ["--direction", "both", "--max-iter", 1, "--init", NUMBERS / "wide12-init.tsv"]
    check_pairs(run(NUMBERS / "wide12.mtx", *options))


def test_stated_error_of_euclidean_heights():
    options = "--direction both --metric euclidean --linkage average --tol 1e-12 --max-iter 30"
    result = run(NUMBERS / "wide-path300.mtx", *options.split(), "--perturb", 238, "--factor", 100)
    expected = scipy.cluster.hierarchy.linkage(
        pdist(result["trajectories"], "sqeuclidean"), "average"
    )
    allowed = 6.2e-12 / result.run["points"]["scale"]
    np.testing.assert_allclose(
        result["linkage"][:, 2], np.sqrt(expected[:, 2]), rtol=0, atol=allowed
    )
