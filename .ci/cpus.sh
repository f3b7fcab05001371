#!/usr/bin/env bash
# Under qemu: ARM with NEON, and x86-64 without AVX2, pass the tests and write our bytes.
set -euo pipefail
# shellcheck source=.ci/common.sh
source "$(dirname "${BASH_SOURCE[0]}")/common.sh"

need catch2 qemu-user
configure build -DBUILD_TESTING=ON
build build fingerprints huff_cli
folder=$standalone/linux-aarch64
built=$folder/cmake
build_standalone linux-aarch64
configure "$built" -DBUILD_TESTING=ON -DHUFF_BUILD_CLI=OFF \
  '-DCMAKE_CROSSCOMPILING_EMULATOR=qemu-aarch64;-L;/usr/aarch64-linux-gnu'
build "$built"
HUFF_FEWER_TRIALS=1 run_tests "$built"

mkdir -p "$folder/bin"
cat >"$folder/bin/huff" <<END
#!/bin/sh
exec qemu-aarch64 -0 "\$0" '$built/huff' "\$@"
END
chmod +x "$folder/bin/huff"
HUFF_EMULATOR=qemu-aarch64 run_cli_tests "$folder/bin/huff" memory dynamic

same_bytes neon qemu-aarch64 -L /usr/aarch64-linux-gnu "$built/fingerprints"
same_bytes avx2 qemu-x86_64 -cpu max,-avx512f build/fingerprints
# Nehalem has SSE4.2 and POPCNT, but no AVX.
same_bytes sse4.1 qemu-x86_64 -cpu Nehalem build/fingerprints

# qemu64 has nothing beyond SSE3, and traps on any newer instruction.
old_cpu=(qemu-x86_64 -cpu qemu64)
same_bytes portable "${old_cpu[@]}" build/fingerprints
"${old_cpu[@]}" build/huff c -c build/huff | "${old_cpu[@]}" build/huff d | cmp - build/huff
