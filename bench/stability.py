"""How even and how stable are the clusters of real graphs? docs/roles.md has the results.

It drops the edges and scores the clusters itself, so it also checks kt-run --stability.
"""

import argparse
import json
import os
import subprocess
import tempfile
from pathlib import Path
from typing import Any

import numpy as np
import scipy.io
import scipy.sparse as sp
import zarr
from sklearn.metrics import adjusted_rand_score

# The first four had a part in choosing the preset, and the others had none.
GRAPHS = {
    "Enron": "large/email-Enron.txt.gz",
    "cit-hep-th": "large/cit-hep-th.csv.gz --directed",
    "TRRUST": "bio/trrust_rawdata.human.tsv --directed",
    "USA airports": "airports/usa-airports.edgelist",
    "CAIDA routers": "large/tech-RL-caida.edges.gz",
    "Luxembourg roads": "large/road-luxembourg-osm.mtx",
    "power grid": "formats/out.opsahl-powergrid",
    "E. coli proteins": "bio/511145.protein.physical.links.v12.0.txt",
    "C. elegans": "formats/celegansneural.gml",
    "netscience": "formats/ca-netscience.mtx",
}
COPIES = 10


def run(build: Path, graph: Path, options: list[str]) -> tuple[Any, Any]:
    result = graph.with_suffix(".kt")
    command = [build / "kt-run", "-q", "--force", "-o", result, *options, graph]
    subprocess.run([str(word) for word in command], check=True, stderr=subprocess.DEVNULL)
    store: Any = zarr.open_group(result / "store.zarr", mode="r")
    return store["clusters"][:], json.loads((result / "run.json").read_text())


def thinned(graph: Path, random: np.random.Generator) -> Path:
    """A copy without 1% of the edges, and with all the nodes."""
    symmetric = scipy.io.mminfo(graph)[-1] == "symmetric"
    matrix = scipy.io.mmread(graph)
    edges = sp.coo_array(sp.tril(matrix) if symmetric else matrix)
    kept = random.permutation(edges.nnz)[round(edges.nnz / 100) :]
    rest = sp.coo_array((edges.data[kept], (edges.row[kept], edges.col[kept])), edges.shape)
    copy = graph.with_name("copy.mtx")
    scipy.io.mmwrite(copy, rest, symmetry="symmetric" if symmetric else "general")
    return copy


def describe(build: Path, graph: Path, options: list[str]) -> list[str]:
    clusters, record = run(build, graph, [*options, "--stability", str(COPIES)])
    random = np.random.default_rng(0)
    others = (run(build, thinned(graph, random), options)[0] for _ in range(COPIES))
    index = np.mean([adjusted_rand_score(clusters, other) for other in others])
    return [
        f"{np.bincount(clusters).max() / len(clusters):.0%}",
        f"{index:.2f} ({record['stability']:.2f})",
        f"{record['explained_by_degree']:.0%}",
    ]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--build", type=Path, default=Path("build"))
    build = parser.parse_args().build
    data = Path(os.environ.get("KT_TEST_DATA", "."))
    print(
        "\n| graph | defaults: largest | stability | degree | roles: largest | stability | degree |"
    )
    print("|---" * 7 + "|")
    for name, source in GRAPHS.items():
        path, *reading = source.split()
        if not (data / path).exists():
            print(f"| {name} | skipped: there is no {data / path} |")
            continue
        with tempfile.TemporaryDirectory() as folder:
            graph = Path(folder, "graph.mtx")
            convert = [build / "kt-convert", "-q", *reading, "-o", graph, data / path]
            subprocess.run([str(word) for word in convert], check=True, stderr=subprocess.DEVNULL)
            cells = describe(build, graph, []) + describe(build, graph, ["--preset", "roles"])
        print(f"| {name} | {' | '.join(cells)} |", flush=True)


if __name__ == "__main__":
    main()
