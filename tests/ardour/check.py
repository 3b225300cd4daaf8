#!/usr/bin/python3 -B
"""Plays, automates, exports and restores the plug-in in Ardour. Its argument is the build folder."""

import sys
import tempfile
from pathlib import Path

import numpy as np
from project import RATE_HZ, URI, Project

FFT_SIZE = 1 << 18


def level_db(sound):
    return 20 * np.log10(np.sqrt(np.mean(sound**2)) + 1e-12)


def between(sound, start_seconds, end_seconds):
    return sound[round(start_seconds * RATE_HZ) : round(end_seconds * RATE_HZ), 0]


def spectrum(samples, size=None):
    return np.abs(np.fft.rfft(samples * np.hanning(len(samples)), size))


def pitch_hz(samples):
    return np.argmax(spectrum(samples, FFT_SIZE)) * RATE_HZ / FFT_SIZE


def likeness(first, second):
    """Of the first notes' spectra, from 0 to 1."""
    a, b = (spectrum(between(sound, 0.6, 1.4)) for sound in (first, second))
    return a @ b / np.linalg.norm(a) / np.linalg.norm(b)


def expect(holds, text):
    print("ok  " if holds else "FAIL", text, flush=True)
    if not holds:
        sys.exit(1)


def it_plays_as_render_does(project):
    expect(project.preset_count >= 100, f"an instrument with {project.preset_count} presets")
    project.open_and('export("piano"); preset("clarinet"); export("plain")')
    piano, plain = project.exported("piano"), project.exported("plain")
    level, pitch = level_db(between(piano, 0.5, 1.5)), pitch_hz(between(plain, 0.6, 1.4))
    expect(level > -50, f"a new instance plays at {level:.1f} dB")
    expect(abs(pitch - 440) < 2, f"A4 is at {pitch:.1f} Hz")
    late_ms = 1000 * np.argmax(np.abs(piano[:, 0]) > 1e-3) / RATE_HZ - 500
    expect(abs(late_ms) < 3, f"the first note is {late_ms:+.2f} ms from its beat")
    right = likeness(plain, project.rendered("--preset", "clarinet"))
    expect(right > 0.999 > likeness(plain, piano), f"its likeness to `render` is {right:.5f}")


def it_comes_back(project):
    project.open_and('ARDOUR.LuaAPI.set_plugin_insert_param(insert, 1, -6); sleep(0.3); export("before")')
    project.open_and('export("after")')
    plain, before, after = map(project.exported, ("plain", "before", "after"))
    drop, change = level_db(before) - level_db(plain), level_db(after) - level_db(before)
    expect(abs(drop + 6) < 0.2, f"Volume at -6 gives {drop:.2f} dB")
    expect(likeness(before, after) > 0.999 and abs(change) < 0.2, f"reopened, it is {change:+.2f} dB louder")


def it_follows_automation(project):
    project.automate("parameter-5", [(0, 0), (3.5, 0), (3.6, -12), (8, -12)])
    project.automate(f"property-{URI}#pitch.transpose_semitones", [(0, 0), (3.5, 0), (3.6, 12), (8, 12)])
    project.open_and('export("moved")')
    first, second = (between(project.exported("moved"), start, start + 0.7) for start in (0.7, 2.2))
    drop, pitch = level_db(second) - level_db(first), pitch_hz(second)
    expect(abs(drop + 12) < 2, f"the Volume port at -12 gives {drop:.1f} dB")
    expect(abs(pitch - 880) < 4, f"pitch.transpose_semitones at 12 gives {pitch:.1f} Hz")


def a_picked_patch_stays(project):
    project.open_and(
        'pick_patch(71); export("picked"); export("again"); pick_patch(71)\n'
        'insert:enable(false); sleep(0.5); insert:enable(true); sleep(0.5); export("bypassed")'
    )
    project.open_and('export("reopened")')
    clarinet = project.rendered("--preset", "clarinet")
    for name in ("picked", "again", "bypassed", "reopened"):
        found = likeness(clarinet, project.exported(name))
        expect(found > 0.98, f"the likeness of a picked patch is {found:.3f}: {name}")


def a_late_arpeggio_falls_into_step(project):
    """Four steps of 125 ms are laid over each other, to find where their power rises most."""
    project.open_and('preset("ladder-arp"); export("late")')
    sound = project.exported("late")
    power = between(sound, 0.75, 1.25) ** 2
    step = power.reshape(4, -1).sum(axis=0)
    rise = sum(np.roll(step, -shift) - np.roll(step, shift + 1) for shift in range(RATE_HZ // 100))
    late_ms = (1000 * np.argmax(rise) / RATE_HZ + 62.5) % 125 - 62.5
    expect(abs(late_ms) < 10, f"played 60 ms late, its steps are {late_ms:+.1f} ms from the beat")


def main():
    build = Path(sys.argv[1]).resolve()
    with tempfile.TemporaryDirectory() as home:
        project = Project(build, Path(home), "s", starts=[1, 4], beats=8)
        it_plays_as_render_does(project)
        it_comes_back(project)
        it_follows_automation(project)
        a_picked_patch_stays(Project(build, Path(home), "patch", starts=[1], beats=4))
        a_late_arpeggio_falls_into_step(Project(build, Path(home), "late", starts=[1.12], beats=4))


main()
