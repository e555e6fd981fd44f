"""Measures kt beside its peers. `make bench ARGS='...'` passes options here."""

import argparse
import json
import os
import re
import shutil
from collections.abc import Callable
from pathlib import Path

from against import compare
from measure import Kt
from suites import jobs, languages, scaling, stages
from suites.common import MILLION, RMAT20, Bench
from table import Report

USUAL: dict[str, Callable[[Bench], None]] = {
    "stages": stages.stages,
    "neighbors": stages.neighbors,
    "points": stages.points,
    "refining": stages.refining,
    "jobs": jobs.jobs,
    "real": jobs.real,
    "threads": scaling.threads,
    "serial": scaling.serial,
    "analyses": jobs.analyses,
    "screen": jobs.screen,
    "mpi": scaling.mpi,
    "sweep": jobs.many_families,
    "long": jobs.long,
}
SUITES = USUAL | {"r": languages.r, "packages": languages.packages}


def describe_machine() -> str:
    model = re.search(r"model name\s*: (.*)", Path("/proc/cpuinfo").read_text())
    memory = os.sysconf("SC_PHYS_PAGES") * os.sysconf("SC_PAGESIZE")
    cpus = len(os.sched_getaffinity(0))
    return f"{cpus} CPUs of {model[1] if model else os.uname().machine}, {memory / 2**30:.0f} GiB"


def stolen_and_total_ticks() -> tuple[int, int]:
    ticks = [int(word) for word in Path("/proc/stat").read_text().split()[1:9]]
    steal = ticks[7]  # as proc(5) orders them
    return steal, sum(ticks)


def run_suite(bench: Bench, name: str) -> None:
    """Also says if a virtual machine's host took its CPUs away meanwhile, which spoils the times."""
    before = stolen_and_total_ticks()
    SUITES[name](bench)
    stolen, total = (b - a for a, b in zip(before, stolen_and_total_ticks(), strict=True))
    if stolen > 0.02 * total:
        bench.report.say(f"\nThe host took {stolen / total:.0%} of the CPU time meanwhile.")


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--quick", action="store_true", help="smaller graphs, each run once")
    parser.add_argument("--only", nargs="+", choices=SUITES, help="run only these suites")
    parser.add_argument("--r", action="store_true", help="also run the whole job in R")
    parser.add_argument("--graph", type=Path, nargs="+", help="time your own graphs instead")
    parser.add_argument(
        "--threads",
        type=lambda text: [int(n) for n in text.split(",")],
        help="thread counts, such as 1,8,32",
    )
    parser.add_argument("--against", type=Path, help="compare with this other build of kt instead")
    parser.add_argument("--repeats", type=int, help="runs to take the median of (default: 3)")
    parser.add_argument("--build", type=Path, default=Path("build"))
    parser.add_argument(
        "--work", type=Path, help="for graphs and results (default: BUILD/bench/work)"
    )
    return parser.parse_args()


def main() -> None:
    options = parse_arguments()
    kt = Kt(options.build.resolve(), (options.work or options.build / "bench/work").resolve())
    kt.work.mkdir(parents=True, exist_ok=True)
    report = Report()
    bench = Bench(kt, report, options.quick, options.repeats or (1 if options.quick else 3))
    report.say(f"# kt on {describe_machine()}; medians of {bench.repeats}")
    if options.against:
        other = Kt(options.against.resolve(), kt.work, "other.kt")
        recipes = ["pa -n 100000"] if options.quick else [RMAT20, MILLION]
        compare(kt, other, report, recipes, bench.repeats)
        shutil.rmtree(other.result)
    elif options.graph or options.threads:
        scaling.threads(
            bench, options.graph, options.threads or sorted({1, len(os.sched_getaffinity(0))})
        )
    else:
        usual = (
            ["stages", "neighbors", "jobs", "threads", "serial"] if options.quick else list(USUAL)
        )
        for name in options.only or usual:
            run_suite(bench, name)
        if options.r:
            run_suite(bench, "r")
    shutil.rmtree(kt.result, ignore_errors=True)
    results = kt.build / "bench/results"
    results.with_suffix(".md").write_text("\n".join(report.lines) + "\n")
    results.with_suffix(".json").write_text(
        json.dumps({"machine": describe_machine(), **report.sections}, indent=1)
    )
    print(f"\nSaved as {results}.md and {results}.json")


if __name__ == "__main__":
    main()
