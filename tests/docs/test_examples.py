#!/usr/bin/python3 -B
"""Tries what README.md and the pages under docs/ show. Name pages after the build folder to try
only those. A page is followed from top to bottom, in a scratch folder that is also its home, and
that holds the checkout's data and a short piece called song.mid.

  ```sh               Each command that starts with a word in RUN is run, and must succeed. Live
                      ones get a private JACK server, and are interrupted once they are ready.
                      The others build, install or need other programs: they must start with
                      a word in SHOWN or with a program of the checkout.
  ```json             A preset or a set, or some of its keys. It must load.
  ```regs, scl, kbm   A register script, a scale or a keyboard mapping. It must load. So must a
                      block with no label that starts as a script does.
  ```json NAME        These are saved as NAME for the commands; without one, under the file name
                      with that ending which stands nearest on the page.
  ```c                Its lines must stand in a file under examples/ or src/.
  any other label     Is only shown: use `text` for output, and `jsonc` for other JSON.

In the prose, a `pwlsynth` command must exist and have the flags given, and links must resolve.
"""
import os
import re
import shutil
import signal
import subprocess
import sys
import tempfile
from pathlib import Path

from pages import Page

sys.path.append(str(Path(__file__).resolve().parents[1] / "cli"))
from program import PROGRAM, ROOT, midi_file

PROGRAM_NAMES = {"pwlsynth", "build/pwlsynth", "scripts/run"}
RUN = PROGRAM_NAMES | {"cat", "cmp", "cp", "echo", "for", "ls", "mkdir", "mv", "printf", "sed"}
SHOWN = {"apt", "apt-get", "aplay", "cc", "cd", "cmake", "cpack", "ctest", "export", "git", "jalv.gtk3",
         "jack_connect", "aconnect", "pw-jack", "pw-link", "sudo", "xargs", "pwlsynth-panel"}
DATA = {"bench", "demos", "docs", "examples", "presets", "sets", "tests"}
ENDINGS = ("json", "regs", "scl", "kbm")
SONG = midi_file((0, "90 3C 64"), (0, "99 24 64"), (200, "80 3C 00"))


def shell(command, timeout_s=300):
    """What went wrong, or None."""
    with subprocess.Popen(["bash", "-e", "-o", "pipefail", "-c", command], stdin=subprocess.DEVNULL,
                          stdout=subprocess.DEVNULL, stderr=subprocess.PIPE, start_new_session=True) as run:
        try:
            errors = run.communicate(timeout=timeout_s)[1].decode(errors="replace").strip()
        except subprocess.TimeoutExpired:
            os.killpg(run.pid, signal.SIGKILL)
            return f"it did not end in {timeout_s} s"
    return f"exit status {run.returncode}: {errors}" if run.returncode != 0 else None


def commands_in(block):
    """A command goes on for as many lines as the shell would want."""
    command = ""
    for number, line in enumerate(block.text.splitlines(), block.line):
        if command or re.match(r"\s*[^\s#]", line):
            command += line + "\n"
            parsed = subprocess.run(["bash", "-n"], input=command, text=True, capture_output=True)
            if not parsed.stderr and not line.endswith("\\"):
                yield number + 1 - command.count("\n"), command
                command = ""
    if command:
        yield block.line, command


def try_command(command):
    first = re.match(r"\s*(?:\w+=\S* +)*(?:\./)?(\S*)", command)[1]
    if first in RUN:
        return shell(command)
    is_built = first.startswith("build/") and (PROGRAM.parents[0] / first[len("build/") :]).exists()
    if first in SHOWN or is_built or ((ROOT / first).is_file() and os.access(ROOT / first, os.X_OK)):
        return None
    return f"{first} is no program of the checkout, and not in RUN or SHOWN in {Path(__file__).name}"


def label_of(block):
    return block.words[0] if block.words else "regs" * block.text.startswith("chip ")


def save(page, block):
    ending = label_of(block)
    is_fragment = ending == "json" and block.text.startswith('"')
    named = block.words[1:] or [None if is_fragment else page.nearest_file_name(block, f".{ending}")]
    path = Path(named[0] or f"example.{ending}").expanduser()
    path.parent.mkdir(parents=True, exist_ok=True)
    # Blank lines in front make a message give the page's own line.
    padding = "\n" * (block.line - 1) if ending in ("json", "regs") else ""
    path.write_text(padding + (f"{{{block.text}}}" if is_fragment else block.text))
    return path


def try_file(page, block):
    path = save(page, block)
    flag = {"scl": "--scale", "kbm": "--keymap"}.get(label_of(block))
    return shell(f"pwlsynth render song.mid -o tuned.wav {flag} '{path}'" if flag else f"pwlsynth info '{path}'")


def try_source(block):
    sources = [*ROOT.glob("examples/*.c"), *ROOT.glob("src/**/*.[ch]")]
    shown = "".join(block.text.split())
    if not any(shown in "".join(path.read_text().split()) for path in sources):
        return "no file under examples/ or src/ has these lines"
    return None


def check_blocks(page):
    if page.open_fence is not None:
        yield page.open_fence, "this block is never closed"
    # A command may come before the file that it names, and then gets its first version.
    for block in reversed(page.blocks):
        if label_of(block) in ENDINGS:
            save(page, block)
    for block in page.blocks:
        label = label_of(block)
        if label in ("sh", "bash"):
            for line, command in commands_in(block):
                if error := try_command(command):
                    yield line, f"`{command.strip()}`: {error}"
        elif label in ENDINGS:
            yield block.line, try_file(page, block)
        elif label == "c":
            yield block.line, try_source(block)


def check_inline_commands(page):
    for line, code in page.inline_code():
        if found := re.match(r"pwlsynth ([a-z]+)\b([^|>]*)", code):
            help = subprocess.run([PROGRAM, found[1], "--help"], capture_output=True, text=True)
            yield line, help.stderr.strip()
            for flag in re.findall(r"(?<= )--?[a-z][a-z-]*", found[2]):
                if not help.stderr and not re.search(f" {flag}[ ,]", help.stdout):
                    yield line, f"{found[1]} has no option {flag}"


def check_links(page):
    for line, target in page.links():
        if not re.match(r"[a-z]+:", target):
            name, _, anchor = target.partition("#")
            path = page.path.parent / name if name else page.path
            if not path.exists():
                yield line, f"the link {target} leads to no file"
            elif anchor and anchor not in Page(path).anchors():
                yield line, f"{path.name} has no heading for the link {target}"


def furnish(folder):
    """Commands find the stand-in for the program under each of its names."""
    os.chdir(folder)
    for name in DATA & set(os.listdir(ROOT)):
        shutil.copytree(ROOT / name, name)
    for name in ("bin/pwlsynth", "build/pwlsynth", "scripts/run"):
        Path(name).parent.mkdir()
        Path(name).symlink_to(Path(ROOT, "tests/docs/stand-in"))
    Path("song.mid").write_bytes(SONG)
    server = os.environ["JACK_DEFAULT_SERVER"]
    os.environ.clear()
    os.environ.update(HOME=folder, PATH=f"{folder}/bin:/usr/bin:/bin", LANG="C.UTF-8",
                      REAL_PROGRAM=str(PROGRAM), JACK_DEFAULT_SERVER=server, JACK_NO_START_SERVER="1")


def main():
    paths = [Path(name).resolve() for name in sys.argv[2:]]
    paths = paths or sorted([*ROOT.glob("README.md"), *ROOT.glob("docs/**/*.md")])
    failure_count = 0
    for page in map(Page, paths):
        with tempfile.TemporaryDirectory() as folder:
            if page.blocks:
                furnish(folder)
            for line, error in (*check_blocks(page), *check_inline_commands(page), *check_links(page)):
                if error:
                    print(f"{os.path.relpath(page.path, ROOT)}:{line}: {error}", flush=True)
                    failure_count += 1
            os.chdir(ROOT)
    print(f"{len(paths)} pages, {failure_count} failures")
    return 1 if failure_count else 0


if __name__ == "__main__":
    if "WITH_JACK_PID" not in os.environ:
        os.execv(ROOT / "tests/with-jack", ["with-jack", *sys.argv])
    sys.exit(main())
