"""A result in memory is pickled as the files of its folder, by way of a temporary one."""

import os
import shutil
import tempfile
import weakref
from collections.abc import Callable
from pathlib import Path


def pack(save: Callable[[Path], None]) -> dict[str, bytes]:
    with tempfile.TemporaryDirectory(prefix="kt-") as scratch:
        folder = Path(scratch, "result.kt")
        save(folder)
        files = (file for file in folder.rglob("*") if file.is_file())
        return {str(file.relative_to(folder)): file.read_bytes() for file in files}


def remove(path: str, owner: int) -> None:
    if os.getpid() == owner:  # a forked child must leave its parent's folder
        shutil.rmtree(path, ignore_errors=True)


class Unpacked:
    """A temporary folder with those files, which lasts as long as this object."""

    def __init__(self, files: dict[str, bytes]) -> None:
        self.path = tempfile.mkdtemp(prefix="kt-")
        weakref.finalize(self, remove, self.path, os.getpid())
        for name, content in files.items():
            file = Path(self.path, name)
            file.parent.mkdir(parents=True, exist_ok=True)
            file.write_bytes(content)
