#!/usr/bin/python3 -B
"""The ordinary desktop route: PortAudio, ALSA's plug-in, and a private PulseAudio server."""
import os
import shutil
import subprocess
import sys
from pathlib import Path

from stage import TIED, LiveTest, Tape, end, main, save_held_note, tool, wait_for

SERVER = ["pulseaudio", "-n", "--daemonize=no", "--exit-idle-time=-1", "--use-pid-file=no",
          "-L", "module-native-protocol-unix", "-L", "module-null-sink sink_name=rig norewinds=1 rate=48000"]
RECORDER = "parec --format=float32le --rate=48000 --channels=2 --latency-msec=30 -d".split()


class PulseAudio(LiveTest):
    def start_server(self):
        server = subprocess.Popen(TIED + SERVER, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
        self.addCleanup(end, server)
        wait_for(lambda: b"rig" in subprocess.run(["pactl", "list", "short", "sinks"], capture_output=True).stdout,
                 "PulseAudio")
        return server, self.record("rig")

    def plug_card(self):
        return tool("pactl", "load-module", "module-null-sink", "sink_name=usb", "norewinds=1",
                    "sink_properties=device.description=USB").strip()

    def record(self, sink):
        Path(sink).unlink(missing_ok=True)
        with open(sink, "wb") as file:
            recorder = subprocess.Popen([*RECORDER, f"{sink}.monitor"], stdout=file, stderr=subprocess.DEVNULL)
        self.addCleanup(end, recorder)
        return Tape(sink, 48000)

    def test_it_plays_and_comes_back_with_the_server(self):
        Path("alsa.conf").write_text("pcm.pulse { type pulse }\n")
        os.environ["PULSE_SERVER"] = f"unix:{Path.cwd()}/pulse/native"
        save_held_note("a.mid")

        server, tape = self.start_server()
        self.start("play", "a.mid", "--preset", "init", "--buffer", "1024")
        self.assertIn("ready: Desktop default, 48000 Hz, 1024 frames", self.synth.log)
        tape.expect(69)
        server.kill()
        server.wait()
        self.synth.says('"Desktop default" is gone')
        _, tape = self.start_server()
        self.synth.says("sound output connected: Desktop default")
        tape.expect(69)
        self.synth.interrupt()
        for line in self.synth.log.splitlines():
            self.assertRegex(line, "^(ready|buffer|dropouts|stopped|pwlsynth: )")

    def test_a_chosen_card_is_waited_for_and_no_other_plays(self):
        save_held_note("a.mid")
        _, speakers = self.start_server()
        card = self.plug_card()
        self.start("play", "a.mid", "--preset", "init", "--buffer", "1024", "--device", "usb")
        self.record("usb").expect(69)
        tool("pactl", "unload-module", card)
        self.synth.says('"USB" is gone')
        self.plug_card()
        self.synth.says("sound output connected: USB")
        self.record("usb").expect(69)
        self.assertFalse(speakers.frames(0, speakers.length()).any())


if shutil.which("pulseaudio") is None:
    print("skipped: pulseaudio is not installed")
    sys.exit(77)
main()
