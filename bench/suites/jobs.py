"""Whole jobs and commands."""

import os
from functools import partial
from pathlib import Path

from measure import Sample, peer
from sweep import sweep
from table import alternate, seconds, size

from .common import MILLION, PAIR_HEADINGS, RMAT20, RMAT22, SIGNED, YARDSTICK, Bench

QUICK_JOBS = ["pa -n 100000", RMAT20]
JOBS = [*QUICK_JOBS, MILLION, RMAT22, "er -n 200000", "er -n 200000 -m 2 --directed", SIGNED]
LONG_JOBS = [
    "er -n 100000 --directed --weights=-1,1",
    "cycle -n 200000 --directed --weights 0.8,1.2",
    "pa -n 10000000",
]


def many_families(bench: Bench) -> None:
    sweep(bench.kt, bench.report, (2500, 10000) if bench.quick else (10000, 40000))


def job_row(bench: Bench, name: str, sample: Sample) -> None:
    yardsticks, run = sample.seconds / bench.yardstick[1].seconds, sample.details
    bench.report.row(
        [
            name,
            f"{run['nodes']:,}",
            f"{run['entries']:,}",
            run["iterations"],
            seconds(sample.seconds),
            f"{yardsticks:.3g}",
            size(sample.peak),
            size(run["bytes"]),
        ],
        graph=name,
        seconds=sample.seconds,
        yardsticks=yardsticks,
        peak=sample.peak,
        run=run,
    )


def job_section(bench: Bench, title: str) -> None:
    time = seconds(bench.yardstick[1].seconds)
    bench.report.section(
        title,
        "graph",
        "nodes",
        "entries",
        "steps",
        "time",
        f"in yardsticks of {time}",
        "memory",
        "disk",
    )


def timed_job(bench: Bench, graph: Path, repeats: int = 0) -> Sample:
    return alternate([partial(bench.kt.run, graph)], repeats or bench.repeats)[0]


def jobs(bench: Bench) -> None:
    ours, theirs = bench.yardstick
    job_section(bench, "Whole jobs")
    job_row(bench, YARDSTICK, ours)
    for recipe in QUICK_JOBS if bench.quick else JOBS:
        job_row(bench, recipe, timed_job(bench, bench.kt.graph(recipe)))
    bench.report.say(
        f"\nThe yardstick is SciPy and fastcluster on {YARDSTICK}. They took "
        f"{theirs.seconds / ours.seconds:.1f} times as long as kt, in {size(theirs.peak)}."
    )


def long(bench: Bench) -> None:
    job_section(bench, "Long jobs, run once")
    for recipe in LONG_JOBS:
        job_row(bench, recipe, timed_job(bench, bench.kt.graph(recipe), 1))


def real(bench: Bench) -> None:
    folder = Path(os.environ.get("KT_TEST_DATA", "/nonexistent")) / "large"
    if not folder.is_dir():
        bench.report.say(
            "\nReal graphs are skipped: KT_TEST_DATA names no folder with large/ in it."
        )
        return
    job_section(bench, "Real graphs")
    for graph in sorted(folder.iterdir()):
        options = ["--directed"] if graph.name.startswith("cit-") else []
        job_row(
            bench, graph.name, alternate([partial(bench.kt.run, graph, *options)], bench.repeats)[0]
        )


def analyses(bench: Bench) -> None:
    recipe = "pa -n 100000" if bench.quick else MILLION
    job = bench.kt.run(bench.kt.graph(recipe))
    bench.report.section(
        f"Analyses of {recipe}, run once", "command", "time", "share of kt-run's time", "memory"
    )
    table = bench.kt.work / "table.tsv"
    commands: list[list[str | Path]] = [
        ["kt-cluster", "-k", "25"],
        ["kt-cluster", "-k", "auto"],
        ["kt-report"],
        ["kt-corr", "--top", "10", "-o", table],
        ["kt-diff", "-o", table, bench.kt.result],
    ]
    commands += [
        ["kt-cluster", "-k", "10", "--linkage", name] for name in ("average", "ward", "single")
    ]
    for name, *arguments in commands:
        sample = bench.kt.command(str(name), *arguments)
        shown = " ".join(
            word for word in [name, *arguments] if isinstance(word, str) and word != "-o"
        )
        bench.report.row(
            [
                shown,
                seconds(sample.seconds),
                f"{sample.seconds / job.seconds:.2f}",
                size(sample.peak),
            ],
            command=shown,
            seconds=sample.seconds,
            peak=sample.peak,
        )
    table.unlink()


def screen(bench: Bench) -> None:
    kt = bench.kt
    bench.report.section("The screen", *PAIR_HEADINGS)
    recipe = f"er -n {20000 if bench.quick else 200000} --directed --weights=-1,1"
    graph = kt.graph(recipe)
    nodes = ",".join(str(node) for node in range(1, 1001))
    for name, label in (
        ("block_products", "SciPy's block products"),
        ("threaded_block_products", "the same in a pool of threads"),
    ):
        bench.pair(
            ["1,000 perturbations with effects", recipe, label],
            [partial(kt.effects, graph, "--nodes", nodes), partial(peer, name, graph)],
        )

    bench.report.section("Whole screens", "input", "command", "time", "memory")
    recipe = "pa -n 100000" if bench.quick else MILLION
    graph = kt.graph(recipe)
    runs = {
        (recipe, "kt-screen"): partial(kt.screen, graph),
        (recipe, "kt-run --no-cluster"): partial(kt.run, graph, "--no-cluster"),
    }
    trrust = Path(os.environ.get("KT_TEST_DATA", "."), "bio/trrust_rawdata.human.tsv")
    if trrust.exists():
        signs = ["--directed", "--weight-map", "Activation=1,Repression=-1,Unknown=0.5"]
        runs["signed TRRUST", "kt-screen --effects"] = partial(kt.effects, trrust, *signs)
    else:
        bench.report.say(f"TRRUST is skipped: there is no {trrust}.")
    samples = alternate(list(runs.values()), bench.repeats)
    for (name, command), sample in zip(runs, samples, strict=True):
        bench.report.row(
            [name, command, seconds(sample.seconds), size(sample.peak)],
            graph=name,
            command=command,
            seconds=sample.seconds,
            peak=sample.peak,
        )
