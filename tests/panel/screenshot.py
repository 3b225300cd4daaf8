#!/usr/bin/python3
"""For scripts/screenshot: screenshot.py BUILD_FOLDER FOLDER."""

import json
import subprocess
import sys
import time
from contextlib import closing

from desktop import FOCUSED, Desktop, Panel, wait_for
from stage import Jack

SCALE = 2
PREFERENCES = {"format": 1, "preset": "saw-lead", "favourites": ["glide-lead", "saw-lead"]}
KNOBS = ["tone.brightness_octaves", "level_envelope.release_ms", "mix.reverb_percent"]
SETTINGS = {"format": 1, "learned": [{"controller": 21 + n, "parameter": name} for n, name in enumerate(KNOBS)]}
CHORD = "zbei"


def shoot(panel, name):
    panel.x("mousemove", 0, 0)
    panel.x(*(word for key in CHORD for word in ("keydown", key)))
    time.sleep(1)
    command = ["import", "-window", "root", "-strip", "-quality", "95", f"PNG24:{sys.argv[2]}/{name}.png"]
    subprocess.run(command, env=panel.desktop.environment, check=True)
    panel.x(*(word for key in CHORD for word in ("keyup", key)))


def main():
    with closing(Jack.get(period=1024)), Desktop(size=f"{1280 * SCALE}x{720 * SCALE}") as desktop:
        desktop.environment["GDK_SCALE"] = str(SCALE)
        folder = desktop.home / ".config/pwlsynth"
        folder.mkdir(parents=True)
        (folder / "panel.json").write_text(json.dumps(PREFERENCES))
        (folder / "settings.json").write_text(json.dumps(SETTINGS))
        panel = Panel(desktop)
        panel.expect_title(PREFERENCES["preset"])
        panel.find("Voices 0/*")
        time.sleep(7)  # until the first notice has gone
        shoot(panel, "panel")
        panel.keys("ctrl+l")
        wait_for(lambda: panel.find("Open Arcade").has(FOCUSED), "the list of sets")
        panel.keys("Tab", "Return")
        panel.expect_title("Club night")
        panel.keys("ctrl+Down")
        shoot(panel, "set")
        panel.keys("F11")
        shoot(panel, "stage")


main()
