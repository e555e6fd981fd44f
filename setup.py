"""Builds the Python package. The Makefile makes the engine, and this links it into one module."""

import os
import re
import shlex
import subprocess
import sysconfig
from glob import glob
from pathlib import Path

from setuptools import Extension, setup
from setuptools.command.build_ext import build_ext
from setuptools.errors import CompileError

HEADER = Path("include/kt/context.h").read_text()


class BuildWithEngine(build_ext):
    def build_extension(self, ext: Extension) -> None:
        if not Path(sysconfig.get_path("include"), "Python.h").exists():
            raise CompileError(
                "kt needs Python's headers. On Debian or Ubuntu: apt install python3-dev"
            )
        engine = os.environ.get("KT_BUILD") or os.path.join(self.build_temp, "engine")
        flags = subprocess.run(["sh", "mk/engine.sh", engine], stdout=subprocess.PIPE, text=True)
        if flags.returncode:
            raise CompileError("kt's engine could not be built; the lines above say why")
        ext.extra_link_args = shlex.split(flags.stdout)
        self.force = True  # setuptools cannot see that the engine has changed
        super().build_extension(ext)


setup(
    version=re.findall(r'#define KT_VERSION "(.*)"', HEADER)[0],
    ext_modules=[
        Extension(
            "kt._core",
            sources=sorted(glob("bindings/common/*.c") + glob("bindings/python/src/*.c")),
            include_dirs=["include", "bindings/common"],
            define_macros=[("Py_LIMITED_API", "0x030b0000"), ("_GNU_SOURCE", "1")],
            extra_compile_args=["-std=c11", "-fvisibility=hidden"],
            py_limited_api=True,
        )
    ],
    cmdclass={"build_ext": BuildWithEngine},
    options={"bdist_wheel": {"py_limited_api": "cp311"}},
)
