"""The cases that the paper leaves open."""

import numpy as np
import pytest
import reference
from harness import TREE, generate, refusal, run, write


def scaled(factor):
    edges = [(1, 2, 1), (2, 3, 2), (3, 1, 3), (3, 4, 1), (4, 5, 2)]
    return write("scaled.txt", "".join(f"{a} {b} {w * factor!r}\n" for a, b, w in edges))


def test_negative_eigenvalue_converges_by_its_size():
    result = run(scaled(-1.0))
    assert result.run["eigenvalue"] == pytest.approx(-run(scaled(1.0)).run["eigenvalue"])
    assert result.run["iterations"] > 10 and result.warned("negative")


def test_eigenvalue_that_stays_zero_runs_every_step():
    graph = write(
        "skew.mtx",
        "%%MatrixMarket matrix coordinate real skew-symmetric\n4 4 4\n2 1 .3\n3 2 .7\n4 1 1.1\n4 3 .2\n",
    )
    result = run(graph)
    assert (result.run["stop"], result.run["iterations"], result.run["eigenvalue"]) == (
        "max-iter",
        100,
        0,
    )


def test_acyclic_graph_vanishes():
    result = run(generate("tree -n 15 --directed"), "--centrality")
    assert (result.run["stop"], result.run["iterations"], result.run["residual"]) == (
        "vanished",
        3,
        0,
    )
    assert result.warned("vanished") and result.warned("sinks") and result.warned("no cycle")
    assert result.nodes.centrality.isna().all()


def test_one_column():
    result = run(write("g", "a b\n"), "--directed", "--init", write("init", "b 0\n"))
    assert result["trajectories"].tolist() == [[1], [0]] and result.warned("fewer than 3 columns")
    assert (result.run["clusters"], result.nodes.delta_rel.tolist()) == (1, [0, 0])


def test_one_node():
    result = run(write("g", "a a 2\n"), "--centrality", "-k", "auto")
    assert (result.run["eigenvalue"], result["linkage"].shape, result.nodes.centrality[0]) == (
        2,
        (0, 4),
        1,
    )


def test_tolerance_zero_runs_every_step():
    result = run(TREE, "--tol", 0, "--max-iter", 150)
    assert (result.run["stop"], result["trajectories"].shape) == ("max-iter", (31, 151))


def test_very_long_trajectories():
    result = run(generate("pa -n 60 --weights 1,2"), "--tol", 0, "--max-iter", 1200)
    expected = reference.linkage(reference.standardize(result["trajectories"]))
    np.testing.assert_allclose(result["linkage"][:, 2], expected[:, 2], atol=1e-11)


def test_regular_graph_is_flat():
    result = run(generate("cycle -n 30011"), "--tol", 0)
    assert result.warned("30011 nodes have a flat trajectory") and result.run["clusters"] == 1
    assert result.nodes.delta.max() < 1e-15


def test_flat_trajectories_are_at_distance_one_from_the_rest():
    result = run(
        write("g", "a a 1\nb b 1\nc d 1\nd d 1\ne e 2\n"),
        "--init",
        write("init", "a 0\nb 0\n"),
        "--linkage",
        "single",
    )
    assert result.warned("2 nodes have a flat") and result["linkage"][0].tolist() == [0, 1, 0, 2]
    assert np.isclose(result["linkage"][:, 2], 1, atol=1e-12).any()


@pytest.mark.parametrize("factor", [1e300, 1e-300, 3e307, 1e-310])
def test_extreme_weights_change_only_the_eigenvalue(factor):
    plain, extreme = run(scaled(1.0), "--centrality"), run(scaled(factor), "--centrality")
    assert extreme.run["eigenvalue"] / factor == pytest.approx(plain.run["eigenvalue"], rel=1e-9)
    np.testing.assert_allclose(extreme["trajectories"], plain["trajectories"], rtol=1e-9)
    np.testing.assert_allclose(extreme["linkage"], plain["linkage"], atol=1e-9)
    np.testing.assert_allclose(extreme.nodes.centrality, plain.nodes.centrality, rtol=1e-9)


def test_huge_and_tiny_weights_in_one_graph():
    def final(large, small):
        edges = (
            f"1 2 {large}\n2 3 {large}\n3 1 {large}\n4 5 {small}\n5 6 {small}\n6 4 {2 * small}\n"
        )
        return run(write("g", edges), "--operator", "normalized").nodes.final

    np.testing.assert_allclose(final(1e300, 1e-300), final(1, 1), rtol=1e-12)


def test_eigenvalue_beyond_a_double_is_refused():
    assert "1.8e308" in refusal("kt-run", write("g", "1 2 1.5e308\n2 3 1.5e308\n1 3 1.5e308\n"))


def test_tiny_rows_keep_their_shape():
    """Two copies of a graph, one started 1e200 times lower, have pairwise equal shapes."""
    graph = write(
        "g", "".join(f"{copy}{a} {copy}{b}\n" for copy in "xy" for a, b in ["12", "23", "31", "34"])
    )
    result = run(graph, "--init", write("init", "".join(f"y{i} 1e-200\n" for i in "1234")))
    assert result.run["distinct"] == 3 and list(result.nodes.cluster[:4]) == list(
        result.nodes.cluster[4:]
    )


def test_monotone_trajectory_has_no_oscillation():
    result = run(write("g", "a a 3\nb b 1\nc c 0.5\n"))
    assert result.nodes.delta.tolist() == [0, 0, 0]


def test_identical_trajectories_are_never_split():
    result = run(TREE, "-k", 20)
    assert result.run["clusters"] == result.run["distinct"] == 5 and "only 5 distinct" in result.log


def test_start_weights():
    graph = generate("pa -n 200 --weights 1,2")
    start = np.full(200, 0.25)
    start[[4, 9]] = [3 * 7, -2]
    start[11] *= 7
    init = write("init", "node,weight\n5,3\n10,-2\n")
    result = run(graph, "--init", init, "--unlisted", 0.25, "--perturb", "5,12,5", "--factor", 7)
    expected = reference.trajectories(reference.read_matrix(graph), start)[0]
    np.testing.assert_allclose(result["trajectories"], expected, rtol=1e-9)


def test_bad_start_weights():
    graph = write("g", "TP53 MDM2\nMDM2 ATM\nATM TP53\nATM TP73\n")
    assert "did you mean 'TP53' or 'TP73'?" in refusal("kt-run", "--perturb", "tp53", graph)
    assert "numbered from 1 to 31" in refusal("kt-run", "--perturb", "32", TREE)
    for text, cause in [
        ("ATM 1\nMDN2 2\n", "init:2: there is no node 'MDN2'; did you mean 'MDM2'?"),
        ("MDN2 2\nATM 1\n", "init:1: there is no node 'MDN2'"),
        ("ATM 1\nATM 2\n", "init:2: node 'ATM' is listed twice"),
        ("ATM x\nTP53 2\n", "init:1: expected a weight"),
        ("ATM 1\nTP53 inf\n", "init:2: the weight 'inf' is infinite"),
        ("ATM\nTP53\n", "init:1:"),
        ("node cluster delta\nATM 1 0.5\n", "init:1: several columns"),
        ("", "init: the file has no nodes"),
    ]:
        assert cause in refusal("kt-run", "--init", write("init", text), graph)
    assert "all start weights are 0" in refusal(
        "kt-run", "--init", write("init", "ATM 0\n"), "--unlisted", 0, graph
    )


def test_walk_keeps_its_small_values_under_huge_weights():
    edges = [("a", "a", 1), ("a", "b", 1), ("b", "b", 1e-3)]
    plain, huge = (
        run(
            write("g", "".join(f"{a} {b} {w * unit!r}\n" for a, b, w in edges)),
            "--directed",
            "--operator",
            "walk",
            "--tol",
            0,
            "--max-iter",
            40,
        )
        for unit in (1.0, 2.0**990)
    )
    for name in ("trajectories", "eigenvalues", "norms"):
        np.testing.assert_array_equal(huge[name], plain[name])
