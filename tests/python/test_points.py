"""The points: later commands reuse the stored ones, and memory does not change their tree."""

import json
from pathlib import Path

import numpy as np
import pytest
from harness import SANITIZED, call, content_of, generate, run, write

GRAPH = "er -n 800 -m 1 --directed"


def correlate(result):
    done = call("kt-corr", "--top", 3, result.path)
    return done.stdout, done.stderr


@pytest.mark.parametrize(
    ("options", "reused"),
    [
        (["--linkage", "ward"], True),
        (["--metric", "cosine"], False),
        (["--log"], False),
        (["--sample", 50], False),
    ],
)
def test_correlations_use_only_points_that_are_theirs(options, reused):
    graph = generate(GRAPH)
    expected, _ = correlate(run(graph, "--no-cluster"))
    table, log = correlate(run(graph, *options))
    assert table == expected
    assert ("standardising" not in log) == reused


def test_flat_trajectories_are_still_warned_of():
    _, log = correlate(run(generate("cycle -n 30")))
    assert "standardising" not in log and "30 nodes have a flat trajectory" in log


@pytest.mark.parametrize(
    ("change", "reused"),
    [
        (["--linkage", "average"], True),
        (["--sample", 90], True),
        (["--metric", "euclidean"], False),
    ],
)
def test_linking_again(change, reused):
    graph = generate(GRAPH)
    expected = content_of(run(graph, *change).path)
    result = run(graph)
    log = call("kt-cluster", *change, result.path).stderr
    assert ("standardising" not in log) == reused
    assert content_of(result.path) == expected


def test_damaged_points_are_made_anew():
    result = run(generate(GRAPH))
    expected, _ = correlate(result)
    Path(result.path, "store.zarr/points/0.0").write_bytes(b"torn")
    table, log = correlate(result)
    assert table == expected and "made anew" in log


def test_points_of_an_older_result_are_not_trusted_to_have_no_flat_ones():
    result = run(generate("cycle -n 30"))
    path = Path(result.path, "run.json")
    record = json.loads(path.read_text())
    del record["points"]["flat_nodes"]
    path.write_text(json.dumps(record))
    assert "30 nodes have a flat trajectory" in correlate(result)[1]


@pytest.mark.skipif(SANITIZED, reason="a sanitizer's own memory counts against the limit")
def test_tied_average_linkage_is_the_same_under_any_memory_limit():
    """On this ring the trajectories are windows of random bits, so most distances tie."""
    bits = np.random.default_rng(1).integers(1, 3, size=12000)
    start = write("start", "".join(f"{node} {bit}\n" for node, bit in enumerate(bits, 1)))
    graph = generate("cycle -n 12000 --directed")
    options = ["--tol", 0, "--max-iter", 19, "--metric", "euclidean", "--linkage", "average"]
    roomy = run(graph, "--init", start, *options)
    limit = roomy.run["peak_rss_bytes"] + 6_000_000
    tight = run(graph, "--init", start, *options, "--memory", limit, "-t", 1)
    assert content_of(tight.path) == content_of(roomy.path)
