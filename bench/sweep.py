"""Hunts for slow cases: many families of graph under many settings, each at two sizes.

A job's growth is the power of the nodes that its time follows. Its cost is all its time after the
iteration, in passes: one pass compares each of its points with each, on all their axes.
"""

import math
import sys
from pathlib import Path

from measure import HERE, Kt, Sample, timed
from table import Report, seconds, size

GENERATED = [
    "er --directed --weights=-1,1",
    "er --weights=-1,1",
    "pa --weights=-1,1",
    "cycle --directed --weights 0.8,1.2",
    "cycle --weights 0.5,1.5",
    "er -m 2 --directed",
    "grid",
    "grid --weights 0.5,1.5",
    "pa -m 1",
]
WRITTEN = [  # by families.py
    "nearest_neighbors",
    "geometric",
    "small_world",
    "bipartite",
    "acyclic",
]
SETTINGS = [
    "",
    "--linkage average",
    "--linkage single",
    "--linkage ward --operator walk",
    "--metric euclidean",
    "--metric cosine --direction both",
]
SHORTEST_PASS = 0.1  # in seconds; beside a shorter one, all is fixed cost
HEADINGS = ["graph", "options", "points", "axes", "time", "memory", "growth", "passes"]


def graph_of(kt: Kt, family: str, nodes: int) -> Path:
    if family in GENERATED:
        return kt.graph(f"{family} -n {nodes}")
    path = kt.work / f"{family}_{nodes}.mtx"
    if not path.exists():
        timed([sys.executable, HERE / "families.py", family, nodes, path])
    return path


def run_quietly(kt: Kt, family: str, nodes: int, setting: str) -> Sample:
    return kt.run(graph_of(kt, family, nodes), *setting.split(), warnings=False)


def sweep(kt: Kt, report: Report, sizes: tuple[int, int]) -> None:
    report.section(f"Sweep from {sizes[0]:,} to {sizes[1]:,} nodes, run once", *HEADINGS)
    for family in GENERATED + WRITTEN:
        for setting in SETTINGS:
            small, large = (run_quietly(kt, family, nodes, setting) for nodes in sizes)
            growth = math.log(large.seconds / small.seconds) / math.log(sizes[1] / sizes[0])
            record = large.details
            spent = record["seconds"]["cluster"] + record["seconds"]["write"]
            a_pass = kt.on_points("pass").seconds
            passes = spent / a_pass if a_pass >= SHORTEST_PASS else None
            report.row(
                [
                    family,
                    setting,
                    f"{record['points']['count']:,}",
                    record["points"]["axes"],
                    seconds(large.seconds),
                    size(large.peak),
                    f"{growth:.2f}",
                    f"{passes:.2f}" if passes else "",
                ],
                graph=family,
                options=setting,
                seconds=large.seconds,
                peak=large.peak,
                growth=growth,
                passes=passes,
            )
