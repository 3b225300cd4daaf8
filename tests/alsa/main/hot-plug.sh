# shellcheck shell=bash
# Plug in while playing; unplug with key, pedal and bend held; plug in again.
# shellcheck source=tests/alsa/guest.sh
source "$(dirname "$0")/../guest.sh"

listen
start
plug_and_wait 0
send 0 b0 40 7f 90 3c 64 80 3c 00 90 45 64 e0 7f 7f
hear 'pedal, key and bend' '62 71'
keyboard unplug 0
hear unplugged silence
plug_and_wait 0
send 0 90 45 64
hear 'replugged, unbent' 69
send 0 80 45 00
hear 'the pedal is up' silence
stop
says 'MIDI input lost'
