# shellcheck shell=bash
# Cards that take only one rate and format.
# shellcheck source=tests/alsa/guest.sh
source "$(dirname "$0")/../guest.sh"

keyboard plug 0
for card in 'S16_LE 44100' 'S32_LE 48000' 'S24_3LE 44100' 'S32_LE 96000'; do
    listen "${card% *}" "${card#* }"
    start
    send 0 90 45 64
    hear "$card" 69
    stop
done
