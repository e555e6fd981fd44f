"""Real files as they were downloaded, against values from SciPy."""

import csv
import os
from pathlib import Path

import pytest
from harness import SANITIZED, data, refusal, run


def expected_rows():
    if not os.environ.get("KT_TEST_DATA"):
        return [{"file": "expected.tsv"}]
    with (Path(os.environ["KT_TEST_DATA"]) / "expected.tsv").open() as rows:
        return list(csv.DictReader(rows, delimiter="\t"))


@pytest.mark.parametrize("row", expected_rows(), ids=lambda row: row["file"])
def test_expected_values(row):
    shortcut = ["--no-cluster"] if SANITIZED and row["file"].startswith("large") else []
    result = run(data(row["file"]), *row["options"].split(), *shortcut)
    for count in ("nodes", "entries", "iterations"):
        assert result.run[count] == int(row[count])
    assert result.run["eigenvalue"] == pytest.approx(float(row["eigenvalue"]), rel=1e-6)
    assert result.nodes.delta.sum() == pytest.approx(float(row["sum_of_delta"]), rel=1e-6)


def test_missing_banner():
    result = run(data("mtx/west0067_noheader.mtx"))
    assert result.said("banner is missing") and result.nodes.equals(
        run(data("mtx/west0067.mtx")).nodes
    )


@pytest.mark.parametrize(
    ("name", "entries"),
    [
        ("windows_lineendings_nist_ex1_more_freeformat", 8),
        ("permissive_banner_one_percent_eye3", 3),
        ("skew_int32", 20),
        ("array_skew-symmetric", 6),
    ],
)
def test_odd_but_valid(name, entries):
    assert run(data(f"mtx/{name}.mtx")).run["entries"] == entries


@pytest.mark.parametrize(
    ("name", "cause"),
    [
        ("mtx/lp_afiro.mtx", "not square"),
        ("mtx/empty.mtx", "not square"),
        ("mtx/complex.mtx", "is complex"),
        ("mtx/coordinate_hermitian_row.mtx", "is complex"),
        ("mtx/comments_west0067.mtx", ":6: the weight 'nan' is NaN"),
        ("damaged/soc-Epinions1.txt.gz", "cut short"),
    ],
)
def test_refused(name, cause):
    assert cause in refusal("kt-run", data(name))
    assert not os.listdir()
