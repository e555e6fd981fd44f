"""The edges of a DataFrame, which lists them or is a matrix."""

from collections.abc import Hashable
from typing import Any

import numpy as np
import pandas as pd

from ._edges import (
    Edges,
    as_text,
    as_weights,
    check_weight_map,
    take_direction,
    take_flag,
    wants_no_weights,
)
from ._from_matrix import from_matrix
from ._labels import check_distinct, index_of
from ._library import Options, call
from ._listener import warn

KIND = "a DataFrame"
EXACT_IN_A_FLOAT = 2**53
HEAD_ROWS, HEAD_CELLS = 1000, 2**19  # the library looks no further
LONGEST_CELL = 1000  # of those that it looks at


def column_option(frame: pd.DataFrame, name: Any) -> str | None:
    """Its number from 1. A str that is no label is left to the library, whose message it may be from."""
    labels = list(frame.columns)
    searched = labels if name in labels or not isinstance(name, str) else list(map(str, labels))
    if name is None or (isinstance(name, str) and name not in searched):
        return name
    if searched.count(name) != 1:
        raise ValueError(f"there must be one column {name!r}, but the columns are {labels}")
    return str(searched.index(name) + 1)


def cell_text(value: object) -> str:
    """1.0 is spelled as 1 is, so that a map finds either."""
    text = str(value).removesuffix(".0") if isinstance(value, float) else str(value)
    return text[:LONGEST_CELL].encode(errors="replace").decode().replace("\0", " ")


def head_of(frame: pd.DataFrame) -> Options:
    head = frame.iloc[: min(HEAD_ROWS, HEAD_CELLS // max(frame.shape[1], 1) + 1)]
    cells = np.where(head.isna(), "", head.astype(object))
    return {
        ".label": KIND,
        ".titles": list(map(cell_text, frame.columns)),
        ".cells": list(map(cell_text, cells.T.flat)),
        ".total_rows": len(frame),
        ".has_row_labels": frame.index.dtype.kind == "O" or frame.columns.name is not None,
    }


def choose_columns(frame: pd.DataFrame, options: Options, flags: Options) -> dict[str, pd.Series]:
    """The source, the target and any weight. The library chooses them, as it does in a file."""
    unweighted = wants_no_weights(options)
    given = {name: options.pop(name, None) for name in ("source", "target", "weight")}
    texts = {end: column_option(frame, given[end]) for end in ("source", "target")}
    texts["weight"] = "none" if unweighted else column_option(frame, given["weight"])
    if texts["weight"] is None and options.get("weight_map") is not None:
        words = (cell_text(word).replace(",", " ").strip() for word in options["weight_map"])
        texts["weight_map"] = as_text(dict.fromkeys(words, 1))  # only to find their column
    chosen = call("columns", head_of(frame) | texts | flags)
    return {role: frame.iloc[:, int(at[0])] for role, at in chosen.items()}


def number_ends(sources: pd.Series, targets: pd.Series) -> tuple[pd.Index, np.ndarray]:
    """The labels, and a row of two positions for each edge. The order is that of a file's nodes."""
    if all(isinstance(column.dtype, pd.CategoricalDtype) for column in (sources, targets)):
        labels = sources.cat.categories.append(targets.cat.categories).unique()
        return index_of(labels), np.column_stack(
            [labels.get_indexer(sources), labels.get_indexer(targets)]
        )
    are_numbers = [pd.api.types.is_numeric_dtype(column) for column in (sources, targets)]
    is_number = all(are_numbers)
    both = pd.concat([sources, targets], ignore_index=True)
    if is_number and both.dtype.kind == "f" and both.abs().max() >= EXACT_IN_A_FLOAT:
        # Columns of two types meet as floats, in which large ids would run together.
        both = pd.concat([sources.astype(object), targets.astype(object)], ignore_index=True)
    by_edge = np.arange(len(both)).reshape(2, -1).T.ravel()
    if not is_number and any(are_numbers):
        warn(
            "one end's column holds numbers and the other's does not, so 1 and '1' are different nodes"
        )
    positions, labels = pd.factorize(both.take(by_edge), sort=is_number)
    return index_of(labels), positions.reshape(-1, 2)


def number_sides(sources: pd.Series, targets: pd.Series) -> tuple[pd.Index, np.ndarray, np.ndarray]:
    """As number_ends, with each node's side. A label at both ends is two nodes."""
    # After dropna() ids are often floats, but 7.0 is still the node 7.
    left, left_labels = pd.factorize(sources.convert_dtypes())
    right, right_labels = pd.factorize(targets.convert_dtypes())
    by_edge = np.column_stack([left, right + len(left_labels)])
    positions, nodes = pd.factorize(by_edge.ravel())
    labels = index_of([*left_labels, *right_labels])[nodes]
    return labels, positions.reshape(-1, 2), nodes >= len(left_labels)


def from_edge_list(frame: pd.DataFrame, options: Options) -> Edges:
    directed, bipartite = take_direction(options), take_flag(options, "bipartite")
    columns = choose_columns(frame, options, {"directed": directed, "bipartite": bipartite})
    sources, targets = columns["source"], columns["target"]
    if (missing := sources.isna() | targets.isna()).any():
        raise ValueError(f"the edge in row {missing.idxmax()!r} lacks an end")
    if not all(isinstance(end.iloc[0], Hashable) for end in (sources, targets)):
        raise ValueError("an end's column holds lists; explode() gives each edge a row")
    weights, weight_map = None, options.pop("weight_map", None)
    if "weight" in columns:
        weights = as_weights(columns["weight"], str(columns["weight"].name), weight_map)
    if bipartite:
        labels, ends, sides = number_sides(sources, targets)
    else:
        (labels, ends), sides = number_ends(sources, targets), None
    return Edges(KIND, labels, ends[:, 0], ends[:, 1], weights, bool(directed), sides)


def columns_by_row(frame: pd.DataFrame) -> list[Any] | None:
    """The column of each row's label, if all match. read_csv makes text of a header's numbers."""
    if frame.shape[0] != frame.shape[1]:
        return None
    matches = (list(frame.index), list(map(str, frame.index)))
    return next((labels for labels in matches if set(labels) == set(frame.columns)), None)


def holds_numbers(frame: pd.DataFrame) -> bool:
    return all(dtype.kind in "biuf" for dtype in frame.dtypes)


def is_adjacency(frame: pd.DataFrame, options: Options) -> bool:
    """Whether its rows and its columns have the same labels, as networkx.to_pandas_adjacency gives."""
    names_an_end = options.get("source") is not None or options.get("target") is not None
    if names_an_end or columns_by_row(frame) is None:
        return False
    is_unlabelled = list(frame.columns) == list(range(len(frame)))
    if is_unlabelled and not holds_numbers(frame):
        return False
    if is_unlabelled and len(frame) <= 3:
        raise ValueError(
            'this DataFrame could be edges or a matrix; pass source and target, or format="table"'
        )
    return True


def from_table(frame: pd.DataFrame, options: Options) -> Edges:
    check_distinct(frame.index)
    columns = list(frame.columns) if options.get("bipartite") else columns_by_row(frame)
    if columns is None:
        raise ValueError(
            "a matrix needs the same labels as its index and as its columns, as read_csv gives with "
            "index_col=0; pass bipartite=True only if those are different nodes"
        )
    ordered = frame if options.get("bipartite") else frame[columns]
    if holds_numbers(ordered):
        values = ordered.to_numpy(np.float64, na_value=np.nan)  # also of pandas' own integers
    else:
        values = ordered.to_numpy()
    return from_matrix(values, [index_of(frame.index), index_of(columns)], options)


def from_frame(frame: pd.DataFrame, options: Options) -> Edges:
    given = options.pop("format", None)
    if given not in (None, "table"):
        raise ValueError('the only format for a DataFrame is "table", for a matrix')
    if given or is_adjacency(frame, options):
        return from_table(frame, options)
    check_weight_map(options.get("weight_map"))
    return from_edge_list(frame, options)
