# shellcheck shell=bash
# The USB sound card is unplugged and replugged under a held key, twice.
# shellcheck source=tests/alsa/guest.sh
source "$(dirname "$0")/../guest.sh"

used_ticks() { awk '{ print $14 + $15 }' "/proc/$synth/stat"; }

usb-card plug
keyboard plug 0
listen_to_usb_card
start_with --device QEMU --buffer 4096
send 0 90 45 64
hear playing 69
first=$(resources) round=0
for key in 3c 40; do
    round=$((round + 1))
    usb-card unplug
    says 'is gone' "$round"
    # On an emulated processor, a note alone can take half of the time.
    send 0 b0 78 00
    sleep 2
    before=$(used_ticks)
    sleep 2
    percent=$((($(used_ticks) - before) / 2))
    if ((percent < 50)); then pass "$percent% of a processor while unplugged"; else fail "it spins: $percent%"; fi
    same 'the other card is left alone' closed "$(</proc/asound/card0/pcm0p/sub0/hw_params)"
    usb-card plug
    says 'output connected' "$round"
    send 0 90 "$key" 64
    hear replugged $((16#$key))
    same 'nothing leaks' "$first" "$(resources)"
done
stop
usb-card unplug
