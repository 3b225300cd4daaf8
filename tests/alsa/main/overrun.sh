# shellcheck shell=bash
# A real-time process keeps the kernel from passing a keyboard's bytes on, and its driver loses a
# note-off.
# shellcheck source=tests/alsa/guest.sh
source "$(dirname "$0")/../guest.sh"

keyboard plug 0
listen
start
{
    for _ in {1..8000}; do printf '\xb0\x14\x01'; done
    printf '\x80\x45\x00'
} >flood
send 0 90 45 64
hear 'held' 69
# The kernel normally keeps a little time for the others.
share=/proc/sys/kernel/sched_rt_runtime_us
usual_share=$(<"$share")
echo -1 >"$share"
chrt -f 50 bash -c 'cat flood >/dev/snd/midiC20D0 &
    sleep 0.05
    timeout 3 chrt -f 40 sh -c "while :; do :; done"
    wait'
echo "$usual_share" >"$share"
hear 'let go in bytes that were lost' silence
send 0 90 45 64
hear 'plays on' 69
stop
