#!/usr/bin/env bash
# Runs clang-tidy on all C++ code.
#
# Most of its time goes to the standard library's headers, again for every file. So the checks run
# on the large files of a unity build. Each source in those is then compiled by itself, for Clang's
# warnings, and gets a pass of its own if it holds anything that the remaining checks look at.
set -euo pipefail
# shellcheck source=tools/common.sh
source "$(dirname "${BASH_SOURCE[0]}")/common.sh"
cd "$root"

# These misjudge a unity file.
single_file_checks=bugprone-suspicious-include,readability-redundant-declaration
# These look only at the main file, and not at those that it includes.
main_file_checks='clang-diagnostic-*,misc-unused-*-decls,readability-redundant-preprocessor'
# What those two sets look at: a using-declaration, an alias, a condition, an included source, and
# the declaration of a function or of an external variable.
their_subjects='^\s*(using [:a-zA-Z0-9_]+;|namespace \w+ =|#\s*if|#include ".*\.c|extern )|^\w.*\)( noexcept)?;'

# tidy CLANG_TIDY_OPTION...: checks the files that standard input names, the largest first.
tidy() {
  xargs -d '\n' ls -S | xargs -d '\n' -n 1 -P "$jobs" "$llvm/bin/clang-tidy" --quiet "$@"
}

# files_of BUILD_FOLDER
files_of() {
  sed -n 's|^ *"file": "\(.*\)",\{0,1\}$|\1|p' "$1/compile_commands.json" | sort -u
}

# tidy_build NAME PATTERN CMAKE_OPTION...: configures a build, and checks those of its sources whose
# paths match the pattern.
tidy_build() {
  local folder=build-lint/$1 groups grouped alone
  configure "$folder/unity" "${@:3}" -DCMAKE_DISABLE_PRECOMPILE_HEADERS=ON
  configure "$folder/single" "${@:3}" -DCMAKE_DISABLE_PRECOMPILE_HEADERS=ON -DHUFF_UNITY_BUILD=OFF
  groups=$(files_of "$folder/unity" | grep /Unity/ | xargs -d '\n' grep -lE "$2")
  grouped=$(xargs -d '\n' sed -n 's/^#include "\(.*\)"$/\1/p' <<<"$groups" | grep -E "$2" | sort -u)
  alone=$(files_of "$folder/single" | grep -E "$2" | comm -23 - <(echo "$grouped"))
  checked+=$grouped$'\n'$alone$'\n'

  tidy -p "$folder/unity" --checks="-${single_file_checks//,/,-}" <<<"$groups" || status=1
  tidy -p "$folder/single" <<<"$alone" || status=1
  # Only the build for Linux has Clang as its compiler.
  if [[ $1 == linux ]]; then
    "$python" tools/compile_alone.py "$folder/single" <<<"$grouped" || status=1
    grouped=$(xargs -d '\n' grep -lE "$their_subjects" <<<"$grouped")
  fi
  tidy -p "$folder/single" --checks="-*,$single_file_checks,$main_file_checks" <<<"$grouped" ||
    status=1
}

# Debian's clang-tidy takes twice as long, since it also searches the system's headers.
llvm=$root/build-lint/llvm
from_conda_forge "$llvm" clang-tools=22 clang-22
need_clang catch2 libzstd-dev zlib1g-dev liblzma-dev libbzip3-dev python3-dev \
  g++-mingw-w64-x86-64-posix
status=0
checked=
tidy_build linux '\.cpp' -DCMAKE_CXX_COMPILER=clang++ -DHUFF_BUILD_BENCH=ON -DHUFF_BUILD_FUZZERS=ON \
  -DHUFF_BUILD_PYTHON=ON -DPython3_EXECUTABLE="$python"
# Clang does not find the C++ library of Debian's MinGW by itself.
mingw=x86_64-w64-mingw32-g++-posix
headers=$(dirname "$($mingw -print-libgcc-file-name)")/include/c++
tidy_build windows '/windows/.*\.cpp|builtin_locale\.cpp' -DCMAKE_SYSTEM_NAME=Windows \
  -DCMAKE_CXX_COMPILER=$mingw -DHUFF_WITH_DIVSUFSORT=OFF -DHUFF_INSTALL=OFF \
  -DCMAKE_CXX_FLAGS="-isystem $headers -isystem $headers/x86_64-w64-mingw32" \
  -DLibArchive_INCLUDE_DIR=/usr/include -DLibArchive_LIBRARY=unused

# What no build has, such as the programs that use the installed library, gets its neighbours' flags.
find "$root"/{src,tests,bench,python} -name '*.cpp' | sort | comm -23 - <(sort -u <<<"$checked") |
  tidy -p build-lint/linux/single || status=1
# Only a compiler for WebAssembly knows the attributes that import a function.
"$llvm/bin/clang-tidy" --quiet web/native/*.cpp -- -std=c++20 -Iinclude -Isrc -Wno-unknown-attributes ||
  status=1
exit $status
