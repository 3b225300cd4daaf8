# shellcheck shell=bash
# A connection is removed, or removed and renewed at once: its key is released, and it plays on.
# shellcheck source=tests/alsa/guest.sh
source "$(dirname "$0")/../guest.sh"

keyboard plug 0
listen
start
send 0 90 45 64
hear held 69
aconnect -x
hear 'after aconnect -x' silence
says 'MIDI input connected: USB Keys' 2
send 0 80 45 00 90 3c 64
hear 'connected again' 60

# The key goes up while the program can neither see the gap nor hear of it.
source=$(address 'USB Keys')
target=$(aconnect -l | awk -v client="client ${source%:*}:" \
    'index($0, client) { found = 1 } found && /Connecting To/ { print $3; exit }')
kill -STOP "$synth"
aconnect -d "$source" "$target"
aconnect "$source" "$target"
kill -CONT "$synth"
hear 'renewed unseen' silence
send 0 80 3c 00 90 40 64
hear 'plays on' 64
stop
