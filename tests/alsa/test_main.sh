#!/usr/bin/env bash
# The main ALSA scenarios. scripts/check-all runs the others too.
here=$(dirname "$0")
exec "$here/run" "$1" "$here"/main/*.sh
