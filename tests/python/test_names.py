"""A name comes back exactly from any table, is accepted as spelled there, and stays text."""

import re
from pathlib import Path
from xml.etree import ElementTree

import numpy as np
import pytest
from awkward_names import NAMES, write_graph
from harness import NUMBERS, call, refusal, run, write

CONTROL = re.compile("[\x00-\x08\x0b-\x1f\x7f-\x9f]")


def first_fields(text):
    return [line.split("\t")[0] for line in text.split("\n")[1:-1]]


@pytest.fixture
def result():
    return run(write_graph("g.gml"), "--max-iter", 5)


@pytest.fixture
def spelled(result):
    return first_fields((result.path / "nodes.tsv").read_text())


def test_no_two_are_spelled_alike(result, spelled):
    assert result["names"].tolist() == NAMES and len(set(spelled)) == len(NAMES)
    assert not any(CONTROL.search(name) or (name[0] in "=+@") for name in spelled)


def test_spelled_and_exact_names_are_both_found(result, spelled):
    exact = [name.replace(",", "\\,") for name in NAMES if name[0] != " "]
    for names, expected in ((spelled, spelled), (exact, [s for s in spelled if "padded" not in s])):
        options = [f"--node={name}" for name in names]
        assert (
            first_fields(call("kt-corr", "--top", 1, *options, result.path).stdout.decode())
            == expected
        )
    start = run("g.gml", "--max-iter", 1, *[f"--perturb={name}" for name in spelled[1::2]])[
        "trajectories"
    ][:, 0]
    np.testing.assert_allclose(start / start[0], [1, 5] * (len(NAMES) // 2))


@pytest.mark.parametrize("header", ["", "node\tweight\n"])
def test_start_weights_by_spelled_names(spelled, header):
    lines = [f"{name}\t{i + 1}\n" for i, name in enumerate(spelled)]
    start = run("g.gml", "--init", write("init", header + "".join(lines[1:] + lines[:1])))
    np.testing.assert_allclose(
        start["trajectories"][:, 0] * start["norms"][0], range(1, len(NAMES) + 1)
    )


def test_node_that_looks_like_a_comment():
    result = run(NUMBERS / "handles.csv", "--init", NUMBERS / "hash-init.csv")
    np.testing.assert_allclose(result["trajectories"][:, 0] * result["norms"][0], [1, 1, 2, 5])


def test_one_awkward_label_does_not_discard_the_names():
    assert run(NUMBERS / "esc.net")["names"].tolist() == ["a\x1b[31mRED", "b", "c"]


def test_control_characters_reach_no_terminal():
    for graph in (NUMBERS / "c1.txt", NUMBERS / "esc.net"):
        path, other = run(graph).path, run(graph, "--perturb", "b").path
        for line in (
            ["kt-run", "--force", graph],
            ["kt-info", graph],
            ["kt-info", "--json", graph],
            ["kt-info", path],
            ["kt-corr", path],
            ["kt-diff", path, other],
            ["kt-compare", graph],
        ):
            done = call(*line)
            assert not CONTROL.search(done.stdout.decode() + done.stderr), line
    assert not CONTROL.search(refusal("kt-run", "--perturb", "x\x9b", NUMBERS / "c1.txt"))
    assert not CONTROL.search(refusal("kt-run", "--tol", "\x1b[2J", "g", status=2))


def test_pictures_are_valid_xml(result):
    call("kt-compare", "--svg", "four.svg", "g.gml")
    call("kt-report", "--graph", "g.gml", "--svg", "figures", result.path)
    for path in Path().rglob("*.svg"):
        ElementTree.parse(path)
    for path in [*Path().rglob("*.svg"), result.path / "report.html"]:
        assert not CONTROL.search(path.read_text())
