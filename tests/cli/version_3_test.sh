#!/usr/bin/env bash
# Uses every command, flag, exit status and JSON key that huff 3.0 added, as a script of that time
# would. It passes with huff 3.0 itself, and must never be changed to suit a later version.
# usage: version_3_test.sh HUFF
set -eEuo pipefail
trap 'echo "failed in line $LINENO: $BASH_COMMAND" >&2' ERR
PATH=$(cd "$(dirname "$1")" && pwd):$PATH
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
cd "$scratch"
unset SOURCE_DATE_EPOCH

# exits STATUS COMMAND...: leaves what the command printed in `printed`.
exits() {
  local status=0
  "${@:2}" >printed 2>/dev/null || status=$?
  [[ $status == "$1" ]]
}

# holds JQ_CONDITION: the JSON on standard input is not empty, and each line meets the condition.
holds() {
  jq -e -s "length > 0 and all($1)" >/dev/null
}

# lists NAMES: the JSON on standard input has just those members, in that order.
lists() {
  [[ $(jq -r .name | xargs) == "$1" ]]
}

# generate AWK_STATEMENTS: they may call draw(N), which gives the same numbers below N in any awk.
generate() {
  LC_ALL=C awk "function draw(n) { x = x * 16807 % 2147483647; return x % n } BEGIN { x = 1; $1 }"
}

seq 3000 >small
generate 'for (i = 0; i < 3000; i++)
  printf "%d,%d.%02d,%s\n", 1700000000 + 7 * i, draw(90), draw(100), draw(2) ? "open" : "closed"' >table
# This passes for x86-64 code that calls 16 functions from many places.
generate 'for (at = 32; at <= 80000; at += 32) {
  for (i = 0; i < 9; i++) printf "%c%c%c", 72, 137, 192 + draw(8)
  printf "%c", 232
  to = 2 ^ 32 + 4096 * draw(16) - at
  for (i = 0; i < 4; i++) printf "%c", int(to / 256 ^ i) % 256 }' >code
# Its second chunk repeats the first.
generate 'for (i = 0; i < 8000; i++) print draw(1e9)' >noise
{ cat noise && head -c 1048576 /dev/zero && cat noise; } >twice
mkdir -p tree/sub
cp small tree/a
cp table tree/sub/b
ln tree/a tree/hard
chmod 666 tree/a

# The encoder's options, in each form that takes them.
for options in --max '--window 1M' --window=0 --long --long=28 '--format 1' --format=2 \
  '--format 3 --max' '--format 2 --window 0'; do
  read -ra words <<<"$options"
  huff c "${words[@]}" small - | huff d | cmp - small
  huff "${words[@]}" -c small | huff "${words[@]}" -d | cmp - small
  huff a "${words[@]}" - small | huff -d | tar -xO | cmp - small
done
for format in 1 2 3; do
  huff -f --format "$format" twice
  (($(od -An -j4 -N1 -tu1 twice.huff) >> 4 == format))
done
for pair in -3:64 --window=0:0 --window=2M:2 --long:128 --long=20:128 --long=28:256 --window=2G:2048; do
  huff "${pair%:*}" <twice >window.huff
  huff info -v --json window.huff | holds ".window == ${pair#*:} * 1048576"
done
huff d -c window.huff | cmp - twice
huff d --long=31 -c window.huff | cmp - twice
huff t --long window.huff
exits 0 huff -1 --long -c small

# info and explain
for pair in table:columns code:calls twice:far; do
  huff <"${pair%:*}" | huff info -v --json | holds "any(.blocks[]; .kind == \"${pair#*:}\")"
done
generate 'for (i = 0; i < 20000; i++) printf "%c%c%c ", 97 + (n = draw(26)), 97 + n * n % 26, 97 + draw(2)' |
  huff --max | huff info -v --json | holds 'any(.blocks[]; .kind == "sorted")'
huff --max <twice | huff info --json | holds '.chunks == 1'
huff <code | huff info -v --json | holds '.blocks_in_calls | length > 0 and
  all((.kind | type) == "string" and .count > 0 and .original_bytes > 0 and .compressed_bytes > 0)'
huff explain --json table | holds '.within_matches.columns_and_calls > 0 and .bytes_in_calls == 0 and
  (.table | .bytes > 0 and .numbers > 0 and .columns == .numbers + .repeated_values + .text)'
huff explain --json code | holds '.bytes_in_calls == .bytes and has("table") and .table == null'
huff explain --json twice | holds '.within_matches.far_copies > 0'

# Creating and appending.
huff a --append grown.tar.huff small
huff a --append grown.tar.huff table
huff l --json grown.tar.huff | lists 'small table'
huff a --append grown.tar.huff -C tree/sub b
cp small b
huff a --append grown.tar.huff b
[[ $(huff -dc grown.tar.huff | tar -t | xargs) == 'small table b b' ]]
huff x grown.tar.huff -C grown
cmp grown/b small
huff a --format 2 old.tar.huff small
huff a --format 2 --append old.tar.huff twice
huff info -v --json old.tar.huff | holds '.window == 0'
huff a --no-recursion - tree tree/sub/b | huff l --json - | lists 'tree/ tree/sub/b'
huff a --reproducible - tree | huff l -v --json - |
  holds '.uid == 0 and .gid == 0 and .mtime == 0 and .type != "hardlink"'
SOURCE_DATE_EPOCH=86400 huff a --reproducible - tree | huff l --json - | holds '.mtime == 86400'
huff a --numeric-owner - small | huff l -v --json - | holds '.user == "" and .group == ""'
huff a - small | huff l -v --numeric-owner - | grep -F " $(id -u)/$(id -g) " >/dev/null
# Following a link to another file system stands in for mounting one.
mkdir mounts
ln -s /dev mounts/dev
if [[ $(stat -c %d mounts) != "$(stat -c %d /dev)" ]]; then
  huff a --dereference --one-file-system - mounts | huff l --json - | lists 'mounts/ mounts/dev/'
fi
ln -s small link
huff a --dereference - link small | huff l --json - small | holds '.type == "hardlink"'

# Extracting.
huff a tree
(umask 027 && huff x tree.tar.huff --no-same-permissions --numeric-owner -C masked)
[[ $(stat -c %a masked/tree/a) == 640 ]]
huff a twice.tar.huff twice
huff x twice.tar.huff --sparse -C holes
huff x twice.tar.huff -C full
cmp holes/twice twice
# Not every file system tells holes from zeros, or has extended attributes.
truncate -s 1M hole
if (($(stat -c %b hole) + 1000 < $(stat -c %b twice))); then
  (($(stat -c %b holes/twice) + 1000 < $(stat -c %b full/twice)))
fi
if setfattr -n user.note -v kept small 2>/dev/null; then
  huff a - small | huff x - -C with
  huff a --no-xattrs - small | huff x - -C unstored
  huff a - small | huff x --no-xattrs - -C unrestored
  [[ $(getfattr -d {with,unstored,unrestored}/small) == $'# file: with/small\nuser.note="kept"' ]]
fi

# Salvage. The cut is in the second chunk, which holds the end of `twice`.
huff a --window 0 whole.tar.huff table twice
head -c -1000 whole.tar.huff >cut.tar.huff
exits 0 huff l --salvage whole.tar.huff
exits 1 huff l --salvage --json cut.tar.huff
lists table <printed
exits 1 huff x --salvage cut.tar.huff -C rescued
cmp rescued/table table
[[ ! -e rescued/twice ]]

# Exit statuses.
cat tree.tar.huff tree.tar.huff >joined.tar.huff
exits 1 huff a --append joined.tar.huff small
# Where `code` then goes has changed on purpose: see docs/upgrading.md.
exits 1 huff a --append grown.tar.huff code absent
exits 2 huff a --append - small
exits 2 huff --max --no-matches small
exits 2 huff --max --format 2 small
exits 2 huff --long --format 2 small
exits 2 huff --window 1M --format 1 small
exits 2 huff --stride 17 --format 1 small
exits 2 huff --format 0 small
exits 2 huff --window 3G small
exits 2 huff --long=32 small
exits 2 env SOURCE_DATE_EPOCH=soon huff a --reproducible - small
