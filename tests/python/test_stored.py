"""A result of each released format must stay whole for every command."""

import shutil

import numpy as np
import pytest
import reference
from harness import ROOT, TREE, Result, call, recluster, run, table

STORED = sorted((ROOT / "tests/stored").glob("format-*"))
# What each was made with, beside the options that all share.
OPTIONS = {
    "format-1": "",
    "format-2": "--directed --asinh 0.1 --refine --stability 2 --null 3",
}


@pytest.mark.parametrize("stored", STORED, ids=lambda path: path.name)
def test_stored_result(stored):
    result = Result(shutil.copytree(stored, "r"))
    nodes, clusters, rows = result.nodes, result.clusters, result["trajectories"]
    assert list(nodes.node) == list(result["names"]) == ["a", "b", "c", "d", "é", "f"]

    call("kt-export", "r", "plain")
    assert (np.load("plain/trajectories.npy") == rows).all()
    call("kt-corr", "--matrix", "r.npy", "r")
    np.testing.assert_allclose(np.load("r.npy"), np.corrcoef(rows), atol=1e-12)
    assert (table(call("kt-diff", "r", stored).stdout).cluster_other == nodes.cluster).all()
    call("kt-report", "r")
    again = call(
        "kt-run",
        "--resume",
        "-k",
        3,
        "--max-iter",
        4,
        "--centrality",
        *OPTIONS[stored.name].split(),
        "-o",
        "r",
        ROOT / "tests/stored/graph.tsv",
    )
    assert "finished already" in again.stderr

    cut = recluster(result, "-k", 3)
    assert cut.nodes.equals(nodes) and cut.clusters[list(clusters)].equals(clusters)
    if result.run["options"].get("asinh"):
        rows = reference.asinh(rows, result.run["options"]["asinh"])
    expected = reference.linkage(reference.standardize(rows), "average")
    np.testing.assert_allclose(
        recluster(result, "--linkage", "average")["linkage"][:, 2], expected[:, 2], atol=1e-12
    )


def test_a_result_has_the_oldest_format_that_can_hold_it():
    result = run(TREE, "--null", 2, "--pad")
    for options, expected in [("", 1), ("--refine", 2), ("--no-refine", 1), ("--asinh 1", 2)]:
        assert recluster(result, *options.split()).run["format"] == expected
    assert run(TREE, "--stability", 1).run["format"] == 2
