"""Prints the tables of docs/performance.md and docs/maintainers/benchmarks.md.

Run it through scripts/bench.
"""

import argparse
import json
import os
import subprocess
import sys
import tempfile
from dataclasses import dataclass
from pathlib import Path

HERE = Path(__file__).parent
PIECES = Path("/usr/share/games/openttd/baseset/openmsx")
SOUND_FONT = Path("/usr/share/sounds/sf2/TimGM6mb.sf2")
YARDSTICK = PIECES / "tttheme2.mid"
PWL_RATE_HZ = 1_000_000
REPEATS = 3
LOAD_SECONDS = 20


@dataclass
class Cost:
    processor_s: float
    memory_mb: float


def run(*command: object) -> Cost:
    """GNU time stands between, as a child's peak memory starts at its parent's."""
    with tempfile.NamedTemporaryFile("r") as peak:
        words = ["time", "-f", "%M", "-o", peak.name, *map(str, command)]
        child = subprocess.Popen(words, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
        _, status, usage = os.wait4(child.pid, 0)
        if status != 0:
            sys.exit(f"This failed: {' '.join(map(str, command))}")
        return Cost(usage.ru_utime + usage.ru_stime, int(peak.read()) / 1024)


def least_time_s(*command: object) -> float:
    return min(run(*command).processor_s for _ in range(REPEATS))


def fluidsynth(piece: Path, output: Path) -> list[object]:
    return ["fluidsynth", "-niq", "-R0", "-C0", "-r", 48000, "-F", output, SOUND_FONT, piece]


def length_s(program: Path, piece: Path) -> float:
    return float(json.loads(subprocess.check_output([program, "info", piece, "--json"]))["seconds"])


def print_row(*cells: object) -> None:
    print("| " + " | ".join(map(str, cells)) + " |", flush=True)


def print_head(*cells: str) -> None:
    print()
    print_row(*cells)
    print("|" + "---|" * len(cells))


def report_chip(program: Path, output: Path) -> None:
    yardstick = length_s(program, YARDSTICK) / least_time_s(*fluidsynth(YARDSTICK, output))
    print(f"FluidSynth renders {YARDSTICK.name} at {yardstick:.0f} times real time.")
    print_head("One PWL chip", "Times real time", "Relative to FluidSynth")
    for script in sorted((HERE / "scripts").glob("*.regs")):
        seconds = int(script.read_text().split()[-1]) / PWL_RATE_HZ
        speed = seconds / least_time_s(program, "trace", script)
        print_row(script.stem, f"{speed:.0f}", f"{speed / yardstick:.1f}")


def least_times_s(program: Path, output: Path, piece: Path) -> tuple[float, float]:
    """Ours and FluidSynth's. They take turns, so that a busy spell slows both."""
    turns = [
        (run(program, "render", piece, "--dry", "-o", output), run(*fluidsynth(piece, output)))
        for _ in range(REPEATS)
    ]
    return min(turn[0].processor_s for turn in turns), min(turn[1].processor_s for turn in turns)


def report_pieces(program: Path, output: Path, pieces: list[Path]) -> None:
    ours, theirs = zip(*(least_times_s(program, output, piece) for piece in pieces))
    music_s = sum(length_s(program, piece) for piece in pieces)
    our_s, their_s = sum(ours), sum(theirs)
    ratios = [(their / our, piece.name) for our, their, piece in zip(ours, theirs, pieces)]
    longest = max(pieces, key=lambda piece: length_s(program, piece))
    memory_mb = run(program, "render", longest, "-o", output).memory_mb

    print_head(f"`render --dry` of {len(pieces)} pieces", "Measured")
    print_row("pwlsynth, times real time", f"{music_s / our_s:.0f}")
    print_row("FluidSynth, times real time", f"{music_s / their_s:.0f}")
    print_row("Speed relative to FluidSynth, all pieces", f"{their_s / our_s:.2f}")
    print_row("The same, on the worst piece", "{:.2f} ({})".format(*min(ratios)))
    print_row("The same, on the best piece", "{:.2f} ({})".format(*max(ratios)))
    print_row("Memory with 64 voices, on the longest piece", f"{memory_mb:.0f} MB")


def report_load(load: Path) -> None:
    moving = HERE / "presets" / "moving.json"
    cases: list[tuple[Path, int]] = [
        (Path("init"), 0),
        *((preset, count) for preset in (Path("init"), moving) for count in (4, 16)),
        (HERE / "presets" / "moving-wet.json", 16),
        (Path("init"), 64),
        (moving, 64),
        (moving, 128),
        (Path("piano"), 64),
        (Path("choir"), 64),
        (Path("tt05-init"), 8),
        (HERE / "presets" / "fm.json", 24),
        (Path("orion-init"), 16),
    ]
    print_head("Preset", "Voices", "Share of a core", "99.9% of blocks within")
    for preset, count in cases:
        command = [str(word) for word in (load, preset, count, LOAD_SECONDS)]
        runs = [list(map(float, subprocess.check_output(command).split())) for _ in range(REPEATS)]
        mean, slow, fewest = (min(column) for column in zip(*runs))
        if fewest < count:
            sys.exit(f"Only {fewest:.0f} of {count} voices of {preset} kept sounding.")
        print_row(preset.stem, count, f"{mean:.2%}", f"{slow:.0%}")


def main() -> None:
    parser = argparse.ArgumentParser(prog="scripts/bench")
    parser.add_argument("build", type=Path, help=argparse.SUPPRESS)
    parser.add_argument("--quick", action="store_true", help="render only every sixth piece")
    arguments = parser.parse_args()
    program = arguments.build / "pwlsynth"
    pieces = sorted(PIECES.glob("*.mid"))[:: 6 if arguments.quick else 1]
    with tempfile.TemporaryDirectory() as folder:
        output = Path(folder, "piece.wav")
        report_chip(program, output)
        report_pieces(program, output, pieces)
    report_load(arguments.build / "bench" / "bench_load")


if __name__ == "__main__":
    main()
