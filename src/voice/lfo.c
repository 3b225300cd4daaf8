#include "voice/lfo.h"

#include "base/numbers.h"
#include "preset/tables/common.h"

static float sync_beats(const float *block) {
    return block[LFO_SYNC] != 0 ? note_length_beats((int)block[LFO_SYNC]) : 0;
}

static double rate_hz(const float *block, const Tempo *tempo) {
    const float beats = sync_beats(block);
    return beats > 0 ? tempo->beats_per_s / beats : block[LFO_RATE];
}

Lfo lfo_start(const float *block, const Tempo *tempo, double now_s, uint32_t seed) {
    return block[LFO_FREE] != 0 ? (Lfo){.cycles = now_s * rate_hz(block, tempo)}
                                : (Lfo){.seed = seed};
}

// A hash of the cycle's number, so it needs no memory of the cycles before.
static float random_of_cycle(uint64_t cycle, uint32_t seed) {
    uint32_t state = ((uint32_t)cycle + seed + 1) * 0x9e3779b9U;
    state = (state ^ state >> 16) * 0x85ebca6bU | 1;
    return random_bipolar(&state);
}

float lfo_value(const Lfo *lfo, const float *block) {
    const LfoShape shape = (LfoShape)block[LFO_SHAPE];
    const uint64_t cycle = (uint64_t)lfo->cycles;
    const float phase = (float)(lfo->cycles - (double)cycle);
    if (shape < LFO_RANDOM) {
        return lfo_periodic_value(shape, phase);
    }
    const float from = random_of_cycle(cycle, lfo->seed);
    if (shape == LFO_RANDOM) {
        return from;
    }
    return from + (random_of_cycle(cycle + 1, lfo->seed) - from) * phase * phase * (3 - 2 * phase);
}

void lfo_advance(Lfo *lfo, const float *block, const Tempo *tempo, float age_s, float elapsed_s) {
    const float beats = sync_beats(block);
    if (beats > 0 && (tempo->has_bars || (tempo->has_grid && block[LFO_FREE] != 0))) {
        lfo->cycles = tempo->beats / beats;
    }
    lfo->cycles += elapsed_s * rate_hz(block, tempo);

    const float since_ms = 1000 * age_s - block[LFO_DELAY];
    lfo->depth = since_ms >= block[LFO_FADE] ? 1 : clamp_float(since_ms / block[LFO_FADE], 0, 1);
}
