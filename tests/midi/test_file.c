#include "support/test.h"

#include "base/numbers.h"
#include "support/hex.h"
#include "support/midi_check.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

// With 100 ticks a quarter note, a tick is 5 ms until the tempo changes.
#define HEADER(format, tracks) "'MThd' 00000006 00" format " 00" tracks " 0064 "
#define ONE_TRACK HEADER("00", "01")
#define TRACK(size) " 'MTrk' 000000" size " "
#define END " 00 FF2F00 "
#define NOTE_TRACK TRACK("0C") "00 903C64 64 803C00" END

static MidiFile *parse(const char *hex, Error *error) {
    uint8_t bytes[256];
    return midi_file_parse(bytes, hex_parse(hex, bytes, sizeof bytes), "song.mid", error);
}

// `expected` lists the events, each after its time in ms, and then the length.
static void check_file(const char *hex, const char *expected) {
    Error error;
    MidiFile *file = parse(hex, &error);
    if (file == NULL) {
        fail_msg("%s", error.message);
    }
    char found[1024];
    char *end = found;
    for (MidiFileEvent event; midi_file_next(file, &event); end += sprintf(end, " ")) {
        end += sprintf(end, "%g:", 1000 * event.seconds);
        for (int i = 0; i < event.message.size; i++) {
            end += sprintf(end, "%02X", event.message.bytes[i]);
        }
        if (event.layer > 1) {
            end += sprintf(end, "/%d", event.layer);
        }
        if (event.message.size == 0) {
            end += sprintf(end, "%gbpm", event.tempo_bpm);
        }
    }
    const MidiFileSummary *summary = midi_file_summary(file);
    sprintf(end, "%g:end%s", 1000 * summary->seconds, summary->damaged ? " damaged" : "");
    midi_file_free(file);
    assert_string_equal(found, expected);
}

static void check_refusal(const char *hex, const char *cause) {
    Error error;
    assert_null(parse(hex, &error));
    assert_contains(error.message, "song.mid: ");
    assert_contains(error.message, cause);
}

static void running_status_goes_on_across_meta_and_exclusive_events(void **state) {
    (void)state;
    check_file(ONE_TRACK TRACK("18") "00 903C64 00 FF0101 41 0A 3E64 00 F002 01F7 0A 3C00" END,
               "0:903C64 50:903E64 50:F001F7 100:903C00 100:end");
}

static void a_riff_wrapper_is_taken_off(void **state) {
    (void)state;
    check_file(
        "'RIFF' 00000000 'RMID' 'DISP' 03000000 010203 00 'data' 22000000" ONE_TRACK NOTE_TRACK
        "'LIST' 04000000 'INFO'",
        "0:903C64 500:803C00 500:end");
    check_refusal("'RIFF' 00000000 'WAVE' 'data' 00000000", "not a MIDI file");
    check_refusal("'RIFF' 00000000 'RMID'", "not a MIDI file");
}

static void format_2_plays_each_track_in_turn_at_its_own_tempo(void **state) {
    (void)state;
    check_file(HEADER("02", "02") TRACK("0F") "00 FF5103 0F4240 00 904064 64 FF2F00" NOTE_TRACK,
               "0:60bpm 0:904064 1000:903C64 1500:803C00 1500:end");
    check_file(HEADER("02", "02")
                   NOTE_TRACK TRACK("13") "00 FF5103 0F4240 00 F005 7E7F0901F7 64 FF2F00",
               "0:903C64 500:803C00 500:60bpm 500:F07E7F0901F7 1500:end");
}

static void smpte_time_ignores_the_tempo(void **state) {
    (void)state;
    check_file("'MThd' 00000006 0000 0001 E728" TRACK("0F") "00 FF5103 0F4240 64 903C64" END,
               "0:60bpm 100:903C64 100:end");
    check_file("'MThd' 00000006 0000 0001 E301" TRACK("04") "1E FF2F00", "1001:end");
}

static void tempo_applies_to_all_tracks_from_its_own_tick(void **state) {
    (void)state;
    check_file(HEADER("01", "02") NOTE_TRACK TRACK("0B") "32 FF5103 0F4240" END,
               "0:903C64 250:60bpm 750:803C00 750:end");
}

static void tracks_at_one_tick_keep_their_order(void **state) {
    (void)state;
    check_file(HEADER("01", "03") TRACK("07") "01 C001" END TRACK("0A") "00 C002 01 C003" END TRACK(
                   "07") "01 C004 7F FF2F00",
               "0:C002 5:C001 5:C003 5:C004 640:end");
}

static void packets_are_joined_and_escapes_unpacked(void **state) {
    (void)state;
    check_file(ONE_TRACK TRACK("10") "00 F003 7E7F09 02 F703 01F7FF" END, "10:F07E7F0901F7 10:end");
    check_file(ONE_TRACK TRACK("12") "00 F706 903C64F83E64 00 F702 4064" END,
               "0:903C64 0:F8 0:903E64 0:end");
}

static void unknown_chunks_and_padding_are_passed_over(void **state) {
    (void)state;
    const char *expected = "0:903C64 500:803C00 500:end";
    check_file(ONE_TRACK "'Junk' 00000008 'MTrk' 00000000" NOTE_TRACK, expected);
    check_file(ONE_TRACK "000000" NOTE_TRACK "1A1A1A1A1A1A1A1A1A1A", expected);
    check_file("'MThd' 00000008 0000 0001 0064 0000" NOTE_TRACK, expected);
    check_file(ONE_TRACK NOTE_TRACK ONE_TRACK NOTE_TRACK, expected);
}

static void damaged_files_play_what_they_hold(void **state) {
    (void)state;
    const char *one_note = "0:903C64 500:803C00 500:end damaged";
    check_file(ONE_TRACK TRACK("08") "00 903C64 64 803C00", one_note);
    check_file(ONE_TRACK TRACK("08") "00 903C64 64 803C00 1A1A1A1A1A1A", one_note);
    check_file(ONE_TRACK TRACK("FF") "00 903C64 64 803C00 64 903E", one_note);
    check_file(ONE_TRACK TRACK("00") "00 903C64 64 803C00" END, one_note);
    check_file(ONE_TRACK TRACK("0E") "00 3C64 903C64 64 803C00" END, one_note);
    check_file(ONE_TRACK TRACK("13") "00 FF5103 000000 00 903C64 64 803C00" END, one_note);
    check_file(ONE_TRACK TRACK("10") "00 903C64 64 803C00 8080808000 FF2F00", one_note);
    check_file(HEADER("01", "09") NOTE_TRACK, one_note);
    check_file(ONE_TRACK TRACK("08") "00 903CFF" END, "0:903C7F 0:end damaged");

    const char *two_tracks = "0:C001 0:903C64 500:803C00 500:end damaged";
    check_file(HEADER("01", "02") TRACK("02") "00 C001" END NOTE_TRACK, two_tracks);
    check_file(HEADER("01", "02") TRACK("0D") "00 C001" END NOTE_TRACK, two_tracks);
    check_file(HEADER("01", "02") "'MTrk' FFFFFFFF 00 C001" END NOTE_TRACK, two_tracks);
}

static void leftovers_and_wild_deltas_are_left_out(void **state) {
    (void)state;
    const char *one_note = "0:903C64 500:803C00 500:end damaged";
    check_file(ONE_TRACK NOTE_TRACK "009648" NOTE_TRACK, one_note);
    check_file(ONE_TRACK NOTE_TRACK "00964840" END, one_note);
    check_file(ONE_TRACK TRACK("13") "00 903C64 64 803C00 A0808000 803C00" END, one_note);
    check_file(ONE_TRACK NOTE_TRACK TRACK("40") "00 904064 7F", one_note);
    check_file(ONE_TRACK TRACK("0F") "00 903C64 64 803C00 FFFFFF7F FF2F00", one_note);
    check_file(ONE_TRACK TRACK("13") "00 903C64 64 803C00 82808000 B00700" END, one_note);
    check_file(ONE_TRACK TRACK("0F") "FFFFFF7F 903C64 64 803C00" END, one_note);
}

static void overlapping_notes_are_paired_with_their_own_ends(void **state) {
    (void)state;
    check_file(HEADER("01", "02") NOTE_TRACK TRACK("0C") "32 903C64 64 803C00" END,
               "0:903C64 250:903C64/2 500:803C00 750:803C00/2 750:end");
    check_file(HEADER("01", "02") NOTE_TRACK TRACK("0C") "14 903C64 14 803C00" END,
               "0:903C64 100:903C64/2 200:803C00/2 500:803C00 500:end");
    check_file(ONE_TRACK TRACK("17") "00 903C64 0A 3C64 0A 3C00 00 3C00 0A 3C00 00 3C00" END,
               "0:903C64 50:903C64/2 100:903C00 150:903C00/2 150:end");
    check_file(ONE_TRACK TRACK("14") "00 903C64 0A 3C64 0A 3C00 0A 3C64 0A 3C00" END,
               "0:903C64 50:903C64 100:903C00 150:903C64 200:903C00 200:end");
    check_file(ONE_TRACK TRACK("16") "00 903C64 0A 3C64 0A 3C00 0A B07B00 0A 803C00" END,
               "0:903C64 50:903C64 100:903C00 150:B07B00 200:803C00 200:end");
}

static void a_reset_goes_before_other_tracks_but_not_its_own(void **state) {
    (void)state;
    check_file(HEADER("01", "02")
                   TRACK("07") "00 C001" END TRACK("12") "00 C002 00 F005 7E7F0901F7 00 C003" END,
               "0:C002 0:F07E7F0901F7 0:C001 0:C003 0:end");
}

static void what_cannot_be_played_is_refused_with_its_cause(void **state) {
    (void)state;
    check_refusal("", "empty");
    check_refusal("'some text'", "not a MIDI file");
    check_refusal("'MThd' 00000006 0000", "cut short");
    check_refusal(ONE_TRACK, "no track");
    check_refusal(HEADER("03", "01") NOTE_TRACK, "format 3");
    check_refusal("'MThd' 00000006 0000 0001 0000" NOTE_TRACK, "division is zero");
    check_refusal("'MThd' 00000006 0000 0001 E700" NOTE_TRACK, "division is zero");
    check_refusal(ONE_TRACK TRACK("0B") "BFFFFF7F 903C64" END, "limit of 24 hours");
}

static void check_limit(const char *head, const char *repeated, size_t size, const char *cause) {
    uint8_t *bytes = malloc(size + 16);
    const size_t head_size = hex_parse(head, bytes, size);
    const size_t step = hex_parse(repeated, bytes + head_size, 16);
    for (size_t i = head_size + step; i < size; i++) {
        bytes[i] = bytes[i - step];
    }
    Error error;
    assert_null(midi_file_parse(bytes, size, "song.mid", &error));
    assert_contains(error.message, cause);
    free(bytes);
}

static void limits_are_named(void **state) {
    (void)state;
    check_limit(ONE_TRACK, "00", MIDI_FILE_MAX_BYTES + 1, "limit of 32 MiB");
    check_limit(ONE_TRACK, TRACK("04") END, 800000, "limit of 65535 tracks");
    check_limit(ONE_TRACK "'MTrk' FFFFFFFF 00 C000", "00", 10000100, "limit of 5000000 events");
}

static void cut_and_mangled_files_are_played_or_refused(void **state) {
    (void)state;
    uint8_t good[256];
    const size_t size =
        hex_parse("'RIFF' 00000000 'RMID' 'data' FF000000" HEADER("01", "03") NOTE_TRACK
                  "'Junk' 00000001 00" TRACK("10") "00 F003 7E7F09 02 F703 01F7FF" END TRACK(
                      "0F") "00 FF5103 0F4240 64 B00740" END,
                  good, sizeof good);
    for (size_t kept = 0; kept <= size; kept++) {
        assert_true(midi_file_is_sound(good, kept));
    }
    uint32_t seed = 3;
    for (int round = 0; round < 50000; round++) {
        uint8_t mangled[sizeof good];
        memcpy(mangled, good, size);
        for (int change = 0; change <= round % 6; change++) {
            const size_t place = (random_next(&seed) & 0xffff) * size >> 16;
            mangled[place] = (uint8_t)(random_next(&seed) >> 24);
        }
        assert_true(midi_file_is_sound(mangled, size));
    }
}

// Each track is a controller of its own that counts its ticks, so every event says when it is due.
static void random_tracks_merge_in_order_of_time(void **state) {
    (void)state;
    enum { TRACKS = 100, EVENTS = 12 };
    static uint8_t bytes[16 + TRACKS * (12 + 4 * EVENTS)];
    uint32_t seed = 4;
    size_t size = hex_parse(HEADER("01", "64"), bytes, sizeof bytes);
    for (int track = 0; track < TRACKS; track++) {
        size += hex_parse(TRACK("34"), bytes + size, 8);
        for (int i = 0, tick = 0; i < EVENTS; i++, size += 4) {
            const uint8_t delta = random_next(&seed) % 10;
            tick += delta;
            memcpy(bytes + size, (uint8_t[]){delta, MIDI_CONTROL_CHANGE, track, tick}, 4);
        }
        size += hex_parse(END, bytes + size, 4);
    }
    Error error;
    MidiFile *file = midi_file_parse(bytes, size, "song.mid", &error);
    int count = 0;
    int latest_rank = 0;
    for (MidiFileEvent event; midi_file_next(file, &event); count++) {
        const int rank = event.message.bytes[2] * TRACKS + event.message.bytes[1];
        assert_true(rank >= latest_rank);
        assert_near(event.seconds, event.message.bytes[2] * 0.005, 1e-12);
        latest_rank = rank;
    }
    assert_int_equal(count, TRACKS * EVENTS);
    midi_file_free(file);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(running_status_goes_on_across_meta_and_exclusive_events),
        cmocka_unit_test(a_riff_wrapper_is_taken_off),
        cmocka_unit_test(format_2_plays_each_track_in_turn_at_its_own_tempo),
        cmocka_unit_test(smpte_time_ignores_the_tempo),
        cmocka_unit_test(tempo_applies_to_all_tracks_from_its_own_tick),
        cmocka_unit_test(tracks_at_one_tick_keep_their_order),
        cmocka_unit_test(packets_are_joined_and_escapes_unpacked),
        cmocka_unit_test(unknown_chunks_and_padding_are_passed_over),
        cmocka_unit_test(damaged_files_play_what_they_hold),
        cmocka_unit_test(what_cannot_be_played_is_refused_with_its_cause),
        cmocka_unit_test(limits_are_named),
        cmocka_unit_test(leftovers_and_wild_deltas_are_left_out),
        cmocka_unit_test(overlapping_notes_are_paired_with_their_own_ends),
        cmocka_unit_test(a_reset_goes_before_other_tracks_but_not_its_own),
        cmocka_unit_test(cut_and_mangled_files_are_played_or_refused),
        cmocka_unit_test(random_tracks_merge_in_order_of_time),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
