# shellcheck shell=bash
# bash completion for huff. Where it offers nothing, bash completes file names.

_huff() {
  local current=${COMP_WORDS[COMP_CWORD]} previous=${COMP_WORDS[COMP_CWORD - 1]}
  local word command='' words
  COMPREPLY=()
  for word in "${COMP_WORDS[@]:1:COMP_CWORD-1}"; do
    [[ $word == -- ]] && return
    [[ -z $command && $word != [-0-9=]* ]] && command=$word
  done
  # unhuff and huffcat take no command word.
  [[ ${COMP_WORDS[0]##*/} == huff ]] || command=none

  case $previous in
  -C | --directory | --output-dir)
    compopt -o dirnames +o default
    return
    ;;
  -T | --threads | --stride | --window | --format | --max-output | --range | --text | --exclude | \
    --strip-components | --occurrence)
    compopt +o default
    return
    ;;
  esac

  local loud='-q --quiet -v --verbose' threads='-T --threads' force='-f --force'
  local levels='-1 --fast -9 --best --max --window --long --format --no-matches --stride'
  local lists='--files-from -0 --null'
  local inputs="-r --recursive --dereference $lists"
  local members='--wildcards --occurrence --exclude --exclude-from -0 --null --salvage --numeric-owner'
  local outputs="-m --multiple -o --output --output-dir -c --stdout $force -k --keep --rm"
  local decoding='--range --salvage --no-sparse --max-output'
  case $command in
  c | compress) words="$inputs $outputs $levels --single-tree $threads $loud" ;;
  d | decompress) words="$inputs $outputs $decoding $threads $loud" ;;
  t | test) words="$inputs --max-output $threads $loud" ;;
  info) words="$inputs --json $loud" ;;
  a | archive)
    words="-C --directory --exclude --dereference $lists $force $levels $threads $loud --append"
    words+=' --no-recursion --one-file-system --numeric-owner --no-xattrs --reproducible'
    words+=' --update --exclude-from --exclude-caches --ignore-failed-read --ignore-changed'
    words+=' --normalize-modes'
    ;;
  l | list)
    words="$members -v --verbose --json --compare -C --directory --dereference --no-xattrs $threads"
    ;;
  x | extract)
    words="$members -C --directory --strip-components -O --to-stdout --no-sparse $force"
    words+=" --sparse --privileged --no-same-permissions --no-xattrs --max-output $threads $loud"
    words+=' --skip-old-files'
    ;;
  explain) words="--text --all --steps --tree --bits --svg --dot --json $force" ;;
  help | version) words='' ;;
  *)
    words='-z --compress -d --decompress -t --test -l --list -n --no-name --single-tree --json'
    words+=" $inputs $outputs $levels $decoding $threads $loud"
    ;;
  esac

  if [[ $current == -* ]]; then
    words+=' -h --help -V --version'
  elif [[ -z $command || $command == help ]]; then
    words='compress decompress test info archive list extract explain help version'
    # The first word may be a file too.
    if [[ -z $command ]]; then
      compopt -o filenames 2>/dev/null || true
      mapfile -t COMPREPLY < <(compgen -f -- "$current")
    fi
  else
    return
  fi
  for word in $words; do
    if [[ $word == "$current"* ]]; then
      COMPREPLY+=("$word")
    fi
  done
}

complete -o default -o bashdefault -F _huff huff unhuff huffcat
