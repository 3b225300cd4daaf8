#include "cli/live.h"

#include "cli/live/session.h"
#include "cli/live/terminal.h"
#include "cli/report.h"

#include <stdio.h>

typedef struct {
    Session session;
    const PresetId *presets;
    size_t count;
    size_t index;
    uint64_t finished_count; // as the present phrase began
    bool goes_on;            // by itself, until the listener takes over
} Audition;

static bool begin(Audition *audition) {
    Session *session = &audition->session;
    const Preset *preset =
        preset_index_by_id(session->setup->preset_index, audition->presets[audition->index]);
    display_clear(&session->display);
    report_line("%zu/%zu %s: %s", audition->index + 1, audition->count, preset->name,
                preset->description);
    audition->finished_count = session_finished_count(session);
    Error error;
    Playback *playback = playback_of_phrase(preset, 0, &error);
    if (playback == NULL) {
        report_failure(&error);
        return false;
    }
    instrument_select_preset(session->instrument, preset);
    instrument_play(session->instrument, playback);
    return true;
}

static bool press(Audition *audition, int key) {
    if (key == KEY_DOWN || key == KEY_RIGHT || key == 'n') {
        audition->index = (audition->index + 1) % audition->count;
    } else if (key == KEY_UP || key == KEY_LEFT || key == 'p') {
        audition->index = (audition->index + audition->count - 1) % audition->count;
    } else if (key != KEY_ENTER) {
        session_press(&audition->session, key);
        return true;
    }
    audition->goes_on = false;
    return begin(audition);
}

static ExitStatus run(Audition *audition) {
    Session *session = &audition->session;
    session_print_ready(session);
    bool is_well = begin(audition);
    while (is_well &&
           session_step(session, "Arrows preset  Enter again  Space stop  r record  q quit")) {
        for (int key; is_well && (key = terminal_read_key()) != KEY_NONE;) {
            is_well = press(audition, key);
        }
        if (is_well && session_finished_count(session) > audition->finished_count &&
            audition->goes_on) {
            if (++audition->index == audition->count) {
                break;
            }
            is_well = begin(audition);
        }
    }
    return is_well ? STATUS_DONE : STATUS_FAILED;
}

ExitStatus audition_live(const Setup *setup, const PresetId *presets, size_t preset_count) {
    Audition audition = {.presets = presets, .count = preset_count, .goes_on = true};
    if (!session_open(&audition.session, setup)) {
        return STATUS_FAILED;
    }
    return session_close(&audition.session, run(&audition));
}
