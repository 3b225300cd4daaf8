#!/usr/bin/python3
"""A whole gig in the real window: build it from nothing, play it with a pedal, be killed, carry on."""

import json
import os
import signal
import subprocess
from contextlib import closing

from desktop import FOCUSED, PRESSED, SENSITIVE, Desktop, Panel, require, wait_for
from stage import Jack, Peer

PEDAL = ("b0 43 7f", "b0 43 00")
LOW, HIGH = 48, 72


class Gig:
    def __init__(self, desktop, jack):
        self.desktop, self.jack, self.keys = desktop, jack, None
        self.path = desktop.home / "friday.json"
        self.presets = desktop.home / ".local/share/pwlsynth/presets"
        self.presets.mkdir(parents=True)
        for name, semitones in (("up-two", 2), ("up-five", 5)):
            (self.presets / f"{name}.json").write_text(json.dumps({"pitch": {"transpose_semitones": semitones}}))

    def plug_in(self):
        """Its recorder connects to the panel's ports, so those come first."""
        if self.keys:
            self.keys.unplug()
        wait_for(lambda: b"pwlsynth:out_1" in subprocess.run(["jack_lsp"], capture_output=True).stdout, "the ports")
        self.keys = Peer("keys", self.jack.rate)
        self.desktop.callback(self.keys.unplug)

    def start(self, *steps):
        panel = Panel(self.desktop)
        self.plug_in()
        panel.run(*steps, given=[self])

    def expect(self, *sounding):
        """Plays a key with each hand."""
        def strike():
            self.keys.send("b0 78 00", f"90 {LOW:02x} 64", f"90 {HIGH:02x} 64")
            return self.keys.tape.next().any()

        wait_for(strike, "the keyboard to be connected")
        self.keys.tape.expect(*sounding)
        self.keys.send("b0 78 00")

    def stored(self):
        path = self.desktop.home / ".config/pwlsynth/panel.json"
        return json.loads(path.read_text())


def retype(panel, name, text):
    panel.click(name)
    panel.keys("ctrl+a")
    panel.type(text)


def press_to_learn(panel, gig, button, *messages):
    panel.click(button)
    wait_for(lambda: panel.find(button).has(PRESSED), "it to wait")
    gig.keys.send(*messages)


def three_scenes_are_built_from_nothing(panel, gig):
    panel.click("Play a phrase on selection")
    panel.choose("init")
    panel.click("Play a phrase on selection")
    panel.keys("ctrl+8")
    panel.click("New set")
    retype(panel, "Name of the set", "Friday\n")
    retype(panel, "Name of the scene", "Opening\n")
    gig.expect(LOW, HIGH)

    panel.click("Add a scene")
    retype(panel, "Name of the scene", "Verse\n")
    retype(panel, "Notes for the scene", "Count in four.\nSoft!")
    panel.click("Add a split")
    panel.pick("Part 2: Preset", "up-two")
    gig.expect(LOW, HIGH + 2)
    panel.drag("Key ranges", 300, 0, across=23.1 / 52, down=0.4)
    wait_for(lambda: panel.find("Part 1: High key").text[-1] in "67", "the split point to move")
    gig.expect(LOW, HIGH)
    press_to_learn(panel, gig, "Part 2: play the low key", "90 37 64", "80 37 00")
    panel.expect_value("Part 1: High key", "F#3")

    panel.click("Add a scene")
    retype(panel, "Name of the scene", "Solo\n")
    panel.click("Pick part 1")
    panel.choose("up-five")
    panel.click("Use in part 1")
    gig.expect(LOW + 5, HIGH + 2)
    panel.click("Solo part 2")
    gig.expect(HIGH + 2)
    panel.click("Solo part 2")
    panel.click("Mute part 2")
    gig.expect(LOW + 5)
    panel.click("Mute part 2")
    press_to_learn(panel, gig, "Picks the scene: learn", "c0 29")
    panel.expect_value("Scene: Program", "42")
    press_to_learn(panel, gig, "Steps forward: learn", *PEDAL)
    panel.find("Steps forward: Pedal 67")
    press_to_learn(panel, gig, "Steps back: learn", "90 15 64", "80 15 00")
    panel.find("Steps back: Key A0")


def retune(panel, part, semitones):
    panel.click(f"Edit part {part}")
    panel.click("Pitch: Transpose", down=0.4)
    panel.type(f"\n{semitones}\n")
    panel.expect_value("Pitch: Transpose", f"+{semitones} st")
    panel.keys("ctrl+8")


def two_parts_are_edited_and_all_is_saved_at_once(panel, gig):
    retune(panel, 1, 6)
    retune(panel, 2, 3)
    gig.expect(LOW + 6, HIGH + 3)
    panel.keys("ctrl+s")
    for name in ("up-five", "up-two"):
        panel.find(f"Save your changes to {name}?")
        panel.keys("Return")
        wait_for(lambda: panel.look_for("Save preset"), "the form")
        panel.keys("Return")
    panel.give_path(gig.path)
    panel.expect_title("Friday")
    assert [scene["name"] for scene in json.loads(gig.path.read_text())["scenes"]] == ["Opening", "Verse", "Solo"]


def nothing_leaves_the_set_or_plays_a_phrase_by_accident(panel, gig):
    panel.keys("ctrl+Down")
    wait_for(lambda: panel.find("Scene: Opening").has(PRESSED), "the first scene")
    panel.click("Next scene")
    wait_for(lambda: panel.find("Scene: Verse").has(PRESSED), "the second scene")
    panel.choose("piano")
    panel.find("A set is playing")
    panel.keys("Return", "Down", "Up", "ctrl+Up")
    wait_for(lambda: panel.find("Scene: Opening").has(PRESSED), "the first scene")
    gig.keys.tape.expect()
    assert not gig.keys.tape.next(0.5).any()
    panel.expect_title("Friday")


def a_pedal_breaks_off_what_was_meant_for_the_last_scene(panel, gig):
    def step_to(scene):
        gig.keys.send(*PEDAL)
        wait_for(lambda: panel.find(f"Scene: {scene}").has(PRESSED), scene)

    def expect_no_edit():
        # The click comes after all earlier input, so that has been dealt with.
        panel.click("Scene: Opening")
        wait_for(lambda: panel.find("Scene: Opening").has(PRESSED), "the first scene")
        panel.expect_title("Friday")

    panel.click("Name of the scene")
    wait_for(lambda: panel.find("Name of the scene").has(FOCUSED), "the name to be entered")
    step_to("Verse")
    panel.type("a")
    expect_no_edit()

    panel.click("Part 1: Transpose")
    panel.type("\n1")
    wait_for(lambda: panel.find("Part 1: Transpose value").has(FOCUSED), "the value to be entered")
    step_to("Verse")
    panel.type("\n")
    expect_no_edit()

    panel.choose("piano")
    panel.find("A set is playing")
    step_to("Verse")
    wait_for(lambda: not panel.look_for("A set is playing"), "the question to go")

    panel.point_at("Key ranges", across=20.1 / 52, down=0.4)
    panel.x("mousedown", 1)
    wait_for(lambda: panel.find("Key ranges").has(FOCUSED), "the drag to begin")
    step_to("Solo")
    panel.x("mousemove_relative", 90, 0, "mouseup", 1)
    expect_no_edit()

    panel.click("Name of the scene")
    panel.type("\n")
    wait_for(lambda: panel.find("Scene: Program").has(FOCUSED), "the next control to get the focus")


def the_stage_fills_the_screen_and_follows_the_pedal(panel, gig):
    panel.keys("F11")
    wait_for(lambda: panel.window.box()[2:] == (1600, 900), "the full screen")
    panel.find("Next: Verse")
    gig.keys.send(*PEDAL)
    panel.find("Count in four.\nSoft!")
    panel.find("Previous: Opening")
    panel.expect_value("Splits", "init C-1 to F#3, up-two G3 to G9")
    gig.expect(LOW, HIGH + 3)
    panel.keys("ctrl+q", "ctrl+w")
    gig.keys.send("c0 29")
    panel.find("Next: Opening")
    gig.keys.send("90 15 64", "80 15 00")
    panel.find("Next: Solo")


def a_lost_keyboard_or_output_shows_until_it_is_back(panel, gig):
    gig.keys.unplug()
    panel.find("Keyboard lost: keys:out")
    gig.jack.kill(signal.SIGTERM)
    panel.find("No sound output.  Keyboard lost: keys:out")
    gig.jack.restart()
    gig.plug_in()
    wait_for(lambda: not panel.look_for("Keyboard lost*") and not panel.look_for("No sound*"), "the warning to go")
    gig.expect(LOW, HIGH + 3)


def it_is_killed(panel, gig):
    wait_for(lambda: gig.stored().get("scene") == 2, "the scene to be remembered")
    panel.process.kill()
    panel.process.wait()
    (gig.presets / "up-five.json").unlink()


def the_gig_carries_on_without_a_missing_preset(panel, gig):
    panel.find("Next: Solo")
    gig.expect(LOW, HIGH + 3)
    gig.keys.send(*PEDAL)
    panel.expect_value("Splits", "up-five (missing) C-1 to F#3, up-two G3 to G9")
    gig.expect(HIGH + 3)
    panel.keys("F11")
    wait_for(lambda: panel.window.box()[2:] == (1280, 720), "the window's own size")
    panel.find("Scene: Solo, with a missing preset")
    assert not panel.find("Edit part 1").has(SENSITIVE) and panel.find("Edit part 2").has(SENSITIVE)


def an_edit_is_cut_off_by_the_end_of_the_display(panel, gig):
    retune(panel, 2, 4)
    unsaved = gig.desktop.home / ".local/share/pwlsynth/unsaved/1.json"
    wait_for(lambda: unsaved.exists() and '"transpose_semitones": 4' in unsaved.read_text(), unsaved)
    panel.x("windowkill", panel.id)
    panel.process.wait()


def the_edit_is_offered_and_recent_sets_too(panel, gig):
    gig.expect(HIGH + 3)
    panel.click("Restore")
    gig.expect(HIGH + 4)
    panel.keys("ctrl+l")
    panel.click("Open Club night")
    panel.expect_title("Club night")
    panel.keys("ctrl+l")
    panel.click("Open friday")
    panel.expect_title("Friday")


def long_notes_shrink_to_fit_the_stage(panel, gig):
    notes = "\n".join(f"Bar {bar}" for bar in range(14))
    retype(panel, "Notes for the scene", notes)
    panel.keys("F11")
    wait_for(lambda: panel.window.box()[2:] == (1600, 900), "the full screen")

    def fits():
        _, top, _, height = panel.find(notes).box()
        return top + height <= panel.find("Next: *").box()[1]

    wait_for(fits, "the notes to fit")


def main():
    require("jackd")
    with closing(Jack.get(period=1024)) as jack, Desktop(size="1600x900") as desktop:
        desktop.manage_windows()
        os.chdir(desktop.home)
        gig = Gig(desktop, jack)
        gig.start(
            three_scenes_are_built_from_nothing,
            two_parts_are_edited_and_all_is_saved_at_once,
            nothing_leaves_the_set_or_plays_a_phrase_by_accident,
            a_pedal_breaks_off_what_was_meant_for_the_last_scene,
            the_stage_fills_the_screen_and_follows_the_pedal,
            a_lost_keyboard_or_output_shows_until_it_is_back,
            it_is_killed,
        )
        gig.start(the_gig_carries_on_without_a_missing_preset, an_edit_is_cut_off_by_the_end_of_the_display)
        gig.start(the_edit_is_offered_and_recent_sets_too, long_notes_shrink_to_fit_the_stage)


main()
