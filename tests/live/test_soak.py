#!/usr/bin/python3 -B
"""Dense random MIDI with preset changes, reloads and replugs: no stuck note, no growth in memory.

It runs for a few seconds here, and for as long as PWLSYNTH_SOAK_SECONDS says under scripts/soak.
"""
import json
import os
import random
import re
import time
from pathlib import Path

from stage import ROOT, SANITIZERS, LiveTest, Peer, main, save_json

SECONDS = float(os.environ.get("PWLSYNTH_SOAK_SECONDS", 3))
GUEST = f"guest{os.getpid()}"  # clients of one name can clash, even on different servers
LEAST_ROUNDS = 6
BURSTS_PER_ROUND = 30
# A sanitizer's own tables grow as more of the program's memory is touched.
GROWTH_LIMIT_KB = 4096 if SANITIZERS else 512


class Hands:
    """Plays at random, and remembers what it holds."""

    def __init__(self, dice, channels):
        self.dice, self.channels, self.held = dice, channels, []

    def move(self):
        dice = self.dice
        channel, number, value = dice.choice(self.channels), dice.randrange(128), dice.randrange(1, 128)
        kind = dice.random()
        if kind < 0.3 and len(self.held) < 12:
            self.held.append((channel, number))
            return [(0x90 | channel, number, value)]
        if kind < 0.6 and self.held:
            channel, key = self.held.pop(dice.randrange(len(self.held)))
            return [(dice.choice((0x80, 0x90)) | channel, key, 0)]
        if kind < 0.63 and channel != 0:  # the first channel keeps the preset that is reloaded
            bank = [(0xB0 | channel, 0, dice.choice((0, 80))), (0xB0 | channel, 32, dice.randrange(4))]
            return bank + [(0xC0 | channel, number)]
        return [dice.choice([(0xB0 | channel, dice.choice((1, 7, 10, 11, 21, 64, 66, 74)), value),
                             (0xE0 | channel, number, value), (0xD0 | channel, value), (0xF8,)])]

    def burst(self):
        return [bytes(message).hex(" ") for _ in range(12) for message in self.move()]

    def let_go(self):
        messages = [(0x80 | channel, key, 0) for channel, key in self.held]
        messages += [(0xB0 | channel, pedal, 0) for channel in self.channels for pedal in (64, 66)]
        self.held = []
        return [bytes(message).hex(" ") for message in messages]


class Soak(LiveTest):
    def memory_kb(self):
        return int(re.search(r"RssAnon:\s*(\d+)", Path(f"/proc/{self.synth.process.pid}/status").read_text())[1])

    def play_round(self, dice, hands):
        guest = Peer(GUEST)
        try:
            self.synth.says(f"MIDI input connected: {GUEST}:out")
            guest_hands = Hands(dice, range(6, 16))
            for burst in range(BURSTS_PER_ROUND):
                self.keys.send(*hands.burst())
                guest.send(*guest_hands.burst())
                if burst % 10 == 0:
                    save_json("mine.json", dice.choice(self.sounds) if dice.random() < 0.8 else ["broken"])
        finally:
            guest.unplug()  # with keys and pedals down
        self.synth.says(f"MIDI input lost: {GUEST}:out")

    def unlatch_the_library(self):
        """A latched arpeggio would rightly play on for ever, so the user's copy stands in for it."""
        Path("pwlsynth/presets").mkdir(parents=True)
        factory = [json.loads(path.read_text()) for path in sorted(ROOT.glob("presets/*/*.json"))]
        for preset in factory:
            if preset.get("arpeggio", {}).pop("latch", False):
                save_json(f"pwlsynth/presets/{preset['name']}.json", preset)
        return [{**preset, "name": "mine"} for preset in factory if "sample" not in json.dumps(preset)]

    def test_soak(self):
        os.environ["ASAN_OPTIONS"] = os.environ.get("ASAN_OPTIONS", "") + ":quarantine_size_mb=1"
        self.sounds = self.unlatch_the_library()
        save_json("mine.json", {})
        save_json("pwlsynth/settings.json", {"learned": [{"controller": 21, "parameter": "tone.brightness_octaves"}]})
        self.play("--preset", "mine.json", "--record", "take.wav")
        dice = random.Random(1)
        hands, sizes_kb, deadline = Hands(dice, range(6)), [], time.monotonic() + SECONDS
        while len(sizes_kb) < LEAST_ROUNDS or time.monotonic() < deadline:
            self.play_round(dice, hands)
            sizes_kb.append(self.memory_kb())

        self.keys.send(*hands.let_go())
        self.tape.expect()
        self.synth.interrupt()
        notes = self.synth.says(r"stopped: (\d+) notes played, 0 still sounding")[1]
        self.assertNotIn("settings.json", self.synth.log)
        warm_kb = sizes_kb[len(sizes_kb) // 2]
        print(f"{notes} notes, {len(sizes_kb)} replugs, {self.synth.log.count('reloaded')} reloads; "
              f"memory {sizes_kb[0]} kB at first, {warm_kb} kB halfway, {sizes_kb[-1]} kB at the end")
        self.assertGreater(int(notes), 50 * len(sizes_kb))
        # ThreadSanitizer's own memory dwarfs the program's, so scripts/soak also runs without it.
        if "thread" not in SANITIZERS:
            self.assertLess(sizes_kb[-1] - warm_kb, GROWTH_LIMIT_KB)


main()
