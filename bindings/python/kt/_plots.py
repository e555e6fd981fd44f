"""A result's figures, in the colours of its report. Each draws a bounded sample of a large result."""

import math
from collections.abc import Callable
from typing import TYPE_CHECKING

import matplotlib.pyplot as plt
import numpy as np
from matplotlib.axes import Axes
from matplotlib.colors import to_rgb
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator
from scipy.cluster import hierarchy

if TYPE_CHECKING:
    from ._result import Result

COLORS = "#332288 #cc6677 #44aa99 #ddcc77 #88ccee #882255 #117733 #aa4499 #999933 #000000".split()  # noqa: SIM905
GREY = "#bbbbbb"
DISTANCES = {"correlation": "1 − r", "cosine": "1 − cosine", "euclidean": "distance"}
MOST_SAMPLED = 500  # of a cluster, or rows of the heat map
MOST_BRANCHES = 30
PANELS_A_ROW = 5


def color_of(cluster: int) -> str:
    return COLORS[cluster - 1] if 1 <= cluster <= len(COLORS) else GREY


def evenly(positions: np.ndarray) -> np.ndarray:
    count = min(len(positions), MOST_SAMPLED)
    return positions[(2 * np.arange(count) + 1) * len(positions) // (2 * count)]


def columns_of_parts(result: "Result") -> list[np.ndarray]:
    return [part["first_column"] + np.arange(part["columns"]) for part in result.info["parts"]]


def label_steps(axes: Axes, result: "Result") -> None:
    parts = result.info["parts"]
    if len(parts) == 1:
        axes.xaxis.set_major_locator(MaxNLocator(4, integer=True))
        axes.set_xlabel("step")
        return
    middles = [columns.mean() for columns in columns_of_parts(result)]
    axes.set_xticks(
        middles, [part["label"] for part in parts], rotation=60, ha="right", size="small"
    )


def plot_trajectories(result: "Result") -> Figure:
    clustered = "cluster" in result.nodes
    clusters = result.nodes["cluster"].to_numpy() if clustered else np.ones(len(result.nodes), int)
    count = min(int(clusters.max()), len(COLORS))
    samples = [evenly(np.flatnonzero(clusters == cluster + 1)) for cluster in range(count)]
    rows = np.split(
        result._rows("features", np.concatenate(samples)),
        np.cumsum([len(sample) for sample in samples]),
    )
    down = math.ceil(count / PANELS_A_ROW)
    across = math.ceil(count / down)
    figure, grid = plt.subplots(
        down,
        across,
        sharey=True,
        squeeze=False,
        layout="constrained",
        figsize=(1 + 2.1 * across, 2.6 * down),
    )
    for cluster, axes in enumerate(grid.flat, 1):
        if cluster > count:
            axes.remove()
            continue
        low, median, high = np.quantile(rows[cluster - 1], [0.1, 0.5, 0.9], axis=0)
        for columns in columns_of_parts(result):
            axes.fill_between(
                columns, low[columns], high[columns], color=color_of(cluster), alpha=0.2, lw=0
            )
            axes.plot(columns, median[columns], color=color_of(cluster))
        name = f"Cluster {cluster}" if clustered else "All nodes"
        axes.set_title(f"{name} ({np.sum(clusters == cluster):,})", size="medium")
        label_steps(axes, result)
    figure.supylabel("as compared: median, middle 80%", size="small")
    return figure


def plot_heatmap(result: "Result") -> Figure:
    shown = evenly(result._tree["order"])
    rows = result._rows("features", shown)
    figure, (strip, axes) = plt.subplots(
        1, 2, width_ratios=(1, 25), sharey=True, layout="constrained"
    )
    colors = [[to_rgb(color_of(cluster))] for cluster in result.nodes["cluster"].to_numpy()[shown]]
    strip.imshow(colors, aspect="auto", interpolation="nearest")
    sampled = "" if len(shown) == len(result.labels) else f" ({len(shown)} evenly spaced)"
    strip.set(xticks=[], yticks=[], xlabel="cluster", ylabel=f"nodes in the tree's order{sampled}")
    is_centred = result.info["options"]["metric"] == "correlation"
    low, high = (
        (-np.abs(rows).max(), np.abs(rows).max()) if is_centred else (rows.min(), rows.max())
    )
    colormap = "RdBu_r" if is_centred else "viridis"
    image = axes.imshow(
        rows, aspect="auto", interpolation="nearest", cmap=colormap, vmin=low, vmax=high
    )
    label_steps(axes, result)
    figure.colorbar(image, label="trajectory as compared")
    return figure


def plot_dendrogram(result: "Result") -> Figure:
    linkage, info = result.linkage, result.info
    nodes, clusters = info["nodes"], result.nodes["cluster"].to_numpy()

    def color_of_branch(branch: int) -> str:
        if info.get("refined") or branch >= 2 * nodes - info["clusters"]:
            return "#777777"  # it holds several clusters
        while branch >= nodes:
            branch = int(linkage[branch - nodes, 0])
        return color_of(clusters[branch])

    def name_of_branch(branch: int) -> str:
        if branch >= nodes:
            return f"{linkage[branch - nodes, 3]:,.0f} nodes"
        return str(result.labels[branch]).replace("$", r"\$")  # or it would be read as a formula

    figure, axes = plt.subplots(layout="constrained", figsize=(6.4, 5.6))
    hierarchy.dendrogram(
        linkage,
        p=MOST_BRANCHES,
        truncate_mode="lastp",
        orientation="left",
        ax=axes,
        link_color_func=color_of_branch,
        leaf_label_func=name_of_branch,
        leaf_font_size=9,
    )
    axes.set_xlabel(f"height ({DISTANCES[info['options']['metric']]})")
    return figure


def plot_delta(result: "Result") -> Figure:
    delta = result.nodes["delta"].to_numpy()
    shown = delta[delta > delta.max() * 1e-12]  # the rest is 0, or rounding error
    figure, axes = plt.subplots(layout="constrained")
    axes.hist(np.log10(shown), bins=48, color="#4a6278")
    left_out = (
        f"; 0 or next to it in {len(delta) - len(shown):,} nodes" if len(shown) < len(delta) else ""
    )
    axes.set(xlabel=f"log₁₀ δ{left_out}", ylabel="nodes")
    return figure


KINDS: dict[str, Callable[["Result"], Figure]] = {
    "trajectories": plot_trajectories,
    "heatmap": plot_heatmap,
    "dendrogram": plot_dendrogram,
    "delta": plot_delta,
}


def plot(result: "Result", kind: str) -> Figure:
    if kind not in KINDS:
        raise ValueError(f"kind must be one of {', '.join(KINDS)}")
    figure = KINDS[kind](result)
    if "inline" in plt.get_backend():  # a notebook would show it twice: as the value, and as open
        plt.close(figure)
    return figure
