# shellcheck shell=bash
# Bash completion for pwlsynth. It reads commands and options from the program's own help, so it
# always suits the version at hand. Its functions share the variables of _pwlsynth.

# Offers the lines of standard input that start as the word does.
_pwlsynth_offer() {
    local line
    while IFS= read -r line; do
        [[ -z $line || $line != "$word"* ]] || COMPREPLY+=("$line")
    done
}

# _pwlsynth_offer_paths -f|-d
_pwlsynth_offer_paths() {
    compopt -o filenames 2>/dev/null
    mapfile -t -O "${#COMPREPLY[@]}" COMPREPLY < <(compgen "$1" -- "$word")
}

# _pwlsynth_offer_presets KEY...
# Offers the values that the presets have for those keys, and files.
_pwlsynth_offer_presets() {
    local IFS='|'
    _pwlsynth_offer < <("$program" presets --json 2>/dev/null |
        grep -oE "\"($*)\":\\s*\"[^\"]*" | sed 's/.*"//' | sort -u)
    _pwlsynth_offer_paths -f
}

# By what the help calls the value.
_pwlsynth_offer_value() {
    case $1 in
        *'|'*) _pwlsynth_offer <<<"${1//|/$'\n'}" ;;
        PRESET) _pwlsynth_offer_presets name ;;
        FILE) _pwlsynth_offer_paths -f ;;
        FOLDER) _pwlsynth_offer_paths -d ;;
    esac
}

_pwlsynth_offer_operand() {
    case $command in
        audition) _pwlsynth_offer_presets name chip category && _pwlsynth_offer <<<all ;;
        info | presets) _pwlsynth_offer_presets name ;;
        devices) ;;
        *) _pwlsynth_offer_paths -f ;;
    esac
}

_pwlsynth() {
    local program=${1/#\~/$HOME} word=$2 option=$3 command=${COMP_WORDS[1]} help value
    COMPREPLY=()
    if ((COMP_CWORD == 1)); then
        _pwlsynth_offer < <("$program" --help 2>/dev/null |
            sed -nE 's/^  (-., )?([a-z-]+) .*/\2/p')
        return 0
    fi
    # With no command named, the options are those of play.
    [[ $command != -* ]] || command=play
    help=$("$program" "$command" --help 2>/dev/null) || return 0

    # Bash splits --option=value into three words.
    [[ $option != = ]] || option=${COMP_WORDS[COMP_CWORD - 2]}
    if [[ $option =~ ^-[a-z-]+$ ]]; then
        value=$(sed -nE "s/^  ((-., )?$option|$option, [a-z-]+) ([^ ]+).*/\\3/p" <<<"$help")
    fi
    if [[ -n $value ]]; then
        _pwlsynth_offer_value "$value"
    elif [[ $word == -* ]]; then
        _pwlsynth_offer < <(sed -nE 's/^  (-., )?(--[a-z-]+).*/\2/p' <<<"$help")
    else
        _pwlsynth_offer_operand
    fi
    return 0
}

complete -F _pwlsynth pwlsynth
