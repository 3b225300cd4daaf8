#!/usr/bin/python3
"""scripts/lib/packages.sh, with stand-ins for apt that keep their state in files."""
import os
import subprocess
from pathlib import Path

from program import ROOT, ProgramTest, main

STAND_INS = {
    "dpkg-query": 'for name; do :; done; cat "status-$name"',
    "sudo": 'exec "$@"',
    "apt-get": """case "$*" in
        --simulate*) test -e lists ;;
        *update) echo update >>log; touch lists ;;
        *) echo "$DEBIAN_FRONTEND ${*##-*}" >>log; echo noise; test -e lists -a ! -e broken ;;
        esac""",
}


class Packages(ProgramTest):
    def install(self, *packages, status=0):
        for name, text in STAND_INS.items():
            Path(name).write_text(f"#!/bin/bash\n{text}\n")
            os.chmod(name, 0o755)
        Path("log").write_text("")
        script = 'set -euo pipefail; source "$0"; install_packages "$@"'
        run = subprocess.run(
            ["/bin/bash", "-c", script, ROOT / "scripts/lib/packages.sh", *packages],
            env={"PATH": f"{os.getcwd()}:/usr/bin:/bin"},
            capture_output=True,
            text=True,
        )
        self.assertEqual((run.returncode, run.stdout), (status, ""), run.stderr)
        return run.stderr, [line.split() for line in Path("log").read_text().splitlines()]

    def test_nothing_is_done_when_nothing_is_missing(self):
        Path("status-a").write_text("installed ")
        Path("status-c").write_text("not-installed installed ")
        self.assertEqual(self.install("a", "b|c"), ("", []))

    def test_only_the_missing_are_installed_and_lists_are_fetched_once(self):
        Path("status-a").write_text("installed ")
        Path("status-b").write_text("not-installed ")
        for updates in [[["update"]], []]:
            messages, log = self.install("a", "b", "c|d")
            self.assertIn("Installing missing packages: b c\n", messages)
            self.assertEqual(log[:-1], updates)
            self.assertEqual(log[-1][0], "noninteractive")
            self.assertEqual(log[-1][-3:], ["install", "b", "c"])

    def test_a_failure_says_what_to_run(self):
        Path("broken").touch()
        self.assertIn("apt-get install a b\n", self.install("a", "b", status=1)[0])


main()
