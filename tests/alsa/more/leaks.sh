# shellcheck shell=bash
# Eight replugs leave no files, threads, sequencer clients or queues behind.
# shellcheck source=tests/alsa/guest.sh
source "$(dirname "$0")/../guest.sh"

listen
start
for round in {1..8}; do
    plug_and_wait 0
    keyboard unplug 0
    says 'MIDI input lost' "$round"
    ((round > 1)) || first=$(resources)
done
same resources "$first" "$(resources)"
plug_and_wait 0
send 0 90 45 64
hear 'still plays' 69
stop
same 'clients after the end' 0 "$(grep -c pwlsynth /proc/asound/seq/clients)"
