#include "cli/live/display.h"

#include "base/numbers.h"
#include "base/text.h"
#include "base/thread.h"
#include "cli/live/terminal.h"

#include <inttypes.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>

enum { REDRAW_MS = 50, DROPOUT_LINE_MS = 10000, METER_CELLS = 16, METER_RANGE_DB = 48 };

void display_append(DisplayLine *line, const char *format, ...) {
    const size_t length = strlen(line->text);
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(line->text + length, sizeof line->text - length, format, arguments);
    va_end(arguments);
    utf8_make_printable(line->text + length);
}

static void append_time(DisplayLine *line, const char *label, double seconds) {
    display_append(line, "%s%d:%02d", label, (int)(seconds / 60), (int)fmod(seconds, 60));
}

static void describe_sound(DisplayLine *line, const Standalone *standalone) {
    const InstrumentState *state = instrument_state(standalone_instrument(standalone));
    const Preset *preset = instrument_lead_preset(standalone_instrument(standalone));
    const Set *set = state->set;
    if (set != NULL) {
        const Scene *scene = &set->scenes[state->scene];
        display_append(line, "scene %zu/%zu %s", state->scene + 1, set->scene_count, scene->name);
        for (size_t part = 0; part < scene->part_count; part++) {
            const Preset *played = scene->parts[part].preset;
            const char *silence = played->is_missing ? " (missing)" : " (muted)";
            display_append(line, "%s%s%s", part == 0 ? ": " : " + ", played->name,
                           scene_plays_part(scene, part) ? "" : silence);
        }
    } else if (preset != NULL) {
        display_append(line, "preset %s (%s %s)", preset->name,
                       chip_parameters(preset->sound.chip)->name, category_name(preset->category));
    }
}

static void describe_activity(DisplayLine *line, const Standalone *standalone) {
    const StandaloneStatus *status = standalone_status(standalone);
    if (status->recording) {
        append_time(line, "[REC ", status->recorded_seconds);
        display_append(line, "]  ");
    }
    const InstrumentStatus *playing = instrument_status(standalone_instrument(standalone));
    if (playing->is_playing) {
        append_time(line, "[", playing->played_seconds);
        append_time(line, "/", ceil(playing->total_seconds));
        display_append(line, "]  ");
    }
    describe_sound(line, standalone);
}

static void describe_levels(DisplayLine *line, const Standalone *standalone) {
    const AudioStatus *status = &standalone_status(standalone)->audio;
    const EngineStatus *engine = &instrument_status(standalone_instrument(standalone))->engine;
    const float peak = fmaxf(status->levels.peaks[0], status->levels.peaks[1]);
    const float level_db = peak > 0 ? 20 * log10f(peak) : -INFINITY;
    const int cells =
        (int)clamp_float((1 + level_db / METER_RANGE_DB) * METER_CELLS + 0.5F, 0, METER_CELLS);
    display_append(line,
                   "voices %2zu/%zu  level [%-*.*s] %4.0f dB  load %2.0f%%  dropouts %" PRIu64,
                   engine->voice_count, engine->voice_limit, METER_CELLS, cells, "################",
                   (double)level_db, 100.0 * status->load, status->dropout_count);
}

static void describe_ports(DisplayLine *line, const Standalone *standalone) {
    const OutputStatus *output = &standalone_status(standalone)->output;
    if (output->connected) {
        display_append(line, "out %s%s%s %u Hz/%u %u ms%s", output->name,
                       output->card[0] != '\0' ? ": " : "", output->card, output->rate_hz,
                       output->buffer_frames, output->delay_ms,
                       output->realtime ? " real-time" : "");
    } else {
        display_append(line, "NO SOUND: waiting for %s", output->name);
    }
    const DeviceList *devices = standalone_devices(standalone);
    display_append(line, "  MIDI in %s", devices->has_midi_system ? "pwlsynth-midi" : "none");
    for (size_t index = 0; index < devices->input_count; index++) {
        if (devices->inputs[index].in_use) {
            display_append(line, ", %s", devices->inputs[index].name);
        }
    }
}

// The cursor rests at the start of the status, so that a resize cannot make it lose its place.
static void draw(Display *display, const DisplayLine lines[DISPLAY_LINE_COUNT]) {
    const int width = terminal_width();
    for (size_t index = 0; index < DISPLAY_LINE_COUNT; index++) {
        const char *text = lines[index].text;
        size_t length = min_size(strlen(text), (size_t)width - 1);
        while (length > 0 && (text[length] & 0xc0) == 0x80) { // inside a UTF-8 character
            length--;
        }
        const char *style = index == 0 ? "1" : index == DISPLAY_LINE_COUNT - 1 ? "2" : "0";
        printf("%s\033[%sm%.*s\033[0m\033[K", index == 0 ? "\r" : "\r\n", style, (int)length, text);
    }
    printf("\033[J\033[%dA\r", DISPLAY_LINE_COUNT - 1);
    memcpy(display->drawn, lines, sizeof display->drawn);
    display->is_drawn = true;
}

static void print_changes(Display *display, const Standalone *standalone, size_t voice_count,
                          int64_t now_ns) {
    const AudioStatus *status = &standalone_status(standalone)->audio;
    const Instrument *instrument = standalone_instrument(standalone);
    const InstrumentState *state = instrument_state(instrument);
    const EngineStatus *engine = &instrument_status(instrument)->engine;
    DisplayLine sound = {""};
    describe_sound(&sound, standalone);
    // Merely playing on another channel is no news, and an audition names its presets itself.
    bool is_chosen = state->set != NULL;
    for (size_t channel = 0; channel < MIDI_CHANNEL_COUNT; channel++) {
        is_chosen |= display->presets[channel] != state->programs[channel].preset;
        display->presets[channel] = state->programs[channel].preset;
    }
    if (is_chosen && !instrument_status(instrument)->is_playing &&
        strcmp(sound.text, display->sound.text) != 0) {
        printf("%s\n", sound.text);
        display->sound = sound;
    }
    if (status->dropout_count != display->dropout_count &&
        now_ns - display->dropouts_ns > DROPOUT_LINE_MS * NS_PER_MS) {
        printf("dropouts %" PRIu64 "\n", status->dropout_count);
        display->dropout_count = status->dropout_count;
        display->dropouts_ns = now_ns;
    }
    const OutputStatus *output = &standalone_status(standalone)->output;
    if (output->delay_ms != 0 && output->buffer_frames != display->buffer_frames) {
        printf("buffer %u frames, delay %u ms\n", output->buffer_frames, output->delay_ms);
        display->buffer_frames = output->buffer_frames;
    }
    const bool is_overloaded = engine->voice_limit < voice_count;
    if (is_overloaded != display->is_overloaded) {
        printf("%s %zu voices\n", is_overloaded ? "overloaded: down to" : "back to",
               engine->voice_limit);
        display->is_overloaded = is_overloaded;
    }
}

void display_update(Display *display, const Standalone *standalone, const char *hint,
                    size_t voice_count) {
    const int64_t now_ns = clock_now_ns();
    if (!terminal_can_draw()) {
        display->is_drawn = false;
        print_changes(display, standalone, voice_count, now_ns);
    } else if (!display->is_drawn || now_ns - display->drawn_ns >= REDRAW_MS * NS_PER_MS) {
        DisplayLine lines[DISPLAY_LINE_COUNT] = {{""}};
        describe_activity(&lines[0], standalone);
        describe_levels(&lines[1], standalone);
        describe_ports(&lines[2], standalone);
        display_append(&lines[3], "%s", hint);
        if (!display->is_drawn || memcmp(lines, display->drawn, sizeof lines) != 0) {
            draw(display, lines);
            display->drawn_ns = now_ns;
        }
    }
    fflush(stdout);
}

void display_clear(Display *display) {
    if (display->is_drawn) {
        printf("\r\033[J");
        fflush(stdout);
        display->is_drawn = false;
    }
}
