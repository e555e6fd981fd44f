"""The edges of a SciPy or NumPy matrix."""

from typing import Any

import numpy as np
import pandas as pd
import scipy.sparse

from ._edges import Edges, take_direction, take_flag, wants_no_weights
from ._labels import index_of
from ._library import Options, call
from ._listener import warn

ROUNDING = 1e-9  # of the largest weight


def sparse_rows(matrix: Any) -> Any:
    """With each entry once, and in order."""
    if np.ma.is_masked(matrix):
        raise ValueError("the matrix has masked values; fill them with 0 for no edge")
    if matrix.dtype.kind not in "biuf":
        raise ValueError(f"the matrix must hold real numbers, not {matrix.dtype}")
    is_half = matrix.dtype == np.float16  # which SciPy does not take
    rows = scipy.sparse.csr_array(
        matrix.astype(np.float64) if is_half else matrix, dtype=np.float64
    )
    if not rows.has_canonical_format:
        rows = rows.copy()  # the caller's stays as it is
        rows.sum_duplicates()
    return rows


def entries_of(rows: Any, weights: np.ndarray, directed: bool | None) -> dict[str, Any]:
    """See entries.h."""
    arrays = {
        ".nodes": rows.shape[0],
        ".row_starts": rows.indptr.astype(np.float64),
        ".targets": rows.indices.astype(np.int32, copy=False),
        ".weights": weights,
    }
    return call("entries", arrays | {".directed": directed})


def from_biadjacency(
    rows: Any, weights: np.ndarray, labels: list[pd.Index], directed: bool
) -> Edges:
    """The rows are the first nodes, and the columns follow."""
    left, right = rows.shape
    starts = np.pad(rows.indptr, (0, right), "edge")
    square = scipy.sparse.csr_array((weights, rows.indices + left, starts), (left + right,) * 2)
    entries = entries_of(square, weights, directed=True)
    return Edges(
        "a matrix",
        index_of([*labels[0], *labels[1]]),
        entries["sources"],
        entries["targets"],
        entries.get("weights"),
        directed,
        sides=np.repeat([0, 1], rows.shape),
    )


def from_adjacency(
    rows: Any, weights: np.ndarray, labels: pd.Index, directed: bool | None
) -> Edges:
    entries = entries_of(rows, weights, directed)
    asymmetry = entries["asymmetry"][0]
    if directed is None and 0 < asymmetry < ROUNDING:
        warn(
            "the matrix is symmetric only up to rounding, so it is taken as directed; pass (A + A.T) / 2"
        )
    directed = bool(asymmetry > 0) if directed is None else directed
    return Edges(
        "a matrix", labels, entries["sources"], entries["targets"], entries.get("weights"), directed
    )


def from_matrix(matrix: Any, labels: list[pd.Index] | None, options: Options) -> Edges:
    """`labels` are those of the rows and of the columns."""
    bipartite = take_flag(options, "bipartite")
    if len(matrix.shape) != 2 or (matrix.shape[0] != matrix.shape[1] and not bipartite):
        advice = "pass edges as a DataFrame"
        if matrix.shape[-1:] != (2,):
            advice += ", or bipartite=True if its rows and columns are different nodes"
        raise ValueError(f"an adjacency matrix must be square, not {matrix.shape}; {advice}")
    rows = sparse_rows(matrix)
    # Repeated entries of True are still True.
    weights = np.sign(rows.data) if matrix.dtype == bool else rows.data
    if wants_no_weights(options):
        del options["weight"]
        weights = np.abs(np.sign(weights))
    directed = take_direction(options)
    labels = labels or [index_of(range(count)) for count in matrix.shape]
    if bipartite:
        return from_biadjacency(rows, weights, labels, bool(directed))
    return from_adjacency(rows, weights, labels[0], directed)
