#!/usr/bin/python3
"""For scripts/screenshot: screenshot.py BUILD_FOLDER PICTURE."""

import json
import subprocess
import sys
import time
from contextlib import closing

from desktop import Desktop, Panel
from stage import Jack

SCALE = 2
PREFERENCES = {"format": 1, "preset": "saw-lead", "favourites": ["glide-lead", "saw-lead"]}
CHORD = "zbei"


def main():
    with closing(Jack.get(period=1024)), Desktop(size=f"{1280 * SCALE}x{720 * SCALE}") as desktop:
        desktop.environment["GDK_SCALE"] = str(SCALE)
        preferences = desktop.home / ".config/pwlsynth/panel.json"
        preferences.parent.mkdir(parents=True)
        preferences.write_text(json.dumps(PREFERENCES))
        panel = Panel(desktop)
        panel.expect_title(PREFERENCES["preset"])
        panel.find("Voices 0/*")
        panel.x("mousemove", 0, 0)
        time.sleep(7)  # until the first notice has gone
        panel.x(*(word for key in CHORD for word in ("keydown", key)))
        time.sleep(1)
        command = ["import", "-window", "root", "-strip", "-quality", "95", f"PNG24:{sys.argv[2]}"]
        subprocess.run(command, env=desktop.environment, check=True)


main()
