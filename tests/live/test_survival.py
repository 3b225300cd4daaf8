#!/usr/bin/python3 -B
"""Servers that die, disks that fill, and a program that is stopped."""
import os
import resource
import signal
import subprocess
import time
from pathlib import Path

import numpy as np
from stage import LiveTest, end, keys_in, main, read_take, wait_for


def allowing_leaks():
    """What a library was working on when its server died under it is abandoned on purpose."""
    return {**os.environ, "LSAN_OPTIONS": "detect_leaks=0"}


class Survival(LiveTest):
    def test_it_comes_back_with_the_server_and_keeps_its_state(self):
        self.play("--preset", "init", "--reference-pitch", "880", "--record", "take.wav")
        self.keys.send("B0 0A 00", "90 3C 64")
        self.tape.expect(72)
        for number, rate in ((signal.SIGKILL, 48000), (signal.SIGTERM, 44100)):
            self.jack.kill(number)
            self.synth.says('"JACK" is gone')
            self.jack.restart(rate)
            self.synth.says(f"sound output connected: JACK at {rate} Hz")
            keys = self.plug(f"keys{rate}", listens=True)
            keys.send("90 40 64")
            left, right = np.abs(keys.tape.expect(76)).max(axis=0)
            self.assertGreater(left, 10 * right)
        self.synth.interrupt()
        self.assertLess(len(self.synth.log.splitlines()), 40)
        self.assertEqual([read_take(name)[0] for name in ("take.wav", "take-2.wav")], [48000, 44100])

    def test_ctrl_c_ends_it_while_the_server_hangs(self):
        self.play("--preset", "init", "--record", "take.wav")
        os.kill(self.jack.pid, signal.SIGSTOP)
        self.addCleanup(self.jack.kill)
        started = time.monotonic()
        self.synth.interrupt()
        # The program ends itself after 1.8 s; the rest allows for a machine that is swamped.
        self.assertLess(time.monotonic() - started, 8)
        read_take("take.wav")

    def test_the_server_dies_while_the_program_leaves_it(self):
        self.start_jack()
        self.start("play", env=allowing_leaks())
        watcher = subprocess.Popen(["stdbuf", "-oL", "jack_evmon"], stdout=subprocess.PIPE,
                                   stderr=subprocess.DEVNULL, text=True)
        self.addCleanup(end, watcher)
        watcher.stdout.readline()  # it sees the graph change as it joins
        self.synth.process.send_signal(signal.SIGINT)
        while "disconnected" not in watcher.stdout.readline():
            self.assertIsNone(watcher.poll())
        self.jack.kill()
        self.synth.ends()

    def test_the_server_dies_while_the_program_joins_it(self):
        self.start_jack()
        self.start("play", "--preset", "init", env=allowing_leaks())
        for _ in range(2):
            self.jack.kill()
            # jackd makes this file as the client opens.
            sign = Path(f"/dev/shm/jack_sem.{os.getuid()}_{self.jack.name}_pwlsynth")
            sign.unlink(missing_ok=True)
            self.jack.restart()
            wait_for(sign.exists, "the client to open")
        self.jack.kill()
        self.jack.restart(44100)
        self.synth.says("sound output connected: JACK at 44100 Hz")
        keys = self.plug("keys", listens=True)
        keys.send("90 45 64")
        keys.tape.expect(69)
        self.synth.interrupt()

    def test_ctrl_c_fades_out_and_no_take_is_overwritten(self):
        Path("take.wav").write_text("an earlier take")
        self.play("--preset", "init", "--record", "take.wav")
        self.keys.send("90 45 64")
        self.tape.expect(69)
        steady = self.tape.next()[:, 0]
        first = self.tape.length()
        self.synth.interrupt()
        self.assertEqual(Path("take.wav").read_text(), "an earlier take")
        ending = self.tape.frames(first, self.tape.length() - first + 512)[:, 0]
        for sound in (ending, read_take("take-2.wav")[1][:, 0]):
            last = np.flatnonzero(sound)[-1]
            self.assertLess(np.abs(sound[last - 240 : last]).max(), np.abs(steady).max() / 5)
        self.assertLess(np.abs(np.diff(ending)).max(), 1.5 * np.abs(np.diff(steady)).max())

    def test_a_kill_leaves_the_take(self):
        self.play("--preset", "init", "--record", "take.wav")
        self.keys.send("90 45 64")
        self.tape.expect(69)
        self.tape.next(1.2)
        heard = np.count_nonzero(self.tape.frames(0, self.tape.length())[:, 0])
        self.synth.process.kill()
        self.synth.ends(-signal.SIGKILL)
        self.jack.kill()
        rate, frames = read_take("take.wav")
        self.assertGreater(np.count_nonzero(frames[:, 0]), heard - rate)
        self.assertEqual(keys_in(frames[-4800:], rate), {69})

    def test_a_full_disk_ends_the_take_but_not_the_sound(self):
        self.play("--preset", "init", "--record", "take.wav")
        self.keys.send("90 45 64")
        self.tape.expect(69)
        limit = (Path("take.wav").stat().st_size // 6 + 24000) * 6 + 1  # in the middle of a frame
        resource.prlimit(self.synth.process.pid, resource.RLIMIT_FSIZE, (limit, limit))
        self.synth.says("take.wav: recording stopped: File too large")
        self.keys.send("90 3C 64")
        self.tape.expect(60, 69)
        self.synth.interrupt(status=1)
        rate, frames = read_take("take.wav")
        self.assertGreater(len(frames), limit // 6 - rate // 4)
        self.assertEqual(keys_in(frames[-4800:], rate), {69})


main()
