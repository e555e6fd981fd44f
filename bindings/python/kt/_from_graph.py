"""The edges of a networkx or igraph graph."""

from collections.abc import Hashable, Iterable
from dataclasses import replace
from numbers import Real
from typing import Any

import numpy as np

from ._edges import Edges, as_weights, take_direction, wants_no_weights
from ._labels import index_of
from ._library import Options
from ._listener import warn


def warn_of_unused(attributes: Iterable[tuple[Hashable, object]]) -> None:
    """Numbers under another name than the usual may well be meant as weights."""
    name = next((name for name, value in attributes if isinstance(value, Real)), None)
    if name is not None:
        warn(f"no attribute is taken as weights; pass weight={name!r}, or weight=None")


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
    listing = list(graph.edges(data=True))
    sources = np.fromiter((position[edge[0]] for edge in listing), np.int32, len(listing))
    targets = np.fromiter((position[edge[1]] for edge in listing), np.int32, len(listing))
    attributes = [] if unweighted else [edge[2] for edge in listing]
    given = [at for at, of_edge in enumerate(attributes) if of_edge.get(name) is not None]
    if not given and not unweighted and (named or weight_map):
        raise ValueError(f"no edge has the attribute {name!r}")
    weights = None
    if given:
        weights = np.ones(len(listing))
        weights[given] = as_weights([attributes[at][name] for at in given], name, weight_map)
    else:
        warn_of_unused(item for of_edge in attributes for item in of_edge.items())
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
        warn_of_unused((key, value) for key in graph.edge_attributes() for value in graph.es[key])
    labels = index_of(graph.vs["name"] if graph.is_named() else range(graph.vcount()))
    ends = np.array(graph.get_edgelist(), dtype=np.int32).reshape(-1, 2)
    edges = Edges("an igraph graph", labels, ends[:, 0], ends[:, 1], weights, graph.is_directed())
    return as_adjacency(edges, graph.has_multiple(), options)
