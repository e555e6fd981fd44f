"""The paper's binary tree, with values computed in R."""

import subprocess

import numpy as np
import pytest
from harness import BUILD, ROOT, TREE, call, generate, run, table
from reference import partition

NODES = [1, 2, 4, 5, 8, 10, 16, 20]


def groups(*ranges):
    return {frozenset(group) for group in ranges}


def test_uniform_start():
    result = run(TREE, "-k", 4, "--centrality")
    assert (result.run["iterations"], result.run["stop"]) == (16, "converged")
    assert result.run["eigenvalue"] == pytest.approx(2.3999999926, abs=1e-10)
    assert result.run["centrality_eigenvalue"] == pytest.approx(6**0.5, rel=1e-13)
    assert partition(result.nodes.cluster) == groups(
        [1, 4, 5, 6, 7], [2, 3], range(8, 16), range(16, 32)
    )
    expected = [
        0.6472200,
        0.8985839,
        0.8055289,
        0.8055289,
        0.6497558,
        0.6497558,
        0.2508511,
        0.2508511,
    ]
    np.testing.assert_allclose(result.nodes.delta[np.array(NODES) - 1], expected, atol=5e-8)
    assert result.warned("not the eigenvector centrality")


def test_perturbed_start():
    result = run(TREE, "-k", 4, "--perturb", "5,6", "--factor", 5)
    assert result.run["iterations"] == 39
    assert result.run["eigenvalue"] == pytest.approx(1.7842565259, abs=1e-10)
    assert partition(result.nodes.cluster) == groups(
        [1, 4, 7], [2, 3, 8, 9, 14, 15], range(10, 14), [5, 6, *range(16, 32)]
    )
    expected = [7.933665, 9.669380, 7.531890, 8.591192, 4.371780, 5.633505, 1.767079, 2.287442]
    np.testing.assert_allclose(result.nodes.delta[np.array(NODES) - 1], expected, atol=5e-7)


def test_lhn():
    def row(node):
        return table(call("kt-compare", "--lhn-of", node, TREE).stdout).similarity

    assert [row(1)[0], row(1)[1], row(16)[16]] == pytest.approx(
        [0.27525253, 0.04123720, 0.04784774], abs=5e-9
    )
    methods = table(call("kt-compare", "-k", 4, TREE).stdout)
    assert partition(methods.centrality) == partition(methods.trajectory)
    # Nodes 1, 2 and 3 may go with either of two mirrored subtrees.
    subtrees = [[top, 2 * top, 2 * top + 1, *range(4 * top, 4 * top + 4)] for top in range(4, 8)]
    assert {group - {1, 2, 3} for group in partition(methods.lhn)} == groups(*subtrees)
    assert sorted(map(len, partition(methods.lhn))) == [7, 7, 8, 9]


def test_the_examples_are_what_kt_gen_makes():
    assert generate("tree -n 31").read_bytes() == TREE.read_bytes()
    assert generate("pa -n 50 -m 1").read_bytes() == (ROOT / "datasets/pa50.mtx").read_bytes()


def test_make_paper(tmp_path):
    subprocess.run([ROOT / "examples/paper.sh", BUILD, tmp_path], check=True)
    assert len(list(tmp_path.rglob("*.svg"))) > 20
