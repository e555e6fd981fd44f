"""The caller's own labels for the nodes, and the names by which the library knows them."""

from collections.abc import Hashable, Iterable
from typing import Any

import numpy as np
import pandas as pd


def index_of(labels: Iterable[Hashable]) -> pd.Index:
    """Each label stays what it is: a tuple is one label, and 1 does not become 1.0 beside 2.5."""
    if isinstance(labels, pd.Index | range | np.ndarray) and not isinstance(labels, pd.MultiIndex):
        return pd.Index(labels, name="node")
    listed = list(labels)
    of_one_type = len(set(map(type, listed))) == 1
    return pd.Index(listed, dtype=None if of_one_type else object, name="node", tupleize_cols=False)


def names_of(labels: pd.Index) -> tuple[str, ...]:
    """Their str; or their repr, if that alone tells them apart, as for 1 and "1"."""
    listed = labels.tolist()
    names = tuple(str(label) or "''" for label in listed)  # the library takes no empty name
    if labels.dtype.kind in "iu" or len(set(names)) == len(names):
        return names
    return tuple(map(repr, listed))


def check_distinct(labels: pd.Index) -> None:
    if not labels.is_unique:
        repeated = labels[labels.duplicated()].tolist()[0]
        raise ValueError(f"two nodes are called {repeated!r}; each needs a name of its own")


def listed(nodes: Any, labels: pd.Index | None) -> list[Any]:
    """One label, or many."""
    is_one = isinstance(nodes, str | bytes) or not isinstance(nodes, Iterable)
    if isinstance(nodes, tuple | frozenset) and labels is not None:
        is_one = nodes in labels
    return [nodes] if is_one else list(nodes)


def find(nodes: list[Any], labels: pd.Index) -> np.ndarray:
    """Their positions, with −1 for each that is unknown."""
    positions = labels.get_indexer(index_of(nodes)).astype(np.int32)
    if labels.dtype.kind == "O":  # those from the library are all str if one is
        for at in np.flatnonzero(positions < 0):
            positions[at] = labels.get_indexer([str(nodes[at])])[0]
    return positions


def positions_of(nodes: list[Any], labels: pd.Index, option: str) -> np.ndarray:
    positions = find(nodes, labels)
    if (positions < 0).any():
        raise ValueError(f"{option}: there is no node {nodes[int(positions.argmin())]!r}")
    return positions


def names_for(nodes: Any, labels: pd.Index | None, option: str) -> list[str] | None:
    """For an option that takes nodes. The library refuses an unknown one, and suggests others."""
    if nodes is None:
        return None
    wanted = listed(nodes, labels)
    if not wanted and option == "nodes":  # to the library, none means all
        raise ValueError("nodes is empty")
    if labels is None or labels.dtype.kind in "iu":
        return list(map(str, wanted))
    names = names_of(labels)
    return [
        names[at] if at >= 0 else str(node)
        for node, at in zip(wanted, find(wanted, labels), strict=True)
    ]
