"""The main job."""

from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd

from ._graph import READING, Graph, check_early, options_for_file
from ._labels import names_for, positions_of
from ._library import GENERAL, Handle, Options, Path, absolute, call, existing, is_path, take
from ._listener import Progress
from ._result import Result


def take_start(options: Options, labels: pd.Index) -> np.ndarray:
    init, unlisted = options.pop("init"), options.pop("unlisted", None)
    if isinstance(init, Mapping | pd.Series):
        weights = dict(init.items())
        if len(weights) < len(init):
            raise ValueError("init lists a node twice")
        start = np.full(len(labels), 1.0 if unlisted is None else float(unlisted))
        start[positions_of(list(weights), labels, "init")] = list(weights.values())
        return start
    start = np.asarray(init, dtype=np.float64)
    if start.shape != (len(labels),) or unlisted is not None:
        raise ValueError(
            f"init must be a dict, a path, or a weight for each of the {len(labels)} nodes without unlisted"
        )
    return start


def run(
    graph: Any,
    *,
    preset: str | None = None,
    clusters: int | str | None = None,
    output: Path | None = None,
    threads: int | None = None,
    progress: Progress = None,
    **options: Any,
) -> Result:
    """Finds the trajectory, oscillation score and cluster of every node, as kt-run does.

    Parameters
    ----------
    graph
        A SciPy sparse array or matrix, a NumPy array, a networkx or igraph graph, a DataFrame of
        edges, or the path of a file. A[i, j] is the weight of the edge from i to j. A matrix is
        undirected if it is symmetric, and a DataFrame unless ``directed=True``. Its columns are
        chosen as a file's are, unless ``source``, ``target`` and ``weight`` name them.
    preset
        "paper", the default; "roles", for steadier clusters; or "features", for a classifier.
    clusters
        How many to make, or "auto". The default is 10.
    output
        A folder for the result, which then goes by the disk and needs less memory. Without it no
        file is written.
    threads
        The default is all the CPUs that the process may use. No result depends on it.
    progress
        Whether to show it on standard error, or a function of a stage and its fraction. By default
        it shows in a terminal or a notebook, once a call has taken a second.
    **options
        Any long option of ``kt-run --help``, with _ for -, such as ``direction="both"``,
        ``max_iter=20``, ``stability=20`` or ``weight=None``. ``perturb`` and ``knockout`` take a
        node or a list of nodes. ``init`` takes a path, a dict or Series by node, or an array.

    Raises
    ------
    ValueError
        If the graph or the value of an option cannot be used.
    TypeError
        If there is no such option.
    OSError
        If a file is missing, or `output` cannot be written.
    """
    options |= {"preset": preset, "clusters": clusters, "threads": threads, "progress": progress}
    options["output"] = None if output is None else absolute(output)
    check_early("run", options, "perturb", "knockout", "init")
    init = options.get("init")
    has_start = init is not None and not is_path(init)
    if init is not None and not has_start:
        options["init"] = existing(init)

    labels = None
    if is_path(graph) and output is not None and not has_start:  # this needs the least memory
        options |= options_for_file(take(options, READING)) | {".path": existing(graph)}
    else:
        loaded = Graph(graph, options)
        labels = loaded.own_labels
        options |= loaded.reading | {".graph": loaded.handle}
        if has_start:
            options[".start"] = take_start(options, loaded.labels)
    for name in ("perturb", "knockout"):
        options[name] = names_for(options.get(name), labels, name)
    handle = Handle(call("run", options)["result"])
    return Result(handle, labels, options["output"], take(options, GENERAL))
