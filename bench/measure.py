"""Runs one program at a time, and takes its time and peak memory.

Nothing heavy is imported here: a child's peak memory starts from its parent's.
"""

import json
import os
import shutil
import subprocess
import sys
import tempfile
import time
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

HERE = Path(__file__).resolve().parent


@dataclass
class Sample:
    seconds: float
    peak: int  # in bytes
    answer: list[float] = field(default_factory=list)  # a few numbers on which two tools must agree
    details: dict[str, Any] = field(default_factory=dict)


def timed(
    command: list[Any], environment: dict[str, str] | None = None, warnings: bool = True
) -> tuple[Sample, str]:
    os.sync()  # so that no run pays for the writes of the one before
    with tempfile.TemporaryFile("w+") as output:
        began = time.perf_counter()
        child = subprocess.Popen(
            [str(word) for word in command],
            stdout=output,
            stderr=None if warnings else subprocess.DEVNULL,
            env=environment,
        )
        _, status, usage = os.wait4(child.pid, 0)
        seconds = time.perf_counter() - began
        child.returncode = os.waitstatus_to_exitcode(status)
        if child.returncode:
            sys.exit(f"failed: {' '.join(map(str, command))}")
        output.seek(0)
        return Sample(seconds, usage.ru_maxrss * 1024), output.read()


def self_timed(command: list[Any], environment: dict[str, str] | None = None) -> Sample:
    """Runs a program that prints JSON, with its own time for the part that counts."""
    sample, output = timed(command, environment)
    report = json.loads(output)
    return Sample(
        report.get("seconds", sample.seconds), sample.peak, report.get("answer", []), report
    )


def peer(name: str, argument: Path) -> Sample:
    # A machine may set these for its own, older OpenBLAS. They would slow the one in NumPy.
    overrides = ("OPENBLAS_CORETYPE", "OPENBLAS_L2_SIZE")
    environment = {key: value for key, value in os.environ.items() if key not in overrides}
    return self_timed([sys.executable, HERE / "peers.py", name, argument], environment)


def sum_of_sizes(table: Path, column: int) -> float:
    """Also removes the table."""
    with table.open() as rows:
        next(rows)
        total = sum(abs(float(row.split("\t")[column])) for row in rows)
    table.unlink()
    return total


@dataclass
class Kt:
    build: Path
    work: Path
    result_name: str = "result.kt"

    @property
    def result(self) -> Path:
        return self.work / self.result_name

    def graph(self, recipe: str) -> Path:
        """The file that kt-gen makes from these arguments. It is kept for later runs."""
        path = self.work / ("_".join(word.lstrip("-") for word in recipe.split()) + ".mtx")
        if not path.exists():
            timed([self.build / "kt-gen", *recipe.split(), "-o", path])
        return path

    def stage(self, name: str, first: Any, second: Any = None) -> Sample:
        return self_timed([self.build / "bench/stages", name, first, second or self.work / "stage"])

    def on_points(self, work: str) -> Sample:
        return self_timed([self.build / "bench/on_points", work, self.result])

    def record(self) -> Any:
        return json.loads((self.result / "run.json").read_text())

    def answer(self) -> list[float]:
        run = self.record()
        answer = [run["eigenvalue"], run["top_delta"][0]["delta"]]
        return answer + [cluster["diameter"] for cluster in run["largest_clusters"]]

    def run(
        self, graph: Path, *options: Any, launcher: list[Any] | None = None, warnings: bool = True
    ) -> Sample:
        shutil.rmtree(self.result, ignore_errors=True)
        command = launcher or [self.build / "kt-run"]
        sample, _ = timed([*command, "-q", "-o", self.result, *options, graph], warnings=warnings)
        run = self.record()
        run["bytes"] = sum(file.stat().st_size for file in self.result.rglob("*"))
        return Sample(sample.seconds, run["peak_rss_bytes"], self.answer(), run)

    def run_each(self, graphs: list[Path]) -> Sample:
        """The mean time, and the last graph's answer."""
        samples = [self.run(graph, warnings=False) for graph in graphs]
        mean = sum(sample.seconds for sample in samples) / len(samples)
        return Sample(mean, max(sample.peak for sample in samples), samples[-1].answer)

    def side_by_side(self, graph: Path) -> Sample:
        """Two separate jobs of one thread at once, which share nothing but the machine."""
        jobs = [Kt(self.build, self.work / name) for name in ("left", "right")]
        with ThreadPoolExecutor() as pool:
            samples = list(pool.map(lambda job: job.run(graph, "-t", 1), jobs))
        for job in jobs:
            shutil.rmtree(job.work)
        return Sample(sum(s.seconds for s in samples) / 2, samples[0].peak, samples[0].answer)

    def command(self, name: str, *arguments: Any) -> Sample:
        return timed([self.build / name, "-q", *arguments, self.result])[0]

    def top_ten(self) -> Sample:
        table = self.work / "top.tsv"
        sample = self.command("kt-corr", "--top", 10, "-o", table)
        sample.answer = [sum_of_sizes(table, -1)]
        return sample

    def screen(self, graph: Path, *options: Any) -> Sample:
        ranked = self.work / "ranked.tsv"
        sample, _ = timed([self.build / "kt-screen", "-q", "-o", ranked, *options, graph])
        sample.answer = [sum_of_sizes(ranked, 1)]
        return sample

    def effects(self, graph: Path, *options: Any) -> Sample:
        effects = self.work / "effects.tsv"
        sample = self.screen(graph, "--effects", effects, *options)
        sample.answer.append(sum_of_sizes(effects, 2))
        return sample
