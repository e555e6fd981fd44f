"""The packages, and the same job in plain R."""

import sys
import time
from collections.abc import Callable
from functools import partial

from measure import HERE, Sample, self_timed
from table import alternate, require_agreement, seconds, size

from .common import MILLION, PAIR_HEADINGS, YARDSTICK, Bench

REST_SECONDS = 10


def after_a_rest(run: Callable[[], Sample]) -> Sample:
    """A virtual machine's host takes back memory that has been free for some seconds, and is slow to
    return it. Without a rest, a run would be faster the more memory the one before it had used."""
    time.sleep(REST_SECONDS)
    return run()


def packages(bench: Bench) -> None:
    """`make bench-packages` installs them first."""
    bench.report.section("The packages", "graphs", "caller", "time", "of kt-run's", "memory")
    recipe = "pa -n 100000" if bench.quick else MILLION
    small = [bench.kt.graph(f"pa -n 100 --seed {seed}") for seed in range(1000)]
    for name, graphs in [(recipe, [bench.kt.graph(recipe)]), ("1,000 of pa -n 100", small)]:
        runs = {
            "kt-run": partial(bench.kt.run_each, graphs),
            "Python": partial(self_timed, [sys.executable, HERE / "packages.py", *graphs]),
            "R": partial(self_timed, ["Rscript", HERE / "packages.R", *graphs]),
        }
        samples = alternate([partial(after_a_rest, run) for run in runs.values()], bench.repeats)
        for caller, sample in zip(runs, samples, strict=True):
            require_agreement(caller, sample, samples[0], 0)
            ratio = sample.seconds / samples[0].seconds
            cells = [name, caller, seconds(sample.seconds), f"{ratio:.2f}", size(sample.peak)]
            bench.report.row(cells, graph=name, caller=caller, seconds=sample.seconds, ratio=ratio)


def r(bench: Bench) -> None:
    bench.report.section("R", *PAIR_HEADINGS)
    recipe = "pa -n 5000" if bench.quick else YARDSTICK
    graph = bench.kt.graph(recipe)
    bench.pair(
        ["whole job", recipe, "R: Matrix, dist, hclust"],
        [
            partial(bench.checked_job, graph),
            partial(self_timed, ["Rscript", HERE / "job.R", graph]),
        ],
    )
