"""What kt is measured against. Each prints one line of JSON: its time, and an answer to check.

The clock starts after the imports, and each peer runs in a process of its own.
"""

import json
import os
import sys
import time
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from itertools import product
from pathlib import Path
from typing import Any

import fastcluster
import numpy as np
import scipy.io
import scipy.sparse as sp
import zarr
from scipy.spatial import cKDTree
from scipy.spatial.distance import pdist

Answer = tuple[float, list[float]]
STEPS = 10
NEIGHBORS = 10
SCREENED, SCREEN_STEPS, SCREEN_TOP = 1000, 20, 100


def read(path: str) -> Any:
    return sp.csr_array(scipy.io.mmread(path).tocsr(), dtype=float)


def load(path: str) -> Answer:
    began = time.perf_counter()
    matrix = scipy.io.mmread(path).tocsr()
    return time.perf_counter() - began, [matrix.nnz, matrix.sum()]


def step(path: str) -> Answer:
    matrix = read(path)
    v = np.full(matrix.shape[0], matrix.shape[0] ** -0.5)
    seconds = 0.0
    for _ in range(STEPS):
        began = time.perf_counter()
        v = matrix @ v
        norm = float(np.linalg.norm(v))
        seconds += time.perf_counter() - began
        v /= norm
    return seconds / STEPS, [norm]


def standardize(rows: Any) -> Any:
    z = rows - rows.mean(axis=1, keepdims=True)
    return z / np.linalg.norm(z, axis=1, keepdims=True)


def job(path: str) -> Answer:
    """The yardstick: from the file to the tree."""
    began = time.perf_counter()
    matrix = read(path)
    columns = [np.full(matrix.shape[0], matrix.shape[0] ** -0.5)]
    product, previous = matrix @ columns[0], np.inf
    for _ in range(100):
        columns.append(product / np.linalg.norm(product))
        product = matrix @ columns[-1]
        eigenvalue = columns[-1] @ product
        if abs(previous - eigenvalue) < 1e-8 * abs(eigenvalue):
            break
        previous = eigenvalue
    distances = pdist(standardize(np.column_stack(columns)), "sqeuclidean")
    tree = fastcluster.linkage(distances, "complete", preserve_input=False)
    return time.perf_counter() - began, [eigenvalue, tree[:, 2].sum() / 2]


def stored(result: str, name: str) -> Any:
    group: Any = zarr.open_group(f"{result}/store.zarr", mode="r")
    return group[name][:]


def flat_index(result: str) -> Answer:
    import faiss

    rows = stored(result, "trajectories")
    began = time.perf_counter()
    z = standardize(rows)
    index = faiss.IndexFlatL2(z.shape[1])
    index.add(z.astype(np.float32))
    _, found = index.search(z.astype(np.float32), NEIGHBORS + 1)
    seconds = time.perf_counter() - began
    return seconds, [sum(((z - z[column]) ** 2).sum() for column in found.T) / 2]


def kd_tree(result: str) -> Answer:
    rows = stored(result, "trajectories")
    began = time.perf_counter()
    z = standardize(rows)
    z -= z.mean(axis=0)
    z = z @ np.linalg.eigh(z.T @ z)[1][:, ::-1]
    remainders = np.cumsum(z[:, ::-1] ** 2, axis=1).max(axis=0)[::-1]
    z = np.ascontiguousarray(z[:, remainders > 1e-14])
    tree = cKDTree(z, balanced_tree=False)
    distances, _ = tree.query(z[tree.indices], NEIGHBORS + 1, workers=-1)
    return time.perf_counter() - began, [(distances**2).sum() / 2]


def points_of(result: str) -> Any:
    """kt's own points, without the zeros that pad them, in the order of their nodes."""
    axes = json.loads((Path(result) / "run.json").read_text())["points"]["axes"]
    order = np.argsort(stored(result, "point_nodes"))
    return np.ascontiguousarray(stored(result, "points")[order, :axes])


def quitefast_top(result: str) -> Answer:
    import quitefastmst

    points = points_of(result)
    began = time.perf_counter()
    squares, _ = quitefastmst.knn_euclid(points, NEIGHBORS, algorithm="kd_tree", squared=True)
    return time.perf_counter() - began, [squares.sum()]


def quitefast_single(result: str) -> Answer:
    import quitefastmst

    points = points_of(result)
    began = time.perf_counter()
    lengths = quitefastmst.mst_euclid(points)[0]
    return time.perf_counter() - began, [lengths.sum()]


def pykdtree_top(result: str) -> Answer:
    from pykdtree.kdtree import KDTree

    points = points_of(result)
    began = time.perf_counter()
    squares, _ = KDTree(points).query(points, NEIGHBORS + 1, sqr_dists=True)
    return time.perf_counter() - began, [squares.sum()]


def k_means(result: str) -> Answer:
    """scikit-learn's best of ten starts, each run to its end, in the units of run.json."""
    from sklearn.cluster import KMeans

    run = json.loads((Path(result) / "run.json").read_text())
    points = stored(result, "points")[:, : run["points"]["axes"]] / run["points"]["scale"]
    weights = np.bincount(stored(result, "point_of"))
    model = KMeans(run["clusters"], n_init=10, tol=0, max_iter=10000, random_state=0)
    began = time.perf_counter()
    model.fit(points, sample_weight=weights)
    return time.perf_counter() - began, [model.inertia_]


def screen_by_blocks(path: str, threads: int) -> Answer:
    """The screen's influences and largest effects, by the best of the ways that SciPy offers.

    A block is sparse until it has filled, and threads can share the blocks, since SciPy's
    products release the interpreter's lock. The width and the density are tuned on one block each.
    """
    matrix = read(path)
    nodes = matrix.shape[0]

    def follow(block: Any, dense_from: float) -> Any:
        lanes = np.arange(len(block))
        x = sp.csr_array((np.ones(len(block)), (lanes, block)), (len(block), nodes))
        total, steps = sp.csr_array(x.shape), 0
        while steps < SCREEN_STEPS and x.nnz < dense_from * nodes * len(block):
            x = x @ forward
            total, steps = total + x, steps + 1
        x, total = x.T.toarray(order="C"), total.T.toarray(order="C")
        for _ in range(steps, SCREEN_STEPS):
            x = backward @ x
            total += x
        sizes = np.abs(total.T, order="C")
        return sizes.sum(), np.partition(sizes, -SCREEN_TOP)[:, -SCREEN_TOP:].sum()

    def run(count: int, width: int, dense_from: float) -> Answer:
        began = time.perf_counter()
        blocks = np.split(np.arange(count), range(width, count, width))
        with ThreadPoolExecutor(threads) as pool:
            sums = list(pool.map(lambda block: follow(block, dense_from), blocks))
        return time.perf_counter() - began, list(np.sum(sums, axis=0))

    totals = abs(matrix).sum(axis=0)
    forward = sp.csr_array(matrix @ sp.diags_array(0.5 / np.where(totals, totals, 1)))
    backward = sp.csr_array(forward.T)
    ways = product((8, 16, 32, 64), (0.003, 0.03))
    width, dense_from = min(ways, key=lambda way: run(threads * way[0], *way)[0] / way[0])
    return run(SCREENED, width, dense_from)


def block_products(path: str) -> Answer:
    return screen_by_blocks(path, 1)


def threaded_block_products(path: str) -> Answer:
    return screen_by_blocks(path, len(os.sched_getaffinity(0)))


def tree_of(result: str) -> Answer:
    """kt's own answer to the yardstick's job."""
    return 0, [stored(result, "eigenvalues")[-1], stored(result, "linkage")[:, 2].sum()]


PEERS: dict[str, Callable[[str], Answer]] = {
    peer.__name__: peer
    for peer in (
        load,
        step,
        job,
        flat_index,
        kd_tree,
        quitefast_top,
        quitefast_single,
        pykdtree_top,
        k_means,
        block_products,
        threaded_block_products,
        tree_of,
    )
}

if __name__ == "__main__":
    taken, answer = PEERS[sys.argv[1]](sys.argv[2])
    print(json.dumps({"seconds": taken, "answer": [float(value) for value in answer]}))
