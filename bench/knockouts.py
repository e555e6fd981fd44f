"""How well do scores from the wiring alone predict DREAM4's simulated knockouts?

docs/screen.md has the results. Each score is a table of regulators by genes, for a rise in the
regulator. A gene is never scored for its own knockout.
"""

import argparse
import io
import os
import subprocess
import tempfile
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
from scipy.sparse.csgraph import shortest_path
from scipy.stats import spearmanr
from sklearn.metrics import average_precision_score

LEAST_CHANGE = 0.05  # of expression, which lies between 0 and 1
READING = ["--directed", "--weight-map", "+=1,-=-1"]


def kt(build: Path, command: str, *arguments: Any) -> str:
    line = [str(word) for word in (build / command, "-q", *arguments)]
    done = subprocess.run(line, capture_output=True, text=True)
    if done.returncode:
        raise SystemExit(done.stderr)
    return done.stdout


def table(text: str) -> Any:
    return pd.read_csv(io.StringIO(text), sep="\t")


def by_screen(build: Path, network: Path) -> Any:
    options = ["--top", "all", "--effects", "-", "-o", os.devnull]
    effects = table(kt(build, "kt-screen", *READING, *options, network))
    return effects.pivot(index="perturbed", columns="node", values="effect")


def by_diff(build: Path, network: Path, regulators: list[str]) -> Any:
    rows = {}
    with tempfile.TemporaryDirectory() as folder:
        base, raised = Path(folder, "base"), Path(folder, "raised")
        method = ["--direction", "in", "--operator", "normalized"]  # the best operator here
        options = [*READING, *method, "--no-cluster", "--force", network]
        kt(build, "kt-run", "-o", base, *options)
        for regulator in regulators:
            kt(build, "kt-run", "-o", raised, "--perturb", regulator, *options)
            rows[regulator] = table(kt(build, "kt-diff", base, raised)).set_index("node")
    return pd.concat(rows)


def assess(score: Any, change: Any, signed: bool) -> list[str]:
    """`change` is what each regulator's knockout does to each gene."""
    others = change.index.to_numpy()[:, None] != change.columns.to_numpy()
    predicted = score.reindex_like(change).fillna(0).to_numpy() * others
    real = change.to_numpy() * others
    moved = abs(real) > LEAST_CHANGE
    precision = average_precision_score(moved[others], abs(predicted[others]))
    right_sign = (np.sign(predicted[moved]) == -np.sign(real[moved])).mean()
    ranking = spearmanr(abs(predicted).sum(axis=1), abs(real).sum(axis=1)).statistic
    return [f"{precision:.2f}", f"{right_sign:.2f}" if signed else "none", f"{ranking:.2f}"]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--build", type=Path, default=Path("build"))
    parser.add_argument(
        "--data",
        type=Path,
        default=Path(os.environ.get("KT_TEST_DATA", "."), "dream4"),
        help="the folder of network.tsv, knockouts.tsv and wildtype.tsv",
    )
    options = parser.parse_args()
    network = options.data / "network.tsv"
    if not network.exists():
        raise SystemExit(f"there is no {network}; see --data")
    knockouts = pd.read_csv(options.data / "knockouts.tsv", sep="\t")
    genes = knockouts.index = knockouts.columns
    wildtype = pd.read_csv(options.data / "wildtype.tsv", sep="\t").iloc[0]
    edges = pd.read_csv(network, sep="\t", names=["regulator", "target", "sign"])
    regulators = list(edges.regulator.unique())
    change = (knockouts - wildtype).loc[regulators]

    edges["weight"] = edges.sign.map({"+": 1, "-": -1})
    direct = edges.pivot(index="regulator", columns="target", values="weight")
    direct = direct.reindex(index=genes, columns=genes).fillna(0)
    hops = shortest_path(np.ascontiguousarray(direct != 0), unweighted=True)
    np.fill_diagonal(hops, np.inf)
    diff = by_diff(options.build, network, regulators)
    scores = {
        "direct targets": (direct, True),
        "1 / shortest path": (pd.DataFrame(1 / hops, genes, genes), False),
        "kt-diff's `max_change`": (diff.max_change.unstack(), True),
        "kt-diff's `distance`": (diff.distance.unstack(), False),
        "kt-screen's `effect`": (by_screen(options.build, network), True),
    }
    print("| score | average precision | right sign | ranking of regulators |\n|---|---|---|---|")
    for name, (score, signed) in scores.items():
        print(f"| {name} | {' | '.join(assess(score, change, signed))} |")


if __name__ == "__main__":
    main()
