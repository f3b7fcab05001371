# shellcheck shell=bash
# Configuring a build of huff that needs no other file, for this system or another.
#
# Debian has no static libdivsufsort, and no libarchive for other systems. So both are compiled
# here from its sources.
# shellcheck source=tools/common.sh
source "$(dirname "${BASH_SOURCE[0]}")/common.sh"

standalone=$root/build-release

# Gets the sources that all targets share. Private lists leave the system's apt as it is.
fetch_sources() (
  # Two steps of CI may get here at once.
  mkdir -p "$standalone"
  exec 9>"$standalone/lock"
  flock 9
  [[ ! -d $standalone/sources ]] || return 0
  need dpkg-dev
  local work=$standalone/apt name list
  rm -rf "$work"
  mkdir -p "$work"/{parts,lists/partial,cache,sources}
  for list in /etc/apt/sources.list /etc/apt/sources.list.d/*.{list,sources}; do
    [[ ! -f $list ]] ||
      sed -E 's/^deb /deb-src /; s/^Types:.*/Types: deb-src/' "$list" >"$work/parts/${list##*/}"
  done
  local apt=(apt-get -o Dir::Etc::sourcelist=/dev/null -o "Dir::Etc::sourceparts=$work/parts"
    -o "Dir::State::lists=$work/lists" -o "Dir::Cache=$work/cache")
  say "fetching the sources of libarchive and libdivsufsort"
  # One unreachable source fails the update, though the others may have all that we need.
  quietly "${apt[@]}" update || true
  (cd "$work" && quietly "${apt[@]}" source --only-source libarchive libdivsufsort)
  for name in libarchive libdivsufsort; do
    mv "$work/$name"-*/ "$work/sources/$name"
  done
  mv "$work/sources" "$standalone"
  rm -rf "$work"
)

# with_zig FOLDER ZIG_TARGET: writes zig's commands as programs, since CMake takes only one word.
with_zig() {
  local tool options
  from_conda_forge "$standalone/zig" zig=0.15.2
  mkdir -p "$1"
  for tool in cc c++ ar ranlib; do
    options=
    # Unlike other compilers, zig sanitizes whatever it does not optimise. It would also build its
    # C++ library twice if some calls stripped their output (-s) and others did not.
    [[ $tool != c* ]] || options="-target $2 -fno-sanitize=undefined -s"
    printf '#!/bin/sh\nZIG_GLOBAL_CACHE_DIR=%q ZIG_LOCAL_CACHE_DIR=%q exec %q %s %s "$@"\n' \
      "$standalone"/zig/{cache,cache,bin/zig} $tool "$options" >"$1/$tool"
    chmod +x "$1/$tool"
  done
}

# choose_toolchain TARGET: installs its compilers, and sets `toolchain` to CMake's options for them.
choose_toolchain() {
  local cpu=${1#*-} system c cxx tools=$standalone/$1/tools
  toolchain=()
  case $1 in
  "linux-$(uname -m)") return ;;
  linux-x86_64 | linux-aarch64)
    need "g++-${cpu/_/-}-linux-gnu"
    system=Linux c=$cpu-linux-gnu-gcc cxx=$cpu-linux-gnu-g++
    ;;
  windows-x86_64)
    need g++-mingw-w64-x86-64-posix
    system=Windows c=$cpu-w64-mingw32-gcc-posix cxx=$cpu-w64-mingw32-g++-posix
    ;;
  macos-x86_64 | macos-aarch64)
    with_zig "$tools" "$cpu-macos.13.0"
    system=Darwin c=$tools/cc cxx=$tools/c++
    toolchain=(-DCMAKE_AR="$tools/ar" -DCMAKE_RANLIB="$tools/ranlib"
      -DCMAKE_INSTALL_NAME_TOOL=/bin/false)
    ;;
  *) fail "there is no target called $1" ;;
  esac
  toolchain+=(-DCMAKE_SYSTEM_NAME="$system" -DCMAKE_SYSTEM_PROCESSOR="$cpu"
    -DCMAKE_C_COMPILER="$c" -DCMAKE_CXX_COMPILER="$cxx")
}

# build_dependency TARGET NAME CMAKE_TARGET CMAKE_OPTION...
build_dependency() {
  local folder=$standalone/$1/$2
  need ninja-build
  if [[ ! -f $folder/cmake_install.cmake ]]; then
    say "building $2 for $1"
    # Configuring compiles hundreds of small probes, which Ninja starts faster than make does.
    run_cmake -G Ninja -S "$standalone/sources/$2" -B "$folder" "${toolchain[@]}" \
      -DCMAKE_BUILD_TYPE=Release -DCMAKE_POSITION_INDEPENDENT_CODE=ON "${@:4}"
  fi
  run_cmake --build "$folder" --parallel "$jobs" --target "$3"
}

# configure_standalone TARGET CMAKE_OPTION...: leaves a build of huff in $standalone/TARGET/cmake.
configure_standalone() {
  local folder=$standalone/$1 toolchain features
  need python3
  choose_toolchain "$1"
  fetch_sources
  # huff asks libarchive only for tar's headers, so every optional part is left out.
  mapfile -t features < <(sed -nE 's/^OPTION\((ENABLE_\w+).*/-D\1=OFF/Ip' \
    "$standalone/sources/libarchive/CMakeLists.txt")
  build_dependency "$1" libarchive archive_static "${features[@]}" -DENABLE_WERROR=OFF \
    -DPOSIX_REGEX_LIB=NONE -DCMAKE_PROJECT_INCLUDE="$root/tools/libarchive_for_tar.cmake"
  build_dependency "$1" libdivsufsort divsufsort -DBUILD_SHARED_LIBS=OFF -DBUILD_EXAMPLES=OFF

  configure "$folder/cmake" "${toolchain[@]}" -DHUFF_STANDALONE=ON -DHUFF_BUILD_CLI=ON \
    -DBUILD_TESTING=OFF -DHUFF_INSTALL=OFF -DCMAKE_EXE_LINKER_FLAGS=-s \
    -DPython3_EXECUTABLE="$python" \
    -DLibArchive_INCLUDE_DIR="$standalone/sources/libarchive/libarchive" \
    -DLibArchive_LIBRARY="$(echo "$folder"/libarchive/libarchive/libarchive*.a)" \
    -DDIVSUFSORT_INCLUDE_DIR="$folder/libdivsufsort/include" \
    -DDIVSUFSORT_LIBRARY="$folder/libdivsufsort/lib/libdivsufsort.a" "${@:2}"
}
