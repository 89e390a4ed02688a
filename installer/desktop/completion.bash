# Bash completion for gridsplit-cli. Commands, flags and choices come from the program's own help.

_gridsplit_cli_words() {
    local program=$1 typed=$2 previous=$3 word help commands path=()
    shift 3
    help=$("$program" --help)
    for word in "$@" ""; do
        commands=$(sed -n '/^Commands:/,/^$/s/^  \([a-z]*\).*/\1/p' <<<"$help")
        if [[ -n $word ]] && grep -qxF -- "$word" <<<"$commands"; then
            path+=("$word")
            help=$("$program" "${path[@]}" --help)
        fi
    done
    local choices=
    if [[ $previous =~ ^--[a-z-]+$ ]]; then
        choices=$(sed -n "s/^  $previous \([a-z0-9]*|[a-z0-9|]*\).*/\1/p" <<<"$help")
    fi
    if [[ $typed == -* ]]; then
        grep -oE '^  -[^ ]+' <<<"$help" | grep -oE -- '--[a-z-]+'
    elif [[ -n $choices ]]; then
        tr '|' '\n' <<<"$choices"
    elif [[ $previous == --method || $previous == --methods ]]; then
        "$program" methods | cut -d ' ' -f 1
    elif [[ -n $commands && $previous != --store ]]; then
        echo "$commands"
    fi
}

_gridsplit_cli() {
    local program=${1/#\~/$HOME} typed=$2 previous=$3 words
    # Bash splits "example:de" at the colon.
    if [[ ${COMP_LINE:0:COMP_POINT} == *" example:$typed" ]]; then
        words=$("$program" examples | sed -n 's/^example:\([^ ]*\).*/\1/p')
    else
        words=$(_gridsplit_cli_words "$program" "$typed" "$previous" "${COMP_WORDS[@]:1:COMP_CWORD-1}")
    fi
    mapfile -t COMPREPLY < <(compgen -W "$words" -- "$typed")
}

complete -o default -F _gridsplit_cli gridsplit-cli
