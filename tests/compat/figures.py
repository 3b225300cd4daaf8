#!/usr/bin/python3
"""Measures what a build makes of a release's files.

`figures.py RELEASE_BUILD FOLDER` records the release's own figures in FOLDER/figures.json.
"""
import hashlib
import json
import os
import re
import subprocess
import sys
import tempfile
from pathlib import Path

import numpy as np

HERE = Path(__file__).resolve().parent
sys.path.append(str(HERE.parent / "cli"))
from program import read_wav

BUILD = Path(sys.argv[1]).resolve()
WINDOW_FRAMES = 12000
FLOOR_DB = -70
ONSET_LEVEL = 0.001
SCRATCH = tempfile.TemporaryDirectory()
SOUND = Path(SCRATCH.name, "sound.wav")
os.environ.update(HOME=SCRATCH.name, XDG_DATA_HOME=SCRATCH.name, XDG_CONFIG_HOME=SCRATCH.name)


def run(*command, **options):
    """The standard output of a command that must succeed without a warning."""
    done = subprocess.run(command, capture_output=True, timeout=300, **options)
    warnings = re.sub(rb"(?m)^Render.*\n?", b"", done.stderr)
    assert done.returncode == 0 and not warnings, (command, done.returncode, done.stderr.decode())
    return done.stdout


def setting(name):
    return re.search(rf"^{name}:\w+=(.*)", (BUILD / "CMakeCache.txt").read_text(), re.M)[1]


def levels_db(samples):
    whole = len(samples) // WINDOW_FRAMES * WINDOW_FRAMES
    windows = np.split(samples.astype(float), range(WINDOW_FRAMES, whole + 1, WINDOW_FRAMES))
    powers = [np.sum(window**2) / WINDOW_FRAMES + 10 ** (FLOOR_DB / 10) for window in windows]
    return [round(10 * np.log10(power), 3) for power in powers]


def measure(frames):
    """From the start of the sound, since the delay may differ a little between releases."""
    frames = frames.reshape(-1, 2)
    onset = int(np.argmax(abs(frames).max(axis=1) > ONSET_LEVEL))
    left, right = frames[onset:].T
    slope = np.diff(left + right, prepend=0)
    return {"onset_frames": onset, "left_db": levels_db(left), "right_db": levels_db(right),
            "slope_db": levels_db(slope)}


def render(*arguments):
    run(BUILD / "pwlsynth", "render", *arguments, "-o", SOUND, "--format", "f32")
    return measure(read_wav(SOUND)[1])


def info(path):
    return json.loads(run(BUILD / "pwlsynth", "info", path, "--json"))


def of_preset(path):
    return render(path.parents[1] / "piece.mid", "--preset", path)


def of_set(path):
    return {"info": info(path), **render(path.parent / "piece.mid", "--set", path)}


def of_script(path):
    trace = run(BUILD / "pwlsynth", "trace", path)
    return {"info": info(path), "trace_sha256": hashlib.sha256(trace).hexdigest(), **render(path)}


def of_example(path):
    """It is built with the header beside it, and asks for the library by the released name."""
    program = Path(SCRATCH.name, "example")
    sanitizers = setting("PWLSYNTH_SANITIZE")
    run(setting("CMAKE_C_COMPILER"), path, f"-I{path.parent}", "-o", program,
        BUILD / "libpwlsynth.so.1", f"-Wl,-rpath,{BUILD}",
        *([f"-fsanitize={sanitizers}"] if sanitizers else []))
    sound = run(program) + run(program, path.parents[1] / "presets/fm-tines.json")
    return measure(np.frombuffer(sound, np.float32))


def play_state(path, player=BUILD / "tests/compat/play_state"):
    """The state that the plug-in saves after restoring this one, and the figures of its sound."""
    saved = run(player, SOUND, input=path.read_bytes())
    return saved.decode(), measure(np.fromfile(SOUND, np.float32))


def build_player():
    """Today's player for the release's plug-in, so that both play the same phrase."""
    player, tests = Path(SCRATCH.name, "play_state"), HERE.parent
    sources = "compat/play_state lv2/host library/realtime_watch support/test support/measure"
    run("cc", "-D_GNU_SOURCE", f'-DBUILD_FOLDER="{BUILD}"', f"-I{tests}", f"-I{tests.parent}/src",
        *[tests / f"{source}.c" for source in sources.split()], "-o", player, "-lm",
        *run("pkg-config", "--cflags", "--libs", "lilv-0", "cmocka").split())
    return player


def record(folder):
    player = build_player()
    kinds = {"presets/*.json": of_preset, "set.json": of_set, "scripts/*.regs": of_script,
             "library/*.c": of_example, "plugin/*.ttl": lambda path: play_state(path, player)[1]}
    lines = [f'"{path.relative_to(folder)}": {json.dumps(figures_of(path))}'
             for pattern, figures_of in kinds.items() for path in sorted(folder.glob(pattern))]
    (folder / "figures.json").write_text("{\n" + ",\n".join(lines) + "\n}\n")


if __name__ == "__main__":
    record(Path(sys.argv[2]).resolve())
