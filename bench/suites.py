"""The measurements. docs/performance.md says what each means."""

import os
import shutil
import sys
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property, partial
from pathlib import Path
from statistics import median

from measure import HERE, Kt, Sample, peer, self_timed
from sweep import sweep
from table import Report, alternate, require_agreement, seconds, size

# Whole jobs are also given over the time that SciPy and fastcluster take on this graph. That ratio
# can be compared across machines.
YARDSTICK = "pa -n 20000"
MILLION = "pa -n 1000000"
RMAT20 = "rmat --scale 20 --shuffle"
SIGNED = "er -n 20000 --directed --weights=-1,1"
RMAT22 = "rmat --scale 22 --shuffle"

QUICK_JOBS = ["pa -n 100000", RMAT20]
JOBS = [*QUICK_JOBS, MILLION, RMAT22, "er -n 200000", "er -n 200000 -m 2 --directed", SIGNED]
LONG_JOBS = [
    "er -n 100000 --directed --weights=-1,1",
    "cycle -n 200000 --directed --weights 0.8,1.2",
    "pa -n 10000000",
]

PAIR_HEADINGS = [
    "stage",
    "input",
    "peer",
    "kt",
    "peer's time",
    "speed-up",
    "kt's memory",
    "peer's memory",
]


@dataclass
class Suites:
    """Each name that run.py's --only takes is a method here, which reports one table."""

    kt: Kt
    report: Report
    quick: bool
    repeats: int

    def checked_job(self, graph: Path) -> Sample:
        """Runs kt, and gives its answer in the form that the peers give theirs."""
        sample = self.kt.run(graph)
        sample.answer = peer("tree_of", self.kt.result).answer
        return sample

    @cached_property
    def yardstick(self) -> tuple[Sample, Sample]:
        """kt's run of the yardstick's job, and that of SciPy and fastcluster."""
        graph = self.kt.graph(YARDSTICK)
        ours, theirs = alternate(
            [partial(self.checked_job, graph), partial(peer, "job", graph)], self.repeats
        )
        require_agreement("the whole job", ours, theirs, 1e-9)
        return ours, theirs

    def pair(
        self,
        cells: list[str],
        runs: list[Callable[[], Sample]],
        tolerance: float = 1e-9,
        brief: bool = False,
    ) -> None:
        """Reports kt's run beside a peer's. Runs of a second or so are noisy, so `brief` ones are
        repeated three times as often."""
        ours, theirs = alternate(runs, self.repeats * (3 if brief else 1))
        require_agreement(cells[0], ours, theirs, tolerance)
        ratio = theirs.seconds / ours.seconds
        self.report.row(
            [
                *cells,
                seconds(ours.seconds),
                seconds(theirs.seconds),
                f"{ratio:.2f}",
                size(ours.peak),
                size(theirs.peak),
            ],
            stage=cells[0],
            graph=cells[1],
            peer=cells[2],
            ratio=ratio,
            kt_seconds=ours.seconds,
            peer_seconds=theirs.seconds,
            kt_peak=ours.peak,
            peer_peak=theirs.peak,
        )

    def stages(self) -> None:
        kt = self.kt
        self.report.section("Stages", *PAIR_HEADINGS)
        rmat = "rmat --scale 19 --shuffle" if self.quick else RMAT22
        for recipe in (rmat, f"{rmat} --weights 0.5,1.5"):
            graph = kt.graph(recipe)
            self.pair(
                ["file to matrix", recipe, "mmread + tocsr"],
                [partial(kt.stage, "load", graph), partial(peer, "load", graph)],
            )
        graph = kt.graph(rmat)
        self.pair(
            ["a step, stored", rmat, "SciPy's product and norm"],
            [partial(kt.stage, "step", graph), partial(peer, "step", graph)],
        )
        self.pair(
            ["GrB_mxv", rmat, "the best CSR loop"],
            [partial(kt.stage, "mxv", graph), partial(kt.stage, "loop", graph)],
        )
        shape = (100000, 4096 if self.quick else 100000)
        self.pair(
            ["all-pairs tiles", f"{shape[1]} by {shape[0]} rows of 100", "dgemm"],
            [partial(kt.stage, "tiles", *shape), partial(kt.stage, "dgemm", *shape)],
        )

    def neighbors(self) -> None:
        kt = self.kt
        self.report.section("Neighbours", *PAIR_HEADINGS)
        recipe = YARDSTICK if self.quick else "pa -n 100000"
        kt.run(kt.graph(recipe), "--no-cluster")
        # faiss works in single precision, which cannot tell the nearest neighbours apart.
        self.pair(
            ["exact top 10", recipe, "faiss IndexFlat"],
            [kt.top_ten, partial(peer, "flat_index", kt.result)],
            tolerance=1e-2,
        )
        self.pair(
            ["exact top 10", recipe, "cKDTree on principal axes"],
            [kt.top_ten, partial(peer, "kd_tree", kt.result)],
            brief=True,
        )

    def points(self) -> None:
        kt = self.kt
        self.report.section("On the points, in memory", *PAIR_HEADINGS)
        recipe = "rmat --scale 17 --shuffle" if self.quick else RMAT20
        kt.run(kt.graph(recipe))
        for title, work, name, rival in [
            ("exact top 10", "top", "quitefastmst", "quitefast_top"),
            ("exact top 10", "top", "pykdtree", "pykdtree_top"),
            ("single linkage", "single", "quitefastmst", "quitefast_single"),
        ]:
            self.pair(
                [title, recipe, name],
                [partial(kt.on_points, work), partial(peer, rival, kt.result)],
                brief=True,
            )

    def refining(self) -> None:
        kt = self.kt
        headings = ["graph", "options", "linking", "refining", "share", "scikit-learn", "speed-up"]
        self.report.section("Refining", *headings, "kt's sum of squares over its")
        recipe = "pa -n 100000" if self.quick else MILLION
        for options in (*(f"--preset roles{k}" for k in ("", " -k 30", " -k 100")), "--refine"):
            kt.run(kt.graph(recipe), *options.split())
            linkage = kt.record()["options"]["linkage"]
            # Linking again starts from the stored points, so its time is that of the tree alone.
            kt.command("kt-cluster", "--linkage", "single", "--no-refine")
            kt.command("kt-cluster", "--linkage", linkage, "--refine")
            run = kt.record()
            linking, refining = run["seconds"]["cluster"], run["seconds"]["refine"]
            cells = [seconds(linking), seconds(refining), f"{refining / linking:.2f}"]
            figures = {"linking": linking, "refining": refining}
            if options == "--preset roles":  # the others would take it many minutes
                theirs = peer("k_means", kt.result)
                ratio = run["refinement"]["sum_of_squares"] / theirs.answer[0]
                figures |= {"peer_seconds": theirs.seconds, "sum_of_squares": ratio}
                cells += [
                    seconds(theirs.seconds),
                    f"{theirs.seconds / refining:.1f}",
                    f"{ratio:.5f}",
                ]
            else:
                cells += [""] * 3
            self.report.row([recipe, options, *cells], graph=recipe, options=options, **figures)

    def sweep(self) -> None:
        sweep(self.kt, self.report, (2500, 10000) if self.quick else (10000, 40000))

    def job_row(self, name: str, sample: Sample) -> None:
        yardsticks, run = sample.seconds / self.yardstick[1].seconds, sample.details
        self.report.row(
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

    def job_section(self, title: str) -> None:
        time = seconds(self.yardstick[1].seconds)
        self.report.section(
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

    def timed_job(self, graph: Path, repeats: int = 0) -> Sample:
        return alternate([partial(self.kt.run, graph)], repeats or self.repeats)[0]

    def jobs(self) -> None:
        ours, theirs = self.yardstick
        self.job_section("Whole jobs")
        self.job_row(YARDSTICK, ours)
        for recipe in QUICK_JOBS if self.quick else JOBS:
            self.job_row(recipe, self.timed_job(self.kt.graph(recipe)))
        self.report.say(
            f"\nThe yardstick is SciPy and fastcluster on {YARDSTICK}. They took "
            f"{theirs.seconds / ours.seconds:.1f} times as long as kt, in {size(theirs.peak)}."
        )

    def long(self) -> None:
        self.job_section("Long jobs, run once")
        for recipe in LONG_JOBS:
            self.job_row(recipe, self.timed_job(self.kt.graph(recipe), 1))

    def real(self) -> None:
        folder = Path(os.environ.get("KT_TEST_DATA", "/nonexistent")) / "large"
        if not folder.is_dir():
            self.report.say(
                "\nReal graphs are skipped: KT_TEST_DATA names no folder with large/ in it."
            )
            return
        self.job_section("Real graphs")
        for graph in sorted(folder.iterdir()):
            options = ["--directed"] if graph.name.startswith("cit-") else []
            self.job_row(
                graph.name, alternate([partial(self.kt.run, graph, *options)], self.repeats)[0]
            )

    def threads(self, graphs: list[Path] | None = None, counts: list[int] | None = None) -> None:
        """The speed-up of threads. For scale, it also finds how much more work two separate
        one-thread jobs get done at once than one does, which is all that the machine allows."""
        counts = counts or [1, 2]
        with_separate_jobs = not graphs and not self.quick and counts == [1, 2]
        graphs = graphs or [
            self.kt.graph(recipe)
            for recipe in (["pa -n 100000"] if self.quick else [RMAT20, MILLION])
        ]
        self.report.section(
            "Threads", "graph", "threads", "time", "speed-up", "memory", "two separate jobs"
        )
        for graph in graphs:
            runs: list[Callable[[], Sample]] = [
                partial(self.kt.run, graph, "-t", count) for count in counts
            ]
            if with_separate_jobs:
                runs.append(partial(self.kt.side_by_side, graph))
            samples = alternate(runs, self.repeats)
            limit = None
            if with_separate_jobs:
                separate = samples.pop()
                limit = 2 * samples[0].seconds / separate.seconds
            for sample in samples:
                require_agreement("thread counts", samples[0], sample, 0)
                gain, used = samples[0].seconds / sample.seconds, sample.details["threads"]
                self.report.row(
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

    def idleness(self, recipe: str) -> dict[str, tuple[float, float]]:
        """By stage, the processor time used and its serial part. With T threads, a serial stretch
        s leaves (T − 1) s of processor time unused."""
        memory_disk = Path("/dev/shm") if os.access("/dev/shm", os.W_OK) else self.kt.work
        folder = memory_disk / f"kt-bench-{os.getpid()}"
        command = [self.kt.build / "bench/stages", "idle", self.kt.graph(recipe), folder]
        found = self_timed(command, {**os.environ, "OMP_WAIT_POLICY": "passive"}).details
        stages, threads = found["stages"][:-1], found["threads"]
        stages.append(["whole job", sum(s[1] for s in stages), sum(s[2] for s in stages)])
        return {
            name: (used, (threads * wall - used) / (threads - 1) / used)
            for name, wall, used in stages
            if threads > 1
        }

    def serial(self) -> None:
        self.report.section("Serial part", "graph", "stage", "processor time", "serial part")
        for recipe in ["pa -n 100000"] if self.quick else [RMAT20, MILLION]:
            runs = [self.idleness(recipe) for _ in range(self.repeats)]
            for name in runs[0]:
                used, share = (median(run[name][i] for run in runs) for i in range(2))
                self.report.row(
                    [recipe, name, seconds(used), f"{share:.1%}"],
                    graph=recipe,
                    stage=name,
                    share=share,
                )

    def analyses(self) -> None:
        recipe = "pa -n 100000" if self.quick else MILLION
        job = self.kt.run(self.kt.graph(recipe))
        self.report.section(
            f"Analyses of {recipe}, run once", "command", "time", "share of kt-run's time", "memory"
        )
        table = self.kt.work / "table.tsv"
        commands: list[list[str | Path]] = [
            ["kt-cluster", "-k", "25"],
            ["kt-cluster", "-k", "auto"],
            ["kt-report"],
            ["kt-corr", "--top", "10", "-o", table],
            ["kt-diff", "-o", table, self.kt.result],
        ]
        commands += [
            ["kt-cluster", "-k", "10", "--linkage", name] for name in ("average", "ward", "single")
        ]
        for name, *arguments in commands:
            sample = self.kt.command(str(name), *arguments)
            shown = " ".join(
                word for word in [name, *arguments] if isinstance(word, str) and word != "-o"
            )
            self.report.row(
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

    def mpi(self) -> None:
        program = self.kt.build / "kt-run-mpi"
        if not program.exists() or not shutil.which("mpirun"):
            self.report.say("\nMPI is skipped: run `make mpi` first.")
            return
        self.report.section(
            "MPI", "job", "run", "time", "against kt-run", "largest process", "against kt-run"
        )
        rmat = "rmat --scale 19 --shuffle" if self.quick else RMAT22
        self.on_ranks(rmat, ["--no-cluster"], [2, 4])
        self.on_ranks("pa -n 100000" if self.quick else MILLION, [], [2])
        self.on_ranks(SIGNED, [], [2])

    def on_ranks(self, recipe: str, options: list[str], counts: list[int]) -> None:
        run = partial(self.kt.run, self.kt.graph(recipe), *options)
        runs: dict[str, Callable[[], Sample]] = {"kt-run, 2 threads": partial(run, "-t", 2)}
        for ranks in counts:
            launcher = ["mpirun", "--allow-run-as-root", "--oversubscribe", "-n", ranks]
            runs[f"{ranks} ranks of 1 thread"] = partial(
                run, "-t", 1, launcher=[*launcher, self.kt.build / "kt-run-mpi"]
            )
        samples = alternate(list(runs.values()), self.repeats)
        alone, job = samples[0], " ".join([recipe, *options])
        for name, sample in zip(runs, samples, strict=True):
            require_agreement(name, alone, sample, 0)
            self.report.row(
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

    def screen(self) -> None:
        kt = self.kt
        self.report.section("The screen", *PAIR_HEADINGS)
        recipe = f"er -n {20000 if self.quick else 200000} --directed --weights=-1,1"
        graph = kt.graph(recipe)
        nodes = ",".join(str(node) for node in range(1, 1001))
        for name, label in (
            ("block_products", "SciPy's block products"),
            ("threaded_block_products", "the same in a pool of threads"),
        ):
            self.pair(
                ["1,000 perturbations with effects", recipe, label],
                [partial(kt.effects, graph, "--nodes", nodes), partial(peer, name, graph)],
            )

        self.report.section("Whole screens", "input", "command", "time", "memory")
        recipe = "pa -n 100000" if self.quick else MILLION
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
            self.report.say(f"TRRUST is skipped: there is no {trrust}.")
        samples = alternate(list(runs.values()), self.repeats)
        for (name, command), sample in zip(runs, samples, strict=True):
            self.report.row(
                [name, command, seconds(sample.seconds), size(sample.peak)],
                graph=name,
                command=command,
                seconds=sample.seconds,
                peak=sample.peak,
            )

    def packages(self) -> None:
        """`make bench-packages` installs them first."""
        self.report.section("The packages", "graphs", "caller", "time", "of kt-run's", "memory")
        recipe = "pa -n 100000" if self.quick else MILLION
        small = [self.kt.graph(f"pa -n 100 --seed {seed}") for seed in range(1000)]
        for name, graphs in [(recipe, [self.kt.graph(recipe)]), ("1,000 of pa -n 100", small)]:
            runs = {
                "kt-run": partial(self.kt.run_each, graphs),
                "Python": partial(self_timed, [sys.executable, HERE / "packages.py", *graphs]),
                "R": partial(self_timed, ["Rscript", HERE / "packages.R", *graphs]),
            }
            samples = alternate(list(runs.values()), self.repeats)
            for caller, sample in zip(runs, samples, strict=True):
                require_agreement(caller, sample, samples[0], 0)
                ratio = sample.seconds / samples[0].seconds
                cells = [name, caller, seconds(sample.seconds), f"{ratio:.2f}", size(sample.peak)]
                self.report.row(
                    cells, graph=name, caller=caller, seconds=sample.seconds, ratio=ratio
                )

    def r(self) -> None:
        self.report.section("R", *PAIR_HEADINGS)
        recipe = "pa -n 5000" if self.quick else YARDSTICK
        graph = self.kt.graph(recipe)
        self.pair(
            ["whole job", recipe, "R: Matrix, dist, hclust"],
            [
                partial(self.checked_job, graph),
                partial(self_timed, ["Rscript", HERE / "job.R", graph]),
            ],
        )
