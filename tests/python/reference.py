"""The method as a SciPy user would write it, sharing nothing with kt."""

import fastcluster
import numpy as np
import scipy.io
import scipy.sparse as sp
from scipy.spatial.distance import pdist


def read_matrix(path):
    return sp.csr_array(scipy.io.mmread(path), dtype=float)


def trajectories(matrix, start=None, tol=1e-8, max_iter=100):
    v = np.ones(matrix.shape[0]) if start is None else np.asarray(start, float)
    columns, eigenvalues = [v / np.linalg.norm(v)], []
    for i in range(1, max_iter + 1):
        product = matrix @ columns[-1]
        if not product.any():
            break
        v = product / np.linalg.norm(product)
        columns.append(v)
        eigenvalues.append(v @ (matrix @ v))
        if i > 1 and abs(eigenvalues[-2] - eigenvalues[-1]) < tol * abs(eigenvalues[-1]):
            break
    return np.column_stack(columns), np.array(eigenvalues)


def delta(rows):
    return np.abs(np.diff(rows)).sum(axis=1) - np.abs(rows[:, -1] - rows[:, 0])


def standardize(rows, centred=True):
    size = np.abs(rows).max(axis=1, keepdims=True)
    flat = np.ptp(rows, axis=1) <= 1e-12 * size[:, 0] if centred else size[:, 0] == 0
    # Subtracting first keeps the digits of a row that is nearly flat.
    rows = (rows - rows[:, :1] if centred else rows) / np.where(size > 0, size, 1)
    z = rows - rows.mean(axis=1, keepdims=True) if centred else rows
    z[flat] = 0
    z[~flat] /= np.linalg.norm(z[~flat], axis=1, keepdims=True)
    return np.column_stack([z, flat])


def linkage(z, method="complete"):
    if method == "ward":
        tree = fastcluster.linkage(pdist(z), "ward", preserve_input=False)
        tree[:, 2] = tree[:, 2] ** 2 / 2
        return tree
    distances = pdist(z, "sqeuclidean")
    distances /= 2
    return fastcluster.linkage(distances, method, preserve_input=False)


def partition(labels, names=None):
    groups = {}
    for name, label in zip(range(1, len(labels) + 1) if names is None else names, labels):  # noqa: B905
        groups.setdefault(label, set()).add(name)
    return {frozenset(group) for group in groups.values()}


def asinh(rows, cofactor):
    means = np.abs(rows).mean(axis=0)
    return np.arcsinh(rows / (cofactor * np.where(means > 0, means, 1)))
