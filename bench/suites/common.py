"""The graphs and the ways of measuring that the suites share."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property, partial
from pathlib import Path

from measure import Kt, Sample, peer
from table import Report, alternate, require_agreement, seconds, size

# Whole jobs are also given over the time that SciPy and fastcluster take on this graph. That ratio
# can be compared across machines.
YARDSTICK = "pa -n 20000"
MILLION = "pa -n 1000000"
RMAT20 = "rmat --scale 20 --shuffle"
SIGNED = "er -n 20000 --directed --weights=-1,1"
RMAT22 = "rmat --scale 22 --shuffle"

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
class Bench:
    """What every suite works with."""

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
