#!/usr/bin/env bash
# Under qemu: ARM with NEON, and x86-64 without AVX2, pass the tests and write our bytes.
set -euo pipefail
# shellcheck source=tools/common.sh
source "$(dirname "${BASH_SOURCE[0]}")/../tools/common.sh"
cd "$root"
[[ $(uname -m) == x86_64 ]] || fail "this step cross-compiles from x86-64"

need catch2 g++-aarch64-linux-gnu qemu-user
configure build -DBUILD_TESTING=ON
build build
configure build-arm -DCMAKE_SYSTEM_NAME=Linux -DCMAKE_SYSTEM_PROCESSOR=aarch64 \
  -DCMAKE_CXX_COMPILER=aarch64-linux-gnu-g++ -DHUFF_BUILD_CLI=OFF -DHUFF_WERROR=ON \
  -DHUFF_WITH_DIVSUFSORT=OFF \
  '-DCMAKE_CROSSCOMPILING_EMULATOR=qemu-aarch64;-L;/usr/aarch64-linux-gnu'
build build-arm
run_tests build-arm

ours=$(build/fingerprints)

# same_bytes KERNELS COMMAND...: the command passes, uses those kernels, and prints our fingerprints.
same_bytes() {
  local kernels=$1 theirs
  shift
  theirs=$("$@") || fail "the fingerprints fail under $1: $theirs"
  diff <(echo "$kernels" && tail -n +2 <<<"$ours") - <<<"$theirs"
  say "$kernels kernels write the same bytes under $1"
}
# The ARM build has no libdivsufsort, and so no fingerprints of --max.
ours=$(grep -v '^max ' <<<"$ours") same_bytes neon qemu-aarch64 -L /usr/aarch64-linux-gnu build-arm/fingerprints
same_bytes avx2 qemu-x86_64 -cpu max,-avx512f build/fingerprints
# Nehalem has SSE4.2 and POPCNT, but no AVX.
same_bytes sse4.1 qemu-x86_64 -cpu Nehalem build/fingerprints

# qemu64 has nothing beyond SSE3, and traps on any newer instruction.
old_cpu=(qemu-x86_64 -cpu qemu64)
same_bytes portable "${old_cpu[@]}" build/fingerprints
"${old_cpu[@]}" build/huff c -c build/huff | "${old_cpu[@]}" build/huff d | cmp - build/huff
