# shellcheck shell=bash
# No --device, and the default is a USB card, which is unplugged and replugged.
# shellcheck source=tests/alsa/guest.sh
source "$(dirname "$0")/../guest.sh"

usb-card plug
keyboard plug 0
export ALSA_CARD=Audio
listen_to_usb_card
start_with --buffer 4096
send 0 90 45 64
hear playing 69
usb-card unplug
says 'is gone'
sleep 5
same 'the other card is left alone' closed "$(</proc/asound/card0/pcm0p/sub0/hw_params)"
usb-card plug
says 'output connected'
send 0 b0 7b 00 90 3c 64
hear replugged 60
stop
usb-card unplug
