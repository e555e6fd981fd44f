"""A result of each released format must stay whole for every command."""

import shutil

import numpy as np
import pytest
import reference
from harness import ROOT, Result, call, recluster, table

STORED = sorted((ROOT / "tests/stored").glob("format-*"))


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
        "-o",
        "r",
        ROOT / "tests/stored/graph.tsv",
    )
    assert "finished already" in again.stderr

    cut = recluster(result, "-k", 3)
    assert cut.nodes.equals(nodes) and cut.clusters[list(clusters)].equals(clusters)
    expected = reference.linkage(reference.standardize(rows), "average")
    np.testing.assert_allclose(
        recluster(result, "--linkage", "average")["linkage"][:, 2], expected[:, 2], atol=1e-12
    )
