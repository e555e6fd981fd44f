"""Trajectories against SciPy, and trees against fastcluster."""

import numpy as np
import pytest
import reference
import scipy.cluster.hierarchy
import scipy.sparse as sp
from harness import SANITIZED, data, generate, recluster, run, write_matrix
from scipy.cluster.hierarchy import fcluster, is_monotonic, is_valid_linkage
from scipy.spatial.distance import pdist
from sklearn.metrics import silhouette_score

GENERATED = {
    "attachment": "pa -n 1500",
    "directed": "er -n 1500 -m 2 --directed",
    "weighted": "er -n 1200 --weights 0.1,9",
    "signed": "er -n 1000 --weights -1,1",
    "signed directed": "er -n 1000 --directed --weights -1,2",
    "disconnected": "er -n 1500 -m 0.7 --weights 0.5,1.5",
    "acyclic": "pa -n 1000 --directed --weights 1,2",
    "rmat": "rmat --scale 11 --shuffle",
    "many dimensions": "cycle -n 1200 --directed --weights 0.8,1.2",
}


def check_trajectories(result, matrix, **options):
    rows, eigenvalues = reference.trajectories(matrix, **options)
    # Where signs cancel, an entry is only as exact as its column.
    floor = 1e-13 if matrix.min() < 0 else 0
    np.testing.assert_allclose(result["trajectories"], rows, rtol=1e-9, atol=floor)
    np.testing.assert_allclose(result["eigenvalues"], eigenvalues, rtol=1e-9, atol=floor)
    np.testing.assert_allclose(result.nodes.delta, reference.delta(rows), rtol=1e-9, atol=1e-12)
    np.testing.assert_allclose(result.nodes.final, rows[:, -1], rtol=1e-9, atol=floor)
    assert result.run["entries"] == matrix.nnz
    return rows


def check_tree(result, z, method="complete"):
    tree, expected = result["linkage"], reference.linkage(z, method)
    assert is_valid_linkage(tree, throw=True) and is_monotonic(tree)
    np.testing.assert_allclose(tree[:, 2], expected[:, 2], rtol=1e-12, atol=1e-9)
    sizes = np.concatenate([np.ones(len(z)), tree[:, 3]])
    assert (sizes[tree[:, :2].astype(int)].sum(axis=1) == tree[:, 3]).all()
    labels = fcluster(expected, result.run["clusters"], "maxclust")
    assert reference.partition(result.nodes.cluster) == reference.partition(labels)


@pytest.mark.parametrize("kind", GENERATED)
def test_generated_graph(kind):
    graph = generate(GENERATED[kind])
    result = run(graph)
    z = reference.standardize(check_trajectories(result, reference.read_matrix(graph)))
    check_tree(result, z)
    for method in ("average", "single", "ward"):
        check_tree(recluster(result, "--linkage", method), z, method)


@pytest.mark.skipif(SANITIZED, reason="the reference is slow, and the plain build runs it")
@pytest.mark.parametrize("recipe", ["er -n 20000 -m 2 --directed --weights -1,3"])
@pytest.mark.slow
def test_twenty_thousand_nodes(recipe):
    graph = generate(recipe)
    result = run(graph)
    check_tree(
        result, reference.standardize(check_trajectories(result, reference.read_matrix(graph)))
    )


def edge_list_matrix(path, directed):
    ends = np.loadtxt(path, dtype=int, comments=["#", "%"])
    ids, numbers = np.unique(ends, return_inverse=True)
    matrix = sp.csr_array((np.ones(len(ends)), numbers.reshape(-1, 2).T), shape=(len(ids),) * 2)
    return ((matrix if directed else matrix + matrix.T) > 0).astype(float)


@pytest.mark.parametrize(
    "name",
    [
        "mtx/west0067.mtx",
        "mtx/jagmesh7.mtx",
        "mtx/karate.mtx",
        "mtx/LFAT5_hypersparse.mtx",
        "airports/usa-airports.edgelist",
        "formats/wiki-Vote.txt",
        "formats/out.opsahl-powergrid",
    ],
)
def test_real_graph(name):
    path = data(name)
    matrix = (
        reference.read_matrix(path)
        if name.startswith("mtx")
        else edge_list_matrix(path, "wiki" in name)
    )
    result = run(path)
    check_tree(result, reference.standardize(check_trajectories(result, matrix)))


def test_several_chunks_and_raw_walk_counts():
    graph = generate("er -n 600001 -m 1.5")
    result = run(graph, "--max-iter", 3, "-k", 50)
    matrix = reference.read_matrix(graph)
    rows = check_trajectories(result, matrix, max_iter=3)
    walks = matrix @ (matrix @ (matrix @ np.ones(600001)))
    np.testing.assert_allclose(rows[:, 3] * result["norms"].prod(), walks, rtol=1e-12)
    assert is_valid_linkage(result["linkage"])
    assert reference.partition(result.nodes.cluster) == reference.partition(
        fcluster(result["linkage"], 50, "maxclust")
    )


@pytest.mark.parametrize("method", ["complete", "average", "single", "ward"])
def test_cluster_table(method):
    result = run(generate("rmat --scale 11"), "-k", 12, "--linkage", method)
    z, nodes = reference.standardize(result["trajectories"]), result.nodes
    assert list(result.clusters.cluster) == list(range(1, 13))
    assert result.clusters["size"].is_monotonic_decreasing
    np.testing.assert_allclose(nodes.delta_rel, nodes.delta / nodes.delta.max(), rtol=1e-12)
    for row in result.clusters.itertuples():
        members = (nodes.cluster == row.cluster).to_numpy()
        assert row.size == members.sum()
        assert row.diameter == pytest.approx(
            pdist(z[members], "sqeuclidean").max(initial=0) / 2, abs=1e-12
        )
        assert row.mean_delta == pytest.approx(nodes.delta[members].mean())
        assert row.mean_final == pytest.approx(nodes.final[members].mean())
        to_centre = ((z - z[members].mean(axis=0)) ** 2).sum(axis=1)
        assert members[int(row.exemplar) - 1]
        assert to_centre[int(row.exemplar) - 1] == pytest.approx(
            to_centre[members].min(), abs=1e-12
        )


def test_cut_at_a_height():
    result = run(generate("pa -n 1500"), "--height", 0.01)
    labels = fcluster(result["linkage"], 0.01, "distance")
    assert result.run["clusters"] == labels.max() > 10
    assert reference.partition(result.nodes.cluster) == reference.partition(labels)


def test_automatic_k_has_the_best_silhouette():
    result = run(generate("rmat --scale 10"), "-k", "auto")
    z, tree = reference.standardize(result["trajectories"]), result["linkage"]
    scores = {
        k: silhouette_score(z, fcluster(tree, k, "maxclust"), metric="sqeuclidean")
        for k in range(2, 31)
    }
    assert {row["k"]: row["silhouette"] for row in result.run["silhouettes"]} == pytest.approx(
        scores, abs=1e-9
    )
    best, second = sorted(scores, key=scores.get, reverse=True)[:2]
    assert result.run["clusters"] == best
    assert f"runners-up: k = {second} " in result.log


def test_sample_is_linked_exactly_and_the_rest_join_their_nearest():
    graph = generate("pa -n 2000")
    result = run(graph, "--sample", 300, "-k", 8)
    z, sampled = reference.standardize(result["trajectories"]), result["point_nodes"]
    assert result.run["exact"] is False and result.warned("not exact") and len(sampled) == 300
    assert is_valid_linkage(result["linkage"])
    np.testing.assert_allclose(
        result["linkage"][-299:, 2], reference.linkage(z[sampled])[:, 2], atol=1e-9
    )
    nearest = sampled[((z[:, None] - z[sampled]) ** 2).sum(axis=2).argmin(axis=1)]
    assert (result.nodes.cluster.to_numpy() == result.nodes.cluster.to_numpy()[nearest]).all()
    again = recluster(result, "--sample", "all")
    assert again.run["exact"] is True and not again.warned("not exact")
    assert run(graph, "--sample", 2000).run["exact"] is True


@pytest.mark.parametrize(
    "recipe",
    [
        "rmat --scale 9 --weights 0.5,2",
        "er -n 800 -m 2 --directed",
        "er -n 800 --directed --weights -1,4",
    ],
)
def test_operators(recipe):
    graph = generate(recipe)
    matrix = reference.read_matrix(graph)

    def inverse(axis, power):
        degrees = abs(matrix).sum(axis=axis)
        return sp.diags_array(np.where(degrees > 0, degrees, np.inf) ** -power)

    walk = check_trajectories(run(graph, "--operator", "walk"), matrix @ inverse(0, 1))
    check_trajectories(
        run(graph, "--operator", "normalized"), inverse(1, 0.5) @ matrix @ inverse(0, 0.5)
    )
    pattern = (matrix != 0).astype(float)
    closed = check_trajectories(
        run(graph, "--operator", "triangles"), matrix + matrix * (pattern @ pattern.T)
    )
    joined = run(graph, "--operator", "triangles+adjacency+walk")
    expected = np.hstack([reference.trajectories(matrix)[0], walk, closed])
    np.testing.assert_allclose(joined["trajectories"], expected, rtol=1e-9, atol=1e-13)
    assert (
        joined.run["options"]["operator"] == "adjacency+walk+triangles"
        and "delta_walk" in joined.nodes
    )


def test_metrics_and_logarithms():
    result = run(generate("pa -n 1200 --weights 1,3"), "--metric", "cosine")
    rows = result["trajectories"]
    check_tree(result, reference.standardize(rows, centred=False))
    check_tree(
        recluster(result, "--metric", "correlation", "--log"), reference.standardize(np.log(rows))
    )
    for switch, values in (("--log", np.log(rows)), ("--no-log", rows)):
        for method in ("complete", "single", "ward"):
            tree = recluster(result, "--metric", "euclidean", switch, "--linkage", method)[
                "linkage"
            ]
            expected = scipy.cluster.hierarchy.linkage(values, method)
            np.testing.assert_allclose(tree[:, 2], expected[:, 2], rtol=1e-9, atol=1e-11)


def test_logarithm_of_zero_is_below_the_least_positive_value():
    result = run(generate("er -n 600 -m 2 --directed --weights 1,2"), "--log")
    rows = result["trajectories"]
    floors = np.where(rows > 0, rows, np.inf).min(axis=0) / 2
    assert result.said("are 0")
    check_tree(result, reference.standardize(np.log(np.where(rows > 0, rows, floors))))


def test_directions():
    graph = generate("er -n 1500 -m 3 --directed --weights 1,2")
    matrix = reference.read_matrix(graph)
    inward = check_trajectories(run(graph, "--direction", "in"), matrix.T)
    outward = reference.trajectories(matrix)[0]
    both = run(graph, "--direction", "both")
    np.testing.assert_allclose(both["trajectories"], np.hstack([outward, inward]), rtol=1e-9)
    np.testing.assert_allclose(both.nodes.delta_in, reference.delta(inward), atol=1e-12)
    np.testing.assert_allclose(both.nodes.delta, both.nodes.delta_in + both.nodes.delta_out)
    np.testing.assert_allclose(both.nodes.final_out, outward[:, -1], rtol=1e-9)
    assert [part["columns"] for part in both.run["parts"]] == [outward.shape[1], inward.shape[1]]
    check_tree(both, reference.standardize(np.hstack([outward, inward])))


@pytest.mark.parametrize("directed", [False, True])
def test_loops_close_no_triangles(directed):
    random = np.random.default_rng(3)
    share = random.random(70) ** 2
    matrix = random.uniform(1, 2, (70, 70)) * (random.random((70, 70)) < np.add.outer(share, share))
    matrix = matrix if directed else np.tril(matrix) + np.tril(matrix, -1).T
    others = (matrix != 0) * (1 - np.eye(70))
    weighted = matrix * (1 + others @ others.T * others)
    result = run(write_matrix(sp.csr_array(matrix), directed), "--operator", "triangles")
    assert matrix.diagonal().any()
    check_trajectories(result, sp.csr_array(weighted))
