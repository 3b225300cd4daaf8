#!/usr/bin/python3
"""`render` and `audition -o`: the sound that they write, and the files that they must not harm."""
import json
import os
import pty
import resource
import signal
import subprocess
import time
from pathlib import Path

import numpy as np
from program import PROGRAM, SCRIPT, ProgramTest, main, midi_file, read_wav

NOTE = [(0, "90 45 64"), (500, "80 45 00")]
HOUR_MS = 3_600_000
OLD = b"an earlier take"


def pitch_hz(rate, frames):
    part = frames[rate // 10 : rate * 4 // 10].sum(axis=1)
    return np.argmax(abs(np.fft.rfft(part * np.hanning(len(part)), 10 * rate))) / 10


def level(rate, frames, start_s, end_s):
    return np.sqrt(np.mean(frames[int(start_s * rate) : int(end_s * rate)] ** 2))


def limit_file_size():
    resource.setrlimit(resource.RLIMIT_FSIZE, (5000, 5000))


class Render(ProgramTest):
    def setUp(self):
        super().setUp()
        Path("note.mid").write_bytes(midi_file(*NOTE))

    def render(self, *flags, source="note.mid", preset="init"):
        flags += ("--preset", preset) if preset else ()
        self.run_program("render", source, "-o", "out.wav", "--format", "f32", *flags)
        return read_wav("out.wav")

    def test_pitch_and_length_hold_at_any_rate(self):
        for flags, expected_rate in [((), 48000), (("--rate", "44100"), 44100), (("--rate=96000",), 96000)]:
            rate, frames = self.render(*flags)
            self.assertEqual(rate, expected_rate)
            self.assertAlmostEqual(pitch_hz(rate, frames), 440, delta=0.5)
            self.assertGreater(level(rate, frames, 0.48, 0.5), 20 * level(rate, frames, 0.55, 0.56))

    def test_any_number_of_threads_writes_the_same_bytes(self):
        """The piece is longer than a block, and its buses fall asleep in the rest."""
        chords = [(start + 7 * channel, f"{0x90 + channel:x} {36 + 3 * channel:x} 70")
                  for start in (1, 5000) for channel in range(12)]
        programs = [(0, f"{0xC0 + channel:x} {11 * channel:02x}") for channel in range(12)]
        silences = [(500, f"{0xB0 + channel:x} 78 00") for channel in range(12)]
        Path("band.mid").write_bytes(midi_file(*sorted(programs + chords + silences)))
        for command in [("render", "band.mid", "--rate", "44100", "--volume", "24"),
                        ("audition", "tt05-pluck", "orion-kit", "--format", "f32")]:
            takes = set()
            for flags in [("--threads", "1"), ("--threads", "2"), ()]:
                self.run_program(*command, "-o", "out.wav", *flags)
                takes.add(Path("out.wav").read_bytes())
            self.assertEqual(len(takes), 1, command)
            self.assertGreater(abs(read_wav("out.wav")[1]).max(), 0.05)

    def test_options_reach_the_sound(self):
        rate, plain = self.render()
        _, quiet = self.render("--volume", "-6")
        self.assertAlmostEqual(level(rate, quiet, 0, 0.5) / level(rate, plain, 0, 0.5), 0.501, delta=0.01)
        self.assertFalse(np.array_equal(self.render("--circuit", "headphones")[1], plain))
        self.assertAlmostEqual(pitch_hz(*self.render("--reference-pitch", "415")), 415, delta=0.5)

        Path("a.scl").write_text("Quarter tones\n1\n50.0\n")
        Path("a.kbm").write_text("0\n0\n127\n60\n67\n300.0\n0\n")
        tuned = self.render("--scale", "a.scl", "--keymap", "a.kbm")
        self.assertAlmostEqual(pitch_hz(*tuned), 300 * 2 ** (1 / 12), delta=0.5)

        part = {"preset": "init", "transpose_semitones": -12}
        Path("set.json").write_text(json.dumps({"format": 1, "scenes": [{"parts": [part]}]}))
        self.assertAlmostEqual(pitch_hz(*self.render("--set", "set.json", preset=None)), 220, delta=0.5)

        # A quarter of MPE's 48 semitones.
        Path("mpe.mid").write_bytes(midi_file((0, "E1 00 50"), (0, "91 45 64"), end_ms=500))
        self.assertAlmostEqual(pitch_hz(*self.render("--mpe", source="mpe.mid")), 880, delta=1)

        Path("two.mid").write_bytes(midi_file((0, "90 30 7F"), (10, "90 45 10"), end_ms=500))
        self.assertAlmostEqual(pitch_hz(*self.render("--voices", "1", source="two.mid")), 440, delta=0.5)

    def test_a_file_has_reverb_unless_it_is_to_be_dry(self):
        rate, wet = self.render(preset=None)
        _, dry = self.render("--dry", preset=None)
        self.assertGreater(level(rate, wet, 1, 1.2), 1e-4)
        self.assertLess(len(dry), rate * 1.2)

    def test_a_preset_outlasts_programs_and_resets_and_leaves_the_drums(self):
        Path("reset.mid").write_bytes(midi_file((0, "F0 05 7E 7F 09 01 F7"), (0, "C0 30"), *NOTE))
        np.testing.assert_allclose(self.render(source="reset.mid")[1][:24000], self.render()[1][:24000], atol=0.02)
        Path("drum.mid").write_bytes(midi_file((0, "99 26 64"), (0, "89 26 00")))
        drum = self.render("--dry", source="drum.mid")[1]
        self.assertGreater(abs(drum).max(), 0.01)
        np.testing.assert_array_equal(drum, self.render("--dry", source="drum.mid", preset=None)[1])

    def test_neither_a_long_release_nor_a_closing_rest_is_cut(self):
        Path("slow.json").write_text('{"format": 1, "chip": "pwl", "level_envelope": {"release_ms": 3000, "curve": "linear"}}')
        rate, frames = self.render(preset="slow.json")
        self.assertGreater(level(rate, frames, 3, 3.1), 0.001)
        self.assertEqual(abs(frames[-1]).max(), 0)

        Path("rest.mid").write_bytes(midi_file(*NOTE, end_ms=6000))
        rate, frames = self.render(source="rest.mid")
        self.assertEqual(len(frames), 6 * rate)

    def test_what_is_held_at_the_end_is_released(self):
        Path("held.mid").write_bytes(midi_file((0, "B0 40 7F"), (0, "90 45 64"), end_ms=500))
        rate, frames = self.render(source="held.mid")
        self.assertLess(len(frames), 4 * rate)
        self.assertEqual(abs(frames[-1]).max(), 0)

    def test_an_empty_piece_gives_a_valid_file(self):
        Path("empty.mid").write_bytes(midi_file())
        self.assertFalse(self.render(source="empty.mid")[1].any())

    def test_a_script_has_its_own_length(self):
        rate, frames = self.render(source=SCRIPT, preset=None)
        self.assertEqual(len(frames), 0.03 * rate)
        self.assertGreater(abs(frames).max(), 0.01)

    def test_each_run_writes_the_same_bytes_and_silence_is_not_dithered(self):
        Path("rest.mid").write_bytes(midi_file(*NOTE, end_ms=6000))
        for name in ["a.wav", "b.wav"]:
            self.run_program("render", "rest.mid", "-o", name)
        self.assertEqual(Path("a.wav").read_bytes(), Path("b.wav").read_bytes())
        rate, frames = read_wav("a.wav")
        self.assertTrue(frames[:rate].any())
        self.assertFalse(frames[5 * rate :].any())

    def test_a_failure_spares_the_old_output_and_leaves_nothing_behind(self):
        Path("bad.mid").write_bytes(b"MThd")
        Path("a.json").write_text("{}")
        for name in ["old.wav", "old.flac", "old.ogg"]:
            Path(name).write_bytes(OLD)
        before = sorted(os.listdir())
        for arguments, part in [
            (["absent.mid"], "absent.mid: cannot read"),
            (["bad.mid"], "bad.mid: "),
            (["a.json"], "holds no music"),
            (["note.mid", "--preset", "innit"], "did you mean"),
            (["note.mid", "--set", "a.json"], "a.json"),
            (["note.mid", "--scale", "absent.scl"], "absent.scl"),
            (["note.mid", "--log-registers", "note.mid"], "cannot create the folder"),
        ]:
            self.refused(1, ["render", *arguments, "-o", "old.wav"], part)
        self.refused(1, ["audition", "init", "innit", "-o", "old.wav"], 'did you mean "init"')
        self.refused(1, ["audition", "kits", "-o", "old.wav"], 'did you mean "kit"')
        for name in ["old.wav", "old.flac", "old.ogg"]:
            self.refused(1, ["render", "note.mid", "-o", name], name, "too large", preexec_fn=limit_file_size)
            self.assertEqual(Path(name).read_bytes(), OLD)
        self.assertEqual(sorted(os.listdir()), before)

    def test_a_log_that_cannot_be_written_fails_the_render(self):
        os.makedirs("log/pwl-00.regs")
        arguments = ["render", "note.mid", "--preset", "init", "-o", "a.wav", "--log-registers", "log"]
        self.refused(1, arguments, "log/pwl-00.regs: cannot write")
        self.assertEqual(sorted(os.listdir()), ["log", "note.mid"])

    def test_outputs_that_cannot_be_written(self):
        os.mkdir("folder.wav")
        for name, part in [
            ("folder.wav", "Is a directory"),
            ("absent/a.wav", "No such file"),
            ("/dev/full", "No space left"),
            ("/dev/stdout", "pipe"),
        ]:
            self.refused(1, ["render", "note.mid", "-o", name], name, part)
        self.run_program("render", "note.mid", "-o", "/dev/null")

    def test_an_input_is_never_the_output(self):
        os.symlink("note.mid", "link.wav")
        os.link("note.mid", "same.wav")
        for source, output in [("note.mid", "link.wav"), ("same.wav", "./same.wav")]:
            self.refused(2, ["render", source, "-o", output], "also an input")
        self.assertEqual(Path("same.wav").read_bytes(), midi_file(*NOTE))

    def interrupt(self, signal_number):
        # A note that is held keeps it busy until the signal comes, however late that is.
        Path("long.mid").write_bytes(midi_file(NOTE[0], end_ms=HOUR_MS))
        command = [PROGRAM, "render", "long.mid", "--preset", "init", "-o", "long.wav", "--log-registers", "."]
        with subprocess.Popen(command, stderr=subprocess.PIPE, text=True) as process:
            self.assertIn("1:00:00", process.stderr.readline())
            while process.poll() is None and all(path.stat().st_size < 100000 for path in Path().glob(".*.part")):
                time.sleep(0.005)
            process.send_signal(signal_number)
            message = process.stderr.read()
        self.assertEqual(process.returncode, 1)
        self.assertEqual([*Path().glob(".*"), *Path().glob("*.regs")], [])
        return message

    def test_an_interruption_leaves_a_valid_file_and_spares_an_older_one(self):
        self.assertIn(" long.wav", self.interrupt(signal.SIGINT))
        self.assertAlmostEqual(pitch_hz(*read_wav("long.wav")), 440, delta=0.5)
        Path("long.wav").write_bytes(OLD)
        for signal_number, name in [(signal.SIGINT, "long-partial.wav"), (signal.SIGTERM, "long-partial2.wav")]:
            self.assertIn(name, self.interrupt(signal_number))
            self.assertAlmostEqual(pitch_hz(*read_wav(name)), 440, delta=0.5)
        self.assertEqual(Path("long.wav").read_bytes(), OLD)

    def test_progress_shows_only_on_a_terminal(self):
        arguments = ["render", "note.mid", "-o", "a.wav"]
        self.assertNotIn(b"%", self.run_program(*arguments).stderr)
        leader, follower = pty.openpty()
        self.run_program(*arguments, stderr=follower)
        shown = b""
        while b"%" not in shown:
            shown += os.read(leader, 4096)
        self.assertRegex(shown, rb"(?s)^Rendering note.mid, 0:00.5 long.*  0%")
        os.close(follower)
        os.close(leader)

    def test_audition_plays_names_and_categories_in_turn(self):
        presets = json.loads(self.run_program("presets", "--json").stdout)
        expected = ["kit-standard"] + [preset["name"] for preset in presets if preset["category"] == "basic"]
        run = self.run_program("audition", "kit-standard", "Basic", "-o", "a.wav")
        cues = [line.split() for line in run.stderr.decode().splitlines()[1:]]
        self.assertEqual([name for _, name in cues], expected)
        rate, frames = read_wav("a.wav")
        for clock, name in cues:
            start_s = 60 * int(clock.split(":")[0]) + float(clock.split(":")[1])
            self.assertGreater(level(rate, frames, start_s, start_s + 1), 0.003, name)
            self.assertTrue(start_s == 0 or level(rate, frames, start_s - 0.2, start_s - 0.1) < 0.0001, name)


main()
