# shellcheck shell=bash
# No options, a keyboard already there: a note, a chord, a bend.
# shellcheck source=tests/alsa/guest.sh
source "$(dirname "$0")/../guest.sh"

keyboard plug 0
listen
start_with
send 0 90 45 64
hear 'A4' 69
send 0 e0 7f 7f
hear 'bent up' 71
send 0 e0 00 40 90 3c 64 40 64
hear 'chord, with running status' '60 64 69'
send 0 90 45 00 3c 00 40 00
hear released silence
stop
contains count '3 notes played, 0 still' "$(<out)"
