"""kt-run --knockout against a graph edited in NumPy, and what kt-diff says of the two."""

import json
import shutil
from pathlib import Path

import numpy as np
import pytest
import scipy.io
from harness import call, content_of, generate, refusal, run, table, write, write_matrix

GENES = "tf a\ntf b\nother b\nup tf\nb other\n"


def without(matrix, nodes):
    edited = matrix.copy()
    edited[nodes] = edited[:, nodes] = 0
    return edited


@pytest.mark.parametrize(
    ("recipe", "options"),
    [
        ("pa -n 300 --weights 1,2", ""),
        ("pa -n 200 --weights 1,2", "--preset roles --stability 2 --null 3"),
        ("rmat --scale 8 --directed --weights=-1,2", "--direction both --max-iter 9"),
        ("er -n 200 --directed --weights 1,3", "--operator walk --centrality --perturb 1,9"),
    ],
)
def test_it_is_the_run_of_the_edited_graph(recipe, options):
    graph = generate(recipe)
    edited = without(scipy.io.mmread(graph).toarray(), [0, 4, 77])
    by_hand = run(write_matrix(edited, "--directed" in recipe), *options.split())
    knocked = run(graph, "--knockout", "1,5", "--knockout", "78,5", *options.split())
    assert content_of(knocked.path) == content_of(by_hand.path)
    assert knocked.run["entries"] == np.count_nonzero(edited)
    assert "Knockout    without the edges of 1, 5, 78" in knocked.log


def test_weights_are_scaled_for_the_edges_that_stay():
    graph = write("g.txt", "a b 1e300\nb c 1e-9\nc d 1e-9\nd b 1e-9\n")
    assert run(graph, "--knockout", "a", "--tol", 1e-14).run["eigenvalue"] == pytest.approx(2e-9)


def test_messages():
    graph = write("g.txt", GENES)
    assert run(graph, "--directed", "--knockout", "tf").said("removes 3 edges")
    assert run(graph, "--knockout", "tf").said("removes 3 edges")
    assert run(graph, "--perturb", "tf", "--factor", 0).warned("is no knockout")
    assert run(write("g.sif", "a pp b\nc\n"), "--knockout", "c").warned("changes nothing")
    assert "'TF'" in (error := refusal("kt-run", "--knockout", "TF", graph)) and "tf" in error
    assert "no edge" in refusal("kt-run", "--knockout", "tf,b", graph)
    assert not Path("g.kt").exists()


def test_resuming_tells_knockouts_apart():
    graph = write("g.txt", GENES)
    result = run(graph, "--knockout", "a")
    call("kt-run", "--resume", "--knockout", "a", "-o", result.path, graph)
    for other in ([], ["--knockout", "up"]):  # the second leaves as many entries
        assert "knockout" in refusal("kt-run", "--resume", *other, "-o", result.path, graph)


def test_later_commands_keep_it():
    graph = write("g.txt", GENES)
    result = run(graph, "--knockout", "tf")
    call("kt-cluster", "-k", 2, result.path)
    assert "warning" not in call("kt-report", "--graph", graph, result.path).stderr
    assert "without the edges of tf" in (result.path / "report.html").read_text()


def listed(base, other):
    done = call("kt-diff", "--list", "list.tsv", base, other)
    return table("list.tsv").groupby("why").node.agg(list).to_dict(), done.stderr


def test_diff_shows_who_lost_their_only_regulator():
    graph = write("g.txt", GENES)
    base, knocked = run(graph, "--directed"), run(graph, "--directed", "--knockout", "tf")
    lists, log = listed(base.path, knocked.path)
    assert lists == {"lost_edges_in": ["tf", "a"], "lost_edges_out": ["tf", "up"]}
    assert "2 nodes lost every edge in: tf, a\n" in log and "left out" not in log
    assert listed(knocked.path, base.path)[0] == {}
    _, log = listed(run(graph).path, run(graph, "--knockout", "tf").path)
    assert "3 nodes lost every edge: tf, a, up\n" in log
    assert f"graph of {base.path} is directed" in listed(run(graph).path, base.path)[1]


def test_diff_warns_of_numbers_from_0_beside_numbers_from_1():
    from_0, from_1, apart = (
        run(write(f"{i}.txt", edges))
        for i, edges in enumerate(["0 1\n1 2\n2 3\n", "1 2\n2 3\n3 4\n", "1 2\n2 3\n3 9\n"])
    )
    assert "from 0 and the other from 1" in listed(from_0.path, from_1.path)[1]
    assert "from 0 and the other from 1" in listed(from_1.path, from_0.path)[1]
    assert "from 0" not in listed(from_0.path, apart.path)[1]


def test_diff_names_the_nodes_that_it_leaves_out():
    base = run(write("g.txt", "a b\nb c\nc gone\n"))
    other = run(write("h.txt", "".join(f"new{i} c\n" for i in range(7)) + "b a\nb c\n"))
    lists, log = listed(base.path, other.path)
    assert lists == {"only_in_base": ["gone"], "only_in_other": [f"new{i}" for i in range(7)]}
    assert f"only {base.path} has 'gone'\n" in log and "'new4' and 2 more" in log


def test_diff_says_what_it_cannot_list_of_an_older_result():
    old = run(write("g.txt", GENES), "--directed")
    shutil.rmtree(old.path / "store.zarr/in_degrees")
    del old.run["has_in_degrees"]
    write(old.path / "run.json", json.dumps(old.run))
    lists, log = listed(old.path, run("g.txt", "--directed", "--knockout", "tf").path)
    assert list(lists) == ["lost_edges_out"] and "has no in-degrees" in log


def test_the_change_by_step_and_the_largest_changes():
    lines = generate("er -n 300 --directed --format edgelist").read_text().splitlines()[1:]
    lines = ["n" + "\tn".join(line.split()) + "\n" for line in lines]
    options = ["--directed", "--direction", "both", "--tol", 0]
    base = run(write("g.txt", "".join(lines)), *options, "--max-iter", 6)
    other = run(write("h.txt", "".join(lines[:60:-1])), *options, "--max-iter", 4)
    done = call("kt-diff", "--by-step", "steps.tsv", base.path, other.path)
    rows, steps = table(done.stdout), table("steps.tsv").set_index("node")
    assert list(steps) == [f"{way}_adjacency_{i}" for way in ("out", "in") for i in range(5)]
    assert steps.index.tolist() == rows.node.tolist()

    def trajectories(result):
        return result["trajectories"][result.nodes.set_index("node").index.get_indexer(rows.node)]

    expected = trajectories(other) - trajectories(base)[:, np.r_[0:5, 7:12]]
    np.testing.assert_allclose(steps, expected, rtol=1e-12)
    largest = rows.loc[rows.max_change.abs().nlargest(10).index]
    shown = [line.split() for line in done.stderr.splitlines() if " at step " in line]
    assert [words[-1] for words in shown] == largest.node.tolist()
    assert [int(words[-3]) for words in shown] == largest.step.tolist()
    np.testing.assert_allclose([float(words[-6]) for words in shown], largest.max_change, rtol=0.01)


@pytest.mark.parametrize(
    "options",
    [
        "--by-step -",
        "-o out --by-step - --list -",
        "-o out --list ./out",
        "--list out --by-step out",
        "-o out --list result1.kt/nodes.tsv",
    ],
)
def test_diff_keeps_its_tables_apart(options):
    result = run(write("g.txt", GENES))
    before = content_of(result.path)
    status = 2 if options.endswith("-") else 1
    refusal("kt-diff", *options.split(), result.path, result.path, status=status)
    assert not Path("out").exists() and content_of(result.path) == before
