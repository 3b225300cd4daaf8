"""Prints the tables of docs/performance.md and docs/maintainers/benchmarks.md.

Run it through scripts/bench.
"""

import argparse
import json
import os
import subprocess
import sys
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path

HERE = Path(__file__).parent
PIECES = Path("/usr/share/games/openttd/baseset/openmsx")
SOUND_FONT = Path("/usr/share/sounds/sf2/TimGM6mb.sf2")
YARDSTICK = PIECES / "tttheme2.mid"
FLUIDSYNTH_DRY = ("-R0", "-C0")
PWL_RATE_HZ = 1_000_000
REPEATS = 3
PIECE_REPEATS = 2
LOAD_SECONDS = 20
SURVEY_SECONDS = 2
# A run counts if this share of its voices was sounding, on average.
LEAST_SOUNDING = 0.99


@dataclass
class Cost:
    processor_s: float
    clock_s: float
    memory_mb: float


def run(*command: object) -> Cost:
    """GNU time stands between, as a child's peak memory starts at its parent's."""
    with tempfile.NamedTemporaryFile("r") as peak:
        words = ["time", "-f", "%M", "-o", peak.name, *map(str, command)]
        start_s = time.monotonic()
        child = subprocess.Popen(words, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
        _, status, usage = os.wait4(child.pid, 0)
        if status != 0:
            sys.exit(f"This failed: {' '.join(map(str, command))}")
        clock_s = time.monotonic() - start_s
        return Cost(usage.ru_utime + usage.ru_stime, clock_s, int(peak.read()) / 1024)


def least_time_s(*command: object) -> float:
    return min(run(*command).processor_s for _ in range(REPEATS))


def fluidsynth(piece: Path, output: Path, *options: str) -> list[object]:
    return ["fluidsynth", "-niq", *options, "-r", 48000, "-F", output, SOUND_FONT, piece]


def length_s(program: Path, piece: Path) -> float:
    return float(json.loads(subprocess.check_output([program, "info", piece, "--json"]))["seconds"])


def print_row(*cells: object) -> None:
    print("| " + " | ".join(map(str, cells)) + " |", flush=True)


def print_head(*cells: str) -> None:
    print()
    print_row(*cells)
    print("|" + "---|" * len(cells))


def report_chip(program: Path, output: Path) -> None:
    their_s = least_time_s(*fluidsynth(YARDSTICK, output, *FLUIDSYNTH_DRY))
    yardstick = length_s(program, YARDSTICK) / their_s
    print(f"FluidSynth renders {YARDSTICK.name} at {yardstick:.0f} times real time.")
    print_head("One PWL chip", "Times real time", "Relative to FluidSynth")
    for script in sorted((HERE / "scripts").glob("*.regs")):
        seconds = int(script.read_text().split()[-1]) / PWL_RATE_HZ
        speed = seconds / least_time_s(program, "trace", script)
        print_row(script.stem, f"{speed:.0f}", f"{speed / yardstick:.1f}")


def time_piece(program: Path, output: Path, piece: Path) -> dict[str, float]:
    """The least times. The programs take turns, so that a busy spell slows both."""
    render: list[object] = [program, "render", piece, "-o", output]
    turns = []
    for _ in range(PIECE_REPEATS):
        theirs = run(*fluidsynth(piece, output, *FLUIDSYNTH_DRY))
        turns.append({
            "their processor": theirs.processor_s,
            "their clock": theirs.clock_s,
            "our processor": run(*render, "--dry", "--threads", 1).processor_s,
            "our clock": run(*render, "--dry").clock_s,
            "their effects": run(*fluidsynth(piece, output)).clock_s,
            "our effects": run(*render).clock_s,
        })
    times_s = {name: min(turn[name] for turn in turns) for name in turns[0]}
    # Only once, as it is slow.
    two_cores = fluidsynth(piece, output, *FLUIDSYNTH_DRY, "-o", "synth.cpu-cores=2")
    return times_s | {"their two cores": run(*two_cores).clock_s}


def report_pieces(program: Path, output: Path, pieces: list[Path]) -> None:
    times_s = {piece.stem: time_piece(program, output, piece) for piece in pieces}
    music_s = sum(length_s(program, piece) for piece in pieces)
    print_head(f"{len(pieces)} pieces", "pwlsynth, times real time", "FluidSynth",
               "Relative speed", "Worst piece", "Best piece", "Pieces at 1 or more")
    for title, ours, theirs in [
        ("Dry, CPU time on one thread", "our processor", "their processor"),
        ("Dry, by the clock", "our clock", "their clock"),
        ("The same, with FluidSynth on two cores", "our clock", "their two cores"),
        ("With effects, by the clock", "our effects", "their effects"),
    ]:
        our_s, their_s = (sum(own[name] for own in times_s.values()) for name in (ours, theirs))
        ratios = [own[theirs] / own[ours] for own in times_s.values()]
        print_row(title, f"{music_s / our_s:.0f}", f"{music_s / their_s:.0f}",
                  f"{their_s / our_s:.2f}", f"{min(ratios):.2f}", f"{max(ratios):.2f}",
                  sum(ratio >= 1 for ratio in ratios))

    print_head("Relative speed, dry", "CPU time on one thread", "By the clock")
    for name, own in times_s.items():
        print_row(name, f"{own['their processor'] / own['our processor']:.2f}",
                  f"{own['their clock'] / own['our clock']:.2f}")

    longest = max(pieces, key=lambda piece: length_s(program, piece))
    memory_mb = run(program, "render", longest, "-o", output).memory_mb
    print(f"\nThe longest piece takes {memory_mb:.0f} MB of memory.")


@dataclass
class Load:
    core_share: float
    slow_share: float
    keeps_voices: bool


def measure_load(load: Path, preset: object, count: int, seconds: int, repeats: int) -> Load:
    command = [str(word) for word in (load, preset, count, seconds)]
    runs = [list(map(float, subprocess.check_output(command).split())) for _ in range(repeats)]
    mean, slow, sounding = (min(column) for column in zip(*runs))
    return Load(mean, slow, sounding >= LEAST_SOUNDING * count)


def heaviest_pwl_preset(program: Path, load: Path) -> str:
    """Of the factory presets that can hold 64 voices."""
    with tempfile.TemporaryDirectory() as empty:
        listing = subprocess.check_output([program, "presets", "--json"],
                                          env=os.environ | {"XDG_DATA_HOME": empty})
    names = [str(preset["name"]) for preset in json.loads(listing) if preset["chip"] == "pwl"]
    loads = {name: measure_load(load, name, 64, SURVEY_SECONDS, REPEATS) for name in names}
    return max((name for name in loads if loads[name].keeps_voices),
               key=lambda name: loads[name].core_share)


def report_load(program: Path, load: Path) -> None:
    moving = HERE / "presets" / "moving.json"
    cases: list[tuple[Path, int]] = [
        (Path("init"), 0),
        *((preset, count) for preset in (Path("init"), moving) for count in (4, 16)),
        (HERE / "presets" / "moving-wet.json", 16),
        (Path("init"), 64),
        (moving, 64),
        (moving, 128),
        (Path("piano"), 64),
        (Path("piano"), 128),
        (Path(heaviest_pwl_preset(program, load)), 64),
        (Path("tt05-init"), 3),
        (Path("tt05-init"), 16),
        (HERE / "presets" / "fm.json", 24),
        (Path("orion-init"), 16),
    ]
    print_head("Preset", "Voices", "Share of a core", "99.9% of blocks within")
    for preset, count in cases:
        result = measure_load(load, preset, count, LOAD_SECONDS, REPEATS)
        if not result.keeps_voices:
            sys.exit(f"{count} voices of {preset} did not keep sounding.")
        print_row(preset.stem, count, f"{result.core_share:.2%}", f"{result.slow_share:.0%}")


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
    report_load(program, arguments.build / "bench" / "bench_load")


if __name__ == "__main__":
    main()
