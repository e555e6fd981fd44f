#!/usr/bin/env bash
# Installs from the tarball, from a clone and from the .deb, removes the sources, and uses what is left.
# The tarball is built by clang without igraph. Usage: tests/install.sh BUILD_FOLDER
set -euo pipefail
source=$(cd "$(dirname "$0")/.." && pwd)
build=$(cd "$1" && pwd)
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
cd "$work"

run_main_job() {
    "$1/bin/kt-run" -q --force -k 4 -o "$work/r.kt" "$1/share/kt/tree31.mtx" 2>/dev/null
    grep -q '"iterations": 16' "$work/r.kt/run.json"
}

echo "install: from the tarball"
make -s -C "$source" BUILD="$build" dist
tar xzf "$build"/kt-*.tar.gz
make -s -j"$(nproc)" -C kt-* CC=clang CFLAGS='-O1 -Werror' LDFLAGS=-Wl,-z,now IGRAPH=0 GRAPHBLAS_PREFIX=/usr \
    PREFIX="$work/from-tarball" install
rm -r kt-*
run_main_job from-tarball
readelf -d from-tarball/bin/kt-run | grep -q NOW
test -z "$(ldd from-tarball/bin/kt-run | grep -E 'igraph|libmpi')"
from-tarball/bin/kt-compare -k 4 from-tarball/share/kt/tree31.mtx 2>&1 | grep 'built without igraph'

echo "install: libraries that are too old"
mkdir -p old/include
printf 'Name: igraph\nDescription: too old\nVersion: 0.9.6\nLibs: -ligraph\n' >old/igraph.pc
configure() { make -s -C "$source" BUILD="$work/old/build" "$@" "$work/old/build/settings" 2>&1; }
PKG_CONFIG_PATH=$work/old configure | grep 'igraph 0.9.6 is older than 0.10: kt is built without GML'
test -z "$(grep -- -ligraph old/build/settings)"
printf '#define GxB_IMPLEMENTATION_MAJOR 6\n#define GxB_IMPLEMENTATION_MINOR 1\n' >old/include/GraphBLAS.h
{ configure GRAPHBLAS_PREFIX="$work/old" || true; } | grep 'GraphBLAS 7.4 or later, but found 6.1'

echo "install: from a clone"
if git -C "$source" rev-parse 2>/dev/null; then git clone -q "$source" clone; else tar xzf "$build"/kt-*.tar.gz && mv kt-* clone; fi
make -s -j"$(nproc)" -C clone CFLAGS=-O0 PREFIX="$work/from-clone" install
rm -rf clone
run_main_job from-clone

echo "install: the library, the manual pages and the completion"
library=from-clone/lib/libkt.so
readelf -d $library | grep -q 'SONAME.*libkt.so.0'
diff <(nm -D --defined-only $library | awk '{ print $3 }' | sort) <(sort "$source/tests/public-symbols.txt")
read -ra flags < <(PKG_CONFIG_PATH=from-clone/lib/pkgconfig pkg-config --cflags --libs kt)
cc -Wall -Werror -I/usr/include/suitesparse "$source/examples/own_matrix.c" "${flags[@]}" -lgraphblas -o example
test "$(LD_LIBRARY_PATH=from-clone/lib ./example)" = "lambda 2.3999999926, delta of the root 0.6472200"
# The manual's program is the example, and prints what the manual says.
block_of_manual() { awk -v fence="\`\`\`$1" '$0 == fence && !seen++ { on = 1; next } /^```/ { on = 0 } on' "$source/docs/library.md"; }
diff <(block_of_manual c) "$source/examples/in_memory.c"
cc -Wall -Werror "$source/examples/in_memory.c" "${flags[@]}" -o example
LD_LIBRARY_PATH=from-clone/lib strace -f -o calls -e trace=%file ./example | diff <(block_of_manual text) -
test -z "$(grep -E 'O_CREAT|O_WRONLY|O_RDWR|mkdir' calls)"
LD_LIBRARY_PATH=from-clone/lib ./example saved.kt >/dev/null
from-clone/bin/kt-cluster -q -k 3 saved.kt
for page in from-clone/share/man/man[17]/*; do
    test -z "$(man --warnings -l "$page" 2>&1 >/dev/null)"
done
man -l from-clone/share/man/man1/kt-run.1 | grep -- '--threads N'
for command in "$source"/tools/kt-*.c "$source"/tools/mpi/kt-*.c; do
    MANWIDTH=200 man -M from-clone/share/man 7 kt | grep "^ *$(basename "$command" .c)\b" >/dev/null
done
# shellcheck source=packaging/completion.bash
source from-clone/share/bash-completion/completions/kt-run
_kt_complete from-clone/bin/kt-run --thr kt-run
test "${COMPREPLY[*]}" = --threads
_kt_complete from-clone/bin/kt-run w --linkage
test "${COMPREPLY[*]}" = ward

echo "install: uninstalling from a staged tree"
make -s -C "$source" BUILD="$build" DESTDIR="$work/staged" PREFIX=/opt/kt install
run_main_job staged/opt/kt
make -s -C "$source" BUILD="$build" DESTDIR="$work/staged" PREFIX=/opt/kt uninstall
test -z "$(find staged ! -type d)"

echo "install: from the .deb"
make -s -C "$source" BUILD="$build" deb
dpkg-deb --extract "$build"/kt_*.deb from-deb
run_main_job from-deb/usr
dpkg-checkbuilddeps -d "$(dpkg-deb --field "$build"/kt_*.deb Depends)" /dev/null
