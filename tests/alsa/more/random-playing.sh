# shellcheck shell=bash
# Two keyboards play at random while they, their connections and the card come and go.
# shellcheck source=tests/alsa/guest.sh
source "$(dirname "$0")/../guest.sh"

RANDOM=1
declare -A held
is_plugged=(1 1) replug_count=0 check_count=0

# move KEYBOARD: a key, a pedal or a bend, on one of two channels.
move() {
    local channel=$((RANDOM % 2)) key value
    printf -v key %02x $((57 + RANDOM % 12))
    printf -v value %02x $((RANDOM % 128))
    local note="$1 $channel $key"
    case $((RANDOM % 8)) in
        0) send "$1" "b$channel" 40 "$value" ;;
        1) send "$1" "b$channel" 42 "$value" ;;
        2) send "$1" "e$channel" 00 "$value" ;;
        *) if [[ -n ${held[$note]:-} ]]; then
            send "$1" "8$channel" "$key" 00
            unset "held[$note]"
        elif ((${#held[@]} < 6)); then
            send "$1" "9$channel" "$key" 64
            held[$note]=1
        fi ;;
    esac
}

# Only what is held is released: All Notes Off would hide a stuck note.
let_go() {
    local note number channel key
    for note in "${!held[@]}"; do
        read -r number channel key <<<"$note"
        ((is_plugged[number] == 0)) || send "$number" "8$channel" "$key" 00
    done
    held=()
    for number in 0 1; do
        ((is_plugged[number] == 0)) ||
            send "$number" b0 40 00 42 00 e0 00 40 b1 40 00 42 00 e1 00 40
    done
}

upset() {
    local number=$((RANDOM % 2)) count
    replug_count=$((replug_count + 1))
    case $((RANDOM % 6)) in
        0)
            count=$(count_said 'output connected')
            usb-card unplug
            usb-card plug
            says 'output connected' $((count + 1))
            ;;
        1) aconnect -x ;;
        2) aconnect "$(address "Keys $number")" pwlsynth-midi 2>/dev/null ;;
        *)
            if ((is_plugged[number])); then keyboard unplug "$number"; else keyboard plug "$number" "Keys $number"; fi
            is_plugged[number]=$((1 - is_plugged[number]))
            ;;
    esac
}

usb-card plug
keyboard plug 0 'Keys 0'
keyboard plug 1 'Keys 1'
listen_to_usb_card
start_with --device QEMU --buffer 4096
while ((SECONDS < ${PWLSYNTH_SOAK_SECONDS:-600})); do
    for ((step = 1; step <= 600; step++)); do
        number=$((RANDOM % 2))
        ((is_plugged[number] == 0)) || move "$number"
        ((step % 150 != 140)) || upset
        sleep 0.005
    done
    sleep 1 # a keyboard that nobody reads yet would keep the releases to itself
    let_go
    hear "check $((++check_count))" silence
done
plug_and_wait 2
send 2 90 45 64
hear 'plays on' 69
send 2 80 45 00
hear released silence
stop
contains "after $replug_count replugs" ' 0 still sounding' "$(<out)"
usb-card unplug
