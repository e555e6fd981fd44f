"""Comparing two results, perturbing every node, and clustering in four ways."""

from collections.abc import Mapping
from typing import Any, Literal, NamedTuple, overload

import numpy as np
import pandas as pd

from ._graph import Graph, check_early
from ._labels import find, index_of, listed, names_for, positions_of
from ._library import Options, call, existing, is_path
from ._listener import warn
from ._result import Result, frame_of, handle_of

METHODS = ["trajectory", "louvain", "lhn", "centrality"]


def diff(base: Result, other: Result, **options: Any) -> pd.DataFrame:
    """How each node's trajectory differs between two results, as kt-diff says.

    Nodes are matched by the str of their labels. The columns are distance (1 − r), max_change (other
    less base), step, delta_change, and each result's cluster. Its ``attrs`` have adjusted_rand, and
    lists of the nodes only_in_base, only_in_other, and those that lost_edges_in and lost_edges_out.
    """
    handles = {".result": handle_of(base), ".other": handle_of(other)}
    columns = call("diff", base._general | options | handles)
    attrs = {"adjusted_rand": float(columns.pop("adjusted_rand")[0])}
    lists = {
        "only_in_base": base,
        "only_in_other": other,
        "lost_edges_in": base,
        "lost_edges_out": base,
    }
    attrs |= {name: result.labels[columns.pop(name)].tolist() for name, result in lists.items()}
    nodes = base.labels[columns.pop("node")]
    table = frame_of(columns, nodes)
    table.attrs.update(attrs)
    return table


class Screen(NamedTuple):
    """What ``kt.screen(effects=True)`` gives."""

    ranking: pd.DataFrame
    effects: pd.DataFrame


def take_sets(options: Options, labels: pd.Index) -> Options:
    sets, ignore_unknown = options.pop("sets"), options.pop("ignore_unknown", False)
    if not isinstance(sets, Mapping) or not sets:
        raise ValueError("sets must be a path, or a dict from names to lists of nodes")
    members, unknown = [], 0
    for name, nodes in sets.items():
        nodes = listed(nodes, labels)
        positions = (
            find(nodes, labels)
            if ignore_unknown
            else positions_of(nodes, labels, f"the set {name!r}")
        )
        members.append(positions[positions >= 0])
        unknown += len(nodes) - len(members[-1])
    if unknown:
        warn(f"{unknown} of the sets' members are not in the graph, and are left out")
    return {
        ".set_names": list(map(str, sets)),
        ".set_sizes": np.array(list(map(len, members)), dtype=np.int32),
        ".set_members": np.concatenate(members),
    }


@overload
def screen(graph: Any, *, effects: Literal[False] = False, **options: Any) -> pd.DataFrame: ...
@overload
def screen(graph: Any, *, effects: Literal[True], **options: Any) -> Screen: ...
def screen(graph: Any, *, effects: bool = False, **options: Any) -> pd.DataFrame | Screen:
    """Perturbs each node, and ranks the nodes by how much they change, as kt-screen does.

    The ranking has the columns influence and degree, and their rank_correlation in its ``attrs``. With
    `effects` it comes in a pair with the table perturbed, node, effect: the ``top`` largest responses
    to a rise in each.

    The graph and its options are as for `run`. The others are kt-screen's: ``nodes``, ``upstream``,
    ``damping``, ``steps``, ``top``, ``report``, and ``sets``, which is a path or a dict from names to
    lists of nodes.
    """
    options["effects"] = effects
    check_early("screen", options, "nodes", "sets")
    loaded = Graph(graph, options)
    options["nodes"] = names_for(options.get("nodes"), loaded.own_labels, "nodes")
    if is_path(options.get("sets")):
        options["sets"] = existing(options["sets"])
    elif options.get("sets") is not None:
        options |= take_sets(options, loaded.labels)
    found = call("screen", options | {".graph": loaded.handle})

    perturbed, columns = loaded.labels[found["nodes"]], ["influence", "degree"]
    if found["sets"]:
        perturbed, columns = index_of([*perturbed, *found["sets"]]), [*columns, "size"]
    order = found["ranking"]
    ranking = frame_of({name: found[name][order] for name in columns}, perturbed[order])
    ranking.attrs["rank_correlation"] = float(found["rank_correlation"][0])
    if not effects:
        return ranking
    causes = perturbed.repeat(np.diff(found["starts"])).array
    affected = loaded.labels[found["affected"]].array
    return Screen(
        ranking, frame_of({"perturbed": causes, "node": affected, "effect": found["effects"]})
    )


def compare(graph: Any, *, clusters: int | None = None, **options: Any) -> pd.DataFrame:
    """Clusters a graph in four ways, as kt-compare does: trajectory, louvain, lhn and centrality.

    A method that does not apply has <NA>. ``attrs`` has each method's modularity, and the
    adjusted_rand index of each pair. The graph and its options are as for `run`; the others are
    ``seed``, ``tol``, ``max_iter``, ``alpha``, ``lhn_limit`` and ``svg``.
    """
    options["clusters"] = clusters
    check_early("compare", options)
    loaded = Graph(graph, options)
    found = call("compare", options | {".graph": loaded.handle})
    columns = {
        method: labels if labels.all() else pd.array([pd.NA] * len(labels), dtype="Int64")
        for method, labels in zip(METHODS, found["labels"].T, strict=True)
    }
    table = frame_of(columns, loaded.labels)
    table.attrs["modularity"] = dict(zip(METHODS, found["modularity"].tolist(), strict=True))
    table.attrs["adjusted_rand"] = pd.DataFrame(found["adjusted_rand"], METHODS, METHODS).to_dict()
    return table
