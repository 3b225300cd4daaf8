# shellcheck shell=bash
# A keyboard that is also patched by hand plays once; aplaymidi plays.
# shellcheck source=tests/alsa/guest.sh
source "$(dirname "$0")/../guest.sh"

keyboard plug 0
listen
start
aconnect "$(address 'USB Keys')" pwlsynth-midi
sleep 0.6
send 0 90 45 64
hear patched 69
aconnect -d "$(address 'USB Keys')" pwlsynth-midi
hear 'unpatched with a key down' silence
send 0 80 45 00 90 3c 64
hear 'plays on' 60
send 0 80 3c 00
midi_file note.mid 00 90 40 64 88 00 80 40 00
aplaymidi -d 0 -p pwlsynth-midi note.mid &
player=$!
hear aplaymidi 64
wait "$player"
hear 'its end' silence
stop
contains count '3 notes played' "$(<out)"
