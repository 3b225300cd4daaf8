# shellcheck shell=bash
# Two instances hear one keyboard.
# shellcheck source=tests/alsa/guest.sh
source "$(dirname "$0")/../guest.sh"

keyboard plug 0
listen
start
mkdir second
cd second || exit
first=$synth
others+=("$first")
play --device hw:0,1 --buffer 1024 || fail "no second start: $(<err)"
send 0 90 45 64
hear 'the first' 69
stop
contains second '1 notes played' "$(<out)"
cd ..
synth=$first others=()
stop
