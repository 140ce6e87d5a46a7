# shellcheck shell=bash
# Bash completion. The command answers from its own tables of options.

_backporch() {
    local line=${COMP_LINE:0:COMP_POINT} words answer
    # Bash's own list of words is also split at ":" and "=".
    # shellcheck disable=SC2162 # A backslash keeps a space within its word.
    read -a words <<<"${line}_"
    words[-1]=${words[-1]%_}

    # Bash replaces only $2, the part of the word after the last of those.
    local kept=
    [[ ${words[-1]} == *"$2" ]] && kept=${words[-1]%"$2"}

    COMPREPLY=()
    while IFS= read -r answer; do
        if [[ $answer == :files ]]; then
            compopt -o filenames 2>/dev/null
            mapfile -t -O "${#COMPREPLY[@]}" COMPREPLY < <(compgen -f -- "$2")
        else
            COMPREPLY+=("${answer:${#kept}}")
        fi
    done < <("${1/#\~\//$HOME/}" complete "${words[@]:1}" 2>/dev/null)

    if [[ ${#COMPREPLY[@]} == 1 && ${COMPREPLY[0]} == *: ]]; then
        compopt -o nospace +o filenames 2>/dev/null
    fi
    return 0
}

complete -F _backporch backporch
