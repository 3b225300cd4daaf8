#include "engine/script_player.h"

#include "base/numbers.h"
#include "engine/settings.h"
#include "output/feed.h"

#include <stdlib.h>
#include <string.h>

struct ScriptPlayer {
    const Script *script;
    size_t next_write;
    uint64_t frame_count;
    void *chip;
    Lane lane;
    Feed feed;
    FeedBuffer buffer;
};

static ChipKind kind_of(const ChipModel *model) {
    ChipKind kind = 0;
    while (kind + 1 < CHIP_KIND_COUNT && chip_model(kind) != model) {
        kind++;
    }
    return kind;
}

ScriptPlayer *script_player_create(const Script *script, uint32_t rate_hz, EngineCircuit circuit,
                                   Problem *problem) {
    if (!settings_check_rate(rate_hz, problem)) {
        return NULL;
    }
    const ChipModel *model = script->model;
    ScriptPlayer *player = aligned_alloc(alignof(ScriptPlayer), sizeof *player);
    if (player == NULL) {
        problem_set(problem, "out of memory");
        return NULL;
    }
    *player = (ScriptPlayer){
        .script = script,
        .frame_count = (script->sample_count * rate_hz + model->rate_hz - 1) / model->rate_hz,
        .chip = malloc(model->state_size),
    };
    if (player->chip == NULL) {
        problem_set(problem, "out of memory");
    } else if (lane_open(&player->lane, kind_of(model), settings_circuit(circuit), rate_hz,
                         problem)) {
        model->reset(player->chip);
        lane_wake(&player->lane, 0);
        player->feed = feed_make(&player->lane, &player->buffer, (float[]){1, 1});
        return player;
    }
    script_player_free(player);
    return NULL;
}

void script_player_free(ScriptPlayer *player) {
    if (player != NULL) {
        lane_close(&player->lane);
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
        feed_run(&player->feed, player->chip, 0, write->sample);
        script->model->write(player->chip, write->address, write->value);
    }
    feed_run(&player->feed, player->chip, 0, until);
    feed_flush(&player->feed);
}

size_t script_player_render(ScriptPlayer *player, float *frames, size_t frame_count) {
    Lane *lane = &player->lane;
    frame_count = min_size(frame_count, player->frame_count - lane->output_frame);
    memset(frames, 0, 2 * frame_count * sizeof *frames);
    for (size_t done = 0; done < frame_count;) {
        const size_t step = min_size(frame_count - done, lane_step_frames(lane->output_rate_hz));
        run_until(player, lane_time(lane, lane->output_frame + step));
        lane_finish_step(lane, frames + 2 * done, step);
        done += step;
    }
    return frame_count;
}
