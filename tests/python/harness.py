"""Runs the commands and opens their results as users do."""

import io
import json
import os
import subprocess
from functools import cached_property
from pathlib import Path

import pandas as pd
import pytest
import scipy.sparse
import zarr

ROOT = Path(__file__).resolve().parents[2]
BUILD = Path(os.environ.get("KT_BUILD", ROOT / "build")).resolve()
TREE = ROOT / "datasets" / "tree31.mtx"
NUMBERS = ROOT / "tests" / "cases" / "numbers"
SANITIZED = "-fsanitize" in (BUILD / "settings").read_text()


def command_line(command, *arguments):
    return [str(BUILD / command), *map(str, arguments)]


def call(command, *arguments, status=0, **options):
    done = subprocess.run(
        command_line(command, *arguments), capture_output=True, timeout=600, **options
    )
    done.stderr = done.stderr.decode()
    assert done.returncode == status, done.stderr
    assert "Sanitizer" not in done.stderr and "runtime error" not in done.stderr, done.stderr
    return done


def refusal(command, *arguments, status=1, **options):
    """The one line of a call that must fail."""
    lines = call(command, "-q", *arguments, status=status, **options).stderr.splitlines()
    errors = [line for line in lines if ": warning: " not in line]
    assert len(errors) == 1 and errors[0].startswith(f"{command}: error: "), lines
    return errors[0]


def table(source):
    source = io.BytesIO(source) if isinstance(source, bytes) else source
    names = dict.fromkeys(["node", "neighbor", "exemplar", "perturbed"], str)
    return pd.read_csv(
        source,
        sep="\t",
        dtype=names,
        keep_default_na=False,
        na_values=dict.fromkeys(["cluster", "centrality", "delta_z", "mean_in_degree"], "NA"),
    )


class Result:
    def __init__(self, path, log=""):
        self.path = Path(path)
        self.log = log
        self.run = json.loads((self.path / "run.json").read_text())

    @cached_property
    def nodes(self):
        return table(self.path / "nodes.tsv")

    @cached_property
    def clusters(self):
        return table(self.path / "clusters.tsv")

    def __getitem__(self, name):
        return zarr.open_group(str(self.path / "store.zarr"), mode="r")[name][:]

    def said(self, words):
        return any(words in line for line in self.run["warnings"] + self.run["notes"])

    def warned(self, words):
        return any(words in line for line in self.run["warnings"])


def unused_path(pattern):
    return next(path for i in range(1, 9999) if not (path := Path(pattern.format(i))).exists())


def run(graph, *arguments, **options):
    path = unused_path("result{}.kt")
    return Result(path, call("kt-run", "-o", path, *arguments, graph, **options).stderr)


def recluster(result, *arguments):
    return Result(result.path, call("kt-cluster", *arguments, result.path).stderr)


def generate(recipe):
    path = unused_path("graph{}.mtx")
    call("kt-gen", *recipe.split(), "-o", path)
    return path


def write(name, content):
    Path(name).write_bytes(content if isinstance(content, bytes) else content.encode())
    return Path(name)


def content_of(path):
    """Every file of a result but run.json, which holds times."""
    files = (file for file in Path(path).rglob("*") if file.is_file() and file.name != "run.json")
    return {str(file.relative_to(path)): file.read_bytes() for file in files}


def data(name):
    folder = os.environ.get("KT_TEST_DATA")
    if not folder:
        pytest.skip("KT_TEST_DATA does not name the folder of real graphs")
    return Path(folder) / name


def write_matrix(matrix, directed=True):
    """As Matrix Market, with every digit."""
    listed = scipy.sparse.coo_array(matrix if directed else scipy.sparse.tril(matrix))
    kind, nodes = "general" if directed else "symmetric", matrix.shape[0]
    lines = [f"%%MatrixMarket matrix coordinate real {kind}", f"{nodes} {nodes} {listed.nnz}"]
    entries = zip(listed.row, listed.col, listed.data, strict=True)
    lines += [f"{row + 1} {column + 1} {float(weight)!r}" for row, column, weight in entries]
    return write(unused_path("graph{}.mtx"), "\n".join(lines) + "\n")
