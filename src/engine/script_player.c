#include "engine/script_player.h"

#include "base/numbers.h"
#include "output/bus_input.h"

#include <stdlib.h>
#include <string.h>

struct ScriptPlayer {
    const Script *script;
    size_t next_write;
    uint64_t frame_count;
    void *chip;
    Bus bus;
    BusInput input;
    BusBuffer buffer;
};

static ChipKind kind_of(const ChipModel *model) {
    ChipKind kind = 0;
    while (kind + 1 < CHIP_KIND_COUNT && chip_model(kind) != model) {
        kind++;
    }
    return kind;
}

ScriptPlayer *script_player_create(const Script *script, uint32_t rate_hz, CircuitKind circuit,
                                   Error *error) {
    if (!check_output_rate(rate_hz, error)) {
        return NULL;
    }
    const ChipModel *model = script->model;
    ScriptPlayer *player = aligned_alloc(alignof(ScriptPlayer), sizeof *player);
    if (player == NULL) {
        error_set(error, "out of memory");
        return NULL;
    }
    *player = (ScriptPlayer){
        .script = script,
        .frame_count = (script->sample_count * rate_hz + model->rate_hz - 1) / model->rate_hz,
        .chip = malloc(model->state_size),
    };
    if (player->chip == NULL) {
        error_set(error, "out of memory");
    } else if (bus_open(&player->bus, kind_of(model), circuit_of(circuit), rate_hz, error)) {
        model->reset(player->chip);
        bus_wake(&player->bus, 0);
        player->input = bus_input_make(&player->bus, &player->buffer, (float[]){1, 1});
        return player;
    }
    script_player_free(player);
    return NULL;
}

void script_player_free(ScriptPlayer *player) {
    if (player != NULL) {
        bus_close(&player->bus);
        free(player->chip);
        free(player);
    }
}

uint64_t script_player_frame_count(const ScriptPlayer *player) {
    return player->frame_count;
}

static void run_until(ScriptPlayer *player, uint64_t until) {
    const Script *script = player->script;
    for (; player->next_write < script->write_count; player->next_write++) {
        const RegisterWrite *write = &script->writes[player->next_write];
        if (write->sample >= until) {
            break;
        }
        bus_input_run(&player->input, player->chip, 0, write->sample);
        script->model->write(player->chip, write->address, write->value);
    }
    bus_input_run(&player->input, player->chip, 0, until);
    bus_input_add(&player->input, bus_input_take_pins(&player->input));
}

size_t script_player_render(ScriptPlayer *player, float *frames, size_t frame_count) {
    Bus *bus = &player->bus;
    frame_count = min_size(frame_count, player->frame_count - bus->output_frame);
    memset(frames, 0, 2 * frame_count * sizeof *frames);
    for (size_t done = 0; done < frame_count;) {
        const size_t step = min_size(frame_count - done, bus_step_frames(bus->output_rate_hz));
        run_until(player, bus_time(bus, bus->output_frame + step));
        bus_finish_step(bus, frames + 2 * done, step);
        done += step;
    }
    return frame_count;
}
