"""What the tests of the plug-in's bundle and of the installed files share."""
import re
import subprocess
import sys
from pathlib import Path

BUILD = Path(sys.argv[1]).resolve()
ROOT = Path(__file__).resolve().parents[2]
# All that the plug-in and the library may link.
PLAIN_LIBRARIES = {"libc", "libm", "libcjson", "libsndfile", "libsamplerate"}


def run(*command, **options):
    """The standard output of a command that must succeed."""
    done = subprocess.run(command, capture_output=True, timeout=500, **{"text": True, **options})
    assert done.returncode == 0, f"{command} gave {done.returncode}:\n{done.stdout}{done.stderr}"
    return done.stdout


def skip_if_sanitized():
    if re.search(r"^PWLSYNTH_SANITIZE:\w+=.", (BUILD / "CMakeCache.txt").read_text(), re.M):
        print("skipped: other programs cannot load a sanitized library")
        sys.exit(77)


def exported(binary):
    return set(run("nm", "--dynamic", "--defined-only", "--format=just-symbols", binary).split())


def linked(binary):
    return set(re.findall(r"NEEDED +(lib[^.]*)", run("objdump", "-p", binary)))
