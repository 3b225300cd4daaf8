#!/usr/bin/python3
"""Holds `info` to the figures of jazz-soft's public MIDI test files.

$PWLSYNTH_MIDI_SUITE names their folder, with an expected.tsv of file, note_ons, seconds and outcome.
Files that a player may refuse must be played too.
"""
import csv
import json
import os
import subprocess
import sys
from pathlib import Path

if not os.environ.get("PWLSYNTH_MIDI_SUITE"):
    print("skipped: PWLSYNTH_MIDI_SUITE is not set")
    sys.exit(77)

suite = Path(os.environ["PWLSYNTH_MIDI_SUITE"])
rows = list(csv.DictReader((suite / "expected.tsv").read_text().splitlines(), delimiter="\t"))
assert rows and len(rows) == len(list(suite.glob("*.mid")))

for row in rows:
    command = [Path(sys.argv[1], "pwlsynth"), "info", suite / row["file"], "--json"]
    run = subprocess.run(command, capture_output=True, text=True)
    if row["outcome"] == "refuse":
        assert run.returncode == 1 and f"{row['file']}: not a MIDI file" in run.stderr, run
    else:
        assert run.returncode == 0, run
        found = json.loads(run.stdout)
        assert found["note_ons"] == int(row["note_ons"]), (row, found)
        assert abs(found["seconds"] - float(row["seconds"])) <= 0.0005, (row, found)
print(f"{len(rows)} files")
