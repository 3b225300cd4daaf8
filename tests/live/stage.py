"""What the live tests share: real servers, the real program, keyboards and a tape.

Nothing here goes by the clock. Tests wait for a condition, and count time in recorded frames.
"""
import fcntl
import json
import os
import pty
import re
import signal
import struct
import subprocess
import sys
import tempfile
import termios
import threading
import time
import unittest
from pathlib import Path

import numpy as np

BUILD = Path(sys.argv[1]).resolve()
PROGRAM = BUILD / "pwlsynth"
ROOT = Path(__file__).resolve().parents[2]
PATIENCE_SECONDS = 60
TIED = ["setpriv", "--pdeathsig", "TERM"]  # ends with the test, even if that is killed
SANITIZERS = re.search(r"^PWLSYNTH_SANITIZE:\w+=(.*)", (BUILD / "CMakeCache.txt").read_text(), re.M)[1]


def wait_for(condition, what):
    """Returns the first true result. `what` is text, or a function that gives it."""
    deadline = time.monotonic() + PATIENCE_SECONDS
    while not (result := condition()):
        if time.monotonic() > deadline:
            raise AssertionError(f"still waiting for {what() if callable(what) else what}")
        time.sleep(0.01)
    return result


def key_hz(key):
    return 440 * 2 ** ((key - 69) / 12)


def spectrum(frames, rate):
    size = 1 << 16
    levels = np.abs(np.fft.rfft(frames.mean(axis=1) * np.hanning(len(frames)), size))
    return np.fft.rfftfreq(size, 1 / rate), levels * 4 / len(frames)


def keys_in(frames, rate):
    """The keys whose fundamentals are in a chord of triangles; a third harmonic is at a ninth."""
    hertz, levels = spectrum(frames, rate)
    middle = levels[1:-1]
    peaks = (middle > levels[:-2]) & (middle >= levels[2:]) & (middle > max(levels.max() / 4, 1e-3))
    return {round(69 + 12 * np.log2(peak / 440)) for peak in hertz[1:-1][peaks]}


def read_take(path):
    """The rate and the frames that a 24-bit WAV file's header promises."""
    data = Path(path).read_bytes()
    tag, _, _, _, _, _, channels, rate, _, _, bits, chunk, size = struct.unpack_from("<4sI4s4sIHHIIHH4sI", data)
    assert (tag, channels, bits, chunk) == (b"RIFF", 2, 24, b"data")
    assert size % 6 == 0 and 44 + size <= len(data), (size, len(data))
    triples = np.frombuffer(data, np.uint8, size, 44).reshape(-1, 3)
    return rate, np.pad(triples, ((0, 0), (1, 0))).view("<i4").reshape(-1, 2) / 2**31


def end(process):
    """Politely first: a client that is killed holds a synchronous JACK server up for seconds."""
    if process.poll() is None:
        process.terminate()
        try:
            process.wait(10)
        except subprocess.TimeoutExpired:
            process.kill()
            process.wait()
    for stream in (process.stdin, process.stdout):
        if stream is not None:
            stream.close()


class Jack:
    """A private server. It can be killed, and started again under the same name."""

    running = None

    @classmethod
    def get(cls, rate=48000, period=256):
        """A server takes a second to start, so one that has come to no harm is used again."""
        old = cls.running
        if old is None or old.was_killed or (old.rate, old.period) != (rate, period):
            if old is not None:
                old.close()
            cls.running = cls(rate, period)
        os.environ["JACK_DEFAULT_SERVER"] = cls.running.name
        return cls.running

    def __init__(self, rate, period):
        script = 'echo "$JACK_DEFAULT_SERVER $WITH_JACK_PID"; exec cat'
        command = [ROOT / "tests/with-jack", "-r", str(rate), "-p", str(period), "sh", "-c", script]
        self.holder = subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True, cwd=ROOT)
        self.name, pid = self.holder.stdout.readline().split()
        self.pid, self.rate, self.period, self.successor = int(pid), rate, period, None
        self.was_killed = False

    def kill(self, number=signal.SIGKILL):
        self.was_killed = True
        os.kill(self.pid, number)
        if self.successor is not None:
            self.successor.wait()
        else:
            wait_for(lambda: not Path(f"/proc/{self.pid}").exists(), "the server's end")

    def restart(self, rate=48000):
        command = f"jackd --name {self.name} --no-realtime --sync -d dummy -r {rate} -p {self.period}"
        self.successor = subprocess.Popen([*TIED, *command.split()],
                                          stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL,
                                          env={**os.environ, "JACK_NO_AUDIO_RESERVATION": "1"})
        self.pid, self.rate = self.successor.pid, rate

    def close(self):
        if self.successor is not None:
            end(self.successor)
        self.holder.stdin.close()
        self.holder.wait()
        end(self.holder)


class Tape:
    """A file of float pairs that another process is writing."""

    def __init__(self, path, rate):
        self.path, self.rate = Path(path), rate

    def length(self):
        return self.path.stat().st_size // 8

    def frames(self, first, count):
        wait_for(lambda: self.length() >= first + count, "the tape to run on")
        return np.fromfile(self.path, "<f4", 2 * count, offset=8 * first).reshape(-1, 2)

    def next(self, seconds=0.15):
        return self.frames(self.length(), int(seconds * self.rate))

    def expect(self, *keys):
        """Waits until these keys sound and no others; with none, for exact silence."""
        def heard():
            frames = self.last = self.next()
            return keys_in(frames, self.rate) == set(keys) if keys else not frames.any()

        wait_for(heard, lambda: f"keys {keys}, not {keys_in(self.last, self.rate)}")
        return self.last


class Peer:
    """A keyboard that is a JACK client of its own. Given a rate, it also has a tape."""

    def __init__(self, name, rate=None, role=None, wrapper=()):
        command = [*wrapper, BUILD / "tests/live/jack_peer", name]
        command += ([f"{name}.f32"] if rate else []) + ([role] if role else [])
        self.tape = Tape(f"{name}.f32", rate)
        # Opening a client fails now and then while other JACK servers come and go on the machine.
        for _ in range(3):
            with open(f"{name}.log", "w") as log:
                self.process = subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE,
                                                stderr=log, text=True)
            if self.process.stdout.readline() == "ready\n":
                return
            end(self.process)
            print(f"{name} did not start:", Path(f"{name}.log").read_text(), file=sys.stderr)
        raise AssertionError(f"{name} did not start")

    def send(self, *events):
        """Returns the frame of its tape at which the last event went out."""
        self.process.stdin.write("\n".join(events) + "\n\n")
        self.process.stdin.flush()
        return int(self.process.stdout.readline())

    def unplug(self):
        self.process.stdin.close()
        self.process.wait(PATIENCE_SECONDS)
        end(self.process)


class Synth:
    """The running program, with all that it has printed in `log`."""

    def __init__(self, *arguments, on_terminal=False, wrapper=(), **options):
        self.log, self.seen = "", 0
        self.reader, writer = pty.openpty() if on_terminal else os.pipe()
        if on_terminal:
            fcntl.ioctl(writer, termios.TIOCSWINSZ, struct.pack("4H", 24, 100, 0, 0))
            self.terminal_before = termios.tcgetattr(self.reader)
        self.process = subprocess.Popen(["setsid", *(["--ctty"] if on_terminal else []), *TIED, *wrapper, PROGRAM,
                                         *arguments],
                                        stdin=writer if on_terminal else subprocess.DEVNULL,
                                        stdout=writer, stderr=writer, **options)
        os.close(writer)
        self.thread = threading.Thread(target=self.read, daemon=True)
        self.thread.start()

    def read(self):
        try:
            while data := os.read(self.reader, 65536):
                self.log += data.decode(errors="replace")
        except OSError:  # how a terminal tells of its end
            pass

    def says(self, pattern):
        """Waits for a match that comes after the last one."""
        def found():
            is_running = self.thread.is_alive()
            match = re.compile(pattern, re.M).search(self.log, self.seen)
            assert match or is_running, f"it ended without {pattern!r}:\n{self.log[-6000:]}"
            return match

        match = wait_for(found, lambda: f"{pattern!r} in:\n{self.log[-6000:]}")
        self.seen = match.end()
        return match

    def type(self, keys):
        os.write(self.reader, keys.encode())

    def ends(self, status=0):
        self.process.wait(PATIENCE_SECONDS)
        self.thread.join()
        assert self.process.returncode == status, f"status {self.process.returncode}:\n{self.log[-6000:]}"

    def interrupt(self, status=0):
        self.process.send_signal(signal.SIGINT)
        self.ends(status)

    def close(self):
        end(self.process)
        self.thread.join()
        os.close(self.reader)


class LiveTest(unittest.TestCase):
    """Each test runs in an empty folder that is also its home, where ALSA knows no device."""

    def setUp(self):
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        os.chdir(folder.name)
        self.addCleanup(os.chdir, ROOT)
        Path("alsa.conf").write_text("")
        for name in ("HOME", "XDG_DATA_HOME", "XDG_CONFIG_HOME", "XDG_RUNTIME_DIR"):
            os.environ[name] = folder.name
        for name in ("PULSE_SERVER", "PULSE_RUNTIME_PATH", "XDG_MUSIC_DIR"):
            os.environ.pop(name, None)
        os.environ.update(ALSA_CONFIG_PATH=f"{folder.name}/alsa.conf", TERM="xterm",
                          JACK_DEFAULT_SERVER="pwlsynth-test-none", JACK_NO_START_SERVER="1")

    def start_jack(self, **options):
        self.jack = Jack.get(**options)

    def start(self, *arguments, **options):
        self.synth = Synth(*arguments, **options)
        self.addCleanup(self.synth.close)
        self.synth.says("^ready")
        return self.synth

    def plug(self, name, listens=False, is_taken=True, role=None):
        peer = Peer(name, self.jack.rate if listens else None, role)
        self.addCleanup(peer.unplug)
        if is_taken:
            self.synth.says(f"MIDI input connected: {re.escape(name)}:out")
        return peer

    def play(self, *arguments, **options):
        """A server, the program, and a keyboard with a tape."""
        self.start_jack()
        self.start("play", *arguments, **options)
        self.keys = self.plug("keys", listens=True)
        self.tape = self.keys.tape

    def run_program(self, *arguments, status=0):
        run = subprocess.run([PROGRAM, *arguments], capture_output=True, text=True, timeout=120,
                             stdin=subprocess.DEVNULL)
        self.assertEqual(run.returncode, status, run.stderr)
        return run


def tool(*command):
    return subprocess.run(command, check=True, capture_output=True, text=True).stdout


def cents_off(tape, key):
    hertz, levels = spectrum(tape.next(0.3), tape.rate)
    return abs(1200 * np.log2(hertz[levels.argmax()] / key_hz(key)))


def save_held_note(path):
    """A MIDI file of key 69 for a quarter of an hour."""
    track = bytes.fromhex("00 90 45 64  8A C6 00 FF 2F 00")
    Path(path).write_bytes(struct.pack(">4sIHHH4sI", b"MThd", 6, 0, 1, 96, b"MTrk", len(track)) + track)


def save_json(path, content):
    """As most editors save: under another name first."""
    draft = Path(f"{path}~")
    draft.write_text(json.dumps(content))
    draft.rename(path)


def main():
    try:
        unittest.main(argv=sys.argv[:1] + sys.argv[2:], verbosity=2)
    finally:
        if Jack.running is not None:
            Jack.running.close()
