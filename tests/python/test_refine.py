"""--refine, against scikit-learn."""

import numpy as np
import pytest
import reference
from harness import TREE, call, content_of, generate, recluster, refusal, run
from scipy.spatial.distance import cdist, pdist
from sklearn.cluster import KMeans


def means_of(rows, labels):
    return np.array([rows[labels == label].mean(axis=0) for label in np.unique(labels)])


def sum_of_squares(rows, labels):
    return ((rows - means_of(rows, labels)[labels - 1]) ** 2).sum()


def lloyd(rows, labels):
    centers = means_of(rows, labels)
    return KMeans(len(centers), init=centers, n_init=1, tol=0, max_iter=10000).fit(rows)


def compared(result):
    rows, options = result["trajectories"], result.run["options"]
    if options["asinh"]:
        rows = reference.asinh(rows, options["asinh"])
    if options["metric"] == "euclidean":
        return rows
    return reference.standardize(rows, options["metric"] == "correlation")


@pytest.mark.parametrize(
    ("recipe", "options"),
    [
        ("pa -n 3000", ""),
        ("pa -n 2000 -m 1", "--linkage single -k 6"),  # many duplicates
        ("rmat --scale 11 --directed", "--linkage average --metric cosine -k 25"),
        ("er -n 1500 --directed --weights=-1,1", "--preset roles"),
    ],
)
def test_refining_is_k_means_on_all_nodes(recipe, options):
    result = run(generate(recipe), *options.split(), "--no-refine")
    rows, cut, tree = compared(result), result["clusters"], result["linkage"]
    assert not result.run["refined"] and "refinement" not in result.run
    result = recluster(result, "--refine")
    labels, found = result["clusters"], result.run["refinement"]
    assert result.run["refined"] and "no longer a cut" in result.log
    assert np.array_equal(result["linkage"], tree) and labels.max() == cut.max()
    assert found["cut_sum_of_squares"] == pytest.approx(sum_of_squares(rows, cut))
    assert found["sum_of_squares"] == pytest.approx(sum_of_squares(rows, labels))

    assert reference.partition(lloyd(rows, labels).labels_) == reference.partition(labels)
    assert found["sum_of_squares"] <= lloyd(rows, cut).inertia_ * (1 + 1e-9)
    restarted = KMeans(labels.max(), n_init=10, random_state=0).fit(rows)
    assert found["sum_of_squares"] <= restarted.inertia_ * 1.005

    assert list(result.clusters["size"]) == sorted(np.bincount(labels)[1:], reverse=True)
    for cluster in result.clusters.itertuples():
        members = rows[labels == cluster.cluster]
        widest = pdist(members).max(initial=0)
        euclidean = result.run["options"]["metric"] == "euclidean"
        assert cluster.diameter == pytest.approx(widest if euclidean else widest**2 / 2, abs=1e-10)
        center = members.mean(axis=0, keepdims=True)
        exemplar = rows[int(cluster.exemplar) - 1]
        assert np.linalg.norm(exemplar - center) == pytest.approx(cdist(members, center).min())


def test_without_restarts_it_is_scikit_learn_from_the_cut():
    result = run(generate("pa -n 5000"), "--preset", "roles", "--no-refine", "-k", 1700)
    rows, cut = compared(result), result["clusters"]
    result = recluster(result, "--refine")
    assert result.run["refinement"]["restarts"] == 0
    labels = result["clusters"]
    assert reference.partition(labels) != reference.partition(cut)
    assert reference.partition(labels) == reference.partition(lloyd(rows, cut).labels_)


def test_refining_stays_until_it_is_turned_off():
    graph = generate("pa -n 800")
    result = recluster(run(graph, "--refine", "--seed", 3), "-k", 4)
    assert content_of(result.path) == content_of(run(graph, "--refine", "--seed", 3, "-k", 4).path)
    assert "not a cut of it" in report_of(result)
    assert "does not give them" in call("kt-export", result.path, "for-r").stderr
    result = recluster(result, "--no-refine")
    assert content_of(result.path) == content_of(run(graph, "-k", 4).path)
    assert "refinement" not in result.run


def report_of(result):
    call("kt-report", "-o", "page.html", result.path)
    with open("page.html") as page:
        return page.read()


@pytest.mark.parametrize("cut", [["-k", 1], ["-k", 5], ["-k", 99], ["-k", "auto"], ["--height", 0]])
def test_identical_trajectories_stay_together(cut):
    labels = run(TREE, "--refine", *cut)["clusters"]
    depths = np.log2(np.arange(1, 32)).astype(int)
    assert all(len(set(labels[depths == depth])) == 1 for depth in range(5))
    assert labels.max() == run(TREE, *cut).run["clusters"]


def test_the_seed_draws_the_sample():
    graph = generate("pa -n 800")
    result = run(graph, "--sample", 50, "--refine")
    first = result["point_nodes"]
    result = recluster(result, "--seed", 1)
    assert set(first) != set(result["point_nodes"])
    again = run(graph, "--sample", 50, "--refine", "--seed", 1)
    assert content_of(result.path) == content_of(again.path)
    assert result.run["options"]["seed"] == 1
    assert "--no-cluster" in refusal("kt-run", "--refine", "--no-cluster", graph, status=2)
