"""Ardour 7 without a window, on its dummy backend, worked by Lua scripts."""

import os
import shutil
import subprocess
import sys
import warnings
import xml.etree.ElementTree as ET
from pathlib import Path

import mido
import numpy as np
from scipy.io import wavfile

warnings.simplefilter("ignore", wavfile.WavFileWarning)

ATTEMPTS = 12
RATE_HZ = 48000
URI = "urn:pwlsynth:instrument"
TICKS_PER_BEAT = 1920
SUPERCLOCKS_PER_BEAT = 141120000  # Ardour's unit of time, at 120 bpm

CREATE = f"""
local s = create_session(arg[1], "s", {RATE_HZ})
local info = ARDOUR.LuaAPI.new_plugin_info("{URI}", ARDOUR.PluginType.LV2)
assert(not info:isnil() and info:is_instrument(), "the scan did not find an instrument")
s:new_midi_track(ARDOUR.ChanCount(ARDOUR.DataType("midi"), 1), ARDOUR.ChanCount(ARDOUR.DataType("audio"), 2),
  true, info, nil, nil, 1, "synth", ARDOUR.PresentationInfo.max_order, ARDOUR.TrackMode.Normal, true, false)
local count = 0
for _ in info:get_presets(false):iter() do count = count + 1 end
print("PRESETS " .. count)
"""
OPEN = """
local s = load_session(arg[1], "s")
local insert = s:route_by_name("synth"):nth_plugin(0):to_insert()
local plugin = insert:plugin(0)
function preset(name) assert(plugin:load_preset(plugin:preset_by_label(name))); sleep(0.3) end
-- What Ardour's patch selector does: one program change, which is not in the region.
function pick_patch(program)
  local patch = Evoral.Parameter(ARDOUR.AutomationType.MidiPgmChangeAutomation, 0, 0)
  s:route_by_name("synth"):to_automatable():automation_control(patch, true)
    :set_value(program, PBD.GroupControlDisposition.NoGroup)
  sleep(0.5)
end
function export(name)
  local e = s:simple_export()
  e:set_name(name); e:set_folder(arg[1] .. "/../out"); e:set_range(0, 0)
  assert(e:set_preset("11111111-2222-3333-4444-555555555555") and e:run_export(), "export failed")
  sleep(0.3)
end
"""
SAVE = """
sleep(0.3); s:save_state("", false, false, false, false, false); print("DONE"); close_session()
"""


class Project:
    """One track at 120 bpm, on which the plug-in plays A4 for two beats from each of `starts`."""

    def __init__(self, build, home, name, starts, beats):
        self.build, self.home, self.folder = build, home, home / name
        self.environment = {
            "PATH": os.environ["PATH"],
            "LV2_PATH": f"{build}/lv2:/usr/lib/lv2",
            "LANG": "C.UTF-8",
            "HOME": str(home),
            "XDG_RUNTIME_DIR": str(home),
        }
        formats = home / ".config/ardour7/export"
        formats.mkdir(parents=True, exist_ok=True)
        for path in Path(__file__).parent.glob("float.*"):
            shutil.copy(path, formats)
        self.preset_count = int(self.run_lua(CREATE).split("PRESETS ")[1].split()[0])
        self.midi = self.folder / "interchange" / name / "midifiles/part.mid"
        self.write_notes(starts)
        self.edit(lambda root: add_region(root, beats))

    def run_lua(self, text):
        script = self.home / "step.lua"
        script.write_text('AudioEngine:set_backend("None (Dummy)", "", "")' + text + SAVE)
        # After an export Ardour 7 often crashes, with its own synth as well. It has then saved
        # nothing, so the step can be repeated.
        for _ in range(ATTEMPTS):
            done = subprocess.run(
                ["ardour7-lua", script, self.folder],
                env=self.environment, text=True, timeout=180, check=False,
                stdin=subprocess.DEVNULL, stdout=subprocess.PIPE, stderr=subprocess.STDOUT,
            )
            if "DONE" in done.stdout or done.returncode >= 0 or text == CREATE:
                break
            print("     Ardour crashed, and is started again", flush=True)
        if "DONE" not in done.stdout:
            sys.exit(f"Ardour stopped with {done.returncode}:\n{done.stdout[-2000:]}")
        return done.stdout

    def open_and(self, text):
        self.run_lua(OPEN + text)

    def write_notes(self, starts):
        track, now = mido.MidiTrack(), 0
        for start in starts:
            wait_ticks = round((start - now) * TICKS_PER_BEAT)
            track.append(mido.Message("note_on", note=69, velocity=100, time=wait_ticks))
            track.append(mido.Message("note_off", note=69, time=2 * TICKS_PER_BEAT))
            now = start + 2
        self.midi.parent.mkdir(parents=True, exist_ok=True)
        mido.MidiFile(type=0, ticks_per_beat=TICKS_PER_BEAT, tracks=[track]).save(self.midi)

    def edit(self, change):
        """For what Ardour's Lua cannot do."""
        path = self.folder / "s.ardour"
        tree = ET.parse(path)
        change(tree.getroot())
        tree.write(path, "UTF-8", True)

    def automate(self, name, points):
        """Each point is a beat and a value."""

        def change(root):
            lane = root.find(f".//Processor[@type='lv2']//AutomationList[@automation-id='{name}']")
            lane.attrib.update({"state": "Play", "time-domain": "BeatTime"})
            events = (f"b{round(beat * TICKS_PER_BEAT)} {value}\n" for beat, value in points)
            ET.SubElement(lane, "events").text = "".join(events)

        self.edit(change)

    def exported(self, name):
        (path,) = (self.home / "out").glob(f"*{name}.wav")
        return wavfile.read(path)[1].astype(float)

    def rendered(self, *flags):
        """The same notes, from `pwlsynth render`."""
        path = self.home / "render.wav"
        command = [self.build / "pwlsynth", "render", self.midi, "-o", path, *flags]
        subprocess.run(command, env=self.environment, check=True, capture_output=True)
        data = wavfile.read(path)[1]
        return data / (np.iinfo(data.dtype).max + 1.0) if data.dtype.kind == "i" else data.astype(float)


def add_region(root, beats):
    root.set("id-counter", "9100")
    source = {"name": "part.mid", "type": "midi", "flags": "", "id": "9001", "origin": ""}
    ET.SubElement(root.find("Sources"), "Source", source)
    ET.SubElement(root.find("Playlists/Playlist"), "Region", {
        "name": "part", "id": "9002", "type": "midi", "start": "b0", "opaque": "1",
        "length": f"b{beats * TICKS_PER_BEAT}@b0", "source-0": "9001", "master-source-0": "9001",
    })
    ET.SubElement(root.find("Locations"), "Location", {
        "id": "9003", "name": "session", "start": "a0", "end": f"a{beats * SUPERCLOCKS_PER_BEAT}",
        "flags": "IsSessionRange", "locked": "0",
    })
    root.find("TempoMap/Tempos/Tempo").attrib.update(npm="120", enpm="120")
