#!/usr/bin/env bash
# pip builds a wheel from the committed tree, without CLI11 or libarchive. Installed away from the
# checkout, it passes all the Python tests, with Zarr and a Dask cluster on the loopback interface.
set -euo pipefail
# shellcheck source=tools/common.sh
source "$(dirname "${BASH_SOURCE[0]}")/../tools/common.sh"
need git python3-{dev,venv,pip,setuptools,wheel,pytest,numpy,numcodecs,entrypoints,zarr,dask,distributed}

work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
cd "$work"

"$python" -m venv --system-site-packages --without-pip venv
pip=(venv/bin/python -m pip --disable-pip-version-check --no-cache-dir)
say "building the wheel"
CMAKE_ARGS=$(echo -DCMAKE_DISABLE_FIND_PACKAGE_{Catch2,CLI11,fmt,LibArchive}=ON) \
  quietly "${pip[@]}" wheel --no-build-isolation --no-index "git+file://$root"
quietly "${pip[@]}" install --no-index ./huff-*.whl

site=$(echo venv/lib/python*/site-packages)
for file in "$site"/huff/{py.typed,_native.pyi}; do
  [[ -f $file ]] || fail "the wheel lacks $file"
done
grep -qr 'Yann Collet' "$site"/huff-*.dist-info || fail "the wheel lacks xxHash's licence"
[[ $(ldd "$site"/huff/_native.*.so) != *@(libhuff|libarchive)* ]] ||
  fail "the wheel needs libhuff or libarchive"

venv/bin/python -c 'import huff; huff.compress(b"", 10)' || fail "the wheel lacks level 10"
venv/bin/python -B -m pytest --quiet "$root/tests/python"
example python "$root/docs/python.md" | venv/bin/python -
