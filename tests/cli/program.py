"""What the tests of the command line share."""
import os
import struct
import subprocess
import sys
import tempfile
import unittest
from pathlib import Path

import numpy as np

PROGRAM = Path(sys.argv[1], "pwlsynth").resolve()
ROOT = Path(__file__).resolve().parents[2]
SCRIPT = ROOT / "tests/chip/vectors/pwl/chord.regs"


def midi_file(*events, end_ms=0):
    """Each event is (milliseconds, hex bytes), in order of time."""
    track, now = b"", 0
    for time, message in [*events, (max([end_ms] + [time for time, _ in events]), "FF 2F 00")]:
        delta, now = time - now, time
        track += bytes(delta >> shift & 0x7F | (0x80 if shift else 0) for shift in (21, 14, 7, 0))
        track += bytes.fromhex(message)
    return struct.pack(">4sIHHH4sI", b"MThd", 6, 0, 1, 0xE728, b"MTrk", len(track)) + track


def read_wav(path):
    """The rate, and the frames from -1 to 1. The header must agree with the file's size."""
    data = Path(path).read_bytes()
    assert struct.unpack("<4sI4s", data[:12]) == (b"RIFF", len(data) - 8, b"WAVE")
    chunks, place = {}, 12
    while place < len(data):
        tag, size = struct.unpack_from("<4sI", data, place)
        chunks[tag] = data[place + 8 : place + 8 + size]
        place += 8 + size + size % 2
    assert place == len(data)
    _, channels, rate, _, _, bits = struct.unpack_from("<HHIIHH", chunks[b"fmt "])
    assert channels == 2
    samples = np.frombuffer(chunks[b"data"], {16: "<i2", 32: "<f4"}[bits])
    return rate, samples.reshape(-1, 2) / (32768 if bits == 16 else 1)


class ProgramTest(unittest.TestCase):
    """Each test runs in an empty folder, which is also its home."""

    def setUp(self):
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        os.chdir(folder.name)
        self.addCleanup(os.chdir, ROOT)
        os.environ.update(HOME=folder.name, XDG_DATA_HOME=folder.name, XDG_CONFIG_HOME=folder.name)

    def run_program(self, *arguments, status=0, **options):
        options = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, **options}
        run = subprocess.run([PROGRAM, *arguments], timeout=300, **options)
        self.assertEqual(run.returncode, status, (arguments, run.stderr))
        return run

    def refused(self, status, arguments, *parts, **options):
        """It ends with one message that has all the parts, and prints nothing else."""
        run = self.run_program(*arguments, status=status, **options)
        lines = [line for line in run.stderr.decode().splitlines() if not line.startswith("Rendering")]
        self.assertEqual(len(lines), 1, lines)
        self.assertFalse(run.stdout)
        for part in ("pwlsynth: ", *parts):
            self.assertIn(part, lines[0])


def main():
    unittest.main(argv=sys.argv[:1] + sys.argv[2:], verbosity=2)
