#!/usr/bin/python3
"""Presets, sets, register scripts and the example program of each release still work as they did."""
import json

import figures
from releases import ReleaseTest, main


class Files(ReleaseTest):
    def compare(self, pattern, figures_of):
        self.for_each(pattern, lambda path, before: self.assert_figures(figures_of(path), before))

    def test_presets_keep_every_value(self):
        def check(path, _):
            printed = figures.run(figures.BUILD / "pwlsynth", "presets", path)
            # The format's number may rise.
            self.assert_keeps({**json.loads(printed), "format": None},
                              {**json.loads(path.read_bytes()), "format": None})

        self.for_each("presets/*.json", check)

    def test_presets_sound_the_same(self):
        self.compare("presets/*.json", figures.of_preset)

    def test_the_set_plays_the_same_scenes(self):
        self.compare("set.json", figures.of_set)

    def test_register_scripts_give_the_same_samples(self):
        self.compare("scripts/*.regs", figures.of_script)

    def test_the_example_runs_with_the_current_library(self):
        self.compare("library/*.c", figures.of_example)


main()
