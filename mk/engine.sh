#!/bin/sh
# For the Python and R packages: builds libkt.a, and prints the flags that link it into a module.
# Usage, from the root of the sources: engine.sh BUILD_FOLDER [MAKEFILE]
set -eu
unset MAKEFLAGS MAKELEVEL # those of a make that has started the installer

for tool in make "${CC:-cc}" "${PKG_CONFIG:-pkg-config}"; do
    command -v "${tool%% *}" >/dev/null && continue
    echo "kt needs $tool. On Debian or Ubuntu: apt install gcc make libc6-dev pkg-config" >&2
    exit 1
done
# R CMD check allows a package two cores.
jobs=$(if [ -n "${_R_CHECK_LIMIT_CORES_:-}" ]; then echo 2; else nproc; fi)
make -s -f "${2:-Makefile}" -j"$jobs" BUILD="$1" "$1/libkt.a" >&2
make -s -f "${2:-Makefile}" BUILD="$1" engine-flags
