#!/usr/bin/python3 -B
"""A PipeWire desktop, played with no wrapper and through pw-jack."""
import os
import subprocess
import sys
from pathlib import Path

sys.path.insert(0, str(Path(__file__).parents[1] / "live"))
from stage import PROGRAM, ROOT, LiveTest, Peer, Tape, cents_off, end, main, save_held_note, tool, wait_for

USB = "Scarlett 2i2 (USB) Analog Stereo"
PW_JACK = ["pw-jack"]


class Desktop(LiveTest):
    """Each test has a desktop of its own, with the card "speakers"."""

    def setUp(self):
        super().setUp()
        del os.environ["ALSA_CONFIG_PATH"]
        os.environ["XDG_RUNTIME_DIR"] = str(Path("run").resolve())
        save_held_note("a.mid")
        self.start_desktop()

    def start_desktop(self):
        """The same links lead to each new desktop's sockets."""
        command = [ROOT / "tests/with-pipewire", "sh", "-c", 'echo "$XDG_RUNTIME_DIR"; exec cat']
        self.desktop = subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True)
        self.addCleanup(lambda desktop=self.desktop: desktop.poll() is None and desktop.communicate())
        folder = Path(self.desktop.stdout.readline().strip())
        Path("run").mkdir(0o700, exist_ok=True)
        for name in ("pipewire-0", "pulse/native"):
            link = Path("run", name)
            link.parent.mkdir(0o700, exist_ok=True)
            link.unlink(missing_ok=True)
            link.symlink_to(folder / name)
        self.speakers = self.record("speakers")

    def record(self, sink):
        Path(sink).unlink(missing_ok=True)
        command = ("parec --format=float32le --rate=48000 --channels=2 --latency-msec=30 "
                   "--property=node.dont-reconnect=true -d").split()
        with open(sink, "wb") as file:
            recorder = subprocess.Popen([*command, f"{sink}.monitor"], stdout=file, stderr=subprocess.DEVNULL)
        self.addCleanup(end, recorder)
        tape = Tape(sink, 48000)
        tape.next()
        return tape

    def plug_card(self):
        self.card = tool("pactl", "load-module", "module-null-sink", "sink_name=usb",
                         f"sink_properties='device.description=\"{USB}\"'").strip()
        wait_for(lambda: "usb" in tool("pactl", "list", "short", "sinks"), "the card")
        return self.record("usb")

    def make_default(self, sink):
        tool("pactl", "set-default-sink", sink)
        wait_for(lambda: tool("pactl", "get-default-sink").strip() == sink, "the new default")

    def hold_a_note(self, *options, **how):
        self.start("play", "a.mid", "--preset", "init", *options, **how)

    def force(self, setting, value):
        tool("pw-metadata", "-n", "settings", "0", f"clock.force-{setting}", str(value))

    def expect_in_tune(self, tape):
        tape.expect(69)
        wait_for(lambda: cents_off(tape, 69) < 4, "A4 at 440 Hz")

    def finish(self):
        self.synth.interrupt()
        for line in self.synth.log.splitlines():
            self.assertRegex(line, "^(ready|preset|buffer|dropouts|stopped|pwlsynth: )")

    def check_replug(self, usb):
        usb.expect(69)
        tool("pactl", "unload-module", self.card)
        self.synth.says("is gone")
        self.speakers.next(1.5)
        usb = self.plug_card()
        self.synth.says("sound output connected")
        usb.expect(69)
        self.assertFalse(self.speakers.frames(0, self.speakers.length()).any())
        self.finish()

    def check_clock_changes(self, tape):
        for quantum in (2048, 128, 4096, 512):
            self.force("quantum", quantum)
            if quantum > 1024:
                self.synth.says(rf"^buffer {quantum} frames, delay \d+ ms")
            tape.next(0.5)
            self.expect_in_tune(tape)
        for rate in (44100, 96000):
            self.force("rate", rate)
            tape.next(1)
            self.expect_in_tune(tape)
        self.finish()

    def test_cards_are_listed_once_by_their_own_names(self):
        self.plug_card()
        for wrapper in ([], PW_JACK):
            listed = tool(*wrapper, PROGRAM, "devices").split("MIDI")[0].splitlines()
            self.assertEqual(listed.count(f"  {USB}"), 1, listed)
            self.assertFalse({"  pulse", "  pipewire", "  default", "  sysdefault"} & set(listed))

    def test_the_stream_is_called_pwlsynth(self):
        for options in ([], ["--device", "speakers"]):
            self.hold_a_note(*options)
            self.speakers.expect(69)
            self.assertIn("pwlsynth:output_FL", tool("pw-link", "-o").split())
            self.assertIn('application.name = "pwlsynth"', tool("pactl", "list", "sink-inputs"))
            self.finish()

    def test_with_no_card_chosen_it_follows_the_default_and_says_so(self):
        self.hold_a_note()
        self.speakers.expect(69)
        self.assertRegex(self.synth.log, "following the desktop's default output, now .speakers")
        self.assertNotIn("plug-in", self.synth.log)
        usb = self.plug_card()
        self.make_default("usb")
        self.synth.says("default output, now .Scarlett")
        usb.expect(69)
        self.speakers.expect()

    def test_without_alsas_plugin_it_plays_and_names_the_package(self):
        os.environ["ALSA_CONFIG_PATH"] = str(Path("alsa.conf").resolve())
        self.hold_a_note()
        self.speakers.expect(69)
        self.assertIn("install libasound2-plugins", self.synth.log)

    def test_a_chosen_card_is_waited_for(self):
        usb = self.plug_card()
        self.hold_a_note("--device", "usb")
        self.check_replug(usb)

    def test_a_card_is_linked_again_under_pw_jack(self):
        usb = self.plug_card()
        self.make_default("usb")
        self.hold_a_note(wrapper=PW_JACK)
        self.check_replug(usb)

    def test_a_card_is_chosen_by_name_under_pw_jack(self):
        usb = self.plug_card()
        self.hold_a_note("--device", "(usb)", wrapper=PW_JACK)
        self.check_replug(usb)

    def test_the_default_plays_on_at_any_quantum_and_rate(self):
        self.hold_a_note()
        self.check_clock_changes(self.speakers)

    def test_a_chosen_card_plays_on_at_any_quantum_and_rate(self):
        self.hold_a_note("--device", "speakers")
        self.check_clock_changes(self.speakers)

    def test_pw_jack_plays_on_at_any_quantum_and_rate(self):
        self.hold_a_note(wrapper=PW_JACK)
        self.check_clock_changes(self.speakers)

    def test_it_comes_back_with_the_desktop(self):
        for options, wrapper in (([], []), (["--device", "speakers"], []), (["--device", "auto"], PW_JACK)):
            self.hold_a_note(*options, wrapper=wrapper, env={**os.environ, "LSAN_OPTIONS": "detect_leaks=0"})
            self.speakers.expect(69)
            self.desktop.communicate()
            self.synth.says("is gone")
            self.start_desktop()
            self.synth.says("sound output connected")
            self.speakers.expect(69)
            self.finish()

    def test_midi_comes_through_pw_jack_by_either_way(self):
        self.start("play", "--preset", "init", "--midi", "keys", wrapper=PW_JACK)
        keys, other = (Peer(name, wrapper=PW_JACK) for name in ("keys", "other"))
        self.addCleanup(keys.unplug)
        self.addCleanup(other.unplug)
        self.synth.says("MIDI input connected: keys:out")
        tool(*PW_JACK, "jack_connect", "other:out", "pwlsynth-midi:in")
        # A new link takes a few cycles to start.
        self.speakers.next(1)
        keys.send("90 3C 64")
        other.send("90 40 64")
        self.speakers.expect(60, 64)
        other.unplug()
        self.speakers.expect(60)
        keys.unplug()
        self.speakers.expect()
        self.finish()


main()
