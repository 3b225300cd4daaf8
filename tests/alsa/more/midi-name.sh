# shellcheck shell=bash
# --midi NAME, for a keyboard that comes later; and --midi none.
# shellcheck source=tests/alsa/guest.sh
source "$(dirname "$0")/../guest.sh"

keyboard plug 0
listen
start --midi arturia
contains warning 'waiting for one' "$(<err)"
plug_and_wait 2 'Arturia KeyStep'
send 0 90 3c 64
send 2 90 45 64
hear 'only the named one' 69
stop
start --midi none
send 2 90 45 64
hear none silence
send 2 80 45 00 # the keyboard keeps what nobody has read
aconnect "$(address Arturia)" pwlsynth-midi
send 2 90 40 64
hear 'patched by hand' 64
keyboard unplug 2
hear 'unplugged while patched' silence
stop
