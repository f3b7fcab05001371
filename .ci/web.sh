#!/usr/bin/env bash
# WebAssembly, whose size_t has 32 bits, compiles without a warning and writes our bytes. The npm
# package works where it is installed, and huff.html works in Chromium.
set -euo pipefail
# shellcheck source=.ci/common.sh
source "$(dirname "${BASH_SOURCE[0]}")/common.sh"
# shellcheck source=tools/web.sh
source tools/web.sh

need catch2 chromium
configure build -DBUILD_TESTING=ON
build build fingerprints huff_cli
build_wasm -DHUFF_WERROR=ON
./dev web --bench README.md >/dev/null
use_node

work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

em++ -std=c++20 -O1 -sASSERTIONS=0 -fwasm-exceptions -sALLOW_MEMORY_GROWTH -Iinclude -Itests \
  -isystem "$standalone/wasm32/cmake/headers" tests/library/fingerprints.cpp \
  tests/support/{data,structured}.cpp "$standalone"/wasm32/{cmake/src/libhuff,libdivsufsort/lib/libdivsufsort}.a \
  -o "$work/fingerprints.cjs"
same_bytes simd128 node "$work/fingerprints.cjs"

cd "$work"
export HUFF_CHECKOUT=$root HUFF_INSTALLED=$work
echo '{ "type": "module" }' >package.json
quietly npm install --offline "$root"/build/web/huff-*.tgz
cp "$root"/web/test/{support,package.test,streams.test}.js .
# The manual's examples run, and pass for strict TypeScript against the package's declarations.
example js "$root/docs/javascript.md" | tee example.js >example.ts
"$root/web/node_modules/.bin/tsc" --noEmit --strict --module nodenext --lib es2023 --types node \
  --typeRoots "$root/web/node_modules/@types" example.ts
seq 100000 >data.csv
node example.js
"$root/build/huff" d -c data.csv.huff | cmp - data.csv

from_conda_forge "$web/oldest-node" nodejs=20
HUFF_FEWER_TRIALS=1 quietly "$web/oldest-node/bin/node" --test {package,streams}.test.js
node --test --test-reporter=dot --test-concurrency="$jobs" {package,streams}.test.js \
  "$root"/web/test/{page,archives}.test.js
