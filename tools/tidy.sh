#!/usr/bin/env bash
# Runs clang-tidy on all C++ code.
#
# Most of its time goes to the standard library's headers, again for every file. So the checks run
# on the large files of a unity build. Each source in those then gets a quick pass of its own, for
# the checks that need it, and to show that it compiles by itself.
set -euo pipefail
# shellcheck source=tools/common.sh
source "$(dirname "${BASH_SOURCE[0]}")/common.sh"
cd "$root"

# These misjudge a unity file.
single_file_checks=bugprone-suspicious-include,readability-redundant-declaration
# These look only at the main file, and not at those that it includes.
main_file_checks='clang-diagnostic-*,misc-unused-*-decls,readability-redundant-preprocessor'

# tidy CLANG_TIDY_OPTION...: checks the files that standard input names, the largest first.
tidy() {
  # clang-tidy counts aloud the warnings that it hides in system headers.
  xargs -d '\n' ls -S | xargs -d '\n' -n 1 -P "$jobs" clang-tidy --quiet "$@" 2>&1 |
    sed '/^[0-9]* warnings\{0,1\} generated\.$/d'
}

need_clang clang-tidy catch2 libzstd-dev zlib1g-dev liblzma-dev libbzip3-dev python3-dev
options=(-DCMAKE_CXX_COMPILER=clang++ -DHUFF_BUILD_BENCH=ON -DHUFF_BUILD_FUZZERS=ON
  -DHUFF_BUILD_PYTHON=ON -DPython3_EXECUTABLE="$python")
configure build-lint/unity "${options[@]}"
configure build-lint/single "${options[@]}" -DHUFF_UNITY_BUILD=OFF

groups=$(sed -n 's|^ *"file": "\(.*/Unity/.*\)",\{0,1\}$|\1|p' build-lint/unity/compile_commands.json)
grouped=$(xargs -d '\n' sed -n 's/^#include "\(.*\)"$/\1/p' <<<"$groups" | sort -u)
alone=$(find "$root"/{src,tests,bench,python} -name '*.cpp' | sort | comm -23 - <(echo "$grouped"))

status=0
tidy -p build-lint/unity --checks="-${single_file_checks//,/,-}" <<<"$groups" || status=1
tidy -p build-lint/single <<<"$alone" || status=1
tidy -p build-lint/single --checks="-*,$single_file_checks,$main_file_checks" <<<"$grouped" ||
  status=1
exit $status
