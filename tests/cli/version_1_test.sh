#!/usr/bin/env bash
# Uses every command, flag, exit status and JSON key of huff 1.0, as a script of that time would.
# It passes with huff 1.0 itself, and must never be changed to suit a later version.
# usage: version_1_test.sh HUFF
set -eEuo pipefail
trap 'echo "failed in line $LINENO: $BASH_COMMAND" >&2' ERR
PATH=$(cd "$(dirname "$1")" && pwd):$PATH
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
cd "$scratch"

# exits STATUS COMMAND...
exits() {
  local status=0
  "${@:2}" >/dev/null 2>&1 || status=$?
  [[ $status == "$1" ]]
}

# prints PHRASE COMMAND...: on either stream.
prints() {
  local output
  output=$("${@:2}" 2>&1)
  [[ $output == *"$1"* ]]
}

# holds JQ_CONDITION: the JSON on standard input is not empty, and each line meets the condition.
holds() {
  jq -e -s "length > 0 and all($1)" >/dev/null
}

seq 3000 | tee small >same
seq 400000 >large
odd=$'odd\xff'
mkdir -p tree/sub
cp small tree/a
cp small tree/sub/b.log

# Help and version.
for command in '' c compress d decompress t test info a archive l list x extract explain; do
  prints Examples huff ${command:+"$command"} -h
  prints Examples huff ${command:+"$command"} --help
done
prints kernels huff -V
prints kernels huff c --version
prints portable env HUFF_KERNELS=portable huff --version

# The encoder's options, in each form that takes them.
for options in -1 -2 -3 -4 -5 -6 -7 -8 -9 --fast --best '--stride 0' '--stride 1' --stride=16 \
  '-T 0' -T2 '--threads 1' -q --quiet -v --verbose -f --force; do
  read -ra words <<<"$options"
  huff c "${words[@]}" small - 2>/dev/null | huff d | cmp - small
  huff "${words[@]}" <small 2>/dev/null | huff "${words[@]}" -d 2>/dev/null | cmp - same
  huff a "${words[@]}" - small 2>/dev/null | huff -d | tar -xO | cmp - small
done
huff c --single-tree -c small | huff --decompress --stdout --max-output 1M | cmp - small
huff -c --single-tree <small | huff d - - | cmp - same
# A range stops reading when it has its bytes, so a writer to its pipe could die of SIGPIPE.
huff -T 2 c -c small >piped
huff --range 0:2 d < <(cat piped) | cmp - <(echo 1)

# IN and OUT.
huff compress large
huff decompress large.huff copy
cmp large copy
huff c -f -k small copy
huff d --force --keep --stdout copy | cmp - small
huff d --rm copy restored
[[ ! -e copy ]]
huff c --rm restored
huff d -T 2 -q restored.huff
cmp small restored
cp small ./-dash
huff c -- -dash

# Batches.
huff c -m small tree/a
huff d --multiple -f small.huff tree/a.huff
huff c -r tree --output-dir packed
huff d --recursive packed --output-dir unpacked
cmp unpacked/sub/b.log small
echo small | huff c -f --files-from -
printf 'small\0' | huff c -f90 --files-from -
printf 'small.huff\0' >list
for command in 'd -c' t info; do
  read -ra words <<<"$command"
  huff "${words[@]}" -0 --files-from list >/dev/null
  huff "${words[@]}" --null --files-from list -q -r packed >/dev/null
done
prints OK huff test -v --threads 2 --max-output 1G large.huff

# Parts.
huff d --range 1M:4K large.huff piece
dd if=large bs=4096 skip=256 count=1 2>/dev/null | cmp - piece
huff d --range 1KiB: -c small.huff | cmp - <(tail -c +1025 small)
huff d --salvage large.huff intact
cmp large intact
head -c -100 large.huff >cut.huff
exits 1 huff d --salvage cut.huff rescued
cmp -n 2097152 large rescued

# info
huff info large.huff | awk 'NR == 2 { print $1, $4, $5, $6 }' | cmp - <(echo 2688895 1 3 large.huff)
huff info --json large.huff | holds ".file == \"large.huff\" and .original_bytes == 2688895 and
  .compressed_bytes == $(wc -c <large.huff) and .ratio > 1 and .streams == 1 and .chunks == 3"
huff c -1 small "$odd"
huff info --json --verbose "$odd" | holds '.file_hex == "6f6464ff" and (.blocks[0] |
  (.kind == "pivot" or .kind == "serial") and .count > 0 and .original_bytes > .compressed_bytes)'

# Archives.
ln -s "$odd" "tree/$odd"
touch -d @1000000000.5 tree/a
chmod 640 tree/a
huff archive t.tar.huff -C tree . --exclude '*.huff'
huff a -f --directory tree --exclude '*.log' --exclude '*.huff' u.tar.huff a sub "$odd"
prints b.log huff list t.tar.huff
huff l --json u.tar.huff >members
jq -r .type members | cmp - <(printf '%s\n' file symlink directory)
sed -n 1p members | holds '.name == "a" and .mode == "0640" and .size == 13893 and
  .mtime == 1000000000 and .mtime_nsec == 500000000'
sed -n 2p members | holds '.name_hex == "6f6464ff" and .target_hex == .name_hex and .target == .name'
huff extract t.tar.huff -C 2024 -T 2 -q --max-output 1M
cmp 2024/sub/b.log small
huff -C 2024 x -f --privileged u.tar.huff a
prints sub huff x u.tar.huff --directory part -v sub
[[ -d part/sub && ! -e part/a ]]
tar -I 'huff -9' -cf v.tar.huff small
tar -I 'huff -9' -xOf v.tar.huff | cmp - small

# explain
prints entropy huff explain small --all --steps --tree --bits --svg tree.svg
NO_COLOR=1 huff explain -f --svg tree.svg - <small >/dev/null
grep -q '<svg' tree.svg
prints digraph huff explain --text ABRACADABRA --dot
huff explain --text ABRACADABRA --json | holds '.bytes == 11 and .payload_bits == 23 and
  .fixed_length_bits == 33 and .entropy_bits_per_byte > 2 and .average_bits_per_byte > 2 and
  .efficiency > 0.9 and .compressed_bytes > 0 and (.verdict | type) == "string" and
  (.symbols[0] | .byte == 65 and (.label | contains("A")) and .count == 5 and .code == "0")'

# Exit statuses.
exits 1 huff c absent
exits 1 huff c small
exits 1 huff c small large
exits 1 huff d small out
exits 1 huff t cut.huff small.huff
exits 1 huff t --max-output 1K small.huff
exits 1 huff info small
exits 1 huff x t.tar.huff absent
exits 1 huff explain absent
exits 2 huff compres small
exits 2 huff c small large out
exits 2 huff c --nonsense small
exits 2 huff c -T many small
exits 2 huff d --range 0:1 small.huff
exits 2 huff l
exits 2 huff explain small --json --dot
exits 141 bash -o pipefail -c "env --default-signal=PIPE huff d -c large.huff | head -c 1"
