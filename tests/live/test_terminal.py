#!/usr/bin/python3 -B
"""The status and the keys, on a real terminal."""
import json
import termios

from stage import LiveTest, keys_in, main, read_take, save_json

UP, DOWN = "\x1b[A", "\x1b[B"


class Terminal(LiveTest):
    def test_status_presets_panic_and_record(self):
        names = [preset["name"] for preset in json.loads(self.run_program("presets", "--json").stdout)]
        self.play("--preset", "init", on_terminal=True)
        self.keys.send("90 45 64")
        self.synth.says(r"preset init .*\n.*voices  1/\d+  level \[#+ *\] +-\d+ dB  load +\d+%  dropouts \d+"
                        r".*\n.*out JACK 48000 Hz/256.*keys:out")
        self.synth.type("r")
        path = self.synth.says(r"recording to (\S+)")[1]
        self.synth.type(DOWN)
        self.synth.says(rf"REC .*preset {names[names.index('init') + 1]} ")
        self.tape.expect(69)
        self.synth.type(UP + "r")
        self.synth.says(f"recorded .* to {path}")
        self.synth.says("preset init ")
        self.assertEqual(keys_in(read_take(path)[1], 48000), {69})
        self.synth.type(" ")
        self.tape.expect()
        self.synth.type("\x03")
        self.synth.ends()
        self.assertEqual(termios.tcgetattr(self.synth.reader), self.synth.terminal_before)

    def test_scene_keys(self):
        parts = [[{"preset": "init", "transpose_semitones": shift}] for shift in (0, 2, 4)]
        save_json("gig.json", {"scenes": [{"parts": part} for part in parts]})
        self.play("--set", "gig.json", on_terminal=True)
        self.synth.type("3")
        self.synth.says("scene 3/3")
        self.synth.type(UP)
        self.synth.says("scene 2/3")
        self.tape.next(0.05)
        self.keys.send("90 3C 64")
        self.tape.expect(62)
        self.synth.type("q")
        self.synth.ends()

    def test_a_learned_knob_takes_over_softly_and_is_remembered(self):
        self.play("--preset", "init", on_terminal=True)
        self.synth.type("ltune_c\n")
        self.synth.says("move a controller for pitch.tune_cents")
        self.keys.send("90 45 64", "B0 15 7F")
        self.synth.says("controller 21 now sets pitch.tune_cents")
        self.tape.expect(69)
        self.keys.send("B0 15 00")
        self.tape.expect(57)
        self.synth.interrupt()
        self.keys.unplug()

        self.start("play", "--preset", "init")
        keys = self.plug("keys", listens=True)
        keys.send("90 45 64", "B0 15 10", "B0 15 7F")
        keys.tape.expect(81)
        self.synth.interrupt()

    def test_audition_steps_with_the_arrows(self):
        self.start_jack()
        self.start("audition", "init", "init-mono", on_terminal=True)
        self.synth.says("1/2 init: ")
        self.synth.type(DOWN)
        self.synth.says("2/2 init-mono: ")
        self.synth.says(r"level \[#")
        self.synth.type("q")
        self.synth.ends()


main()
