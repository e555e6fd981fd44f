"""Where the library's warnings, notes and progress go."""

import inspect
import logging
import os
import sys
import time
import warnings
from collections.abc import Callable

Progress = bool | Callable[[str, float], object] | None

QUIET_SECONDS = 1.0  # a shorter call shows no progress unless it is asked to
LOG = logging.getLogger("kt")


class KtWarning(UserWarning):
    """The answer may not be what was meant."""


def warn(text: str) -> None:
    """Points at the first caller outside this package."""
    level, frame = 1, inspect.currentframe()
    while frame and os.path.dirname(frame.f_code.co_filename) == os.path.dirname(__file__):
        level, frame = level + 1, frame.f_back
    warnings.warn(text, KtWarning, stacklevel=level)


def someone_watches() -> bool:
    return sys.stderr is not None and (sys.stderr.isatty() or "ipykernel" in sys.modules)


class Listener:
    """Hears one call. It shows progress as a line on standard error, or hands it to a function."""

    def __init__(self, progress: Progress) -> None:
        if not (progress is None or isinstance(progress, bool) or callable(progress)):
            raise ValueError(
                "progress must be True, False, or a function of a stage and a fraction"
            )
        self.wanted = progress
        self.began = time.monotonic()
        self.width = 0  # of the line that shows

    def warn(self, text: str) -> None:
        self.clear()
        warn(text)

    def note(self, text: str) -> None:
        LOG.info("%s", text)

    def progress(self, stage: str, fraction: float) -> None:
        seconds = time.monotonic() - self.began
        if callable(self.wanted):
            self.wanted(stage, fraction)
        elif self.wanted or (self.wanted is None and seconds > QUIET_SECONDS and someone_watches()):
            share = f" {fraction:.0%}" if fraction > 0 else ""
            self.show(f"kt: {stage}{share} ({seconds:.0f} s)")

    def show(self, line: str) -> None:
        print(f"\r{line:{self.width}}", end="" if line else "\r", file=sys.stderr, flush=True)
        self.width = len(line)

    def clear(self) -> None:
        if self.width:
            self.show("")
