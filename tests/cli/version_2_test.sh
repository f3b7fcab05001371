#!/usr/bin/env bash
# Uses every command, flag, exit status and JSON key that huff 2.0 added, as a script of that time
# would. It passes with huff 2.0 itself, and must never be changed to suit a later version.
# usage: version_2_test.sh HUFF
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
mkdir -p tree/sub
cp small tree/a
cp small tree/sub/b.log
ln -s a tree/link

# Help and version.
prints Examples huff help
prints --wildcards huff help x
prints kernels huff version

# The encoder's options, in each form that takes them.
for options in -10 -19 -22 --no-matches '-9 --no-matches' '--stride 17' --stride=256 -kq19; do
  read -ra words <<<"$options"
  huff c "${words[@]}" small - | huff d | cmp - small
  huff "${words[@]}" <small | huff "${words[@]}" -d | cmp - same
done
huff a -19 --no-matches --stride 32 - small | huff -d | tar -xO | cmp - small
huff -19 <large | cmp - <(huff --best <large)

# As gzip and zstd.
huff small large
huff -t small.huff large.huff
huff --test -d small.huff
huff -l small.huff | cmp - <(huff info small.huff)
huff --list --json small.huff | holds '.original_bytes == 13893'
huff -dz -n --compress --no-name -f small
huff small -o named
huff -d named --output copy
cmp copy small
huff c -f -o named small
huff d -f --rm -o copy named
[[ ! -e named ]]
huff -dc small.huff small.huff | cmp - <(cat small small)
huff -r --dereference tree --output-dir packed
[[ -f packed/link.huff ]]
huff -d -r packed --output-dir unpacked
echo small | huff -f --files-from -
printf 'small.huff\0' | huff -t -0 --files-from -
huff -d --range 1M:4K -c large.huff | cmp - <(dd if=large bs=4096 skip=256 count=1 2>/dev/null)
huff -d --salvage -c large.huff | cmp - large
huff -d --no-sparse -f large.huff
huff d --no-sparse -f large.huff
ln -s "$(command -v huff)" unhuff
ln -s "$(command -v huff)" huffcat
./unhuff -f small.huff
./huffcat small.huff | cmp - same

# Archives.
huff a tree
huff l tree.tar.huff --wildcards '*.log' --json | holds '.name == "tree/sub/b.log"'
huff l -v --json tree.tar.huff --exclude '*.log' | holds ".uid == $(id -u) and
  (.gid | type) == \"number\" and (.user + .group | type) == \"string\" and .name != \"tree/sub/b.log\""
prints "$(id -un)/" huff l --verbose tree.tar.huff
huff x tree.tar.huff --strip-components 1 -C out --exclude a --no-sparse
[[ -f out/sub/b.log && ! -e out/a ]]
huff x -O tree.tar.huff tree/a | cmp - small
huff x --to-stdout tree.tar.huff --wildcards 'tree/*/b.*' | cmp - small
printf 'tree/link\0' | huff a --dereference -0 --files-from - linked.tar.huff
huff l --json linked.tar.huff | holds '.type == "file"'
cat tree.tar.huff linked.tar.huff | huff l - | wc -l | grep -qx ' *6'
cp tree.tar.huff before
exits 1 huff a -f tree.tar.huff tree absent
cmp before tree.tar.huff
huff t tree.tar.huff.incomplete

# info and explain
for _ in {1..20}; do cat small; done | huff >repeated.huff
huff info -v --json repeated.huff | holds '.blocks | length > 0 and all(.count > 0)'
huff explain small --json | holds '.saved_bytes | has("runs_and_blocks", "planes", "matches")'

# Exit statuses.
exits 0 huff -r -d tree
exits 1 huff small
exits 1 huff a tree
exits 1 huff x tree.tar.huff --wildcards '*.absent'
exits 2 huff -o one small large
exits 2 huff --json small
exits 2 huff -t -o out small.huff
exits 2 huff --salvage small
exits 2 huff --stride 257 small
exits 2 huff x tree.tar.huff -C one -C two
exits 2 huff xvf tree.tar.huff
