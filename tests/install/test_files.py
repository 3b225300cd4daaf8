#!/usr/bin/python3 -B
"""Installs into a scratch prefix, unpacks the Debian package, and uses both as others would."""
import os
import re
import shlex
import sys
import tempfile
import unittest
from pathlib import Path

import numpy as np
from built import BUILD, PLAIN_LIBRARIES, ROOT, exported, linked, run, skip_if_sanitized

SCRATCH = tempfile.TemporaryDirectory()
FOLDER = Path(SCRATCH.name)
PREFIX = FOLDER / "prefix"
PROGRAM = PREFIX / "bin/pwlsynth"
STRICT = ["-Wall", "-Wextra", "-Wpedantic", "-Werror"]


def setUpModule():
    os.chdir(FOLDER)
    os.environ.update(HOME=str(FOLDER), XDG_DATA_HOME=str(FOLDER), XDG_CONFIG_HOME=str(FOLDER))
    # It must not mind being moved after it is installed.
    run("cmake", "--install", BUILD, "--prefix", FOLDER / "first")
    (FOLDER / "first").rename(PREFIX)


def tearDownModule():
    SCRATCH.cleanup()


def installed(name):
    [path] = PREFIX.rglob(name)
    return path


def files_below(folder):
    return {path.relative_to(folder) for path in folder.rglob("*") if not path.is_dir()}


def commands():
    listing = run(PROGRAM, "--help").split("Commands:")[1].split("Options:")[0]
    return [line.split()[0] for line in listing.strip().splitlines()]


def flags_of(command):
    return set(re.findall(r"--[a-z-]+", run(PROGRAM, command, "--help").split("Options:")[1]))


class Library(unittest.TestCase):
    def pkg_config(self, *options):
        environment = {**os.environ, "PKG_CONFIG_PATH": str(installed("pwlsynth.pc").parent)}
        return shlex.split(run("pkg-config", *options, "pwlsynth", env=environment))

    def assert_plays_the_chord(self, program):
        environment = {"LD_LIBRARY_PATH": str(installed("libpwlsynth.so").parent)}
        frames = np.frombuffer(run(program, text=False, env=environment), "f4").reshape(-1, 2)
        self.assertEqual(len(frames), 72000)
        spectrum = np.abs(np.fft.rfft(frames[:48000, 0]))
        for pitch_hz in (262, 330, 392):
            self.assertGreater(spectrum[pitch_hz - 2 : pitch_hz + 3].max(), spectrum.max() / 2)
        self.assertLess(np.abs(frames[-4800:]).max(), 1e-3)

    def test_the_example_builds_with_pkg_config_as_c_and_as_cpp(self):
        for compiler in (["cc", "-std=c99"], ["c++", "-std=c++11", "-x", "c++"]):
            run(*compiler, *STRICT, installed("chord.c"), "-o", "chord",
                *self.pkg_config("--cflags", "--libs"))
            self.assert_plays_the_chord("./chord")
        self.assertEqual(["pwlsynth", *self.pkg_config("--modversion")],
                         run(PROGRAM, "--version").split())

    def test_the_example_builds_with_cmake(self):
        run("cmake", "-S", installed("examples"), "-B", "example", "-G", "Ninja",
            f"-DCMAKE_PREFIX_PATH={PREFIX}")
        run("cmake", "--build", "example")
        self.assert_plays_the_chord("example/chord")

    def test_it_exports_the_header_and_nothing_else(self):
        library = installed("libpwlsynth.so")
        header = installed("*.h").read_text()
        marked = re.findall(r"^// \[(?:realtime|setup)\].*\n(?://.*\n)*\w.*?(\w+)\(", header, re.M)
        self.assertEqual(exported(library), set(marked))
        self.assertLessEqual(linked(library), PLAIN_LIBRARIES)
        self.assertRegex(run("objdump", "-p", library), r"SONAME +libpwlsynth\.so\.1\n")


class Desktop(unittest.TestCase):
    def complete(self, *words):
        script = ('source "$0"; COMP_WORDS=("$@"); COMP_CWORD=$(($# - 1)); word=${*: -1}\n'
                  '_pwlsynth "$1" "${word#=}" "${*: -2:1}"; printf "%s\\n" "${COMPREPLY[@]}"')
        completion = PREFIX / "share/bash-completion/completions/pwlsynth"
        return set(run("bash", "-c", script, completion, PROGRAM, *words).split())

    def test_completion_knows_every_command_and_flag(self):
        self.assertEqual(self.complete(""), {*commands(), "--help", "--version"})
        for command in commands():
            self.assertEqual(self.complete(command, "-"), flags_of(command))

    def test_completion_knows_values(self):
        Path("pre.mid").touch()
        self.assertEqual(self.complete("render", "--format", "s"), {"s16", "s24"})
        self.assertEqual(self.complete("render", "--circuit", "=", "h"), {"headphones"})
        self.assertEqual(self.complete("render", "--circuit", "="), {"line", "headphones"})
        self.assertEqual(self.complete("--preset", "init-mo"), {"init-mono"})
        self.assertEqual(self.complete("render", "--rate", ""), set())
        self.assertEqual(self.complete("render", "--log-registers", "pre"), {"prefix"})
        self.assertEqual(self.complete("render", "-o", "pre"), {"pre.mid", "prefix"})
        self.assertEqual(self.complete("render", "--mpe", "pre."), {"pre.mid"})
        self.assertLessEqual({"all", "basic", "pwl", "init"}, self.complete("audition", ""))

    def test_the_man_page_has_every_command_and_flag(self):
        page = run("sh", "-c", 'groff -man -ww -Tascii -P-cbou "$0" 2>&1', installed("pwlsynth.1"))
        self.assertNotIn("warning", page)
        for command in commands():
            self.assertRegex(page, rf"\n +{command}\b")
            for flag in flags_of(command) - {"--help"}:
                self.assertRegex(page, rf"\n +(-., )?{flag}\s[^:]*For: [^\n]*{command}")

    def test_the_desktop_file_is_valid_and_has_its_icon(self):
        self.assertEqual(run("desktop-file-validate", installed("pwlsynth.desktop")), "")
        self.assertTrue((PREFIX / "share/icons/hicolor/scalable/apps/pwlsynth.svg").is_file())

    def test_the_sets_and_demos_load_where_they_are_installed(self):
        for pattern in ("sets/*.json", "demos/*.mid"):
            paths = list((PREFIX / "share/pwlsynth").glob(pattern))
            self.assertTrue(paths, pattern)
            for path in paths:
                run(PROGRAM, "info", path)


class Package(unittest.TestCase):
    def test_it_holds_what_is_installed_and_names_what_that_needs(self):
        run("cpack", "--config", BUILD / "CPackConfig.cmake", "-B", FOLDER)
        [package] = FOLDER.glob("pwlsynth_*.deb")
        run("dpkg-deb", "--extract", package, "root")
        usr = FOLDER / "root/usr"
        self.assertEqual(files_below(usr), files_below(PREFIX))
        for built, place in (("pwlsynth-panel", "bin"), ("lv2/pwlsynth.lv2/presets.ttl", "lib")):
            self.assertEqual((usr / place / built).exists(), (BUILD / built).exists(), built)
        self.assertIn("ldconfig", run("dpkg-deb", "--info", package, "postinst"))

        depends = run("dpkg-deb", "--field", package, "Depends")
        for library in {"libasound2-plugins"}.union(*map(linked, usr.glob("bin/*"))) - {"libm"}:
            # GLib's package holds several libraries.
            self.assertIn(re.sub(r"lib(gobject|gio|glib)-2", "libglib2", library).lower().rstrip("-01"), depends)

        script = ROOT / "tests/chip/vectors/pwl/chord.regs"
        run(usr / "bin/pwlsynth", "render", script, "-o", "packaged.wav", env={})
        run(BUILD / "pwlsynth", "render", script, "-o", "built.wav")
        self.assertEqual(Path("packaged.wav").read_bytes(), Path("built.wav").read_bytes())

    def configure_without(self, folder, modules):
        finder = FOLDER / f"pkg-config-{folder}"
        patterns = " | ".join(f"*{module}*" for module in modules)
        finder.write_text(f'#!/bin/sh\ncase "$*" in {patterns}) exit 1; esac\nexec pkg-config "$@"\n')
        finder.chmod(0o755)
        return run("cmake", "-S", ROOT, "-B", folder, "-G", "Ninja", "-DPWLSYNTH_TESTS=ON",
                   "-DCMAKE_C_FLAGS_RELEASE=-O0", f"-DPKG_CONFIG_EXECUTABLE={finder}")

    def test_render_the_library_and_the_plugin_build_without_device_libraries(self):
        devices = ["portaudio", "rtmidi", "jack", "alsa", "pulse"]
        self.assertIn("Leaving out live playing", self.configure_without("offline", devices))
        plugin = ["plugin"] if (BUILD / "lv2").exists() else []
        run("ninja", "-C", "offline", "pwlsynth", "libpwlsynth", "test_support", *plugin)
        self.assertNotRegex(run("ninja", "-C", "offline", "-t", "deps"), f"/include/({'|'.join(devices)})")
        self.assertLessEqual(linked("offline/pwlsynth"), PLAIN_LIBRARIES)
        for name, program in (("offline.wav", "offline/pwlsynth"), ("whole.wav", PROGRAM)):
            run(program, "audition", "init", "-o", name)
        self.assertEqual(Path("offline.wav").read_bytes(), Path("whole.wav").read_bytes())
        self.assertIn("built without", run("sh", "-c", "! offline/pwlsynth play 2>&1"))

    def test_configuring_without_gtk_and_lv2_says_what_is_left_out(self):
        output = self.configure_without("bare", ["gtk4", "lv2"])
        self.assertRegex(output, "Leaving out the LV2 plug-in: .*lv2-dev")
        self.assertRegex(output, "Leaving out the panel: .*libgtk-4-dev")
        self.assertNotRegex(Path("bare/compile_commands.json").read_text(), "gtk|src/lv2/")


if __name__ == "__main__":
    skip_if_sanitized()
    unittest.main(argv=sys.argv[:1] + sys.argv[2:], verbosity=2)
