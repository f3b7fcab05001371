#!/usr/bin/env bash
# Built with MinGW and run under wine, the library writes our bytes, and a C program can use its DLL.
# Of the executable, all that lies above os/posix compiles.
set -euo pipefail
# shellcheck source=tools/common.sh
source "$(dirname "${BASH_SOURCE[0]}")/../tools/common.sh"
cd "$root"
[[ $(uname -m) == x86_64 ]] || fail "this step cross-compiles from x86-64"

need catch2 g++-mingw-w64-x86-64-posix wine wine64
configure build -DBUILD_TESTING=ON
build build fingerprints
configure build-windows -DCMAKE_SYSTEM_NAME=Windows -DCMAKE_SYSTEM_PROCESSOR=AMD64 \
  -DCMAKE_CXX_COMPILER=x86_64-w64-mingw32-g++-posix -DCMAKE_{EXE,SHARED}_LINKER_FLAGS=-static \
  -DHUFF_BUILD_CLI=OFF -DHUFF_WITH_DIVSUFSORT=OFF -DHUFF_WERROR=ON
build build-windows fingerprints huff_c
x86_64-w64-mingw32-gcc-posix -std=c99 -Iinclude tests/consumer/main.c -Lbuild-windows/src/c -lhuff_c \
  -o build-windows/c_consumer.exe

# These headers suit any system, but those of the host beside them must stay off the path.
mkdir -p build-windows/headers
ln -sf /usr/include/{fmt,CLI,xxhash.h,archive.h,archive_entry.h} build-windows/headers
find src/cli -name '*.cpp' ! -path '*/os/posix/*' ! -name libarchive_loader.cpp -printf '#include "%P"\n' |
  x86_64-w64-mingw32-g++-posix -std=c++20 -fsyntax-only -Wall -Wextra -Wconversion -Werror \
    -DHUFF_LINK_LIBARCHIVE -Isrc/cli -Iinclude -isystem build-windows/headers -x c++ -

# The overrides keep wine from offering to download .NET and a browser.
export WINEPREFIX=$root/build-windows/wine WINEDEBUG=-all WINEDLLOVERRIDES='mscoree,mshtml='
trap 'wineserver --kill || true' EXIT
wine build-windows/c_consumer.exe
theirs=$(wine build-windows/fingerprints.exe) || fail "the fingerprints fail under wine: $theirs"
# The Windows build has no libdivsufsort, and so no fingerprints of --max.
diff --strip-trailing-cr <(build/fingerprints | grep -v '^max ') - <<<"$theirs"
say "Windows writes the same bytes under wine"
