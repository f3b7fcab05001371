# shellcheck shell=bash
# What ./dev and .ci/run share: installing packages, and building.

root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
jobs=$(getconf _NPROCESSORS_ONLN)
build_packages=(g++ make cmake libcli11-dev libfmt-dev libxxhash-dev libarchive-dev libdivsufsort-dev)
# shellcheck disable=SC2034 # The scripts that source this use it.
test_packages=(catch2 jq libxml2-utils parallel acl attr age par2 git libarchive-tools ripgrep less)
# Debian's modules are for Debian's Python, which need not be the first in the PATH.
# shellcheck disable=SC2034 # The scripts that source this use it.
python=$(PATH=/usr/bin:$PATH command -v python3 || echo /usr/bin/python3)

say() {
  printf 'dev: %s\n' "$*" >&2
}

fail() {
  say "$@"
  exit 1
}

# need PACKAGE...: installs those that are missing, besides what every build needs.
need() {
  # Elsewhere the names differ, and CMake says what it cannot find.
  command -v apt-get >/dev/null && command -v dpkg-query >/dev/null || return 0
  local package missing=() as_root=(env DEBIAN_FRONTEND=noninteractive)
  for package in "${build_packages[@]}" "$@"; do
    dpkg-query -W -f '${Status}\n' "$package" 2>/dev/null | grep -q 'ok installed' ||
      missing+=("$package")
  done
  ((${#missing[@]} > 0)) || return 0
  if ((EUID != 0)); then
    command -v sudo >/dev/null || fail "as root, run: apt-get install ${missing[*]}"
    as_root=(sudo "${as_root[@]}")
  fi
  say "installing missing packages: ${missing[*]}"
  # apt-get fails if another is running, as that of another step of CI may be.
  as_root+=(flock /var/lib/apt)
  # One unreachable source fails the update, though the others may have all that we need.
  quietly "${as_root[@]}" apt-get update || true
  quietly "${as_root[@]}" apt-get install --yes --no-install-recommends "${missing[@]}"
}

# from_conda_forge FOLDER PACKAGE...: installs what Debian lacks into that folder, unless it exists.
from_conda_forge() {
  [[ ! -d $1/bin ]] || return 0
  command -v micromamba >/dev/null || fail "this needs micromamba, for conda-forge's ${*:2}"
  quietly micromamba create --yes --override-channels --channel conda-forge --prefix "$@"
}

# quietly COMMAND...: shows its output only if it fails. Standard input and output stay free for
# the data of `./dev run`.
quietly() {
  local output
  output=$("$@" 2>&1 </dev/null) || {
    printf '%s\n' "$output" >&2
    return 1
  }
}

# with_huge_pages COMMAND...: has glibc's malloc use huge pages, which makes Clang a tenth faster.
# Tests must not run this way, since some of them measure memory.
with_huge_pages() {
  local malloc=glibc.malloc
  GLIBC_TUNABLES=$malloc.hugetlb=1:$malloc.top_pad=$((64 << 20)):$malloc.mmap_threshold=$((32 << 20)) "$@"
}

# run_cmake ARGUMENT...
run_cmake() {
  quietly with_huge_pages cmake "$@"
}

# configure FOLDER CMAKE_OPTION...
configure() {
  run_cmake -S "$root" -B "$@"
}

# build FOLDER [TARGET...]
build() {
  local folder=$1
  shift
  say "building in ${folder#"$root"/}"
  run_cmake --build "$folder" --parallel "$jobs" ${1:+--target "$@"}
}

# run_tests FOLDER CTEST_OPTION...
run_tests() {
  # Tests add a line there for each check that this machine cannot run.
  local skips
  skips=$(cd "$1" && pwd)/skips.txt
  : >"$skips"
  HUFF_SKIPS=$skips ctest --output-on-failure --no-tests=error --parallel "$jobs" --test-dir "$@"
  sort -u "$skips" | sed 's/^/dev: skipped in /' >&2
}

# example LANGUAGE PAGE: prints the code in that language from a page of the manual.
example() {
  awk -v fence='```'"$1" '$0 == "```" { inside = 0 } inside; $0 == fence { inside = 1 }' "$2" | grep .
}

# The sanitizer and fuzzer runtimes are named after the version of Clang.
need_clang() {
  need clang "$@"
  need "libclang-rt-$(clang -dumpversion | cut -d. -f1)-dev"
}
