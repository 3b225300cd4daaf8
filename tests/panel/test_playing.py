#!/usr/bin/python3
"""The panel on a private JACK server, with a recorder listening to what comes out."""

import itertools
import os
import signal
import struct
from contextlib import closing

from desktop import PRESSED, Desktop, Panel, require, wait_for
from stage import Jack, Peer, key_hz, keys_in, read_take, spectrum


def second_harmonic(tape, key):
    """Its level against the fundamental's."""
    hertz, levels = spectrum(tape.next(), tape.rate)
    first, second = (levels[abs(hertz / key_hz(key) - number) < 0.02].max() for number in (1, 2))
    return second / first


def a_typed_key_is_heard_at_once_and_holds_through_repeats(panel, keys):
    panel.x("keydown", "z")
    keys.tape.expect(48)
    panel.expect_value("Keyboard", "C4; down: C3")
    # The X server starts to repeat a key after 0.66 s.
    peaks = abs(keys.tape.next(1)[:, 0]).reshape(-1, 400).max(axis=1)
    assert peaks.min() > 0.95 * peaks.max(), peaks
    panel.x("key", "equal", "keydown", "shift", "keyup", "z", "keyup", "shift")
    keys.tape.expect()
    panel.x("keydown", "q")
    keys.tape.expect(72)
    panel.x("keyup", "q", "key", "minus")
    keys.tape.expect()


def a_knob_changes_the_held_note(panel, keys):
    panel.x("keydown", "y")
    keys.tape.expect(69)
    # A wave has even harmonics only if its two edges differ.
    assert second_harmonic(keys.tape, 69) < 0.02
    panel.drag("Wave: Rise", 0, -100)
    wait_for(lambda: second_harmonic(keys.tape, 69) > 0.1, "a second harmonic")
    panel.keys("ctrl+z")
    wait_for(lambda: second_harmonic(keys.tape, 69) < 0.02, "it to go")

    panel.point_at("Pitch bend", down=0.4)
    panel.x("mousedown", 1, "mousemove_relative", "--", 0, -100)
    keys.tape.expect(71)
    panel.x("mouseup", 1)
    keys.tape.expect(69)


def the_displays_follow_the_note(panel, _keys):
    panel.keys("ctrl+6")
    panel.expect_value("Voices", "1 sounding")
    panel.keys("ctrl+7")
    panel.expect_value("Register fields", "PWL Synth, chip 1")
    panel.keys("ctrl+1")


def a_note_ends_when_its_release_would_go_elsewhere(panel, keys):
    root = panel.x("search", "--maxdepth", 0, "--name", "")
    panel.x("mousemove", 1400, 800, "windowfocus", root)
    keys.tape.expect()
    panel.x("keyup", "y", "windowfocus", "--sync", panel.id, "keydown", "q")
    keys.tape.expect(60)
    panel.click("Wave: Type")
    keys.tape.expect()
    panel.x("keyup", "q", "key", "Escape")
    wait_for(lambda: not panel.look_for("short-noise"), "the list to close")


def the_keys_on_the_screen_play_and_are_recorded(panel, keys):
    panel.click("Record")
    wait_for(lambda: panel.find("Record").has(PRESSED), "the recording")
    panel.point_at("Keyboard", across=23.5 / 52, down=0.9)
    panel.x("mousedown", 1)
    keys.tape.expect(60)
    panel.x("mouseup", 1)
    keys.tape.expect()
    panel.click("Record")
    (take,) = panel.desktop.home.glob("**/pwlsynth*.wav")

    def sounding():
        frames = read_take(take)[1]
        return frames[frames.any(axis=1)]

    wait_for(lambda: take.stat().st_size > 44 and len(sounding()) > 4096, "the take")
    assert keys_in(sounding(), keys.tape.rate) == {60}


def a_controller_is_learned_and_incoming_notes_show(panel, keys):
    panel.click("Tone: Level", button=3)
    wait_for(lambda: panel.look_for("MIDI learn"), "the menu")
    panel.keys("Return")
    wait_for(lambda: not panel.look_for("MIDI learn"), "the menu to close")

    def has_followed():
        keys.send("b0 15 7f", "b0 15 40")
        return panel.find("Tone: Level").text == "100 %, played at 50.4 %"

    wait_for(has_followed, "the knob to follow the controller")
    panel.expect_title("init")
    panel.keys("ctrl+5")
    panel.click("CC 21: Maximum")
    panel.type("\n80\n")
    settings = panel.desktop.home / ".config/pwlsynth/settings.json"
    wait_for(lambda: '"maximum": 80' in settings.read_text(), "the knob's range to be saved")
    panel.keys("ctrl+1")
    keys.send("93 40 64")
    panel.expect_value("Keyboard", "C4; down: E4")
    wait_for(lambda: 64 in keys_in(keys.tape.next(), keys.tape.rate), "its note")
    panel.click("Panic")
    keys.tape.expect()


def a_program_change_spares_edits(panel, keys):
    panel.drag("Wave: Rise", 0, -20)
    panel.expect_title("init (edited)")
    # A notice passes, so ask until one is caught.
    programs = itertools.cycle(["c0 50", "c0 00"])
    wait_for(lambda: keys.send(next(programs)) and panel.look_for("MIDI has picked *"), "the notice")
    panel.expect_title("init (edited)")


def choosing_plays_a_phrase_unless_that_is_off(panel, keys):
    panel.choose("init-mono")
    panel.click("Discard")
    wait_for(lambda: keys.tape.next().any(), "the phrase")
    panel.click("Play a phrase on selection")
    panel.click("Panic")
    keys.tape.expect()
    panel.choose("init")
    panel.expect_title("init")
    assert not keys.tape.next(0.5).any()


def a_midi_file_plays(panel, _keys):
    # A flute holds key 81 for minutes.
    track = bytes([0, 0xC0, 73, 0, 0x90, 81, 100, 0xFF, 0x7F, 0x80, 81, 0, 0, 0xFF, 0x2F, 0])
    song = panel.desktop.home / "song.mid"
    song.write_bytes(b"MThd" + struct.pack(">IHHH", 6, 0, 1, 24) + b"MTrk" + struct.pack(">I", len(track)) + track)
    panel.keys("ctrl+q")
    panel.expect_end()
    panel = Panel(panel.desktop, song)
    panel.expect_value("Keyboard", "C4; down: A5")
    panel.click("Stop the file")
    panel.expect_value("Keyboard", "C4")
    panel.keys("ctrl+q")
    panel.expect_end()


def main():
    require("jackd")
    with closing(Jack.get(period=1024)) as jack, Desktop(size="1440x900") as desktop:
        jack.kill(signal.SIGTERM)
        panel = Panel(desktop)
        panel.find("No sound output. Waiting*")
        jack.restart()
        panel.find("Voices 0/*")
        os.chdir(desktop.home)
        keys = Peer("keys", jack.rate)
        desktop.callback(keys.unplug)
        panel.expect_title("sunrise-keys")
        panel.choose("init")
        panel.run(
            a_typed_key_is_heard_at_once_and_holds_through_repeats,
            a_knob_changes_the_held_note,
            the_displays_follow_the_note,
            a_note_ends_when_its_release_would_go_elsewhere,
            the_keys_on_the_screen_play_and_are_recorded,
            a_controller_is_learned_and_incoming_notes_show,
            a_program_change_spares_edits,
            choosing_plays_a_phrase_unless_that_is_off,
            a_midi_file_plays,
            given=[keys],
        )


main()
