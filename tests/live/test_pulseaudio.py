#!/usr/bin/python3 -B
"""The ordinary desktop route: PortAudio, ALSA's plug-in, and a private PulseAudio server."""
import os
import shutil
import struct
import subprocess
import sys
from pathlib import Path

from stage import TIED, LiveTest, Tape, end, main, wait_for

SERVER = ["pulseaudio", "-n", "--daemonize=no", "--exit-idle-time=-1", "--use-pid-file=no",
          "-L", "module-native-protocol-unix", "-L", "module-null-sink sink_name=rig norewinds=1 rate=48000"]
RECORDER = "parec -d rig.monitor --format=float32le --rate=48000 --channels=2 --latency-msec=30".split()


class PulseAudio(LiveTest):
    def start_server(self):
        server = subprocess.Popen(TIED + SERVER, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
        self.addCleanup(end, server)
        wait_for(lambda: b"rig" in subprocess.run(["pactl", "list", "short", "sinks"], capture_output=True).stdout,
                 "PulseAudio")
        with open("tape.f32", "wb") as file:
            recorder = subprocess.Popen(RECORDER, stdout=file, stderr=subprocess.DEVNULL)
        self.addCleanup(end, recorder)
        return server, Tape("tape.f32", 48000)

    def test_it_plays_and_comes_back_with_the_server(self):
        Path("alsa.conf").write_text("pcm.pulse { type pulse }\n")
        os.environ["PULSE_SERVER"] = f"unix:{Path.cwd()}/pulse/native"
        # Key 69 for a quarter of an hour.
        track = bytes.fromhex("00 90 45 64  8A C6 00 FF 2F 00")
        Path("a.mid").write_bytes(struct.pack(">4sIHHH4sI", b"MThd", 6, 0, 1, 96, b"MTrk", len(track)) + track)

        server, tape = self.start_server()
        self.start("play", "a.mid", "--preset", "init", "--buffer", "1024")
        self.assertIn("ready: pulse, 48000 Hz, 1024 frames", self.synth.log)
        tape.expect(69)
        server.kill()
        server.wait()
        self.synth.says('"pulse" is gone')
        _, tape = self.start_server()
        self.synth.says("sound output connected: pulse")
        tape.expect(69)
        self.synth.interrupt()
        for line in self.synth.log.splitlines():
            self.assertRegex(line, "^(ready|dropouts|stopped|pwlsynth: )")


if shutil.which("pulseaudio") is None:
    print("skipped: pulseaudio is not installed")
    sys.exit(77)
main()
