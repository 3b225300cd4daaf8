# shellcheck shell=bash
# A song that sends many messages at one instant loses no note, and leaves none down.
# shellcheck source=tests/alsa/guest.sh
source "$(dirname "$0")/../guest.sh"

listen
start
for count in 150 250 600; do
    burst=()
    for ((i = 0; i < count; i++)); do burst+=(00 "b$((1 + i % 8))" 5b 28); done
    # The last note is held for a minute, and ends when its player does.
    midi_file burst.mid 00 90 45 64 10 80 45 00 00 90 3c 64 "${burst[@]}" da 00 80 3c 00
    aplaymidi -d 0 -p pwlsynth-midi burst.mid &
    others=($!)
    hear "69 off, 60 on and $count controllers at once" 60
    { kill -KILL "${others[0]}" && wait "${others[0]}"; } 2>/dev/null
    others=()
    hear 'its player is killed' silence
done
stop
