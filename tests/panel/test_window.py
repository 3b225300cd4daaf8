#!/usr/bin/python3
"""The panel without a sound device: browsing, editing, saving, and reaching all of it by keys."""

import json
import re
import signal
import subprocess

from desktop import BUILD, FOCUSABLE, FOCUSED, PRESSED, SELECTED, SENSITIVE, Desktop, Panel, wait_for

PAGES = ["Sound", "Envelopes", "Modulation", "Sequences", "Play", "Scopes", "Registers", "Set"]


def user_preset(desktop, name):
    path = desktop.home / ".local/share/pwlsynth/presets" / f"{name}.json"
    wait_for(path.exists, path)
    return json.loads(path.read_text())


def show_page(panel, title):
    panel.keys(f"ctrl+{(PAGES + ['Patch']).index(title) + 1}")
    wait_for(lambda: panel.find(f"{title} page").has(PRESSED), f"the {title} page")


def it_says_that_there_is_no_sound(panel):
    panel.find("No sound output*")
    panel.keys("ctrl+comma")
    panel.find("Sound and MIDI")
    panel.click("Done")


def the_first_start_opens_on_a_showpiece(panel):
    panel.expect_title("sunrise-keys")
    panel.choose("init")
    panel.expect_title("init")


def a_knob_takes_every_kind_of_input(panel):
    panel.drag("Wave: Rise", 0, -55)
    panel.expect_value("Wave: Rise", "3.98 oct")
    panel.expect_title("init (edited)")
    panel.find("Wave: Rise. Steepness of the rising edge*")
    panel.click("Wave: Rise", button=4)
    panel.expect_value("Wave: Rise", "4.10 oct")
    panel.click("Wave: Rise", times=2)
    panel.expect_value("Wave: Rise", "0 oct")
    # Its digits would play notes anywhere else.
    panel.type("\n2,5\n")
    panel.expect_value("Wave: Rise", "2.50 oct")
    panel.type("\nloud")
    refusal = 'Wave: Rise takes a value from 0 oct to 15.9 oct, not "loud".'
    wait_for(lambda: panel.keys("Return") or panel.look_for(refusal), "the refusal")
    panel.keys("Escape", "Up")
    panel.expect_value("Wave: Rise", "2.70 oct")
    panel.keys("ctrl+z", "ctrl+z")
    panel.expect_value("Wave: Rise", "0 oct")
    panel.keys("ctrl+y")
    panel.expect_value("Wave: Rise", "2.50 oct")


def a_choice_opens_a_list(panel):
    panel.click("Unison: Interval")
    wait_for(lambda: panel.find("1:1").has(FOCUSED), "the list")
    panel.keys("Down", "Return")
    panel.expect_value("Unison: Interval", "3:1")


def quick_clicks_are_not_lost(panel):
    for turn in range(8):
        panel.click("Wave: Fall", down=0.1)
        panel.point_at("Favourite")
        panel.find("Keep this preset among*")
        panel.x("mousedown", 1, "sleep", 0.001, "mouseup", 1)
        wait_for(lambda: panel.find("Favourite").has(PRESSED) == (turn % 2 == 0), "the star")


def routes_come_and_go(panel):
    show_page(panel, "Modulation")
    panel.click("Add a route")
    panel.click("Route 1: Amount")
    panel.type("\n1\n")
    panel.click("Add a route")
    panel.click("Route 2: Amount")
    panel.type("\n-2\n")
    panel.expect_value("Route 2: Amount", "-2 oct")
    panel.click("Remove route 1")
    panel.expect_value("Route 1: Amount", "-2 oct")
    show_page(panel, "Sound")


def quitting_with_edits_brings_a_question(panel):
    panel.keys("ctrl+b")
    panel.expect_value("Wave: Rise", "0 oct")
    panel.choose("init-mono")
    panel.expect_title("init-mono")
    panel.keys("ctrl+q")
    panel.click("Cancel")
    panel.keys("ctrl+q")
    panel.find("Save your changes to init?")
    panel.keys("Return")
    wait_for(lambda: panel.look_for("Save preset"), "the form")
    panel.type("init\n")
    panel.find("init is a factory preset*")
    panel.keys("ctrl+a")
    panel.type("Zq mine\n")
    panel.expect_end()
    saved = user_preset(panel.desktop, "Zq mine")
    assert saved["wave"] == {"rise_octaves": 2.5}, saved
    assert "-2" in json.dumps(saved) and saved["copies"] == {"multipliers": "3:1"}, saved


def the_saved_preset_is_back(panel):
    panel.expect_title("Zq mine")
    panel.expect_value("Wave: Rise", "2.50 oct")
    panel.click("Favourite")
    panel.drag("Wave: Fall", 0, -20)
    panel.click("Revert")
    panel.choose("bass")
    panel.expect_title("acid-bass")
    panel.click("Only favourites")
    panel.choose(" ")
    panel.expect_title("Zq mine")
    panel.expect_value("Wave: Fall", "0 oct")
    assert panel.look_for("Zq mine", root=panel.find("Presets")).has(SELECTED)
    panel.click("Only favourites")
    path = panel.desktop.home / ".config/pwlsynth/panel.json"
    wait_for(lambda: json.loads(path.read_text())["favourites"] == ["Zq mine"], "the favourite")


def own_presets_are_listed_renamed_and_deleted(panel):
    panel.keys("ctrl+s")
    panel.find("Save preset")
    panel.type("Zq copy\n")
    panel.expect_title("Zq copy")
    panel.click("Rename the preset")
    panel.find("Rename preset")
    panel.type("Zq spare\n")
    panel.expect_title("Zq spare")
    panel.click("Only my presets")
    panel.keys("ctrl+Up")
    panel.expect_title("Zq mine")
    panel.keys("ctrl+Up", "ctrl+Down")
    panel.expect_title("Zq spare")
    panel.click("Delete the preset")
    panel.click("Move to trash")
    panel.expect_title("Zq mine")
    assert "Zq spare" in (panel.desktop.home / ".local/share/Trash/files/Zq copy.json").read_text()
    panel.click("Only my presets")


def controls_of(panel, skipping=()):
    widgets = panel.window.walk(skipping=("Presets", *skipping))
    return [w for w, _ in widgets if w.has(FOCUSABLE) and w.has(SENSITIVE) and w.box()[2] > 0]


def tab_reaches_every_control(panel, page="Sound"):
    others = [f"{title} view" for title in (*PAGES, "Patch", "Master", "Pads") if title != page]
    controls = [w for w in controls_of(panel, others) if w.name != "Presets"]
    assert len(controls) > 40
    focused = panel.desktop.follow_focus()
    panel.keys(*["Tab"] * (len(controls) + 3))

    def missed():
        return [(w.name, w.box()) for w in controls if w.node[1] not in focused()]

    wait_for(lambda: not missed(), lambda: f"the focus to reach {missed()}")


def every_control_has_a_name(panel):
    """Of all pages that have been shown. The toolkit calls a nameless widget by its type."""
    nameless = [w.name for w in controls_of(panel) if not re.match("(?!Gtk)[A-Z]", w.name)]
    assert not nameless, nameless


def every_chip_gets_its_controls(panel):
    listing = subprocess.check_output([BUILD / "pwlsynth", "presets", "--json"])
    chips = {preset["chip"] for preset in json.loads(listing)} - {"pwl"}
    for chip in sorted(chips):
        panel.choose(f"{chip}-init")
        panel.expect_title(f"{chip}-init")
        for page in ("Registers", "Modulation", "Sound"):
            show_page(panel, page)
    for page in PAGES[::-1]:
        show_page(panel, page)
    panel.choose("kit-standard")
    panel.click("Pad D2: snare")
    panel.click("Add a drum")
    panel.find("Pad E6: new drum")
    panel.click("Remove the drum")
    wait_for(lambda: not panel.look_for("Pad E6: new drum"), "the pad to go")
    every_control_has_a_name(panel)
    panel.click("Revert")
    panel.keys("ctrl+m")
    panel.find("Master: Transpose")
    tab_reaches_every_control(panel, "Master")


def a_patch_shows_its_mistakes(panel):
    panel.choose("fmicro-init")
    panel.expect_title("fmicro-init")
    show_page(panel, "Patch")
    panel.expect_value("Patch controls: Depth A", "1 rad, unused")
    panel.click("Use this patch")
    panel.expect_value("Patch controls: Depth A", "1 rad")
    panel.click("Insert pulse WIDTH")
    panel.type("\nnonsense")
    panel.find("Line 8: *")
    panel.click("Revert")
    panel.find("Use this patch")
    panel.choose("Zq mine")
    panel.expect_title("Zq mine")


def a_set_is_made(panel):
    show_page(panel, "Set")
    panel.click("New set")
    panel.click("Add a layer")
    panel.click("Part 2: Low key")
    panel.type("\nf#3\n")
    panel.expect_value("Part 2: Low key", "F#3")
    panel.pick("Part 2: Preset", "flute", "Escape")
    panel.pick("Part 2: Preset", "psichord")
    tab_reaches_every_control(panel, "Set")


def headings_keep_to_their_columns_in_a_small_window(panel):
    panel.x("windowsize", "--sync", panel.id, 1100, 650)
    wait_for(lambda: panel.window.box()[2] == 1100, "the new size")
    for heading in ("Transpose", "Level", "Pan"):
        above, below = panel.find(heading).box(), panel.find(f"Part 2: {heading}").box()
        assert above[::2] == below[::2], (heading, above, below)


def a_signal_ends_it(panel):
    panel.click("Pick part 1")
    show_page(panel, "Envelopes")
    panel.click("Level envelope: Attack")
    panel.type("\n1.5 s\n")
    panel.expect_value("Level envelope: Attack", "1.50 s")
    panel.process.send_signal(signal.SIGTERM)
    panel.expect_end()


def the_size_and_the_edits_are_back(panel):
    wait_for(lambda: panel.window.box()[2:] == (1100, 650), "the last size")
    panel.click("Restore")
    panel.expect_value("Part 2: Low key", "F#3")
    panel.click("Edit part 1")
    show_page(panel, "Envelopes")
    panel.expect_value("Level envelope: Attack", "1.50 s")
    panel.keys("ctrl+q")
    for subject in ("Zq mine", "the set"):
        panel.find(f"Save your changes to {subject}?")
        panel.click("Discard")
    panel.expect_end()
    assert not list(panel.desktop.home.glob(".local/share/pwlsynth/unsaved/*.json"))


def main():
    with Desktop() as desktop:
        Panel(desktop, program="pwlsynth").run(
            it_says_that_there_is_no_sound,
            the_first_start_opens_on_a_showpiece,
            a_knob_takes_every_kind_of_input,
            a_choice_opens_a_list,
            quick_clicks_are_not_lost,
            routes_come_and_go,
            quitting_with_edits_brings_a_question,
        )
        Panel(desktop).run(
            the_saved_preset_is_back,
            own_presets_are_listed_renamed_and_deleted,
            tab_reaches_every_control,
            every_chip_gets_its_controls,
            a_patch_shows_its_mistakes,
            a_set_is_made,
            every_control_has_a_name,
            headings_keep_to_their_columns_in_a_small_window,
            a_signal_ends_it,
        )
        Panel(desktop).run(the_size_and_the_edits_are_back)


main()
