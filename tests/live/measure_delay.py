#!/usr/bin/python3 -B
"""Prints the delay from a note's JACK cycle to its first sound: `measure_delay.py BUILD`.

One client sends and listens, so JACK itself adds the one period that any such loop takes.
"""
import numpy as np
from stage import LiveTest, main, wait_for

NOTE_COUNT = 100
AUDIBLE = 0.001


class Delay(LiveTest):
    def measure(self, period):
        self.start_jack(period=period)
        self.start("play", "--preset", "init")
        keys = self.plug("keys", listens=True)
        onsets = []
        for _ in range(NOTE_COUNT):
            wait_for(lambda: not keys.tape.next(0.01).any(), "silence")
            frames = keys.tape.frames(keys.send("90 51 7F"), 2400)
            onsets.append(np.flatnonzero(np.abs(frames.mean(axis=1)) > AUDIBLE)[0])
            keys.send("80 51 00")
        least, median, ninetieth, most = np.percentile((np.array(onsets) - period) / 48, [0, 50, 90, 100])
        print(f"{period} frames: one buffer and {least:.2f} ms at least, {median:.2f} median, "
              f"{ninetieth:.2f} for nine in ten, {most:.2f} at most")

    def test_64_frames(self):
        self.measure(64)

    def test_256_frames(self):
        self.measure(256)


main()
