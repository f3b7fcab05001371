#!/usr/bin/env bash
# Format 3 is frozen: a build of huff 3.0 reads all that this checkout writes.
# frozen.sh [FILE.huff...] also has it read those files, such as the round-trip fuzzer's streams.
set -euo pipefail
# shellcheck source=tools/common.sh
source "$(dirname "${BASH_SOURCE[0]}")/../tools/common.sh"

need jq
folder=$root/build-3.0
if [[ ! -d $folder/source ]]; then
  git -C "$root" archive --prefix=build-3.0/source/ 165e3de | tar -xC "$root"
fi
"$root/dev" run --version >/dev/null
quietly cmake -S "$folder/source" -B "$folder" -DBUILD_TESTING=OFF -DCMAKE_BUILD_TYPE=None
build "$folder" huff_cli
old=$folder/huff new=$root/build/huff
[[ $("$old" --version) == 'huff 3.0.0 '* ]] || fail "$old is not huff 3.0"

for file; do
  [[ -s $file ]] || fail "$file is missing or empty"
  "$old" -dc "$file" | sha256sum | diff - <("$new" -dc "$file" | sha256sum)
  say "huff 3.0 reads $("$new" info --json "$file" | jq .streams) streams of ${file#"$root"/}"
done

work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
cd "$work"

# Text, a program and a table, with repeats from chunk to chunk.
mkdir tree
cp -r "$root"/{docs,src} "$new" tree
seq 40000 | awk '{ printf "%d,%s,%.2f\n", $1, $1 % 7 ? "Oslo" : "Lima", $1 * $1 % 997 / 8 }' >tree/table.csv
cp -r tree/src tree/src-again
tar -cf sample tree
for options in -{1..9} --max --single-tree --long '--window 0' '--window 1M' '--stride 24'; do
  # shellcheck disable=SC2086 # Some of the options are two words.
  "$new" c -f $options sample sample.huff
  "$old" -dc sample.huff | cmp - sample
  "$old" d --range 2M:100K sample.huff - | cmp - <(tail -c +$((2 * 2 ** 20 + 1)) sample | head -c 100K)
done
say "huff 3.0 reads every level"

# append COMMAND...: has it add a night's changes to the archive, which 3.0 must then restore.
append() {
  night=$((night + 1))
  echo "$*" | tee -a tree/docs/format.md >"tree/night-$night"
  "$@" nightly.tar.huff tree
  rm -rf restored
  "$old" t nightly.tar.huff
  "$old" x nightly.tar.huff -C restored
  diff -r tree restored/tree
}
night=0
append "$old" a
append "$new" a --append
append "$new" a --update
append "$old" a --append
append "$new" a --update -1
append "$new" a --append --max
append "$new" a --update --max
say "huff 3.0 reads appended archives, and appends to them"
