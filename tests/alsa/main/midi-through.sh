# shellcheck shell=bash
# Midi Through plays what is sent to it, and does not double a keyboard patched to it.
# shellcheck source=tests/alsa/guest.sh
source "$(dirname "$0")/../guest.sh"

keyboard plug 0
listen
start
midi_file note.mid 00 90 40 64 10 80 40 00
aplaymidi -d 1 -p 14:0 note.mid
stop
contains 'sent to Midi Through' ' 1 notes played' "$(<out)"
start
aconnect "$(address 'USB Keys')" 14:0
sleep 0.6
send 0 90 45 64
hear 'patched to Midi Through' 69
keyboard unplug 0
hear unplugged silence
stop
contains 'played once' ' 1 notes played' "$(tail -n 1 out)"
