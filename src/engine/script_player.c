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
    BusPort port;
    BusInput input;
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
    const ChipKind kind = kind_of(model);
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
    } else if (bus_open(&player->bus, pin_model(kind)->bus, circuit_of(circuit), rate_hz, error)) {
        model->reset(player->chip);
        bus_wake(&player->bus, 0);
        bus_port_init(&player->port, kind, &player->bus);
        player->input = bus_input_make(&player->port);
        bus_input_slide_gains(&player->input, (float[BUS_CHANNEL_COUNT]){1, 1}, 0);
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

static void render_until(ScriptPlayer *player, uint64_t until) {
    const size_t count = until - player->input.sample;
    if (count > 0) {
        const BusLevels levels = bus_input_extend(&player->input, player->chip, 0, count);
        player->script->model->render(player->chip, levels.left, levels.right, count);
    }
}

static void run_until(ScriptPlayer *player, uint64_t until) {
    const Script *script = player->script;
    for (; player->next_write < script->write_count; player->next_write++) {
        const RegisterWrite *write = &script->writes[player->next_write];
        if (write->sample >= until) {
            break;
        }
        render_until(player, write->sample);
        script->model->write(player->chip, write->address, write->value);
    }
    render_until(player, until);
}

size_t script_player_render(ScriptPlayer *player, float *frames, size_t frame_count) {
    Bus *bus = &player->bus;
    frame_count = min_size(frame_count, player->frame_count - bus->output_frame);
    memset(frames, 0, 2 * frame_count * sizeof *frames);
    for (size_t done = 0; done < frame_count;) {
        const size_t count = min_size(frame_count - done, bus_step_frames(bus->output_rate_hz));
        const uint64_t end_frame = bus->output_frame + count;
        run_until(player, bus_port_time(&player->port, end_frame));
        bus_input_mix(&player->input, bus_frame(bus, end_frame) - bus->frame);
        BusStep step;
        bus_finish_step(bus, &step, NULL, count);
        bus_resample(bus, &step, frames + 2 * done, count);
        done += count;
    }
    return frame_count;
}
