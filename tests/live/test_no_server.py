#!/usr/bin/python3 -B
"""A machine with no sound device, or with a device but no MIDI system."""
import json
import os
from pathlib import Path

from stage import LiveTest, main

HAS_SEQUENCER = os.access("/dev/snd/seq", os.R_OK | os.W_OK)
NULL_DEVICES = "pcm.!default { type null }\npcm.second { type null }\n"


class NoServer(LiveTest):
    def refused(self, arguments, *parts):
        run = self.run_program(*arguments, status=1)
        self.assertEqual(run.stdout, "")
        self.assertEqual(len(run.stderr.splitlines()), 1, run.stderr)
        for part in parts:
            self.assertIn(part, run.stderr)

    def setUp(self):
        if HAS_SEQUENCER:
            self.skipTest("this machine has a MIDI system")
        super().setUp()

    def test_no_sound_device(self):
        run = self.run_program("devices")
        self.assertIn("No sound outputs.", run.stdout.splitlines())
        self.assertEqual(run.stderr, "")
        self.refused(["play", "--record", "take.wav"], "no sound output", "pwlsynth render")
        self.refused(["audition", "init"], "no sound output", "audition -o")
        self.assertFalse(Path("take.wav").exists())

    def test_bad_choices(self):
        Path("alsa.conf").write_text(NULL_DEVICES)
        Path("preset.json").write_text("{}")
        self.refused(["play", "--device", "tuba"], '"tuba"', "pwlsynth devices")
        self.refused(["play", "--record", "missing/take.wav"], "missing/take.wav", "No such file")
        self.refused(["play", "missing.mid"], "missing.mid")
        self.refused(["play", "preset.json"], "--preset")

    def test_no_midi_system_takes_one_line(self):
        Path("alsa.conf").write_text(NULL_DEVICES)
        self.start("play").interrupt()
        self.assertEqual(self.synth.log.count("pwlsynth: "), 1, self.synth.log)
        self.assertIn("no MIDI system", self.synth.log)

    def test_devices_are_remembered_and_give_way_when_they_are_gone(self):
        Path("alsa.conf").write_text(NULL_DEVICES)
        self.start("play", "--device", "SEC", "--rate", "32000", "--buffer", "128").interrupt()
        self.start("play").interrupt()
        self.assertIn("ready: second, 32000 Hz, 128 frames", self.synth.log)
        Path("alsa.conf").write_text(NULL_DEVICES.splitlines()[0])
        self.start("play").interrupt()
        self.assertIn('is not there; using "default"', self.synth.log)

    def test_a_velocity_curve_is_remembered(self):
        Path("alsa.conf").write_text(NULL_DEVICES)
        self.start("play", "--velocity-curve", "softer").interrupt()
        self.start("play", "--device", "second").interrupt()
        self.assertIn('"velocity_curve": "softer"', Path("pwlsynth/settings.json").read_text())

    def test_a_knobs_options_and_ignoring_programs_are_kept(self):
        Path("alsa.conf").write_text(NULL_DEVICES)
        settings = Path("pwlsynth/settings.json")
        settings.parent.mkdir()
        knobs = [{"controller": 3, "parameter": "mix.gain_db", "kind": "14-bit", "maximum": 0, "reversed": True}]
        settings.write_text(json.dumps({"learned": knobs}))
        self.start("play", "--program-changes", "ignore").interrupt()
        saved = json.loads(settings.read_text())
        self.assertEqual((saved["learned"], saved["ignore_program_changes"]), (knobs, True))

    def test_broken_or_newer_settings_are_left_alone(self):
        Path("alsa.conf").write_text(NULL_DEVICES)
        settings = Path("pwlsynth/settings.json")
        settings.parent.mkdir()
        for text in ('{"format": 1, "device": ', '{"format": 2}'):
            settings.write_text(text)
            self.start("play", "--device", "second").interrupt()
            self.assertIn("settings.json is left as it is", self.synth.log)
            self.assertEqual(settings.read_text(), text)

    def test_a_learned_parameter_that_does_not_exist_is_reported(self):
        Path("alsa.conf").write_text(NULL_DEVICES)
        Path("pwlsynth").mkdir()
        Path("pwlsynth/settings.json").write_text('{"learned": [{"controller": 3, "parameter": "tone.wah"}]}')
        self.start("play").interrupt()
        self.assertIn('controller 3 sets "tone.wah"', self.synth.log)


main()
