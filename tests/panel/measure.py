#!/usr/bin/python3
"""Prints the processor time that the panel takes: measure.py BUILD_FOLDER [SCALE]."""

import sys
import time
from contextlib import closing
from pathlib import Path

from desktop import Desktop, Panel
from stage import Jack

SECONDS = 4
SONG = "/usr/share/games/openttd/baseset/openmsx/tttheme2.mid"
CHORD = "zcbmwtio"


def measure(panel, title):
    def spent_ns():
        tasks = Path(f"/proc/{panel.process.pid}/task").iterdir()
        return {int(task.name): int((task / "schedstat").read_text().split()[0]) for task in tasks}

    time.sleep(1)
    before = spent_ns()
    time.sleep(SECONDS)
    shares = {task: (ns - before.get(task, 0)) / SECONDS / 1e7 for task, ns in spent_ns().items()}
    print(f"{title:24} window {shares[panel.process.pid]:5.2f} %   all {sum(shares.values()):5.2f} %")


def main():
    scale = int(sys.argv[2]) if len(sys.argv) > 2 else 1
    with closing(Jack.get()), Desktop(size=f"{1280 * scale}x{720 * scale}") as desktop:
        desktop.environment["GDK_SCALE"] = str(scale)
        preferences = desktop.home / ".config/pwlsynth/panel.json"
        preferences.parent.mkdir(parents=True)
        preferences.write_text('{"preset": "init"}')
        panel = Panel(desktop)
        panel.find("Voices 0/*")
        time.sleep(6)  # until the first message has gone
        measure(panel, "Silent")
        panel.x(*(word for key in CHORD for word in ("keydown", key)))
        for page, title in ((1, "Sound"), (6, "Scopes"), (7, "Registers")):
            panel.keys(f"ctrl+{page}")
            measure(panel, f"8 voices, {title} page")
        panel.x(*(word for key in CHORD for word in ("keyup", key)), "key", "ctrl+q")
        panel.expect_end()

        panel = Panel(desktop, SONG)
        panel.keys("ctrl+6")
        time.sleep(10)  # until the whole band plays
        measure(panel, "A song, Scopes page")
        panel.x("windowunmap", panel.id)
        measure(panel, "A song, hidden")


main()
