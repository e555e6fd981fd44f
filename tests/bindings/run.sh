#!/usr/bin/env bash
# Installs both packages away from the checkout, on an engine that is built already, and tests them.
# Usage: tests/bindings/run.sh BUILD_FOLDER VENV [PYTEST_ARGUMENT]...
set -euo pipefail
cd "$(dirname "$0")/../.."
KT_BUILD=$(cd "$1" && pwd)
python=$(cd "$2" && pwd)/bin/python
shift 2
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
export KT_BUILD PYTHONPATH=$work/python:$PWD/tests/python R_LIBS=$work/r

"$python" -m pip install --quiet --no-deps --no-build-isolation --target "$work/python" .
if grep -q -- -fsanitize=address "$KT_BUILD/settings"; then
    # The interpreter has no sanitizer of its own, and never frees all that it holds.
    LD_PRELOAD="$(cc -print-file-name=libasan.so) $(cc -print-file-name=libstdc++.so.6)"
    export LD_PRELOAD ASAN_OPTIONS=detect_leaks=0
elif command -v R >/dev/null; then
    mkdir "$work/r"
    R CMD INSTALL --clean --library="$work/r" bindings/r >"$work/log" 2>&1 || { cat "$work/log" && exit 1; }
fi
"$python" -m pytest -n 2 tests/bindings "$@"
