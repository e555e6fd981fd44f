"""Two builds of kt on the same work, in turn: run.py --against BUILD."""

from collections.abc import Callable
from functools import partial

from measure import Kt, Sample
from table import Report, alternate, require_agreement, seconds, size

HEADINGS = ["work", "time", "the other's", "speed-up", "memory", "the other's"]
Work = Callable[[Kt], Sample]


def whole_job(recipe: str, kt: Kt) -> Sample:
    return kt.run(kt.graph(recipe))


def link_again(kt: Kt) -> Sample:
    """It starts from another linkage each time, which is not timed."""
    kt.command("kt-cluster", "--linkage", "single")
    sample = kt.command("kt-cluster", "--linkage", "average")
    sample.answer = kt.answer()
    return sample


def compare(ours: Kt, theirs: Kt, report: Report, recipes: list[str], repeats: int) -> None:
    """The later commands work on the result of the last recipe."""
    works: dict[str, Work] = {recipe: partial(whole_job, recipe) for recipe in recipes}
    works["kt-corr --top 10"] = Kt.top_ten
    works["kt-cluster --linkage average"] = link_again
    report.section(f"Against {theirs.build}", *HEADINGS)
    for name, work in works.items():
        new, old = alternate([partial(work, ours), partial(work, theirs)], repeats)
        require_agreement(name, new, old, 1e-9)
        ratio = old.seconds / new.seconds
        times = [seconds(new.seconds), seconds(old.seconds), f"{ratio:.2f}"]
        report.row([name, *times, size(new.peak), size(old.peak)], work=name, ratio=ratio)
