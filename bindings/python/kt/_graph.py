"""A graph in the library, with its caller's labels."""

import sys
from collections.abc import Mapping
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd
import scipy.sparse

from ._edges import Edges, as_text, wants_no_weights
from ._from_frame import from_frame
from ._from_graph import from_igraph, from_networkx
from ._from_matrix import from_matrix
from ._labels import check_distinct, index_of, names_of
from ._library import GENERAL, Handle, Options, call, existing, is_path, take

READING = (
    *("format", "directed", "undirected", "bipartite", "weight", "weight_map", "source", "target"),
    *("header", "no_header", "skip", "separator", "decimal", "comment", "encoding", "member"),
)


def options_for_file(reading: Options) -> Options:
    """The library takes these as the commands do, as text."""
    texts = dict(reading)
    if wants_no_weights(texts):
        texts["weight"] = "none"
    for name in ("weight", "source", "target", "skip"):
        if texts.get(name) is not None:
            texts[name] = str(texts[name])
    if isinstance(texts.get("weight_map"), Mapping):
        texts["weight_map"] = as_text(texts["weight_map"])
    return texts


def is_instance(graph: object, module: str) -> bool:
    """Imports nothing, since a caller who has such a graph has imported its library."""
    return module in sys.modules and isinstance(graph, sys.modules[module].Graph)


def edges_of(graph: Any, options: Options) -> Edges:
    """Takes the options that it uses out of `options`."""
    if scipy.sparse.issparse(graph) or isinstance(graph, np.ndarray):
        return from_matrix(graph, None, options)
    if isinstance(graph, pd.DataFrame):
        return from_frame(graph, options)
    if is_instance(graph, "networkx"):
        return from_networkx(graph, options)
    if is_instance(graph, "igraph"):
        return from_igraph(graph, options)
    kind = f"{type(graph).__module__}.{type(graph).__name__}".removeprefix("builtins.")
    raise TypeError(
        "a graph is a SciPy or NumPy matrix, a networkx or igraph graph, a pandas DataFrame or a "
        f"path, and not a {kind}"
    )


def check_weights(edges: Edges) -> None:
    if edges.weights is None or np.isfinite(edges.weights).all():
        return
    at = np.isfinite(edges.weights).argmin()
    ends = edges.labels[[edges.sources[at], edges.targets[at]]].tolist()
    raise ValueError(
        f"the edge {tuple(ends)} has the weight {edges.weights[at]}; if that means no edge, drop "
        "its row from a list of edges, or make it 0 in a matrix"
    )


def naming_of(edges: Edges) -> Options:
    if edges.sides is not None:
        names = np.empty(len(edges.labels), dtype=object)
        for side in (edges.sides == 0, edges.sides == 1):
            check_distinct(edges.labels[side])
            names[side] = names_of(edges.labels[side])
        return {".names": names.tolist(), ".sides": edges.sides.astype(np.int32)}
    if edges.labels.dtype.kind in "iu" and edges.labels.equals(pd.RangeIndex(len(edges.labels))):
        return {".names_from_zero": True}  # spares making a million strings
    check_distinct(edges.labels)
    return {".names": names_of(edges.labels)}


def arrays_of(edges: Edges) -> Options:
    if not len(edges.sources):
        raise ValueError("the graph has no edges")
    check_weights(edges)
    return naming_of(edges) | {
        ".label": edges.kind,
        ".nodes": len(edges.labels),
        ".sources": edges.sources.astype(np.int32, copy=False),
        ".targets": edges.targets.astype(np.int32, copy=False),
        ".weights": edges.weights,
        ".directed": edges.directed,
    }


class Graph:
    def __init__(self, graph: Any, options: Options) -> None:
        """Takes the options of reading out of `options`."""
        reading = take(options, READING)
        self.general = {name: options[name] for name in GENERAL if name in options}
        self.reading: Options = {}  # as a result must record them
        self.own_labels: pd.Index | None = None
        if is_path(graph):
            self.reading = options_for_file(reading)
            reply = call("read", {".path": existing(graph), **self.reading, **self.general})
        else:
            edges = edges_of(graph, reading)
            for name in (name for name, value in reading.items() if value is not None):
                raise TypeError(f"{name} does not apply to {edges.kind}")
            # The two sides may share labels, so the library names those nodes, as in a file.
            self.own_labels = edges.labels if edges.sides is None else None
            reply = call("build", arrays_of(edges) | self.general)
        self.handle = Handle(reply["graph"])

    @cached_property
    def labels(self) -> pd.Index:
        if self.own_labels is not None:
            return self.own_labels
        return index_of(call("names", {".graph": self.handle, **self.general})["names"]).copy(
            deep=True
        )


def check_early(operation: str, options: Options, *later: str) -> None:
    """Refuses a wrong option before a large graph is read. Those named `later` need its labels."""
    stand_ins = {name: "?" for name in later if options.get(name) is not None}
    others = {name: value for name, value in options.items() if name not in READING}
    call(operation, others | stand_ins, only_check=True)
