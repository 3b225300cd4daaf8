# shellcheck shell=bash
# Two keyboards of one name.
# shellcheck source=tests/alsa/guest.sh
source "$(dirname "$0")/../guest.sh"

keyboard plug 0
keyboard plug 1
listen
start
send 0 90 3c 64
send 1 90 45 64
hear both '60 69'
keyboard unplug 0
hear 'the first unplugged' 69
plug_and_wait 0
send 0 90 40 64
hear 'the first back' '64 69'
stop
contains count '3 notes played' "$(<out)"
