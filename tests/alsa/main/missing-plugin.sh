# shellcheck shell=bash
# An output that needs one of ALSA's plug-ins names the package.
# shellcheck source=tests/alsa/guest.sh
source "$(dirname "$0")/../guest.sh"

echo 'pcm.desk { type absent_plugin }' >.asoundrc
export HOME=$run
if play --device desk; then
    fail "it started: $(<out)"
    stop
else same status 1 "$status"; fi
contains 'the cure' 'install libasound2-plugins' "$(<err)"
same 'lines on standard error' 1 "$(wc -l <err)"
