"""A private desktop on which a test uses the panel as a person would.

Keys and clicks come from xdotool. What the window shows is read as a screen reader reads it, over
AT-SPI on a bus of the desktop's own, so the program needs no hooks for tests.
"""

import contextlib
import os
import re
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

sys.path.append(str(Path(__file__).resolve().parents[1] / "live"))
from stage import BUILD, PATIENCE_SECONDS, TIED, end, wait_for

SKIPPED = 77
REGISTRY = "/usr/libexec/at-spi2-registryd"

try:
    from gi.repository import Gio, GLib
except ImportError:
    print("skipped: python3-gi is missing")
    sys.exit(SKIPPED)

# Bits of an AT-SPI state set.
FOCUSABLE, FOCUSED, PRESSED, SELECTED, SENSITIVE = 11, 12, 20, 23, 24


def require(*programs):
    missing = [program for program in programs if shutil.which(program) is None]
    if missing:
        print("skipped: missing", *missing)
        sys.exit(SKIPPED)


class Desktop(contextlib.ExitStack):
    def __init__(self, size="1280x720"):
        super().__init__()
        require("Xvfb", "xdotool", "xwininfo", "dbus-daemon", REGISTRY)
        self.size = size

    def __enter__(self):
        super().__enter__()
        self.home = Path(self.enter_context(tempfile.TemporaryDirectory()))
        (self.home / "asound.conf").write_text("pcm.unused { type hw card 31 }\n")
        kept = ("PATH", "JACK_DEFAULT_SERVER", "ASAN_OPTIONS", "UBSAN_OPTIONS")
        self.environment = {
            "JACK_DEFAULT_SERVER": "pwlsynth-test-none",
            **{name: os.environ[name] for name in kept if name in os.environ},
            "HOME": str(self.home),
            "XDG_RUNTIME_DIR": str(self.home),
            "ALSA_CONFIG_PATH": str(self.home / "asound.conf"),
            # With a session bus, the file chooser starts libcloudproviders, which leaks.
            "DBUS_SESSION_BUS_ADDRESS": "disabled:",
            "GSETTINGS_BACKEND": "memory",
            "GDK_DEBUG": "gl-disable",
            "G_DEBUG": "fatal-criticals",
            "LANG": "C.UTF-8",
            "LSAN_OPTIONS": f"suppressions={Path(__file__).resolve().with_name('leaks.txt')}"
            ":print_suppressions=0",
        }
        display = self.announced(
            "Xvfb", "-displayfd", "1", "-nolisten", "tcp", "-noreset", "-screen", "0", f"{self.size}x24"
        )
        address = self.announced(
            "dbus-daemon", "--config-file", Path(__file__).resolve().with_name("bus.conf"),
            "--nofork", "--print-address", f"--address=unix:path={self.home}/bus",
        )
        self.environment.update(DISPLAY=f":{display}", AT_SPI_BUS_ADDRESS=address)
        flags = Gio.DBusConnectionFlags
        self.bus = Gio.DBusConnection.new_for_address_sync(
            address, flags.AUTHENTICATION_CLIENT | flags.MESSAGE_BUS_CONNECTION
        )
        self.start(REGISTRY, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
        wait_for(lambda: self.applications() is not None, "the registry")
        return self

    def manage_windows(self):
        """Without a window manager, nothing fills the screen when it asks to."""
        require("openbox", "xprop")
        (self.home / "openbox.xml").write_text(
            '<openbox_config xmlns="http://openbox.org/3.4/rc"><applications><application class="*">'
            "<decor>no</decor></application></applications></openbox_config>"
        )
        self.start("openbox", "--config-file", "openbox.xml", stderr=subprocess.DEVNULL)
        command = ["xprop", "-root", "_NET_SUPPORTED"]
        wait_for(
            lambda: b"FULLSCREEN" in subprocess.check_output(command, env=self.environment),
            "the window manager",
        )

    def start(self, *command, **options):
        process = subprocess.Popen([*TIED, *command], env=self.environment, cwd=self.home, **options)
        self.callback(end, process)
        return process

    def announced(self, *command):
        """Starts a server, and gives the line that it prints when it is ready."""
        process = self.start(*command, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, text=True)
        line = process.stdout.readline().strip()
        assert line, f"{command[0]} did not start"
        return line

    def call(self, node, interface, method, arguments=None):
        """None if the object has gone."""
        try:
            reply = self.bus.call_sync(
                *node, interface, method, arguments, None, 0, PATIENCE_SECONDS * 1000, None
            )
        except GLib.Error:
            return None
        return reply.unpack()[0]

    def children(self, node):
        return self.call(node, "org.a11y.atspi.Accessible", "GetChildren")

    def applications(self):
        return self.children(("org.a11y.atspi.Registry", "/org/a11y/atspi/accessible/root"))

    def follow_focus(self):
        """Returns a function that gives the paths of all that have had the focus since."""
        paths = set()
        self.bus.signal_subscribe(
            None, None, "StateChanged", None, "focused", 0, lambda *signal: paths.add(signal[2])
        )
        self.applications()  # a round trip, so that the bus has the subscription

        def focused():
            while GLib.MainContext.default().iteration(False):
                pass
            return paths

        return focused

    def windows(self, title):
        """Their ids. Those inside a host's window are among them, which xdotool does not find."""
        command = ["xwininfo", "-root", "-tree"]
        tree = subprocess.run(command, env=self.environment, capture_output=True, text=True).stdout
        return {str(int(found, 16)) for found in re.findall(f'(0x\\w+) "{title}":', tree)}

    def xdotool(self, *words):
        command = ["xdotool", *map(str, words)]
        return subprocess.run(
            command, env=self.environment, check=True, capture_output=True, text=True
        ).stdout.strip()


class Widget:
    def __init__(self, desktop, node):
        self.desktop, self.node = desktop, node

    def get(self, name, interface="Accessible"):
        arguments = GLib.Variant("(ss)", (f"org.a11y.atspi.{interface}", name))
        return self.desktop.call(self.node, "org.freedesktop.DBus.Properties", "Get", arguments)

    @property
    def name(self):
        return self.get("Name") or ""

    @property
    def text(self):
        """What a drawn control says of its state."""
        return (self.get("Description") or "").split("\n")[0]

    @property
    def value(self):
        return self.get("CurrentValue", "Value")

    def has(self, state):
        states = self.desktop.call(self.node, "org.a11y.atspi.Accessible", "GetState")
        return bool(states and states[0] >> state & 1)

    def box(self):
        in_window = GLib.Variant("(u)", (1,))
        box = self.desktop.call(self.node, "org.a11y.atspi.Component", "GetExtents", in_window)
        return box or (0, 0, 0, 0)

    def walk(self, skipping=()):
        """Gives each widget with its name, the topmost first."""
        name = self.name
        yield self, name
        if name not in skipping:
            for node in reversed(self.desktop.children(self.node) or []):
                yield from Widget(self.desktop, node).walk(skipping)


def matches(name, pattern):
    return name.startswith(pattern[:-1]) if pattern.endswith("*") else name == pattern


class Panel:
    """One run of the program."""

    def __init__(self, desktop, *arguments, program="pwlsynth-panel", start=None):
        """`start` is for a panel that another program opens. It returns that program's process."""
        self.desktop = desktop
        self.x = desktop.xdotool
        self.known = {}
        before = desktop.applications()
        windows_before = desktop.windows(".+ pwlsynth")
        self.process = start() if start else desktop.start(BUILD / program, *arguments)

        def window():
            assert self.process.poll() is None, "the panel ended"
            for application in desktop.applications():
                if application not in before and Widget(desktop, application).name == "pwlsynth":
                    if windows := desktop.children(application):
                        return Widget(desktop, windows[0])
            return None

        self.window = wait_for(window, "the window")
        (self.id,) = wait_for(lambda: desktop.windows(".+ pwlsynth") - windows_before, "its X window")
        if not start:
            self.x("windowfocus", "--sync", self.id)

    def run(self, *steps, given=()):
        """Each step goes on from where the last one left the window."""
        for step in steps:
            print(step.__name__.replace("_", " "), flush=True)
            step(self, *given)

    def look_for(self, name, root=None):
        """The widget whose name is this, or starts so if it ends in "*"; or None."""
        assert self.process.poll() is None, "the panel ended"
        for widget, found in (root or self.window).walk(skipping=() if root else ("Presets",)):
            self.known[found] = widget
            if matches(found, name) and widget.box()[2] > 0:
                self.known[name] = widget
                return widget
        return None

    def find(self, name):
        """Waits for it. A walk is slow, so the widgets that earlier ones met are tried first."""
        known = self.known.get(name)
        if known and matches(known.name, name) and known.box()[2] > 0:
            return known
        return wait_for(lambda: self.look_for(name), f"'{name}'")

    def point_at(self, name, across=0.5, down=0.5):
        x, y, width, height = self.find(name).box()
        self.x("mousemove", "--window", self.id, int(x + across * width), int(y + down * height))

    def click(self, name, button=1, times=1, **place):
        self.point_at(name, **place)
        self.x("click", "--repeat", times, "--delay", 1, button)

    def drag(self, name, right, lower, **place):
        self.point_at(name, **place)
        self.x("mousedown", 1, "mousemove_relative", "--", right, lower, "mouseup", 1)

    def keys(self, *keys):
        self.x("key", *keys)

    def type(self, text):
        for number, line in enumerate(text.split("\n")):
            self.x(*(["key", "Return"] if number else []), "type", "--", line)

    def expect_value(self, name, text):
        wait_for(lambda: matches(self.find(name).text, text), f"'{name}' to show '{text}'")

    def expect_title(self, start):
        wanted = f"{start} \u2013 pwlsynth"
        wait_for(lambda: self.x("getwindowname", self.id) == wanted, f"the title '{wanted}'")

    def choose(self, preset):
        self.keys("ctrl+f")
        self.type(f"{preset}\n")

    def other_windows(self, name="pwlsynth"):
        """A list that drops down is an X window of its own, named after the program."""
        command = ["xdotool", "search", "--onlyvisible", "--name", name]
        found = subprocess.run(command, env=self.desktop.environment, capture_output=True, text=True)
        return set(found.stdout.split()) - {self.id}

    def pick(self, name, typed, last_key="Return"):
        before = self.other_windows()
        self.click(name)
        wait_for(lambda: self.other_windows() - before, "the list")
        self.type(typed)
        self.keys(last_key)
        wait_for(lambda: not self.other_windows() - before, "the list to close")

    def give_path(self, path):
        def choosers():
            return self.other_windows("^(Save|Open|Load) ")

        (chooser,) = wait_for(choosers, "the file chooser")
        self.x("windowfocus", "--sync", chooser)
        self.keys("ctrl+l", "ctrl+a")
        self.type(str(path))
        self.keys("Return")
        wait_for(lambda: not choosers(), "the file chooser to close")
        self.x("windowfocus", "--sync", self.id)

    def expect_end(self):
        assert self.process.wait(PATIENCE_SECONDS) == 0
