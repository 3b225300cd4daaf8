# shellcheck shell=bash
# System exclusive over USB: whole, with clock inside, long, unfinished, cut by unplugging.
# shellcheck source=tests/alsa/guest.sh
source "$(dirname "$0")/../guest.sh"

keyboard plug 0
listen
start
send 0 f0 7f 7f 04 04 00 42 f7 90 45 64
hear 'coarse tuning +2' 71
send 0 80 45 00 f0 7f 7f 04 f8 04 00 fe 43 f7 90 45 64
hear '+3, with clock and sensing inside' 72
send 0 f0 7e 7f 09 01 f7
hear 'General MIDI on' silence
{
    printf '\xf0\x43'
    head -c 3000 /dev/zero
    printf '\xf7'
} >/dev/snd/midiC20D0
send 0 90 45 64
hear 'after a dump of 3 kB' 69
send 0 80 45 00 f0 43 01 02 03 04 90 3c 64
hear 'after one without its F7' 60
send 0 80 3c 00 f0 43 01 02 03 04
sleep 0.2
keyboard unplug 0
sleep 0.6
plug_and_wait 0
send 0 90 40 64
hear 'after one cut by unplugging' 64
stop
