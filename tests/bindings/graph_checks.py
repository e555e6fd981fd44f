"""What the tests of each kind of graph ask of a run."""

import warnings

import kt
import numpy as np

STEPS = {"tol": 0, "max_iter": 4, "pad": True}


def check(result, matrix, labels, directed):
    vector = np.ones(len(labels))
    for step in range(5):
        vector /= np.linalg.norm(vector) or 1
        np.testing.assert_allclose(result.trajectories[:, step], vector, atol=1e-14)
        vector = matrix @ vector
    assert list(result.nodes.index) == list(labels) and result.info["directed"] == directed
    assert list(map(type, result.nodes.index.tolist())) == list(map(type, labels))


def warnings_of(graph, **options):
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        kt.run(graph, **options)
    return " ".join(str(warning.message) for warning in caught)
