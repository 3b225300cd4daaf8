# shellcheck shell=bash
# With 32 sources, other programs can still use the sequencer.
# shellcheck source=tests/alsa/guest.sh
source "$(dirname "$0")/../guest.sh"

modprobe snd-virmidi enable=1,1,1,1,1,1,1,1 index=8,9,10,11,12,13,14,15
listen
start
says 'MIDI input connected: Virtual' 32
printf '\x90\x45\x64' >/dev/snd/midiC15D2
hear 'the 32nd source' 69
midi_file note.mid 00 90 40 64 10 80 40 00
same aplaymidi '' "$(aplaymidi -d 0 -p 14:0 note.mid 2>&1)"
plug_and_wait 0
send 0 90 3c 64
hear 'and a keyboard' '60 69'
sed -i "/Virtual Raw/d" err
stop
modprobe -r snd-virmidi
