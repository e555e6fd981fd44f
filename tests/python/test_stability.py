"""--stability, and what else a summary says of how far to trust the clusters."""

import json
import shutil

import networkx as nx
import numpy as np
import pandas as pd
import pytest
import reference
from harness import (
    ROOT,
    TREE,
    Result,
    call,
    content_of,
    generate,
    recluster,
    refusal,
    run,
    write,
    write_matrix,
)
from sklearn.metrics import adjusted_rand_score


def overlaps(own, other):
    """Each cluster's best Jaccard overlap, and whether each node is in that best match."""
    both = pd.crosstab(own, other).to_numpy()
    jaccard = both / (both.sum(axis=1, keepdims=True) + both.sum(axis=0) - both)
    return jaccard.max(axis=1), jaccard.argmax(axis=1)[own - 1] + 1 == other


@pytest.mark.parametrize("directed", [False, True])
def test_a_copy_is_a_run_without_one_edge(directed):
    graph = nx.gnm_random_graph(14, 24, seed=2, directed=directed)
    for number, edge in enumerate(graph.edges):
        graph.edges[edge]["weight"] = 1 + np.sin(number) / 2
    options = ["--direction", "auto", "--max-iter", 6, "-k", 4, "--perturb", 3]

    def run_on(graph, *more):
        return run(write_matrix(nx.to_scipy_sparse_array(graph), directed), *options, *more)

    own = run_on(graph)["clusters"]
    possible = []
    for edge in graph.edges:
        other = run_on(nx.restricted_view(graph, [], [edge]))["clusters"]
        possible.append(np.hstack([adjusted_rand_score(own, other), *overlaps(own, other)]))

    def measured(copies, seed):
        result = run_on(graph, "--stability", copies, "--seed", seed)
        assert np.array_equal(result["clusters"], own) and result.run["dropped_edges"] == 1
        return np.hstack(
            [result.run["stability"], result.clusters["stability"], result.nodes["stability"]]
        )

    singles = [measured(1, seed) for seed in range(5)]
    assert len({tuple(single) for single in singles}) > 1
    for single in singles:
        assert any(np.allclose(single, one) for one in possible)
    assert measured(120, 0) == pytest.approx(np.mean(possible, axis=0), abs=0.15)


def test_the_share_can_be_set():
    graph = generate("pa -n 500")
    whole = run(graph, "--preset", "roles", "--stability", 2, "--drop", 0)
    assert whole.run["stability"] == 1 and "all 10 clusters hold" in whole.log
    assert set(whole.nodes["stability"]) == set(whole.clusters["stability"]) == {1}
    thin = run(graph, "--preset", "roles", "--stability", 2, "--drop", 0.5)
    assert thin.run["stability"] < 0.4 and f"without {thin.run['entries'] // 4} edges" in thin.log
    assert "only edge" in refusal("kt-run", "--stability", 2, write("one", "a b\n"))


def test_the_verdict_names_the_clusters():
    result = run(generate("pa -n 500"), "--preset", "roles", "--stability", 3, "--drop", 0.08)
    grades = pd.cut(
        result.clusters["stability"], [0, 0.5, 0.75, 1], labels=["dissolve", "doubtful", "hold"]
    )
    verdict = result.run["stability_verdict"]
    assert len(set(grades)) > 1 and " ".join(verdict.split()) in " ".join(result.log.split())
    for grade in set(grades):
        [words] = [part for part in verdict.split(";") if grade in part]
        named = [int(word) for word in words.replace(",", "").split() if word.isdigit()]
        assert named == list(result.clusters["cluster"][grades == grade])


def test_stability_goes_with_its_clusters():
    graph = generate("pa -n 500")
    result = run(graph, "--stability", 2, "--null", 3)
    before = content_of(result.path)
    call("kt-cluster", "-o", "copy", result.path)
    assert content_of("copy") == content_of(recluster(result, "-k", 10, "--seed", 0).path) == before
    assert Result("copy").run["stability_verdict"] == result.run["stability_verdict"]

    result = recluster(result, "-k", 4)
    assert content_of(result.path) == content_of(run(graph, "-k", 4, "--null", 3).path)
    assert result.warned("left out") and result.run["options"]["stability"] == 0
    assert not {"stability", "stability_verdict", "dropped_edges"} & set(result.run)
    assert recluster(result, "--linkage", "ward").warned("--null")


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ("--stability 0", "from 1"),
        ("--stability 2 --no-cluster", "--no-cluster"),
        ("--stability 2 --drop 1", "below 1"),
        ("--stability 2 --drop=-0.1", "from 0"),
        ("--drop 0.1", "needs --stability"),
    ],
)
def test_wrong_calls(options, words):
    assert words in refusal("kt-run", *options.split(), TREE, status=2)


def test_a_seed_that_changes_no_cluster_keeps_the_stability():
    result = run(TREE, "--stability", 2)
    assert recluster(result, "--seed", 3).run["stability"] == result.run["stability"]


def test_a_failure_names_its_copy():
    graph = write("signed", "a b 3\na c -1\nc d 3\nb d 3\nb c 3\n")
    assert run(graph, "--log").run["clusters"] == 4
    assert "in copy" in refusal("kt-run", "--log", "--stability", 10, graph)


def test_resuming_tells_the_options_apart():
    result = run(TREE, "--stability", 2)
    for option in (["--null", 2], ["--seed", 1], ["--drop", 0.2], ["--refine"], ["--pad"]):
        line = refusal("kt-run", "--resume", "--stability", 2, *option, "-o", result.path, TREE)
        assert f"the option {option[0][2:]} differs" in line


@pytest.mark.parametrize("recipe", ["pa -n 400", "rmat --scale 9 --directed --weights 1,2"])
def test_degrees_of_clusters_and_what_they_explain(recipe):
    graph = generate(recipe)
    result = run(graph, "--preset", "roles")
    edges = reference.read_matrix(graph) != 0
    degrees = pd.DataFrame(
        {"mean_in_degree": edges.sum(axis=0), "mean_out_degree": edges.sum(axis=1)}
    )
    labels = result["clusters"]
    assert result.clusters[list(degrees)].to_numpy() == pytest.approx(
        degrees.groupby(labels).mean().to_numpy()
    )

    # The adjusted R² of a regression of each cluster's indicator on the classes of equal degrees.
    indicators = pd.get_dummies(labels).to_numpy(float)
    classes = pd.get_dummies(degrees.groupby(list(degrees)).ngroup()).to_numpy(float)
    residuals = indicators - classes @ np.linalg.lstsq(classes, indicators)[0]
    within = (residuals**2).sum() / (len(labels) - classes.shape[1])
    share = 1 - within / indicators.var(axis=0, ddof=1).sum()
    assert result.run["explained_by_degree"] == pytest.approx(share)
    assert f"{share:.0%} of the clustering" in result.log


def test_degree_explains_all_or_nothing():
    by_degree = run(generate("pa -n 400"), "--max-iter", 1, "--metric", "euclidean")
    assert by_degree.run["explained_by_degree"] == 1
    ring = run(generate("cycle -n 400 --weights 1,2"))
    assert ring.run["explained_by_degree"] == pytest.approx(0, abs=1e-12)
    assert "explained_by_degree" not in recluster(ring, "-k", 1).run


def test_older_results_have_degrees_where_they_are_known():
    shutil.copytree(ROOT / "tests/stored/format-1", "old")
    result = recluster(Result("old"), "--refine", "-k", 3)
    means = list(pd.Series(result["degrees"]).groupby(result["clusters"]).mean())
    assert list(result.clusters["mean_in_degree"]) == pytest.approx(means)

    directed = run(generate("er -n 50 --directed"))
    shutil.rmtree(directed.path / "store.zarr/in_degrees")
    del directed.run["has_in_degrees"]
    write(directed.path / "run.json", json.dumps(directed.run))
    result = recluster(directed, "-k", 3)
    assert result.clusters["mean_in_degree"].isna().all() and "no in-degrees" in result.log
    assert "explained_by_degree" not in result.run


def test_advice():
    lopsided = run(generate("rmat --scale 10"), "--linkage", "single")
    assert "--preset roles" in lopsided.log and "one cluster holds" in lopsided.run["advice"][0]
    assert recluster(lopsided, "-k", 1).run["advice"] == []
    signed = generate("er -n 300 --directed --weights=-1,1")
    [advice] = run(signed, "--no-cluster").run["advice"]
    assert "never settled" in advice and "--preset roles" in advice
    assert run(signed, "--preset", "roles").run["advice"] == []
    assert run(signed, "--weight", "none", "--no-cluster").run["advice"] == []
    settles = write("settles", "a b 2\nb c 2\nc a 2\nc d -1\n")
    assert run(settles, "--no-cluster").run["advice"] == []
