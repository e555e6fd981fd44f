"""From each kind of graph in Python to one list of edges."""

import sys
from collections.abc import Hashable, Iterable, Mapping
from dataclasses import dataclass, replace
from numbers import Real
from typing import Any

import numpy as np
import pandas as pd
import scipy.sparse

from ._labels import index_of
from ._library import Options, call
from ._listener import warn

WEIGHT_COLUMNS = ("weight", "combined_score", "score", "value")  # as for a file
END_COLUMNS = {"source": ("source", "from"), "target": ("target", "to")}
EXACT_IN_A_FLOAT = 2**53
ROUNDING = 1e-9  # of the largest weight


@dataclass
class Edges:
    """An undirected edge is listed once. The ends are positions among the labels."""

    kind: str  # names the graph in messages
    labels: pd.Index
    sources: np.ndarray
    targets: np.ndarray
    weights: np.ndarray | None
    directed: bool


def is_instance(graph: object, module: str) -> bool:
    """Imports nothing, since a caller who has such a graph has imported its library."""
    return module in sys.modules and isinstance(graph, sys.modules[module].Graph)


def take_direction(options: Options) -> bool | None:
    directed, undirected = options.pop("directed", None), options.pop("undirected", None)
    if directed is not None and undirected is not None:
        raise ValueError("give only one of directed and undirected")
    given = undirected if directed is None else directed
    if given is not None and not isinstance(given, bool | np.bool_):
        raise ValueError("directed must be true or false")
    return None if given is None else bool(given) == (directed is not None)


def wants_no_weights(options: Options) -> bool:
    weight = options.get("weight", "")
    if not isinstance(weight, Hashable) or weight is True:
        raise TypeError("weight must be the name of a column or attribute, or None")
    return weight is None or weight is False or weight == "none"


def warn_of_unused(kind: str, numeric: Iterable[Hashable]) -> None:
    """Numbers under another name than the usual may well be meant as weights."""
    if (name := next(iter(numeric), None)) is not None:
        warn(f"no {kind} is taken as weights; pass weight={name!r}, or weight=None")


def as_weights(values: Any, name: object, weight_map: Any) -> np.ndarray:
    if weight_map is not None:
        if not isinstance(weight_map, Mapping):
            raise TypeError("weight_map must be a dict from words to weights")
        if unlisted := sorted(set(values) - set(weight_map), key=str):
            raise ValueError(f"weight_map has no weight for {unlisted[:10]}")
        values = [weight_map[value] for value in values]
    if np.iscomplexobj(values):
        raise ValueError("the weights are complex; kt takes real ones")
    try:
        return np.asarray(values, dtype=np.float64)
    except (TypeError, ValueError) as error:
        raise ValueError(
            f"{name!r} does not hold numbers; weight_map gives weights to words"
        ) from error


def from_matrix(matrix: Any, labels: pd.Index | None, options: Options) -> Edges:
    if len(matrix.shape) != 2 or matrix.shape[0] != matrix.shape[1]:
        raise ValueError(
            f"an adjacency matrix must be square, not {matrix.shape}; pass edges as a DataFrame"
        )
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
    # Repeated entries of True are still True.
    weights = np.sign(rows.data) if matrix.dtype == bool else rows.data
    if wants_no_weights(options):
        del options["weight"]
        weights = np.abs(np.sign(weights))
    directed = take_direction(options)
    arrays = {
        ".row_starts": rows.indptr.astype(np.float64),
        ".targets": rows.indices.astype(np.int32, copy=False),
    }
    entries = call(
        "entries", arrays | {".nodes": rows.shape[0], ".weights": weights, ".directed": directed}
    )
    asymmetry = entries["asymmetry"][0]
    if directed is None and 0 < asymmetry < ROUNDING:
        warn(
            "the matrix is symmetric only up to rounding, so it is taken as directed; pass (A + A.T) / 2"
        )
    labels = index_of(range(matrix.shape[0])) if labels is None else labels
    directed = bool(asymmetry > 0) if directed is None else directed
    return Edges(
        "a matrix", labels, entries["sources"], entries["targets"], entries.get("weights"), directed
    )


def as_adjacency(edges: Edges, has_repeats: bool, options: Options) -> Edges:
    """As networkx and igraph make a matrix of a graph: parallel edges add up."""
    if has_repeats and edges.weights is None:
        edges = replace(edges, weights=np.ones(len(edges.sources)))
    if not edges.directed:
        ends = np.sort([edges.sources, edges.targets], axis=0)
        edges = replace(edges, sources=ends[1], targets=ends[0])
    directed = take_direction(options)
    if directed and not edges.directed:
        back = edges.sources != edges.targets
        sources = np.concatenate([edges.sources, edges.targets[back]])
        targets = np.concatenate([edges.targets, edges.sources[back]])
        weights = (
            None if edges.weights is None else np.concatenate([edges.weights, edges.weights[back]])
        )
        edges = replace(edges, sources=sources, targets=targets, weights=weights)
    return edges if directed is None else replace(edges, directed=directed)


def from_networkx(graph: Any, options: Options) -> Edges:
    """As in networkx, an edge without the attribute has weight 1."""
    unweighted, named = wants_no_weights(options), options.pop("weight", None)
    name, weight_map = named or "weight", options.pop("weight_map", None)
    position = {node: at for at, node in enumerate(graph)}
    listing = list(graph.edges(data=name, default=None))
    sources = np.fromiter((position[edge[0]] for edge in listing), np.int32, len(listing))
    targets = np.fromiter((position[edge[1]] for edge in listing), np.int32, len(listing))
    given = [] if unweighted else [at for at, edge in enumerate(listing) if edge[2] is not None]
    if not given and not unweighted and (named or weight_map):
        raise ValueError(f"no edge has the attribute {name!r}")
    weights = None
    if given:
        weights = np.ones(len(listing))
        weights[given] = as_weights([listing[at][2] for at in given], name, weight_map)
    elif not unweighted:
        attributes = (item for edge in graph.edges(data=True) for item in edge[2].items())
        warn_of_unused("attribute", (key for key, value in attributes if isinstance(value, Real)))
    edges = Edges(
        "a networkx graph", index_of(graph), sources, targets, weights, graph.is_directed()
    )
    return as_adjacency(edges, graph.is_multigraph(), options)


def from_igraph(graph: Any, options: Options) -> Edges:
    unweighted, named = wants_no_weights(options), options.pop("weight", None)
    name, weight_map = named or "weight", options.pop("weight_map", None)
    weights = None
    if not unweighted and name in graph.edge_attributes():
        weights = as_weights(graph.es[name], name, weight_map)
    elif not unweighted and (named or weight_map):
        raise ValueError(f"the edges have no attribute {name!r}")
    elif not unweighted:
        attributes = ((key, value) for key in graph.edge_attributes() for value in graph.es[key])
        warn_of_unused("attribute", (key for key, value in attributes if isinstance(value, Real)))
    labels = index_of(graph.vs["name"] if graph.is_named() else range(graph.vcount()))
    ends = np.array(graph.get_edgelist(), dtype=np.int32).reshape(-1, 2)
    edges = Edges("an igraph graph", labels, ends[:, 0], ends[:, 1], weights, graph.is_directed())
    return as_adjacency(edges, graph.has_multiple(), options)


def column_of(frame: pd.DataFrame, name: Any) -> pd.Series:
    if list(frame.columns).count(name) != 1:
        raise ValueError(
            f"there must be one column {name!r}, but the columns are {list(frame.columns)}"
        )
    return frame[name]


def choose_ends(frame: pd.DataFrame, options: Options) -> tuple[Any, Any]:
    """An end is the column that the caller names, or one that is called so, or the first one left."""
    ends = {end: options.pop(end, None) for end in END_COLUMNS}
    for end, words in END_COLUMNS.items():
        free = [column for column in frame.columns if column not in ends.values()]
        called_so = [column for word in words for column in free if str(column).lower() == word]
        if ends[end] is None and called_so:
            ends[end] = called_so[0]
    unnamed = [end for end, column in ends.items() if column is None]
    free = [column for column in frame.columns if column not in ends.values()]
    if len(free) < len(unnamed):
        raise ValueError("a DataFrame of edges needs two columns for their ends")
    ends.update(zip(unnamed, free, strict=False))
    rivals = [
        column
        for column in free[len(unnamed) :]
        if str(column).lower() not in WEIGHT_COLUMNS and column != options.get("weight")
    ]
    if unnamed and rivals:
        warn(
            f"edges are taken to run from the column {ends['source']!r} to {ends['target']!r}; "
            "pass source and target to say which"
        )
    return ends["source"], ends["target"]


def choose_weights(
    frame: pd.DataFrame, ends: tuple[Any, Any], options: Options
) -> np.ndarray | None:
    unweighted, name = wants_no_weights(options), options.pop("weight", None)
    weight_map = options.pop("weight_map", None)
    if unweighted:
        return None
    others = [column for column in frame.columns if column not in ends]
    usual = [column for word in WEIGHT_COLUMNS for column in others if str(column).lower() == word]
    if name is None and (usual or (weight_map and len(others) == 1)):
        name = (usual or others)[0]
    if name is not None:
        return as_weights(column_of(frame, name), name, weight_map)
    if weight_map:
        raise ValueError("weight_map needs weight, to name the column of words")
    warn_of_unused("column", frame[others].select_dtypes("number").columns)
    return None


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


def from_frame(frame: pd.DataFrame, options: Options) -> Edges:
    ends = choose_ends(frame, options)
    sources, targets = (column_of(frame, end) for end in ends)
    if (missing := sources.isna() | targets.isna()).any():
        raise ValueError(f"the edge in row {missing.idxmax()!r} lacks an end")
    labels, positions = number_ends(sources, targets)
    weights = choose_weights(frame, ends, options)
    directed = bool(take_direction(options))
    return Edges("a DataFrame", labels, positions[:, 0], positions[:, 1], weights, directed)


def columns_by_row(frame: pd.DataFrame) -> list[Any] | None:
    """The column of each row's label, if all match. read_csv makes text of a header's numbers."""
    if frame.shape[0] != frame.shape[1]:
        return None
    matches = (list(frame.index), list(map(str, frame.index)))
    return next((labels for labels in matches if set(labels) == set(frame.columns)), None)


def is_adjacency(frame: pd.DataFrame, options: Options) -> bool:
    """Whether its rows and its columns have the same labels, as networkx.to_pandas_adjacency gives."""
    if columns_by_row(frame) is None or "source" in options or "target" in options:
        return False
    if isinstance(frame.columns, pd.RangeIndex) and len(frame) <= 3:
        raise ValueError(
            "this DataFrame could be edges or a matrix; pass source and target, or its to_numpy()"
        )
    return True


def edges_of(graph: Any, options: Options) -> Edges:
    """Takes the options that it uses out of `options`."""
    if scipy.sparse.issparse(graph) or isinstance(graph, np.ndarray):
        return from_matrix(graph, None, options)
    if isinstance(graph, pd.DataFrame) and is_adjacency(graph, options):
        return from_matrix(graph[columns_by_row(graph)].to_numpy(), index_of(graph.index), options)
    if isinstance(graph, pd.DataFrame):
        return from_frame(graph, options)
    if is_instance(graph, "networkx"):
        return from_networkx(graph, options)
    if is_instance(graph, "igraph"):
        return from_igraph(graph, options)
    raise TypeError(
        "a graph is a SciPy or NumPy matrix, a networkx or igraph graph, a DataFrame of edges or a "
        f"path, and not a {type(graph).__name__}"
    )
