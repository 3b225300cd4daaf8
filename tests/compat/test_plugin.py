#!/usr/bin/python3
"""Plug-in state that each release saved is restored whole, and sounds as it did."""
import base64
import json
import re

from figures import play_state
from releases import ReleaseTest, main

PROPERTY = re.compile(r'<urn:pwlsynth:instrument#([\w.]+)> (?:"""(.*?)"""(\^\^)?|(\S+))', re.S)


def read_preset(literal, is_chunk):
    if is_chunk:
        text = base64.b64decode(literal).rstrip(b"\0")
    else:
        text = re.sub(r'\\(["\\])', r"\1", literal)
    # The format's number may rise.
    return {**json.loads(text), "format": None}


def read_state(turtle):
    return {name: read_preset(literal, is_chunk) if name == "preset" else value
            for name, literal, is_chunk, value in PROPERTY.findall(turtle)}


class Plugin(ReleaseTest):
    def test_state_keeps_its_values_and_its_sound(self):
        def check(path, before):
            saved, now = play_state(path)
            stored = read_state(path.read_text())
            self.assertIn("name", stored["preset"])
            self.assert_keeps(read_state(saved), stored)
            self.assert_figures(now, before)

        self.for_each("plugin/*.ttl", check)


main()
