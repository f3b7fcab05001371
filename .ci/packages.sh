#!/usr/bin/env bash
# The packages work away from the checkout, and an outside program can use both libraries in each of
# the three ways. Nothing is installed on this system.
set -euo pipefail
# shellcheck source=tools/common.sh
source "$(dirname "${BASH_SOURCE[0]}")/../tools/common.sh"
need git lintian pkg-config file shared-mime-info libglib2.0-bin
rm -f "$root"/build/huff[-_]*.{deb,tar.gz}
quietly "$root/dev" package

work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
cd "$work"
consumer=$root/tests/consumer
seq 500000 >sample

check_c_library() {
  local libdir=$1 flags exports
  exports=$(nm --dynamic --defined-only --format=just-symbols "$libdir/libhuff_c.so.1" | sort)
  diff <(echo "$exports") <(grep -o '\bhuff_[a-z_]*(' "$root/include/huff/huff.h" | tr -d '(' | sort -u) ||
    fail "libhuff_c must export what huff.h declares, and no more"

  read -ra flags <<<"$(PKG_CONFIG_LIBDIR=$libdir/pkgconfig pkg-config --cflags --libs huff_c)"
  flags+=(-std=c99 -pedantic -Wall -Wextra -Wconversion -Wshadow -Werror)
  example c "$root/docs/library.md" >example.c
  gcc "$consumer/main.c" "${flags[@]}" -o c-by-pkg-config
  gcc example.c "${flags[@]}" -o example
  LD_LIBRARY_PATH=$libdir ./c-by-pkg-config
  [[ $(LD_LIBRARY_PATH=$libdir ./example) == 'to be or not to be' ]] || fail "the C example fails"
}

# links [max] -- ARGUMENT...: they link without a warning, and the program works. With "max", it
# must also write level 10.
links() {
  local wanted=()
  [[ $1 == -- ]] || { wanted=("$1") && shift; }
  shift
  { g++ -Wl,--fatal-warnings -o linked "$@" && ./linked "${wanted[@]}"; } ||
    fail "this link line no longer works: $*"
}

# Every way in which a release could be linked keeps working.
check_link_lines() {
  local prefix=$1 libdir=$2 cflags libs static_libs
  local pkg_config=(env "PKG_CONFIG_LIBDIR=$libdir/pkgconfig" pkg-config huff)
  read -ra cflags <<<"$("${pkg_config[@]}" --cflags)"
  read -ra libs <<<"$("${pkg_config[@]}" --libs)"
  read -ra static_libs <<<"$("${pkg_config[@]}" --libs --static)"
  g++ -std=c++20 -fPIC -c "$consumer/main.cpp" "${cflags[@]}" -o program.o

  links max -- program.o "${libs[@]}"
  # These are from 2.0, which needed no libdivsufsort.
  links max -- program.o -L"$libdir" -lhuff -pthread
  links -- -static program.o "${libs[@]}"
  links -- -static program.o "${static_libs[@]}"
  g++ -shared -Wl,--no-undefined program.o -L"$libdir" -lhuff -pthread -o libprogram.so
  links max -- "$PWD/libprogram.so"
  # These are from 3.0.
  links max -- program.o -L"$libdir" -lhuff -ldivsufsort -pthread
  links max -- program.o "$libdir/libhuff.a" -ldivsufsort -pthread

  # Debian has no static libdivsufsort, so a slow sorter stands in for it.
  mkdir -p sorter/lib
  g++ -std=c++20 -O2 -c "$consumer/static_sorter.cpp" -o sorter/sorter.o
  ar rcs sorter/lib/libdivsufsort.a sorter/sorter.o
  links max -- -static program.o "${libs[@]}" -Lsorter/lib -Wl,-u,divsufsort -ldivsufsort
  rm -rf with-sorter
  quietly cmake -S "$consumer" -B with-sorter -DCMAKE_PREFIX_PATH="$prefix;$PWD/sorter"
  quietly cmake --build with-sorter --target static_consumer
  with-sorter/static_consumer max
}

# check_file_types PREFIX: file(1) and the desktop both know our files.
check_file_types() {
  local share=$PWD/types/share file
  local magic=(file --brief --magic-file "$1/share/huff/huff.magic")
  rm -rf types
  mkdir -p "$share"
  cp -r "$1/share/mime" "$share"
  XDG_DATA_DIRS=$share update-mime-database "$share/mime"
  "$1/bin/huff" a types/a.tar.huff sample
  "$1/bin/huff" c --single-tree sample types/b.huff
  cp types/b.huff types/unnamed
  # A warning about our entry would reach the user on every run of file, so it counts as output.
  diff - <(exec 2>&1 && "${magic[@]}" types/{a.tar,b}.huff && "${magic[@]}" --mime-type types/unnamed) <<END
huff compressed data, format 3
huff compressed data, format 1, single tree
application/x-huff
END
  for file in a.tar.huff:x-huff-compressed-tar b.huff:x-huff unnamed:x-huff; do
    XDG_DATA_DIRS=$share gio info --attributes standard::content-type "types/${file%:*}" |
      grep -x ".*content-type: application/${file#*:}" >/dev/null || fail "wrong MIME type: $file"
  done
}

check_tree() {
  local prefix=$1 file
  for file in share/man/man1/{huff,unhuff,huffcat}.1 share/bash-completion/completions/huff \
    share/zsh/vendor-completions/_huff share/fish/vendor_completions.d/huff.fish \
    share/doc/huff/{copyright,third-party-notices}; do
    [[ -f $prefix/$file || -f $prefix/$file.gz ]] || fail "$prefix lacks $file"
  done
  "$prefix/bin/huff" c --max -c sample | "$prefix/bin/huff" d | cmp - sample
  "$prefix/bin/huff" c -f sample packed
  "$prefix/bin/huff" d -f packed restored
  cmp sample restored
  "$prefix/bin/huffcat" packed | cmp - sample
  "$prefix/bin/unhuff" <packed | cmp - sample
  check_file_types "$prefix"

  rm -rf found
  quietly cmake -S "$consumer" -B found -DCMAKE_PREFIX_PATH="$prefix"
  quietly cmake --build found
  found/consumer max
  found/static_consumer
  found/c_consumer

  local libdir
  libdir=$(dirname "$(find "$prefix" -name libhuff.a)")
  check_link_lines "$prefix" "$libdir"
  check_c_library "$libdir"
}

say "the .deb"
depends=$(dpkg-deb --field "$root"/build/huff_*.deb Depends)
[[ $depends == *libc6* && $depends == *libarchive13* ]] || fail "wrong dependencies: $depends"
# The project has no mail address, which lintian notes for the package and for its changelog.
lintian --allow-root --fail-on error,warning \
  --suppress-tags malformed-contact,bogus-mail-host-in-debian-changelog "$root"/build/huff_*.deb
dpkg-deb --extract "$root"/build/huff_*.deb deb
check_tree "$work/deb/usr"

say "the .tar.gz"
mkdir unpacked
tar -xf "$root"/build/huff-*.tar.gz -C unpacked --strip-components=1
check_tree "$work/unpacked"

say "FetchContent"
quietly cmake -S "$consumer" -B fetched -DHUFF_REPOSITORY="file://$root" \
  -DHUFF_COMMIT="$(git -C "$root" rev-parse HEAD)" -DBUILD_TESTING=ON -DCMAKE_BUILD_TYPE=Debug \
  -DCMAKE_CXX_FLAGS_DEBUG=-g0 -DCMAKE_DISABLE_FIND_PACKAGE_{Catch2,CLI11,fmt,LibArchive}=ON
run_cmake --build fetched --parallel "$jobs"
fetched/consumer max
fetched/static_consumer
fetched/c_consumer
