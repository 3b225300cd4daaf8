// Any MIDI bytes, played on a song's ports: the sound stays in range, and the song's end silences
// it.
#include "engine/engine.h"
#include "formats/preset_index.h"
#include "midi/parser.h"

#include <math.h>
#include <stdlib.h>

enum { FRAME_COUNT = 16, UNDEFINED_STATUS = 0xf9 };

static Engine *open_engine(void) {
    static PresetIndex *preset_index;
    Error error;
    preset_index = preset_index_create(&error);
    Bank bank;
    preset_index_fill_bank(preset_index, &bank);
    return engine_create(&(EngineSettings){.rate_hz = 8000, .voice_count = 4}, &bank, &error);
}

static void render(Engine *engine) {
    float frames[2 * FRAME_COUNT];
    engine_render(engine, frames, FRAME_COUNT);
    for (size_t index = 0; index < sizeof frames / sizeof *frames; index++) {
        if (!(fabsf(frames[index]) <= 1)) {
            abort();
        }
    }
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

// A status that MIDI leaves undefined lets time pass, and moves on to the next port.
int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    static Engine *engine;
    engine = engine != NULL ? engine : open_engine();
    engine_begin_playback(engine, NULL, false);
    MidiParser parser = {0};
    int port = 0;
    for (size_t index = 0; index < size; index++) {
        MidiMessage message;
        if (midi_parser_feed(&parser, data[index], &message)) {
            engine_send_to_port(engine, port, (int)(index % 3), &message);
        } else if (data[index] == UNDEFINED_STATUS) {
            render(engine);
            port = (port + 1) % MIDI_PORT_COUNT;
        }
    }
    render(engine);
    engine_cut_playback(engine);
    EngineStatus status;
    engine_status(engine, &status);
    for (int key = 0; key < MIDI_KEY_COUNT; key++) {
        if (status.keys_down[key] || status.voice_count > 0) {
            abort();
        }
    }
    garbage_collect(engine_garbage(engine));
    return 0;
}
