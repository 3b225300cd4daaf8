"""What the tests of released files share."""
import json
import sys
import unittest
from fnmatch import fnmatch

import numpy as np

from figures import FLOOR_DB, HERE

TOLERANCE_DB = 0.05
TOLERANCE_FRAMES = 48


class ReleaseTest(unittest.TestCase):
    def for_each(self, pattern, check):
        """Calls check(path, recorded figures) for the matching files of every release."""
        records = sorted(HERE.glob("*/figures.json"))
        self.assertTrue(records)
        for record in records:
            recorded = json.loads(record.read_text())
            names = [name for name in recorded if fnmatch(name, pattern)]
            self.assertTrue(names, record)
            for name in names:
                with self.subTest(release=record.parent.name, file=name):
                    check(record.parent / name, recorded[name])

    def assert_keeps(self, now, before, place=""):
        """A later version may add keys, but must not drop or change any."""
        if isinstance(before, dict):
            for key, value in before.items():
                self.assertIn(key, now, place)
                self.assert_keeps(now[key], value, f"{place}/{key}")
        elif isinstance(before, list):
            self.assertEqual(len(now), len(before), place)
            for index, value in enumerate(before):
                self.assert_keeps(now[index], value, f"{place}/{index}")
        else:
            self.assertEqual(now, before, place)

    def assert_figures(self, now, before):
        self.assertGreater(max(before["left_db"]), FLOOR_DB + 20, "the release was silent")
        for key, value in before.items():
            if key.endswith("_db"):
                np.testing.assert_allclose(now[key], value, rtol=0, atol=TOLERANCE_DB, err_msg=key)
            elif key.endswith("_frames"):
                self.assertAlmostEqual(now[key], value, delta=TOLERANCE_FRAMES)
            else:
                self.assert_keeps(now[key], value, key)


def main():
    unittest.main(argv=sys.argv[:1] + sys.argv[2:], verbosity=2)
