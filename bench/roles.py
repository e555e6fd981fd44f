"""How well do the settings recover known roles? docs/roles.md has the results.

Accuracy is that of a standardised logistic regression on what the clustering compares, over
stratified 80/20 splits. NMI is that of the clusters, cut into as many as there are roles.
"""

import argparse
import os
import subprocess
import tempfile
from pathlib import Path
from typing import Any

import networkx as nx
import numpy as np
import zarr
from graphrole import RecursiveFeatureExtractor
from scipy.cluster.hierarchy import fcluster, linkage
from sklearn.linear_model import LogisticRegression
from sklearn.metrics import normalized_mutual_info_score
from sklearn.model_selection import StratifiedShuffleSplit
from sklearn.preprocessing import StandardScaler
from threadpoolctl import threadpool_limits

SETTINGS = {
    "kt, the defaults": "",
    "kt, log walk": "--operator walk --log --metric euclidean --linkage ward",
    "kt, preset roles": "--preset roles",
    "kt, preset features": "--preset features",
}
SPLITS = 50


def airports(folder: Path, name: str) -> nx.Graph:
    graph = nx.read_edgelist(folder / f"{name}-airports.edgelist", nodetype=int)
    labels = np.loadtxt(folder / f"labels-{name}-airports.txt", dtype=int, skiprows=1)
    nx.set_node_attributes(graph, dict(labels), "role")
    return graph


def planted(shapes: dict[str, tuple[nx.Graph, list[int]]], noise: float) -> nx.Graph:
    """Copies of shapes hang by their node 0 from a ring. A node's role is its place in its shape."""
    copies, random = 20, np.random.default_rng(1)
    graph = nx.cycle_graph(2 * copies * len(shapes))
    nx.set_node_attributes(graph, "ring", "role")
    for place, name in enumerate(random.permutation(list(shapes) * copies)):
        shape, orbits = shapes[name]
        first = len(graph)
        graph.add_nodes_from((first + node, {"role": f"{name} {orbits[node]}"}) for node in shape)
        graph.add_edges_from(
            [(2 * place, first)] + [(first + a, first + b) for a, b in shape.edges]
        )
        graph.nodes[2 * place]["role"] = "anchor"
    for _ in range(int(noise * graph.number_of_edges())):
        graph.add_edge(*map(int, random.choice(len(graph), 2, replace=False)))
    return graph


def planted_graphs() -> dict[str, nx.Graph]:
    varied = {
        "house": (nx.house_graph(), [0, 1, 2, 3, 4]),
        "star": (nx.star_graph(5), [0, 1, 1, 1, 1, 1]),
        "fan": (nx.wheel_graph(6), [0, 1, 1, 1, 1, 1]),
    }
    # Every node of both has degree 3, so counts of walks can hardly tell the two apart.
    regular = {
        "clique": (nx.complete_graph(4), [0, 1, 1, 1]),
        "bipartite": (nx.complete_bipartite_graph(3, 3), [0, 1, 1, 2, 2, 2]),
    }
    return {
        "shapes": planted(varied, 0),
        "shapes, 5% noise": planted(varied, 0.05),
        "equal degrees, 5% noise": planted(regular, 0.05),
    }


def by_kt(build: Path, graph: nx.Graph, options: str, k: int) -> tuple[Any, Any]:
    with tempfile.TemporaryDirectory() as folder:
        nx.write_edgelist(graph, f"{folder}/graph", data=False)
        command = [
            f"{build}/kt-run",
            "-q",
            "-k",
            str(k),
            *options.split(),
            "-o",
            f"{folder}/r",
            f"{folder}/graph",
        ]
        subprocess.run(command, check=True, stderr=subprocess.DEVNULL)
        features = f"{folder}/features.npy"
        subprocess.run(
            [f"{build}/kt-export", "-q", "--features", features, f"{folder}/r"], check=True
        )
        store: Any = zarr.open_group(f"{folder}/r/store.zarr", mode="r")
        return np.load(features), store["clusters"][:]


def clustered(features: Any, k: int) -> tuple[Any, Any]:
    return features, fcluster(
        linkage(StandardScaler().fit_transform(features), "ward"), k, "maxclust"
    )


def accuracy(features: Any, roles: Any, seed: int) -> float:
    scores = []
    for train, test in StratifiedShuffleSplit(SPLITS, test_size=0.2, random_state=seed).split(
        features, roles
    ):
        scaled = StandardScaler().fit(features[train]).transform(features)
        model = LogisticRegression(max_iter=2000).fit(scaled[train], roles[train])
        scores.append(model.score(scaled[test], roles[test]))
    return float(np.mean(scores))


def score_all(build: Path, graph: nx.Graph, seed: int) -> dict[str, tuple[float, float]]:
    nodes = sorted(graph)
    roles = np.array([graph.nodes[node]["role"] for node in nodes])
    k = len(set(roles))
    degrees = np.array([[graph.degree[node]] for node in nodes], dtype=float)
    refex = (
        RecursiveFeatureExtractor(nx.Graph(graph.edges), aggs=["sum", "mean"])
        .extract_features()
        .loc[nodes]
        .to_numpy()
    )
    methods = {
        "degree": clustered(degrees, k),
        "log degree": clustered(np.log(degrees), k),
        "ReFeX": clustered(refex, k),
        "log ReFeX": clustered(np.log1p(refex), k),
    }
    methods |= {name: by_kt(build, graph, options, k) for name, options in SETTINGS.items()}
    return {
        name: (accuracy(features, roles, seed), normalized_mutual_info_score(roles, clusters))
        for name, (features, clusters) in methods.items()
    }


def print_table(build: Path, graphs: dict[str, nx.Graph], seed: int) -> None:
    scores = [score_all(build, graph, seed) for graph in graphs.values()]
    print(f"\n| accuracy (NMI) | {' | '.join(graphs)} | mean |\n|{'---|' * (len(graphs) + 2)}")
    for method in scores[0]:
        row = np.array([score[method] for score in scores])
        print(
            f"| {method} | {' | '.join(f'{a:.3f} ({n:.2f})' for a, n in [*row, row.mean(axis=0)])} |",
            flush=True,
        )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--build", type=Path, default=Path("build"))
    parser.add_argument(
        "--airports",
        type=Path,
        default=Path(os.environ.get("KT_TEST_DATA", "."), "airports"),
        help="the folder of struc2vec's graphs and labels",
    )
    parser.add_argument("--seed", type=int, default=0, help="of the splits")
    parser.add_argument("--no-planted", action="store_true")
    options = parser.parse_args()
    threadpool_limits(1)  # the regressions are too small for more
    if options.airports.is_dir():
        print_table(
            options.build,
            {name: airports(options.airports, name) for name in ("brazil", "europe", "usa")},
            options.seed,
        )
    else:
        print(f"The airports are skipped: there is no folder {options.airports}.")
    if not options.no_planted:
        print_table(options.build, planted_graphs(), options.seed)


if __name__ == "__main__":
    main()
