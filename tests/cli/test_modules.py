#!/usr/bin/python3
"""What real files ask for: overlapping notes, GS, XG, ports and tunings, measured on the sound."""
import json
import struct
from pathlib import Path

import numpy as np
from program import ProgramTest, main, midi_file, read_wav

RATE = 48000
SINE = {"chip": "fmicro", "level_envelope": {"release_ms": 100}}


def exclusive(text):
    """As a file holds it, from the bytes between F0 and F7."""
    size = len(bytes.fromhex(text)) + 1
    return f"F0 {0x80 | size >> 7:02X} {size & 0x7F:02X} {text} F7"


def gs(text):
    return exclusive(f"41 10 42 12 {text} {-sum(bytes.fromhex(text)) % 128:02X}")


def xg(text):
    return exclusive(f"43 10 4C {text}")


def controllers(text, channel=0):
    """Pairs of a number and a value."""
    return [f"B{channel:X} {text[place:place + 5]}" for place in range(0, len(text), 6)]


GM, GS, XG = exclusive("7E 7F 09 01"), gs("40 00 7F 00"), xg("00 00 7E 00")


def part(frames, start_s, end_s):
    return frames[int(start_s * RATE) : int(end_s * RATE)]


def level_db(frames, start_s=0.0, end_s=1.0):
    return 10 * np.log10(np.mean(part(frames, start_s, end_s) ** 2) + 1e-20)


def key_of(frames, start_s=0.1, end_s=0.4):
    mono = part(frames, start_s, end_s).sum(axis=1)
    hertz = np.argmax(abs(np.fft.rfft(mono * np.hanning(len(mono)), 8 * RATE))) / 8
    return 69 + 12 * np.log2(hertz / 440)


class Piece(ProgramTest):
    def render(self, *tracks, sound=None, options=()):
        """A track is a list of messages, or of (milliseconds, message)."""
        chunks = [midi_file(*[(0, event) if isinstance(event, str) else event for event in track],
                            end_ms=500)[14:] for track in tracks]
        Path("a.mid").write_bytes(struct.pack(">4sIHHH", b"MThd", 6, 1, len(chunks), 0xE728) + b"".join(chunks))
        if isinstance(sound, dict):
            Path("a.json").write_text(json.dumps(sound))
        choice = ["--preset", "a.json" if isinstance(sound, dict) else sound] if sound else []
        run = self.run_program("render", "a.mid", "-o", "a.wav", "--format", "f32", "--dry", *choice, *options)
        self.log = run.stderr.decode()
        return np.pad(read_wav("a.wav")[1].astype(float), ((0, 3 * RATE), (0, 0)))

    def assert_key(self, track, key, **more):
        self.assertAlmostEqual(key_of(self.render(track, **{"sound": SINE, **more})), key, delta=0.02, msg=track)

    def assert_same(self, track, plain):
        expected = self.render(plain)
        self.assertGreater(level_db(expected), -70)
        np.testing.assert_allclose(part(self.render(track), 0, 1), part(expected, 0, 1), atol=1e-6, err_msg=str(track))

    def assert_silent(self, track, start_s=0.0):
        self.assertLess(level_db(self.render(track), start_s), -110, track)

    def assert_ends(self, frames, end_s):
        self.assertGreater(level_db(frames, end_s - 0.1, end_s), -45)
        self.assertLess(level_db(frames, end_s + 0.2, end_s + 0.3), -90)


class Overlaps(Piece):
    def test_each_note_lasts_to_its_own_end(self):
        last = (3000, "B0 01 00")
        first, second = ["90 3C 64", (501, "80 3C 00")], [(500, "90 3C 64"), (1500, "80 3C 00"), last]
        self.assert_ends(self.render([first[0], second[0], first[1], *second[1:]], sound=SINE), 1.5)
        self.assert_ends(self.render(second, first, sound=SINE), 1.5)
        twice = ["90 3C 64", "90 3C 64", (250, "80 3C 00")]
        self.assert_ends(self.render([*twice, (1500, "80 3C 00"), last], sound=SINE), 1.5)
        self.assert_ends(self.render([*twice, (1400, "90 3C 64"), (1500, "80 3C 00")], sound=SINE), 0.25)

    def test_all_notes_off_ends_every_note_on_a_key(self):
        held = ["90 3C 64", "90 3C 64", (250, "80 3C 00"), (250, "90 3C 64"), (600, "B0 7B 00"), (2000, "80 3C 00")]
        self.assert_ends(self.render(held, sound=SINE), 0.6)

    def test_a_loud_note_ends_though_a_soft_one_overlaps_it(self):
        soft = [(500, "90 3C 20"), (1500, "80 3C 00")]
        alone = level_db(self.render(soft, sound=SINE), 1.1, 1.4)
        for loud in (["90 3C 7F", (501, "80 3C 00")], [(600, "90 3C 7F"), (650, "80 3C 00")]):
            self.assertAlmostEqual(level_db(self.render(loud, soft, sound=SINE), 1.1, 1.4), alone, delta=0.1)

    def test_a_soft_repeat_does_not_choke_a_ringing_note(self):
        loud = ["B0 40 7F", "90 30 7F", (100, "80 30 00")]
        soft, up = [(400, "90 30 10"), (500, "80 30 00")], [(1500, "B0 40 00"), (3000, "B0 01 00")]
        repeated = self.render(loud + soft + up, sound="piano")
        self.assertAlmostEqual(level_db(repeated, 0.8, 1.4), level_db(self.render(loud + up, sound="piano"), 0.8, 1.4), delta=1)
        self.assertLess(level_db(repeated, 2, 2.5), -100)


class Banks(Piece):
    def test_the_reset_says_what_a_bank_means(self):
        note = "90 26 64"
        snare = ["99 26 64"]
        self.assert_same(["B0 00 7F", "C0 00", note], snare)
        self.assert_same([GS, "B0 00 7F", "C0 00", note], [note])
        self.assert_same([GS, "B0 00 7F", "C0 48", note], ["C0 49", note])
        self.assert_same([gs("00 00 7F 00"), "B0 00 7F", "C0 00", note], [note])
        self.assert_same([GS, XG, "B0 00 7F", "C0 00", note], snare)
        self.assert_same([XG, "C9 00", *snare], snare)
        self.assert_same([XG, "B9 00 00", "C9 00", *snare], [note])
        self.assert_same([GS, "B9 00 00", "C9 00", *snare], snare)
        self.assert_same([XG, "B0 00 40", "C0 32", note], ["C0 7B", note])
        self.assert_silent([XG, "B0 00 40", "C0 24", note])
        self.assert_silent([XG, "B0 00 7E", "C0 00", note])
        self.assert_silent([GS, "C9 38", *snare])
        self.assert_same([XG, "B0 00 7E", "C0 00", "B0 00 00", "C0 00", note], [note])

    def test_any_part_can_play_drums(self):
        for mode in ([XG, xg("08 00 07 01")], [XG, xg("08 00 07 03"), "C0 00"], [GS, gs("40 11 15 02")]):
            self.assert_same([*mode, "90 26 64"], ["99 26 64"])
        self.assert_same([XG, xg("08 09 07 00"), "C9 00", "99 26 64"], ["90 26 64"])
        self.assert_same([GS, "C9 18", gs("40 10 15 01"), "99 26 64"], ["C9 18", "99 26 64"])

    def test_the_drum_maps_are_wider(self):
        self.assert_same([XG, "99 19 64"], ["99 46 64"])
        self.assert_same([XG, "99 21 64"], ["99 23 64"])
        self.assert_same([GS, "99 19 64"], ["99 26 64"])
        self.assert_silent([GM, "99 19 64"])
        self.assertGreater(level_db(self.render([XG, "99 26 7F", "99 1F 10"])), -45)

    def test_a_reset_goes_first(self):
        np.testing.assert_array_equal(self.render(["C0 49", "90 3C 64"], [GM]), self.render(["C0 49", "90 3C 64"]))

    def test_four_ports_have_their_own_channels(self):
        organ = self.render(["C0 10", "90 3C 64"])
        ports = [[f"FF 21 01 0{port}", "C0 49" if port != 2 else GS, (100, GM)] for port in range(1, 5)]
        np.testing.assert_array_equal(self.render(["FF 21 01 00", "C0 10", "90 3C 64"], *ports[:3]), organ)
        self.assertNotIn("warning", self.log)
        self.render(["C0 10"], *ports)
        self.assertIn("warning: a.mid: it has 5 ports", self.log)

    def test_one_module_reaches_the_parts_of_its_second_port(self):
        for setup in ([XG, xg("08 10 08 45")], [GS, gs("50 11 16 45")]):
            frames = self.render([*setup, "C0 00"], ["FF 21 01 01", "90 3C 64"], sound=SINE)
            self.assertAlmostEqual(key_of(frames), 65, delta=0.02)


class Parameters(Piece):
    def test_pitch(self):
        bend_down = "E0 00 00"
        for setup, key in (
            ([gs("40 11 16 45")], 65), ([xg("08 00 08 3B")], 55), ([gs("40 12 16 45")], 60),
            ([gs("40 00 05 42")], 62), ([xg("00 00 06 3E")], 58), ([gs("40 11 16 45"), GS], 60),
            ([gs("40 00 00 00 05 0F 04")], 60.5), ([xg("00 00 00 00 02 00 0C")], 59.5),
            ([gs("40 11 2A 60 00")], 60.5), ([xg("08 00 09 0F 08")], 60.47),
            ([gs("40 11 40 5E" + " 40" * 11)], 60.3), ([xg("08 00 41 22")], 59.7),
            ([exclusive("43 10 27 30 00 00 0B 02 00")], 60.5),
            ([gs("40 21 10 4C"), bend_down], 48), ([xg("08 00 23 3B"), bend_down], 65),
            ([exclusive("43 00 4C 00 02 08 00 07 00 43 00")], 63),
        ):
            self.assert_key([*setup, "90 3C 64"], key)

    def test_a_part_can_listen_to_another_channel_or_to_some_keys(self):
        self.assert_key([gs("40 11 02 10"), gs("40 12 02 00"), gs("40 12 16 45"), "90 3C 64"], 65)
        self.assert_silent([xg("08 00 0F 3D"), "90 3C 64"])
        self.assert_silent(["90 3C 64", (100, xg("08 00 04 7F"))], 0.45)

    def test_volume_and_pan(self):
        note = "90 3C 64"
        for silencer in (gs("40 00 04 00"), xg("00 00 04 00"), gs("40 11 19 00"), xg("08 00 0B 00")):
            self.assert_silent([note, (100, silencer)], 0.3)
        for left in (gs("40 11 1C 01"), xg("08 00 0E 01"), gs("40 00 06 01"), exclusive("7F 7F 04 02 00 00")):
            frames = self.render([left, note], sound=SINE)
            self.assertGreater(level_db(frames[:, 0]) - level_db(frames[:, 1]), 40, left)

    def test_the_sound_controllers_shape_the_envelope(self):
        def level(setup, start_s, sound=SINE):
            return level_db(self.render([*setup, "90 3C 64", (300, "80 3C 00")], sound=sound), start_s, start_s + 0.05)

        for longer in (["B0 48 7F"], controllers("63 01 62 66 06 7F"), [gs("40 11 36 7F")], [xg("08 00 1C 7F")]):
            self.assertGreater(level(longer, 0.6), level([], 0.6) + 40)
        self.assertLess(level(["B0 48 00"], 0.33), level([], 0.33) - 20)
        self.assertLess(level(["B0 49 7F"], 0), level([], 0) - 15)
        plucked = {"chip": "fmicro", "level_envelope": {"decay_ms": 200, "sustain_percent": 0}}
        self.assertGreater(level(["B0 4B 7F"], 0.2, plucked), level([], 0.2, plucked) + 20)
        routed = {**SINE, "modulation": [{"source": "cc72", "target": "mix.pan_percent", "amount": 1}]}
        self.assertLess(level(["B0 48 7F"], 0.6, routed), -90)

    def test_the_sound_controllers_shape_vibrato_and_resonance(self):
        def keys(*setup):
            frames = self.render([*setup, "90 54 64", (1000, "80 54 00")], sound=SINE)
            return np.array([key_of(frames, start, start + 0.02) - 84 for start in np.arange(0.1, 0.9, 0.02)])

        def crossings(track):
            return np.count_nonzero(np.diff(track > 0))

        deep = keys("B0 4D 7F")
        self.assertAlmostEqual(deep.max(), 1, delta=0.1)
        self.assertGreater(crossings(keys("B0 4D 7F", "B0 4C 60")), 1.4 * crossings(deep))
        self.assertLess(abs(keys("B0 4D 7F", "B0 4E 7F")[:20]).max(), 0.05)
        muffled = {"chip": "tt05", "filter": {"cutoff_hz": 1046}}
        self.assertAlmostEqual(key_of(self.render(["90 48 64"], sound=muffled)), 72, delta=0.1)
        self.assertAlmostEqual(key_of(self.render(["B0 47 7F", "90 48 64"], sound=muffled)), 84, delta=0.1)

    def test_each_drum_has_its_settings(self):
        snare, block = "99 26 64", "99 4C 64"
        mutes = (controllers("63 1A 62 26 06 00", 9), [gs("41 02 26 00")], [xg("30 26 02 00")],
                 [exclusive("7F 7F 0A 01 09 26 07 00")])
        for mute in mutes:
            self.assert_silent([*mute, snare])
            self.assert_same([*mute, block], [block])
            self.assert_same([*mute, "C9 00", snare], [snare])
        self.assert_same([xg("31 26 02 00"), snare], [snare])
        self.assert_same([xg("30 26 02 00"), xg("00 00 7D 00"), snare], [snare])
        raised = self.render([*controllers("63 18 62 4C 06 45 63 1C 06 7F", 9), block])
        self.assertAlmostEqual(key_of(raised, 0.01, 0.05) - key_of(self.render([block]), 0.01, 0.05), 5, delta=0.2)
        self.assertGreater(level_db(raised[:, 1]) - level_db(raised[:, 0]), 40)

    def test_a_glide_time_of_0_is_no_glide(self):
        frames = self.render(["B0 05 00", "B0 41 7F", "90 54 64", (200, "B0 78 00"), (300, "90 56 64")], sound=SINE)
        self.assertAlmostEqual(key_of(frames, 0.305, 0.335), 86, delta=0.05)


class Tunings(Piece):
    def test_single_notes(self):
        note, select = "90 3C 64", controllers("65 00 64 04 06 02 64 03 06 05")
        change = exclusive("7F 7F 08 02 00 01 3C 45 00 00")
        self.assert_key([change, *controllers("65 00 64 03 06 00"), note], 69)
        self.assert_key([note, (20, change)], 69)
        self.assert_key([change, GM, note], 60)
        self.assert_key([change, exclusive("7F 7F 08 02 00 01 3C 7F 7F 7F"), note], 69)
        banked = exclusive("7E 7F 08 07 02 05 01 3C 3E 40 00")
        self.assert_key([banked, note], 60)
        self.assert_key([banked, GM, *select, note], 62.5)
        self.assert_key([*select, note, (20, banked)], 60)

    def test_lists_and_dumps(self):
        name = " 20" * 16
        pitches = [f" {127 - key:02X} 20 00" for key in range(128)]
        listed = "".join(f" {key:02X}{pitch}" for key, pitch in enumerate(pitches[:127]))
        for message in ("7F 7F 08 02 00 7F" + listed, "7E 7F 08 07 00 00 7F" + listed,
                        "7E 7F 08 01 00" + name + "".join(pitches) + " 00",
                        "7E 7F 08 04 00 00" + name + "".join(pitches) + " 00"):
            for key in (11, 12, 60, 95):
                self.assert_key([exclusive(message), f"90 {key:02X} 64"], 127.25 - key)
        self.assert_key([exclusive("7E 7F 08 05 00 00" + name + " 54" * 12 + " 00"), "90 3C 64"], 60.2)
        self.assert_key([exclusive("7E 7F 08 06 00 00" + name + " 20 00" * 12 + " 00"), "90 3C 64"], 59.5)

    def test_an_mpe_zone_resets_the_bend_ranges(self):
        zone = controllers("65 00 64 06 06 0F")
        self.assert_key([*controllers("65 00 64 00 06 0C"), *zone, "E0 00 00", "91 3C 64"], 58)
        self.assert_key([*zone, *controllers("65 00 64 00 06 0C", 1), *zone, "E1 00 50", "91 3C 64"], 72)

    def test_a_scale_is_anchored_on_the_reference_key(self):
        Path("a.scl").write_text("Quarter tones\n1\n50.0\n")
        for options, key in (((), 65.5), (("--reference-key", "60"), 61),
                             (("--reference-key", "60", "--reference-pitch", "440"), 70)):
            self.assert_key(["90 3E 64"], key, options=("--scale", "a.scl", *options))
        self.refused(2, ["render", "a.mid", "-o", "a.wav", "--keymap", "a.kbm", "--reference-key", "60"], "not both")


class Samples(Piece):
    def write_sample(self, rate, root_key, period):
        """Two cycles of a sine, of which the second is the loop, after some at another pitch."""
        lead = np.sin(np.arange(10 * period) * 0.05)
        data = (np.append(lead, np.sin(np.arange(2 * period) * 2 * np.pi / period)) * 30000).astype("<i2").tobytes()
        loop = struct.pack("<15I", 0, 0, 0, root_key, 0, 0, 0, 1, 0, 0, 0, 10 * period + period // 2,
                           11 * period + period // 2 - 1, 0, 0)
        chunks = ((b"fmt ", struct.pack("<HHIIHH", 1, 1, rate, 2 * rate, 2, 16)), (b"data", data), (b"smpl", loop))
        body = b"WAVE" + b"".join(tag + struct.pack("<I", len(chunk)) + chunk for tag, chunk in chunks)
        Path("s.wav").write_bytes(b"RIFF" + struct.pack("<I", len(body)) + body)

    def test_the_files_loop_and_root_key_are_used_unless_the_preset_has_its_own(self):
        def sound(**own):
            return {"wave": {"type": "sample"}, "sample": {"file": "s.wav", "loop": True, **own}}

        for rate, period in ((22000, 50), (44000, 100), (48400, 110)):
            self.write_sample(rate, 69, period)
            self.assert_key(["90 40 64"], 64, sound=sound())
            printed = json.loads(self.run_program("presets", "a.json").stdout)
            self.assert_key(["90 40 64"], 64, sound=printed)
            self.assert_key(["90 40 64"], 73, sound=sound(root_key=60))
            self.assert_key(["90 40 64"], 76, sound=sound(loop_start=11 * period, loop_end=23 * period // 2))
        Path("a.json").write_text(json.dumps(sound(loop_start=5000)))
        self.refused(1, ["info", "a.json"], "the loop from frame 5000")


class Names(Piece):
    def test_no_control_character_reaches_the_terminal(self):
        name, path = "a/\u009b2J\u0085b", "x\x1b[2J\u009b.mid"
        Path("pwlsynth/presets").mkdir(parents=True)
        Path("pwlsynth/presets/\x1b.json").write_text(json.dumps({"name": name, "description": name}))
        Path("set.json").write_text(json.dumps({"name": name, "scenes": [{"parts": [{"preset": name}]}]}))
        Path(path).write_bytes(midi_file((0, "90 3C 64"))[:-2])
        for status, *arguments in (
            (0, "presets"), (0, "presets", "--json"), (0, "presets", name), (0, "info", name),
            (0, "info", name, "--json"), (0, "info", "set.json"), (0, "info", path),
            (0, "render", path, "-o", "\x1b.wav"), (0, "audition", name, "-o", "\x1b.wav"),
            (1, "info", name + "c"), (1, "info", b"\x9b\x1b"), (2, "--\u009b"),
        ):
            run = self.run_program(*arguments, status=status)
            self.assertNotRegex((run.stdout + run.stderr).decode(), r"[\x00-\x08\x0b-\x1f\x7f-\x9f]", arguments)
        self.assertEqual(json.loads(self.run_program("presets", name).stdout)["name"], name)


main()
