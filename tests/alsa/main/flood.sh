# shellcheck shell=bash
# A USB keyboard floods: no key stays down, and it plays afterwards.
# shellcheck source=tests/alsa/guest.sh
source "$(dirname "$0")/../guest.sh"

keyboard plug 0
listen
start
for _ in {1..150}; do for key in 30 32 34 35 37 39 3b 3c 3e 40; do printf '%b' "\\x90\\x$key\\x64\\x80\\x$key\\x00"; done; done >flood
send 0 90 45 64
hear 'held' 69
{
    head -c 4500 flood
    printf '\x80\x45\x00'
    tail -c 4500 flood
} >all
cat all >/dev/snd/midiC20D0
hear 'let go in the middle of 3000 messages' silence
send 0 b0 78 00 90 45 64
hear 'plays on' 69
stop
