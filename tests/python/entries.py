"""The matrix that kt reads from a file, and what it says of it."""

import io

import pandas as pd
import scipy.io
import scipy.sparse as sp
from harness import call, write


def read(content, name="graph", *options):
    """The entries as {(from, to): weight}, and the warnings about the reading."""
    done = call("kt-convert", "--names", "names.tsv", *options, write(name, content))
    matrix = sp.coo_array(scipy.io.mmread(io.BytesIO(done.stdout)))
    names = pd.read_csv("names.tsv", sep="\t", dtype=str, keep_default_na=False).name.tolist()
    places = zip(matrix.row, matrix.col, matrix.data, strict=True)
    warnings = [
        line for line in done.stderr.splitlines() if "warning:" in line and "negative" not in line
    ]
    return {(names[i], names[j]): weight for i, j, weight in places}, warnings


def entries_of(content, name="graph", *options):
    return read(content, name, *options)[0]


def both_ways(*edges):
    """The entries of undirected edges, each (from, to, weight), (from, to) or two letters."""
    entries = {}
    for a, b, *weight in edges:
        entries[a, b] = entries[b, a] = weight[0] if weight else 1
    return entries


def one_way(*edges):
    return {(a, b): weight[0] if weight else 1 for a, b, *weight in edges}
