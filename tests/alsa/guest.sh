# shellcheck shell=bash
# shellcheck disable=SC2034  # the variables are for the scenarios
# What every scenario sources, inside the guest of tests/with-alsa. A scenario runs in a scratch
# folder, where the program's output goes to the files `out` and `err`.

PATIENCE_MS=30000
failures=0 synth='' status='' recorder='' others=() launcher=() capture=() run=$(mktemp -d)
export XDG_CONFIG_HOME=$run/config XDG_DATA_HOME=$run/data
cd "$run" || exit 125

finish() {
    local pid number
    for pid in $synth $recorder "${others[@]}"; do
        kill -KILL "$pid" && wait "$pid"
    done 2>/dev/null
    for number in 0 1 2 3; do
        [[ ! -e /dev/snd/midiC2${number}D0 ]] || keyboard unplug "$number"
    done
    rm -rf "$run"
    exit $((failures > 0))
}
trap finish EXIT

# These three start no process, which is slow under emulation.
exec {never_ready}<> <(:)
sleep() { read -r -t "$1" -u "$never_ready" _ || true; }
now_ms() { echo $((${EPOCHREALTIME/./} / 1000)); }
# send KEYBOARD HEX...
send() {
    local number=$1
    shift
    printf '%b' "${@/#/\\x}" >"/dev/snd/midiC2${number}D0"
}

pass() { echo "  ok    $*"; }
fail() {
    echo "  FAIL  $*"
    failures=$((failures + 1))
}
# same WHAT WANTED FOUND
same() { if [[ $3 == "$2" ]]; then pass "$1: $3"; else fail "$1: wanted \"$2\", got \"$3\""; fi; }
# contains WHAT PART TEXT
contains() { if [[ $3 == *"$2"* ]]; then pass "$1"; else fail "$1: no \"$2\" in \"$3\""; fi; }

# eventually COMMAND...: tries it until it succeeds, or patience ends.
eventually() {
    local deadline_ms=$(($(now_ms) + PATIENCE_MS))
    until "$@"; do
        (($(now_ms) < deadline_ms)) || return 1
        sleep 0.1
    done
}
count_said() { grep -c "$1" err; }
has_said() { (($(count_said "$1") >= $2)); }
# says TEXT [COUNT]: waits until the program has printed the text that many times.
says() { eventually has_said "$1" "${2:-1}" || fail "it did not say \"$1\": $(<err)"; }

# plug_and_wait KEYBOARD [NAME]: plugs it in while the program runs.
plug_and_wait() {
    local notice="MIDI input connected: ${2:-USB Keys}" count
    count=$(count_said "$notice")
    keyboard plug "$@"
    says "$notice" $((count + 1))
}

# listen [FORMAT RATE]: records the Loopback card, which then accepts only that format and rate.
# shellcheck disable=SC2120
listen() {
    [[ -z $recorder ]] || { kill "$recorder" && wait "$recorder"; } 2>/dev/null
    rm -f capture
    capture=("$run/capture" "${1:-S16_LE}" "${2:-48000}")
    arecord -q -D hw:0,1,0 -c 2 -f "${capture[1]}" -r "${capture[2]}" -t raw -B 400000 -F 50000 \
        capture &
    recorder=$!
    eventually test -s capture || fail "nothing is recorded"
}
listen_to_usb_card() { capture=("$USB_CARD_WAV" S16_LE 48000); }

is_heard() { heard=$("$KEYS_HEARD" "${capture[@]}") && [[ $heard == "$1" ]]; }
# hear WHAT KEYS: just these keys sound, or "silence". The pause lets a wrong note show itself.
hear() {
    local heard
    sleep 0.7
    eventually is_heard "$2"
    same "$1" "$2" "$heard"
}

# play OPTION...: starts the program through `launcher`. If it ends instead, fails and sets `status`.
play() {
    : >out
    env --default-signal=INT "${launcher[@]}" "$PWLSYNTH" play --preset fmicro-init "$@" >out 2>err &
    synth=$!
    until [[ $(<out) == ready* ]]; do
        if ! kill -0 "$synth" 2>/dev/null; then
            wait "$synth"
            status=$? synth=''
            return 1
        fi
        sleep 0.1
    done
}
# shellcheck disable=SC2120
start_with() {
    play "$@" && return
    fail "no start: $(<err)"
    exit
}
# shellcheck disable=SC2120
start() { start_with --device hw:0,0 --buffer 1024 "$@"; }

# Ctrl-C. It must end with status 0, and with only its own lines on standard error.
stop() {
    kill -INT "$synth"
    wait "$synth"
    status=$? synth=''
    ((status == 0)) || fail "status $status after Ctrl-C"
    ! grep -v '^pwlsynth: ' err || fail "stray lines on standard error"
    awk '!/^(preset|dropouts) / && !seen[$0]++ { print "        | " $0 }' out err
}

# address NAME: that of the first source in the sequencer with this in its name.
address() {
    aconnect -i | awk -v name="$1" '/^client/ && index($0, name) { print $2 "0"; exit }'
}

# midi_file FILE HEX...: one track of the given bytes, at 96 ticks to half a second.
midi_file() {
    local file=$1 size
    shift
    set -- "$@" 00 ff 2f 00
    printf -v size '00 %02x %02x %02x' $(($# >> 16)) $(($# >> 8 & 255)) $(($# & 255))
    # shellcheck disable=SC2086  # the size is four words
    set -- 4d 54 68 64 00 00 00 06 00 00 00 01 00 60 4d 54 72 6b $size "$@"
    printf '%b' "${@/#/\\x}" >"$file"
}

# What the program has open. It is the least of five looks, since each try for a JACK server takes a
# thread and a file for a moment.
resources() {
    local files threads least_files=999 least_threads=999
    for _ in {1..5}; do
        files=("/proc/$synth/fd"/*) threads=("/proc/$synth/task"/*)
        ((${#files[@]} > least_files)) || least_files=${#files[@]}
        ((${#threads[@]} > least_threads)) || least_threads=${#threads[@]}
        sleep 0.07
    done
    echo "$least_files files, $least_threads threads," \
        "$(grep -c pwlsynth /proc/asound/seq/clients) clients," \
        "$(grep -c '^queue ' /proc/asound/seq/queues) queues"
}
