"""Times the Python package, and prints JSON. Usage: packages.py GRAPH...

The time is the mean of a call on a SciPy matrix, with its two tables. The answer is the last graph's.
"""

import json
import sys
import time
import warnings
from typing import Any

import kt
import scipy.io


def answer_of(result: Any) -> list[float]:
    """As Kt.answer in measure.py."""
    diameters = result.clusters["diameter"].tolist()
    return [result.info["eigenvalue"], result.nodes["delta"].max(), *diameters]


def main() -> None:
    warnings.simplefilter("ignore")
    matrices = [scipy.io.mmread(path).tocsr() for path in sys.argv[1:]]
    began = time.perf_counter()
    answers = [answer_of(kt.run(matrix)) for matrix in matrices]
    seconds = (time.perf_counter() - began) / len(matrices)
    print(json.dumps({"seconds": seconds, "answer": answers[-1]}))


if __name__ == "__main__":
    main()
