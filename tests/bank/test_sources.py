#!/usr/bin/python3
"""The demos match their scores, and the bank's page matches the bank."""
import re
import subprocess
import sys
import tempfile
import unittest
from pathlib import Path


class Sources(unittest.TestCase):
    def setUp(self):
        self.folder = Path(self.enterContext(tempfile.TemporaryDirectory()))

    def test_demos_are_current(self):
        subprocess.run([sys.executable, "scripts/make-demos", self.folder], check=True)
        made = {path.name: path.read_bytes() for path in self.folder.iterdir()}
        kept = {path.name: path.read_bytes() for path in Path("demos").glob("*.mid")}
        self.assertIn("first-light.mid", kept)
        self.assertTrue(made == kept, "the demos are stale; run scripts/make-demos")

    def test_the_bank_page_names_every_pwl_preset(self):
        named = set(re.findall(r"`([a-z0-9-]+)`", Path("docs/bank.md").read_text()))
        self.assertEqual({path.stem for path in Path("presets/pwl").glob("*.json")} - named, set())


unittest.main(argv=sys.argv[:1], verbosity=2)
