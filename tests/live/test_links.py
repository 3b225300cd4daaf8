#!/usr/bin/python3 -B
"""Cards and patches on a JACK server, and the frame at which a note sounds."""
import signal

import numpy as np
from stage import LiveTest, Peer, main, save_held_note, tool, wait_for

CARD = "Card (USB) [2]: Out"


def peers_of(port):
    return {line.strip() for line in tool("jack_lsp", "-c", port).splitlines() if line.startswith(" ")}


class Links(LiveTest):
    def plug_ears(self, name, role):
        peer = Peer(name, self.jack.rate, role)
        self.addCleanup(peer.unplug)
        return peer

    def wait_for_a_look(self, name):
        """Once a new keyboard is connected, all that came before it has been seen."""
        self.plug(name).unplug()

    def test_a_note_keeps_its_frame_with_no_buffer_added(self):
        self.play("--preset", "fmicro-init")
        delays = []
        for frame in (0, 1, 100, 200, 255):
            sent = self.keys.send(f"@{frame} 90 45 64")
            delays.append(np.flatnonzero(self.tape.frames(sent - 256, 2048)[:, 0])[0] - 256)
            self.keys.send("B0 78 00")
            self.tape.expect()
        # One client is both keyboard and tape, and JACK delays such a loop by a period.
        self.assertLess(np.ptp(delays), 16, delays)
        self.assertTrue(256 <= min(delays) < 256 + 64, delays)

    def test_a_card_is_found_by_its_name_and_linked_again(self):
        self.start_jack()
        save_held_note("a.mid")
        card = self.plug_ears(CARD, "card")
        self.assertIn(f"  JACK\n  {CARD}\n", self.run_program("devices").stdout)
        self.start("play", "a.mid", "--preset", "init", "--device", "(usb)")
        for _ in range(2):
            card.tape.expect(69)
            card.unplug()
            self.synth.says('Out" is gone')
            self.assertEqual(peers_of("pwlsynth:out_0"), set())
            card = self.plug_ears(CARD, "card")
            self.synth.says("sound output connected: Card")
        card.tape.expect(69)

    def test_the_users_patches_come_back_after_a_restart_and_no_others(self):
        self.start_jack()
        self.start("play", "--preset", "init", "--midi", "sign")
        self.plug_ears("mixer", "unpatched")
        tool("jack_connect", "mixer:out", "pwlsynth-midi:in")
        tool("jack_connect", "pwlsynth:out_0", "mixer:left")
        tool("jack_disconnect", "pwlsynth:out_1", "system:playback_2")
        self.wait_for_a_look("sign")
        # A link that has just gone may have gone with its server, so it is in doubt for a second.
        clock = self.plug_ears("clock", "unpatched").tape
        clock.next(4)
        self.wait_for_a_look("sign2")
        self.jack.kill(signal.SIGTERM)
        self.synth.says('"JACK" is gone')
        self.jack.restart()
        self.synth.says("sound output connected")
        mixer = self.plug_ears("mixer", "unpatched")
        wait_for(lambda: peers_of("pwlsynth:in") == {"mixer:out"}, "the MIDI patch")
        mixer.send("90 45 64")
        mixer.tape.expect(69)
        self.assertEqual(peers_of("pwlsynth:out_0"), {"system:playback_1", "mixer:left"})
        self.assertEqual(peers_of("pwlsynth:out_1"), set())

    def test_unpatching_releases_the_keys(self):
        self.play("--preset", "init", "--midi", "keys")
        other = self.plug("other", is_taken=False)
        for source, port, key in ((other, "pwlsynth-midi:in", 64), (self.keys, "pwlsynth:auto_1", 60)):
            name = "other:out" if source is other else "keys:out"
            if source is other:
                tool("jack_connect", name, port)
            source.send(f"90 {key:02X} 64")
            self.tape.expect(key)
            tool("jack_disconnect", name, port)
            self.tape.expect()
        self.synth.says("MIDI input connected: keys:out")
        self.keys.send("90 45 64")
        self.tape.expect(69)


main()
