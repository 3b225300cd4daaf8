# shellcheck shell=bash
# A user outside the audio group is told so; one inside it can play.
# shellcheck source=tests/alsa/guest.sh
source "$(dirname "$0")/../guest.sh"

keyboard plug 0
listen
chgrp audio /dev/snd/*
chmod 660 /dev/snd/*
chmod 777 .
launcher=(setpriv --reuid 1234 --regid 1234 --clear-groups env "HOME=$run" "XDG_RUNTIME_DIR=$run")
said=$("${launcher[@]}" "$PWLSYNTH" devices 2>&1)
if grep -qiE 'permi|group|allowed' <<<"$said"; then pass devices; else fail "devices does not name the cause: $said"; fi
if play; then
    fail "it started: $(<out)"
    stop
else same status 1 "$status"; fi
if grep -qiE 'permi|group|allowed' err; then pass play; else fail "play does not name the cause: $(<err)"; fi
launcher=(setpriv --reuid 1234 --regid 1234 --groups audio env "HOME=$run" "XDG_RUNTIME_DIR=$run")
start
send 0 90 45 64
hear 'in the audio group' 69
stop
