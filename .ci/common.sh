# shellcheck shell=bash
# What the steps for standalone builds share.
# shellcheck source=tools/standalone.sh
source "$(dirname "${BASH_SOURCE[0]}")/../tools/standalone.sh"
cd "$root" || exit
[[ $(uname -m) == x86_64 ]] || fail "this step cross-compiles from x86-64"

# build_standalone TARGET: builds the executable of a release, with warnings as errors.
build_standalone() {
  configure_standalone "$1" -DHUFF_WERROR=ON
  build "$standalone/$1/cmake" huff_cli
}

# same_bytes KERNELS COMMAND...: the command passes, uses those kernels, and prints the fingerprints
# of the build in build/.
same_bytes() {
  local kernels=$1 theirs
  shift
  ours=${ours-$(build/fingerprints)}
  theirs=$("$@") || fail "the fingerprints fail under $1: $theirs"
  diff <(echo "$kernels" && tail -n +2 <<<"$ours") - <<<"$theirs"
  say "$kernels kernels write the same bytes under $1"
}

# run_cli_tests HUFF TAG...: runs the tests of the command on that executable, or on a script that
# starts an emulator. Those with any of the tags do not apply to it.
run_cli_tests() {
  local suites=(archive_tests cli_tests explain_tests) skipped
  need "${test_packages[@]}"
  configure build -DBUILD_TESTING=ON
  build build "${suites[@]}"
  skipped=$(printf '~[%s]' "${@:2}")
  # Each file of tests runs by itself, which keeps all cores busy. Its name is a tag under -#.
  # shellcheck disable=SC2016 # The inner shell expands these.
  for suite in "${suites[@]}"; do
    # Catch2 2 exits with the number of tags.
    { "build/$suite" -# "$skipped" --list-tags || true; } | grep -oP '\[#\w+\]' | sed "s/^/$suite /"
  done | HUFF_UNDER_TEST=$1 HUFF_FEWER_TRIALS=1 xargs -P "$jobs" -L 1 bash -c \
    'output=$(timeout 900 "build/$1" -# "$2$0" 2>&1 </dev/null) || { echo "$output"; exit 1; }' "$skipped"
  say "the tests of the command pass with ${1#"$root"/}"
}
