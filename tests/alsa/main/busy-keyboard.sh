# shellcheck shell=bash
# Another program has the raw MIDI device: say so, and connect once it is free.
# shellcheck source=tests/alsa/guest.sh
source "$(dirname "$0")/../guest.sh"

keyboard plug 0
listen
cat /dev/snd/midiC1D0 >/dev/null &
holder=$!
sleep 0.3
start
says 'USB Keys.*busy; close'
kill "$holder"
says 'MIDI input connected: USB Keys'
send 0 90 45 64
hear 'once it is free' 69
stop
