#!/usr/bin/python3
"""The demos match their scores, and the bank's two pages match the program."""
import json
import re
import subprocess
import sys
import tempfile
import unittest
from pathlib import Path

PROGRAM = Path(sys.argv.pop(1), "pwlsynth").resolve()


class Sources(unittest.TestCase):
    def setUp(self):
        self.folder = Path(self.enterContext(tempfile.TemporaryDirectory()))

    def test_demos_are_current(self):
        subprocess.run([sys.executable, "scripts/make-demos", self.folder], check=True)
        made = {path.name: path.read_bytes() for path in self.folder.iterdir()}
        kept = {path.name: path.read_bytes() for path in Path("demos").glob("*.mid")}
        self.assertIn("first-light.mid", kept)
        self.assertTrue(made == kept, "the demos are stale; run scripts/make-demos")

    def test_the_tutorials_examples_play(self):
        examples = re.findall(r"```json\n(.*?)```", Path("docs/presets.md").read_text(), re.DOTALL)
        self.assertGreater(len(examples), 3)
        for text in examples:
            path = self.folder / f"{json.loads(text)['name']}.json"
            path.write_text(text)
            sound = path.with_suffix(".wav")
            subprocess.run([PROGRAM, "audition", path, "-o", sound], check=True, capture_output=True)
            self.assertGreater(len(set(sound.read_bytes()[1000:])), 200, path.name)

    def test_the_bank_page_names_every_pwl_preset(self):
        named = set(re.findall(r"`([a-z0-9-]+)`", Path("docs/bank.md").read_text()))
        self.assertEqual({path.stem for path in Path("presets/pwl").glob("*.json")} - named, set())


unittest.main()
