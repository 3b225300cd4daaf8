# shellcheck shell=bash
# A card that another program has is said to be busy.
# shellcheck source=tests/alsa/guest.sh
source "$(dirname "$0")/../guest.sh"

usb-card plug
aplay -q -D hw:Audio -f dat /dev/zero &
others+=($!)
sleep 1
if play --device QEMU; then
    fail "it started: $(<out)"
    stop
else same status 1 "$status"; fi
if grep -qiE 'busy|in use|another program' err; then pass "$(<err)"; else fail "not said to be busy: $(<err)"; fi
kill "${others[@]}"
usb-card unplug
