# shellcheck shell=bash
# The program is stopped while a keyboard sends more than the kernel keeps: no key stays down.
# shellcheck source=tests/alsa/guest.sh
source "$(dirname "$0")/../guest.sh"

keyboard plug 0
listen
start
for count in 100 3000; do
    send 0 90 45 64 b0 40 7f
    hear held 69
    kill -STOP "$synth"
    for ((i = 0; i < count; i++)); do printf '\xb0\x5b\x28'; done >burst
    {
        cat burst
        printf '\x80\x45\x00\xb0\x40\x00'
        cat burst
    } >/dev/snd/midiC20D0
    sleep 1
    kill -CONT "$synth"
    hear "let go among $((2 * count)) controllers" silence
done
send 0 90 3c 64
hear 'plays on' 60
stop
