#!/usr/bin/env bash
# fuzz.sh [TARGET...] [OPTION...]: builds the fuzzers, and runs those named, or all, with the given
# libFuzzer options. What they learn, and any input that fails, stays in build-fuzz/, or in
# the build that HUFF_FUZZ_BUILD names, which must be configured already.
set -euo pipefail
# shellcheck source=tools/common.sh
source "$(dirname "${BASH_SOURCE[0]}")/common.sh"

folder=${HUFF_FUZZ_BUILD:-$root/build-fuzz}
targets=()
while [[ ${1:--} != -* ]]; do
  targets+=("$1")
  shift
done
((${#targets[@]} > 0)) || targets=(decompress seek round_trip kernels tar_read tar_salvage tar_extract)

if [[ -z ${HUFF_FUZZ_BUILD-} ]]; then
  need_clang catch2
  # The build type None leaves NDEBUG undefined, so assertions are on.
  configure "$folder" -DCMAKE_CXX_COMPILER=clang++ -DCMAKE_BUILD_TYPE=None \
    -DCMAKE_CXX_FLAGS='-O2 -gline-tables-only' -DHUFF_SANITIZE=address,undefined,fuzzer-no-link \
    -DHUFF_BUILD_FUZZERS=ON -DHUFF_BUILD_CLI=ON
fi
build "$folder" fuzz_seeds "${targets[@]/%/_fuzzer}"
cd "$folder"
./fuzz_seeds corpus

fuzz() {
  local target=$1 log=$1.log inputs=("corpus/$1")
  shift
  # The others take tars, or recipes for data, to which a golden file is only noise.
  [[ $target != decompress && $target != seek ]] || inputs+=("$root/testdata")
  # Extraction prints a message for each member that it refuses.
  [[ $target != tar_extract ]] || set -- -close_fd_mask=2 "$@"
  if "./${target}_fuzzer" -timeout=20 -entropic_scale_per_exec_time=1 \
    -malloc_limit_mb=200 -max_len=20000 \
    -artifact_prefix="$target-" "$@" "${inputs[@]}" >"$log" 2>&1; then
    say "$target: $(grep '^Done' "$log")"
  else
    tail -n 60 "$log" >&2
    fail "$target failed; the input is in $folder"
  fi
}
export folder root
export -f fuzz say fail
printf '%s\n' "${targets[@]}" | xargs -P "$jobs" -I {} bash -c 'fuzz "$@"' fuzz {} "$@"
