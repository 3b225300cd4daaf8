#!/usr/bin/python3 -B
"""The bundle as the LV2 project's own tools and jalv see it."""
import os
import re
import sys
import tempfile
import unittest
import wave
from pathlib import Path

import numpy as np

sys.path.append(str(Path(__file__).resolve().parents[1] / "install"))
from built import BUILD, PLAIN_LIBRARIES, ROOT, exported, linked, run, skip_if_sanitized

BUNDLE = BUILD / "lv2/pwlsynth.lv2"

# jalv reads commands only once it is running, so its prompt says that its ports can be connected.
SESSION = """
mkfifo commands
stdbuf -o0 jalv -n synth "$@" <commands >jalv.log 2>&1 &
jalv=$!
exec 3>commands
until grep -q '^> ' jalv.log; do kill -0 $jalv; sleep 0.05; done
jack_midiseq keys 24000 0 69 20000 3>&- &
keys=$!
trap 'kill $keys; exec 3>&-; wait; cat jalv.log' EXIT
until jack_connect keys:out synth:events; do kill -0 $keys; sleep 0.05; done
jack_rec -f take.wav -d 1 -b 16 -B 262144 synth:left synth:right
"""


def public_names():
    """Each port with its index, and each parameter with its type and its choices."""
    names = set()
    for statement in re.split(r"\n\]? ?\.\n", (BUNDLE / "pwlsynth.ttl").read_text()):
        if port := re.search(r'lv2:index (\d+) ;\s+lv2:symbol "(\w+)"', statement):
            names.add(f"port {port[1]} {port[2]}")
        elif parameter := re.search(r"#(\S+)>\s+a lv2:Parameter ;\s+rdfs:range (\S+)", statement):
            choices = re.findall(r'rdf:value \d+ ; rdfs:label "(.*)"', statement)
            names.add(" ".join([parameter[1], parameter[2], *choices]))
    return names


class Bundle(unittest.TestCase):
    def test_it_is_valid(self):
        report = run("lv2_validate", *BUNDLE.glob("*.ttl"))
        self.assertIn("Found 0 errors", report)

    def test_it_exports_one_symbol_and_links_no_device_or_toolkit(self):
        self.assertEqual(exported(BUNDLE / "pwlsynth.so"), {"lv2_descriptor"})
        self.assertLessEqual(linked(BUNDLE / "pwlsynth.so"), PLAIN_LIBRARIES)
        for library in BUNDLE.glob("pwlsynth-ui.so"):
            self.assertEqual(exported(library), {"lv2ui_descriptor"})
            self.assertLessEqual(linked(library), {"libc", "libm", "libxcb"})

    def test_parameters_have_readable_names_groups_and_scales(self):
        statements = re.split(r"\n\]? ?\.\n", (BUNDLE / "pwlsynth.ttl").read_text())
        parameters = {m[1]: s for s in statements if (m := re.search(r"#(\S+\.\S+)>\s+a lv2:Parameter", s))}
        labels = [re.search(r'rdfs:label "(.*)"', statement)[1] for statement in parameters.values()]
        self.assertEqual(len(set(labels)), len(labels))
        self.assertEqual([label for label in labels if re.search(r"[_.]", label)], [])
        for name, statement in parameters.items():
            self.assertIn("pg:group", statement)
            if name.endswith("_ms"):
                self.assertRegex(statement, r"(?s)lv2:minimum (?!0\.0 ).*logarithmic.*units:ms")

    def test_what_sessions_store_keeps_its_meaning(self):
        names = public_names()
        for line in (ROOT / "tests/lv2/promised.txt").read_text().splitlines()[1:]:
            kept = any(f"{name} ".startswith(f"{line} ") for name in names)
            self.assertTrue(kept, f"saved sessions rely on '{line}'; add choices only at the end")

    def test_it_plays_a_preset_in_jalv(self):
        with tempfile.TemporaryDirectory() as folder:
            preset = run(BUILD / "pwlsynth", "presets", "init")
            preset = preset.replace("{", '{"pitch": {"transpose_semitones": 7},', 1)
            Path(folder, "state.ttl").write_text(
                "<> a <http://lv2plug.in/ns/ext/presets#Preset> ;\n"
                "<http://lv2plug.in/ns/lv2core#appliesTo> <urn:pwlsynth:instrument> ;\n"
                "<http://lv2plug.in/ns/ext/state#state>\n"
                f'[ <urn:pwlsynth:instrument#preset> """{preset}""" ] .\n'
            )
            log = run(ROOT / "tests/with-jack", "bash", "-ec", SESSION, "-", "-l", folder, cwd=folder,
                      env={**os.environ, "LV2_PATH": f"{BUILD}/lv2:/usr/lib/lv2"})
            with wave.open(f"{folder}/take.wav") as take:
                frames = np.frombuffer(take.readframes(48000), "<i2").reshape(-1, 2) / 32768
        for side in frames.T:
            self.assertGreater(np.abs(side).max(), 0.02, log)
            self.assertAlmostEqual(np.abs(np.fft.rfft(side, 48000)).argmax(), 659, delta=4, msg=log)


if __name__ == "__main__":
    skip_if_sanitized()
    unittest.main(argv=sys.argv[:1] + sys.argv[2:], verbosity=2)
