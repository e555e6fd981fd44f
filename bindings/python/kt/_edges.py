"""The list of edges that each kind of graph becomes, and the options that all kinds share."""

from collections.abc import Hashable, Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from ._library import Options


@dataclass
class Edges:
    """An undirected edge is listed once. The ends are positions among the labels."""

    kind: str  # names the graph in messages
    labels: pd.Index
    sources: np.ndarray
    targets: np.ndarray
    weights: np.ndarray | None
    directed: bool
    sides: np.ndarray | None = None  # by node, 0 or 1, if it is bipartite


def take_flag(options: Options, name: str) -> bool | None:
    given = options.pop(name, None)
    if given is not None and not isinstance(given, bool | np.bool_):
        raise ValueError(f"{name} must be true or false")
    return None if given is None else bool(given)


def take_direction(options: Options) -> bool | None:
    directed, undirected = take_flag(options, "directed"), take_flag(options, "undirected")
    if directed is not None and undirected is not None:
        raise ValueError("give only one of directed and undirected")
    return directed if undirected is None else not undirected


def wants_no_weights(options: Options) -> bool:
    weight = options.get("weight", "")
    if not isinstance(weight, Hashable) or weight is True:
        raise TypeError("weight must be the name of a column or attribute, or None")
    return weight is None or weight is False or weight == "none"


def as_text(weight_map: Mapping[Any, Any]) -> str:
    """As the commands take it."""
    return ",".join(f"{word}={float(weight)!r}" for word, weight in weight_map.items())


def check_weight_map(weight_map: object) -> None:
    if weight_map is not None and not isinstance(weight_map, Mapping):
        raise TypeError("weight_map must be a dict from words to weights")


def as_weights(values: Any, name: object, weight_map: Any) -> np.ndarray:
    check_weight_map(weight_map)
    if weight_map is not None:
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
