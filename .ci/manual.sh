#!/usr/bin/env bash
# Every command and option that --help shows is in the man page, in docs/usage.md or
# docs/archives.md, and is offered by each shell's completion after that command.
set -euo pipefail
# shellcheck source=tools/common.sh
source "$(dirname "${BASH_SOURCE[0]}")/../tools/common.sh"
cd "$root"
need zsh fish groff-base
completions=packaging/completions

# offered_by SHELL WORD...: prints what completes `huff WORD...`, whose last word is unfinished.
offered_by() (
  case $1 in
  bash)
    # shellcheck source=packaging/completions/huff.bash
    source "$completions/huff.bash"
    COMP_WORDS=(huff "${@:2}") COMP_CWORD=$(($# - 1))
    _huff
    printf '%s\n' "${COMPREPLY[@]}"
    ;;
  fish)
    fish --no-config -c "source $completions/huff.fish; complete -C 'huff ${*:2}'" | cut -f1
    ;;
  zsh)
    # Outside a line editor zsh cannot complete, so stand-ins print what it would be told.
    zsh -f -c '
      _arguments() { print -l -- ${${@#(\(*\)|\*)}%%(|=|+)\[*} }
      _files() { }
      _describe() { print -l -- ${${(P)2}%%:*} }
      words=(huff "${@:2}") CURRENT=$#
      source $1' zsh "$completions/_huff" "${@:2}"
    ;;
  esac
)

status=0
expect() {
  grep -qE -- "(^|[^-a-z0-9])$1(\$|[^-a-z0-9])" <<<"$3" || {
    say "$1 is missing from $2"
    status=1
  }
}

warnings=$(groff -man -Tascii -ww -z packaging/huff.1 2>&1)
[[ -z $warnings ]] || fail "$warnings"
man_page=$(groff -man -Tascii -P -cbou -rHY=0 packaging/huff.1)
commands=$(./dev run --help | sed -n '/^Commands:/,/^$/p' | awk '/^  /{ print $1, $2 }' |
  sed -E 's/^([a-z]+) .*/\1/; s/,//')
[[ $commands == *extract* ]] || fail "cannot read the commands from --help"

for command in '' $commands; do
  options=$(build/huff ${command:+"$command"} --help | awk '/^  -/{ print $1 }' | tr , ' ')
  [[ $options == *--help* ]] || fail "cannot read the options of '$command' from --help"
  for word in $command $options; do
    expect "$word" "the man page" "$man_page"
    expect "$word" "the manual" "$(cat docs/usage.md docs/archives.md)"
  done
  for shell in bash zsh fish; do
    offered=$(offered_by $shell ${command:+"$command"} -)
    for option in $options; do
      expect "$option" "$shell's completion of 'huff $command'" "$offered"
    done
    # A one-letter command needs no completing.
    ((${#command} < 2)) || expect "$command" "$shell's commands" "$(offered_by $shell '')"
  done
done
exit $status
