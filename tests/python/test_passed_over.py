"""Columns and edges that could change the answer are taken, or else named in a warning."""

import numpy as np
import pytest
from harness import call, write


def read(rows, *options):
    text = "".join("\t".join(map(str, row)) + "\n" for row in rows)
    done = call("kt-convert", *options, write("edges.tsv", text))
    return done.stdout, done.stderr


def edges(count):
    return np.random.default_rng(1).integers(1, 40, (count, 2)).tolist()


@pytest.mark.parametrize("options", [(), ("--weight", "weight"), ("--weight", 3)])
def test_a_named_weight_comes_before_braces(options):
    plain = [["source", "target", "weight"], *([*edge, 2.5] for edge in edges(30))]
    with_json = [[*row, '{"k": "x"}' if at else "attrs"] for at, row in enumerate(plain)]
    assert read(with_json, *options)[0] == read(plain)[0]


def test_a_weight_in_braces_comes_before_a_score():
    rows = [[*edge, 7, "{'weight': 2.5}"] for edge in edges(30)]
    expected = read([[*row[:2], 2.5] for row in rows])[0]
    assert read([["source", "target", "score", "attrs"], *rows])[0] == expected


def test_a_measure_beside_braces_is_named():
    rows = [[*edge, at / 7, "{}"] for at, edge in enumerate(edges(30))]
    assert "--weight rho" in read([["source", "target", "rho", "attrs"], *rows])[1]


@pytest.mark.parametrize("title", ["score", "Freq"])
@pytest.mark.parametrize(("count", "first"), [(100, 90), (3000, 1200)])
def test_weights_that_are_mostly_missing_are_named(title, count, first):
    rows = [[*edge, at / 7 if at >= first else "NA"] for at, edge in enumerate(edges(count))]
    assert f"warning: '{title}' is" in read([["from", "to", title], *rows])[1]


def test_source_and_target_are_not_passed_over_in_silence():
    random = np.random.default_rng(2)
    masses = random.choice(np.round(random.uniform(100, 900, 20), 4), (200, 2)).tolist()
    rows = [[*ends, *random.integers(1, 10, 2)] for ends in masses]
    rows.insert(0, ["source", "target", "x", "y"])
    found, log = read(rows)
    meant = read(rows, "--source", "source", "--target", "target")[0]
    assert found == meant or "--source source --target target" in log


def test_edges_of_weight_0_are_named_where_they_count():
    path = write("edges.tsv", "a b 1\nb c 2\nc a 0\nc d 1\n")
    for options, warns in [((), False), (("--preset", "roles"), True), (("--null", 2), True)]:
        log = call("kt-run", "--force", *options, path).stderr
        assert ("2 of the matrix's entries have the weight 0" in log) == warns
