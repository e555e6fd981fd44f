"""A result, in memory or in a folder."""

import json
import os
from functools import cached_property
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd

from . import _pickling, _summary
from ._labels import index_of, listed, names_for, positions_of
from ._library import Handle, Options, Path, absolute, call, existing

if TYPE_CHECKING:
    from matplotlib.figure import Figure


def frame_of(columns: dict[str, Any], index: pd.Index | None = None) -> pd.DataFrame:
    """With columns of its own, so that it can be changed, and with pandas' usual integers."""
    widened = {
        name: values.astype(np.int64)
        if isinstance(values, np.ndarray) and values.dtype == np.int32
        else values
        for name, values in columns.items()
    }
    return pd.DataFrame(widened, index=index, copy=True)


class Result:
    """What `kt.run` has found. Rows are always in the order of the graph's nodes.

    Each attribute is fetched when it is first used, so a result in a folder is read only as far as
    is needed. Its arrays are read-only, and stay valid after the result is gone.
    """

    def __init__(
        self, handle: Handle, labels: pd.Index | None, folder: bytes | None, general: Options
    ) -> None:
        """Use `kt.run` or `kt.open` to get one."""
        self._handle = handle
        self._own_labels = labels
        self._folder = folder
        self._general = {name: value for name, value in general.items() if value is not None}

    def _call(self, operation: str, options: Options | None = None) -> dict[str, Any]:
        return call(operation, {".result": self._handle, **self._general, **(options or {})})

    @cached_property
    def labels(self) -> pd.Index:
        """The nodes. Those from a file or a folder are integers if all their names are, or else str."""
        if self._own_labels is not None:
            return self._own_labels
        return index_of(self._call("names")["names"]).copy(deep=True)

    @cached_property
    def info(self) -> dict[str, Any]:
        """The record of the run, as in run.json: its options, eigenvalue, warnings and times."""
        return self._record()

    @cached_property
    def nodes(self) -> pd.DataFrame:
        """By node: its cluster, from 1 for the largest, if there are any; delta, and the rest of nodes.tsv."""
        return frame_of(self._call("nodes"), self.labels)

    @cached_property
    def clusters(self) -> pd.DataFrame:
        """By cluster: its size, diameter, exemplar and means, as in clusters.tsv."""
        columns = self._call("clusters")
        columns["exemplar"] = self.labels[columns["exemplar"]].array
        return frame_of(columns, pd.RangeIndex(1, len(columns["size"]) + 1, name="cluster"))

    @cached_property
    def trajectories(self) -> np.ndarray:
        """Nodes by steps. In memory this is the library's own array; from a folder it is read whole."""
        matrix: np.ndarray = self._call("trajectories")["matrix"]
        return matrix

    @cached_property
    def _tree(self) -> dict[str, np.ndarray]:
        return self._call("tree")

    @cached_property
    def linkage(self) -> np.ndarray:
        """The tree, for scipy.cluster.hierarchy. It is a writable copy, since SciPy wants one."""
        return self._tree["linkage"].copy()

    def _rows(self, operation: str, positions: np.ndarray) -> np.ndarray:
        ascending, places = np.unique(positions, return_inverse=True)
        rows: np.ndarray = self._call(operation, {".rows": ascending.astype(np.int32)})["matrix"]
        return rows[places]

    def _frame_of_rows(self, operation: str, nodes: Any) -> pd.DataFrame:
        columns = [
            f"{part['direction']}_{part['operator']}_{step}"
            for part in self.info["parts"]
            for step in range(part["columns"])
        ]
        if nodes is None:
            return pd.DataFrame(self._call(operation)["matrix"], self.labels, columns, copy=True)
        positions = positions_of(listed(nodes, self.labels), self.labels, "nodes")
        return pd.DataFrame(self._rows(operation, positions), self.labels[positions], columns)

    def trajectories_of(self, nodes: Any) -> pd.DataFrame:
        """The trajectories of a node or a list of nodes, without holding all the others."""
        return self._frame_of_rows("trajectories", nodes)

    def features(self, nodes: Any = None) -> pd.DataFrame:
        """The trajectories as the clustering compares them, which is how a classifier should see them."""
        return self._frame_of_rows("features", nodes)

    def cut(self, clusters: int | str | None = None, **options: Any) -> "Result":
        """A new result with other clusters, which shares the trajectories with this one.

        The options are those of kt-cluster, such as ``height``, ``linkage``, ``metric`` and ``refine``.
        """
        reply = self._call("cut", options | {"clusters": clusters})
        return Result(
            Handle(reply["result"], self._handle.support), self._own_labels, None, self._general
        )

    def neighbors(
        self, top: int | None = None, *, min: float | None = None, nodes: Any = None, **options: Any
    ) -> pd.DataFrame:
        """The most correlated trajectories, exactly: the columns node, neighbor, r and distance.

        Each node, or each of `nodes`, gets its `top` nearest, or all those with an r of at least
        `min`. With neither, `top` is 10. With `min` alone, each pair is listed once.
        """
        top = 10 if top is None and min is None else top
        names = names_for(nodes, self._own_labels, "nodes")
        pairs = self._call("neighbors", options | {"top": top, "min": min, "nodes": names})
        rows = np.repeat(pairs["nodes"], np.diff(pairs["starts"]))
        ends = {"node": self.labels[rows].array, "neighbor": self.labels[pairs["neighbors"]].array}
        return frame_of(ends | {"r": 1 - pairs["distances"], "distance": pairs["distances"]})

    def save(self, path: Path, *, force: bool = False) -> None:
        """Writes the folder that kt-run would have, for `kt.open`, R and the commands.

        Labels are saved as their str, or as their repr if two would be alike. `force` replaces a result that is there.
        """
        self._call("save", {".path": absolute(path), "force": force})

    def report(
        self, path: Path, *, baseline: "Result | None" = None, nodes: Any = None, **options: Any
    ) -> None:
        """Writes the web page of kt-report, which describes each role and has a search.

        With `baseline` it begins with the response from that result to this one. Its search holds
        `nodes` even if the graph is large. ``svg`` names a folder for the figures.
        """
        options["nodes"] = names_for(nodes, self._own_labels, "nodes")
        options[".other"] = None if baseline is None else handle_of(baseline)
        self._call("report", options | {".path": absolute(path)})

    def plot(self, kind: str = "trajectories") -> "Figure":
        """A Matplotlib figure of the "trajectories", a "heatmap", the "dendrogram" or "delta"."""
        from . import _plots  # Matplotlib takes longer to import than most runs take

        return _plots.plot(self, kind)

    def __repr__(self) -> str:
        return _summary.as_text(self.info)

    def _repr_html_(self) -> str:
        return _summary.as_html(self.info)

    def _record(self) -> dict[str, Any]:
        """A new copy of run.json, with its advice in Python's words. A caller may change `info`."""
        reply = self._call("info")
        record: dict[str, Any] = json.loads(reply["info"])
        return record | {"advice": reply["advice"]}

    def __reduce__(self) -> tuple[Any, ...]:
        """So that a worker of multiprocessing can return it. One in a folder goes as its path."""
        content = self._folder or _pickling.pack(self.save)
        general = {name: value for name, value in self._general.items() if not callable(value)}
        return restore, (content, self._own_labels, general, self._record())


def handle_of(result: Result) -> Handle:
    if not isinstance(result, Result):
        raise TypeError(f"expected a result of kt.run or kt.open, not a {type(result).__name__}")
    return result._handle


def open_folder(folder: bytes, labels: pd.Index | None, general: Options) -> Result:
    return Result(Handle(call("open", {".path": folder})["result"]), labels, folder, general)


def restore(
    content: bytes | dict[str, bytes], labels: pd.Index | None, general: Options, record: Any
) -> Result:
    if isinstance(content, bytes):
        result = open_folder(content, labels, general)
        if result._record() != record:
            raise OSError(f"{os.fsdecode(content)}: the result was replaced after it was pickled")
        return result
    folder = _pickling.Unpacked(content)
    return Result(
        Handle(call("open", {".path": folder.path})["result"], folder), labels, None, general
    )


def open(path: Path, *, threads: int | None = None, memory: int | str | None = None) -> Result:
    """Opens a result's folder, from kt-run, R or `Result.save`. Only its record is read at once."""
    existing(path)
    return open_folder(absolute(os.fspath(path)), None, {"threads": threads, "memory": memory})
