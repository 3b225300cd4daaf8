#!/usr/bin/python3
"""The schema and the reference page are current, and the schema tells good presets from bad."""
import json
import subprocess
import sys
import unittest
from pathlib import Path

import jsonschema

BUILD = Path(sys.argv.pop(1)).resolve()


def generate(document):
    return subprocess.run([BUILD / "make_reference", document], check=True,
                          stdout=subprocess.PIPE).stdout


SCHEMA = json.loads(generate("schema"))
VALIDATOR = jsonschema.Draft7Validator(SCHEMA)


def errors(preset):
    return [f"{list(error.path)}: {error.message}" for error in VALIDATOR.iter_errors(preset)]


class Reference(unittest.TestCase):
    def test_documents_are_current(self):
        for document, path in (("schema", "docs/preset.schema.json"),
                               ("page", "docs/preset-reference.md")):
            self.assertTrue(Path(path).read_bytes() == generate(document),
                            f"{path} is stale; run scripts/make-reference")

    def test_schema_is_a_schema(self):
        jsonschema.Draft7Validator.check_schema(SCHEMA)

    def test_factory_presets_fit(self):
        paths = sorted(Path("presets").glob("*/*.json"))
        self.assertIn(Path("presets/pwl/init.json"), paths)
        for path in paths:
            with self.subTest(path=str(path)):
                preset = json.loads(path.read_bytes())
                self.assertEqual(errors(preset), [])
                self.assertEqual((preset["format"], preset["chip"], preset["name"]),
                                 (1, path.parent.name, path.stem))

    def test_every_part_of_the_format_fits(self):
        sound = {"sample": {"rate_hz": 8000, "data": "Ag/", "loop": True},
                 "pitch_sequence": {"steps": [0, 4.5, -12]},
                 "modulation": [{"source": "cc1", "via": "key", "target": "wave.rise_octaves",
                                 "amount": 2}]}
        self.assertEqual(errors(sound), [])
        self.assertEqual(errors({"mix": {"gain_db": -3},
                                 "kit": [{"key": "C#2", "note": 60.5, "choke": 1, **sound}]}), [])

    def test_mistakes_do_not_fit(self):
        route = {"source": "lfo1", "target": "mix.pan_percent", "amount": 1}
        for preset in ({"format": 2}, {"chip": "sid"}, {"category": "loud"}, {"plai": {}},
                       {"play": {"mod": "mono"}}, {"play": {"mode": "solo"}},
                       {"mix": {"pan_percent": 101}}, {"arpeggio": {"octaves": 1.5}},
                       {"level_sequence": {"steps": [-1]}}, {"patch": ["x"]},
                       {"modulation": [{**route, "target": "play.mode"}]},
                       {"modulation": [{**route, "source": "none"}]},
                       {"kit": []}, {"kit": [{}]}, {"kit": [{"key": "H2"}]},
                       {"kit": [{"key": 36}], "play": {}}):
            with self.subTest(preset=preset):
                self.assertNotEqual(errors(preset), [])


unittest.main(verbosity=2)
