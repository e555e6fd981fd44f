"""What threads and ranks gain."""

import os
import shutil
from collections.abc import Callable
from functools import partial
from pathlib import Path
from statistics import median

from measure import Sample, self_timed
from table import alternate, require_agreement, seconds, size

from .common import MILLION, RMAT20, RMAT22, SIGNED, Bench


def threads(
    bench: Bench, graphs: list[Path] | None = None, counts: list[int] | None = None
) -> None:
    """The speed-up of threads. For scale, it also finds how much more work two separate
    one-thread jobs get done at once than one does, which is all that the machine allows."""
    counts = counts or [1, 2]
    with_separate_jobs = not graphs and not bench.quick and counts == [1, 2]
    graphs = graphs or [
        bench.kt.graph(recipe)
        for recipe in (["pa -n 100000"] if bench.quick else [RMAT20, MILLION])
    ]
    bench.report.section(
        "Threads", "graph", "threads", "time", "speed-up", "memory", "two separate jobs"
    )
    for graph in graphs:
        runs: list[Callable[[], Sample]] = [
            partial(bench.kt.run, graph, "-t", count) for count in counts
        ]
        if with_separate_jobs:
            runs.append(partial(bench.kt.side_by_side, graph))
        samples = alternate(runs, bench.repeats)
        limit = None
        if with_separate_jobs:
            separate = samples.pop()
            limit = 2 * samples[0].seconds / separate.seconds
        for sample in samples:
            require_agreement("thread counts", samples[0], sample, 0)
            gain, used = samples[0].seconds / sample.seconds, sample.details["threads"]
            bench.report.row(
                [
                    graph.name,
                    used,
                    seconds(sample.seconds),
                    f"{gain:.2f}",
                    size(sample.peak),
                    f"{limit:.2f}" if limit and used == 2 else "",
                ],
                graph=graph.name,
                threads=used,
                seconds=sample.seconds,
                peak=sample.peak,
                limit=limit,
            )


def idleness(bench: Bench, recipe: str) -> dict[str, tuple[float, float]]:
    """By stage, the processor time used and its serial part. With T threads, a serial stretch
    s leaves (T − 1) s of processor time unused."""
    memory_disk = Path("/dev/shm") if os.access("/dev/shm", os.W_OK) else bench.kt.work
    folder = memory_disk / f"kt-bench-{os.getpid()}"
    command = [bench.kt.build / "bench/stages", "idle", bench.kt.graph(recipe), folder]
    found = self_timed(command, {**os.environ, "OMP_WAIT_POLICY": "passive"}).details
    stages, threads = found["stages"][:-1], found["threads"]
    stages.append(["whole job", sum(s[1] for s in stages), sum(s[2] for s in stages)])
    return {
        name: (used, (threads * wall - used) / (threads - 1) / used)
        for name, wall, used in stages
        if threads > 1
    }


def serial(bench: Bench) -> None:
    bench.report.section("Serial part", "graph", "stage", "processor time", "serial part")
    for recipe in ["pa -n 100000"] if bench.quick else [RMAT20, MILLION]:
        runs = [idleness(bench, recipe) for _ in range(bench.repeats)]
        for name in runs[0]:
            used, share = (median(run[name][i] for run in runs) for i in range(2))
            bench.report.row(
                [recipe, name, seconds(used), f"{share:.1%}"],
                graph=recipe,
                stage=name,
                share=share,
            )


def on_ranks(bench: Bench, recipe: str, options: list[str], counts: list[int]) -> None:
    run = partial(bench.kt.run, bench.kt.graph(recipe), *options)
    runs: dict[str, Callable[[], Sample]] = {"kt-run, 2 threads": partial(run, "-t", 2)}
    for ranks in counts:
        launcher = ["mpirun", "--allow-run-as-root", "--oversubscribe", "-n", ranks]
        runs[f"{ranks} ranks of 1 thread"] = partial(
            run, "-t", 1, launcher=[*launcher, bench.kt.build / "kt-run-mpi"]
        )
    samples = alternate(list(runs.values()), bench.repeats)
    alone, job = samples[0], " ".join([recipe, *options])
    for name, sample in zip(runs, samples, strict=True):
        require_agreement(name, alone, sample, 0)
        bench.report.row(
            [
                job,
                name,
                seconds(sample.seconds),
                f"{sample.seconds / alone.seconds:.2f}",
                size(sample.peak),
                f"{sample.peak / alone.peak:.0%}",
            ],
            job=job,
            run=name,
            seconds=sample.seconds,
            peak=sample.peak,
        )


def mpi(bench: Bench) -> None:
    program = bench.kt.build / "kt-run-mpi"
    if not program.exists() or not shutil.which("mpirun"):
        bench.report.say("\nMPI is skipped: run `make mpi` first.")
        return
    bench.report.section(
        "MPI", "job", "run", "time", "against kt-run", "largest process", "against kt-run"
    )
    rmat = "rmat --scale 19 --shuffle" if bench.quick else RMAT22
    on_ranks(bench, rmat, ["--no-cluster"], [2, 4])
    on_ranks(bench, "pa -n 100000" if bench.quick else MILLION, [], [2])
    on_ranks(bench, SIGNED, [], [2])
