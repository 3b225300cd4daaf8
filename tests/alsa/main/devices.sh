# shellcheck shell=bash
# `devices` lists the card and the keyboard, without noise.
# shellcheck source=tests/alsa/guest.sh
source "$(dirname "$0")/../guest.sh"

keyboard plug 0
list=$("$PWLSYNTH" devices 2>err)
same status 0 $?
contains card '(hw:0,0)' "$list"
contains keyboard 'USB Keys' "$list"
same stderr '' "$(<err)"
