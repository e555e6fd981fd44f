#!/usr/bin/env bash
# Builds both packages from nothing but their sources, in each way that the manual gives. The bare
# Debian root needs root. Usage: tests/bindings/install.sh VENV
set -euo pipefail
source=$(cd "$(dirname "$0")/../.." && pwd)
python=$(cd "$1" && pwd)/bin/python
work=$(mktemp -d)
trap 'jobs -p | xargs -r kill; wait; rm -rf "$work"' EXIT
cd "$work"
unset KT_BUILD
# Only to save time: the engine is built four times.
export CFLAGS=-O0 PATH=/usr/lib/ccache:$PATH CCACHE_DIR=$work/ccache

make -s -C "$source" BUILD="$work/dist" dist
tar xzf dist/kt-*.tar.gz
mv kt-* sources
git -C sources init -q
git -C sources add .
git -C sources -c user.name=kt -c user.email=kt@localhost commit -qm "The sources"

cat >use.py <<'END'
import sys, numpy, kt
result = kt.run(numpy.ones((4, 4)) - numpy.diag([1, 1, 0, 0]), clusters=2, centrality=True, threads=2)
assert result.nodes.cluster.tolist() == [1, 1, 2, 2] and kt.__file__.startswith(sys.argv[1])
assert abs(result.info["centrality_eigenvalue"] - (3 + 17**0.5) / 2) < 1e-12
result.save("/tmp/saved.kt" if sys.argv[1] == "/site" else "saved.kt")
END

make_root() {
    local mirror release
    # shellcheck disable=SC2016 # these are apt's variables
    read -r mirror release < <(apt-get indextargets --format '$(REPO_URI) $(RELEASE)' | grep -v -e security -e '-updates' | grep debian)
    debootstrap --variant=minbase --include=python3 "$release" root "$mirror" >root.log
}
if [ "$(id -u)" -eq 0 ] && grep -qx ID=debian /etc/os-release; then
    make_root &
    root_job=$!
fi

echo "bindings: missing libraries are named"
mkdir no-libraries
! PKG_CONFIG_LIBDIR=$work/no-libraries "$python" -m pip install --no-deps --no-build-isolation --target none ./sources >log 2>&1 || exit 1
grep 'apt install libhwloc-dev libzstd-dev' log
! PKG_CONFIG_LIBDIR=$work/no-libraries R CMD INSTALL --clean --library="$work" sources/bindings/r >log 2>&1 || exit 1
grep 'apt install libhwloc-dev libzstd-dev' log

echo "bindings: pip, from git"
"$python" -m pip install --quiet --no-deps --target from-git "git+file://$work/sources"
PYTHONPATH=$work/from-git "$python" -W error use.py "$work/from-git"

echo "bindings: R's own tarball"
R CMD build sources/bindings/r >log 2>&1 || { cat log && exit 1; }
# With no repository it asks none which packages there are.
echo 'options(repos = c(CRAN = paste0("file://", getwd(), "/repository")))' >profile
mkdir -p repository/src/contrib && touch repository/src/contrib/PACKAGES
R_PROFILE_USER=$work/profile R CMD check --no-manual kt_*.tar.gz >log 2>&1 || true
if ! grep -qx 'Status: 1 WARNING' log || ! grep -q 'Non-standard license specification' log; then
    cat log && exit 1
fi

echo "bindings: the wheel"
make -s -C sources PYTHON="$python" WHEEL_ARGS='--zip-compression-level 1' wheel >log 2>&1 || { cat log && exit 1; }
wheel=$(echo sources/build/wheel/krylov_trajectories-*-cp311-abi3-manylinux*.whl)
"$python" -m zipfile --list "$wheel" >log
grep -q libgraphblas log
test -z "$(grep igraph log)"
if [ -z "${root_job:-}" ]; then
    echo "bindings: the bare root is skipped, since it takes root on Debian"
    exit
fi
wait "$root_job" || { cat root.log && exit 1; }
test ! -e root/usr/bin/cc
test -z "$(find root -name 'libgomp*' -o -name 'libopenblas*')"
version=$(chroot root /usr/bin/python3 -c 'import sys; print("%d.%d" % sys.version_info[:2])')
"$python" -m pip install --quiet --no-compile --only-binary :all: --python-version "$version" --target root/site "$wheel"
cp use.py root
chroot root /usr/bin/env -i PYTHONPATH=/site /usr/bin/python3 -W error /use.py /site
