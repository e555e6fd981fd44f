"""Seeded graphs of the kinds that kt-gen does not make: families.py FAMILY NODES FILE."""

import sys
from collections.abc import Callable
from typing import Any

import numpy as np
import scipy.io
import scipy.sparse as sp
from scipy.spatial import cKDTree

# The two ends of each edge, and whether the edges are directed.
Edges = tuple[Any, Any, bool]
Random = np.random.Generator


def nearest_neighbors(nodes: int, random: Random) -> Edges:
    """Each of some points in 5 dimensions points to its nearest 10, and the edges go both ways."""
    points = random.normal(size=(nodes, 5))
    _, found = cKDTree(points).query(points, 11)
    return np.repeat(np.arange(nodes), 10), found[:, 1:].ravel(), False


def geometric(nodes: int, random: Random) -> Edges:
    """Points in a square, with 8 others in reach on average."""
    pairs = cKDTree(random.random((nodes, 2))).query_pairs(
        (8 / np.pi / nodes) ** 0.5, output_type="ndarray"
    )
    return pairs[:, 0], pairs[:, 1], False


def small_world(nodes: int, random: Random) -> Edges:
    """Watts and Strogatz's ring of degree 6, with one edge in 20 rewired."""
    tails = np.repeat(np.arange(nodes), 3)
    heads = (tails + np.tile([1, 2, 3], nodes)) % nodes
    rewired = random.random(len(heads)) < 0.05
    return tails, np.where(rewired, random.integers(nodes, size=len(heads)), heads), False


def bipartite(nodes: int, random: Random) -> Edges:
    """A tenth of the nodes are on one side, with very unequal degrees."""
    few = nodes // 10
    heads = (few * random.random(4 * nodes) ** 3).astype(int)
    return random.integers(few, nodes, size=4 * nodes), heads, False


def acyclic(nodes: int, random: Random) -> Edges:
    """Each node points to 3 of the 200 before it, so walks are long."""
    tails = np.repeat(np.arange(1, nodes), 3)
    return tails, tails - random.integers(1, np.minimum(tails, 200) + 1), True


FAMILIES: dict[str, Callable[[int, Random], Edges]] = {
    family.__name__: family
    for family in (nearest_neighbors, geometric, small_world, bipartite, acyclic)
}


def write_graph(family: str, nodes: int, path: str) -> None:
    tails, heads, directed = FAMILIES[family](nodes, np.random.default_rng(1))
    apart = tails != heads
    matrix = sp.coo_array(
        (np.ones(apart.sum()), (tails[apart], heads[apart])), shape=(nodes, nodes)
    ).tocsr()
    if not directed:
        matrix = sp.tril(matrix + matrix.T)
    scipy.io.mmwrite(path, matrix, field="pattern", symmetry="general" if directed else "symmetric")


if __name__ == "__main__":
    write_graph(sys.argv[1], int(sys.argv[2]), sys.argv[3])
