// FMicrosynth's driver. docs/maintainers/chips/fmicro.md says how it plays the chip.
//
// Writes land between passes, so a patch goes in or out whole and needs no disable around it.
#include "voice/driver.h"

#include "base/numbers.h"
#include "chip/fmicro/fmicro.h"
#include "voice/drivers/fmicro/settings.h"

#include <stdlib.h>

// The voices lie between the loop update and the output. Slot 0 takes new words late, so it
// gets one that never changes.
enum {
    LOOP_SLOT = 0,
    FIRST_VOICE_SLOT = 1,
    READ_MIX_SLOT = FIRST_VOICE_SLOT + PATCH_MAX_SLOTS,
    RIGHT_SLOT,
    MIX_SLOT,
};

enum {
    INDEX_SCALE = 1, // which makes a full cell 4 pi radians
    RAMP_SCALE = -5,
    SHORTEST_RAMP_SAMPLES = 1 << -RAMP_SCALE,
    RAMP_SLACK = 3,       // the dither leaves a ramp this far from its aim at most
    LARGEST_CELL = 32760, // so that a ramp cannot wrap
};

// Centring halves a signal, to have room for the lopsided ones.
#define CENTRE_GAIN 0.5F
#define LEAST_LEVEL 3e-4F

typedef struct {
    Patch patch;
    uint32_t seed;
} Memory;

_Static_assert(sizeof(Memory) <= CHIP_STATE_SIZE, "fits in a chip instance");
_Static_assert(MIX_SLOT + 1 == FMICRO_SLOT_COUNT, "fills the chip");

static Memory *memory_of(ChipInstance *instance) {
    return (Memory *)instance->memory;
}

static const Fmicro *chip_of(const ChipInstance *instance) {
    return (const Fmicro *)instance->chip;
}

static size_t voice_count(const Patch *patch) {
    return PATCH_MAX_SLOTS / patch->slot_count;
}

static int first_slot(const Patch *patch, size_t chip_voice) {
    return FIRST_VOICE_SLOT + (int)(chip_voice * patch->slot_count);
}

static void set_word(ChipInstance *instance, int place, uint16_t word) {
    if (chip_of(instance)->code[place] != word) {
        chip_write(instance, (uint32_t)(FMICRO_ADDRESS_CODE + place), word);
    }
}

static void set_cell(ChipInstance *instance, int place, int value) {
    if (chip_of(instance)->data[place] != value) {
        chip_write(instance, (uint32_t)(FMICRO_ADDRESS_DATA + place), (uint16_t)value);
    }
}

static int to_cell(float value) {
    return (int)lrintf(clamp_float(value * FMICRO_UNITY, INT16_MIN, INT16_MAX));
}

static ChipPlan plan(const Sound *sound) {
    Patch patch;
    patch_of_sound(&patch, sound);
    return (ChipPlan){
        .voice_count = voice_count(&patch),
        .lowest_pitch = -12,
        .highest_pitch = hz_to_pitch(HEARING_LIMIT_HZ),
        .gain = (float)voice_count(&patch) / CENTRE_GAIN,
        .variant = patch.slot_count,
    };
}

static void wake(ChipInstance *instance, const Sound *sound) {
    patch_of_sound(&memory_of(instance)->patch, sound);
    memory_of(instance)->seed = (uint32_t)(instance->now + instance->number) * 0x9e3779b9U | 1;
    set_word(instance, LOOP_SLOT, FMICRO_LOOP_UPDATE);
    set_word(instance, READ_MIX_SLOT, fmicro_modulate(FMICRO_SCALE_ZERO, MIX_SLOT));
    set_word(instance, RIGHT_SLOT, FMICRO_OUTPUT_ACCUMULATOR_RIGHT);
    set_word(instance, MIX_SLOT, FMICRO_OUTPUT_LEFT);
    chip_write_if_changed(instance, FMICRO_ADDRESS_RESET, 0);
}

static uint16_t word_of(PatchOp op, int cell) {
    switch (op) {
    case PATCH_SINE:
        return FMICRO_SINE;
    case PATCH_PARABOLA:
        return FMICRO_PARABOLIC_SINE;
    case PATCH_TRIANGLE:
        return FMICRO_TRIANGLE;
    case PATCH_SQUARE:
        return FMICRO_SQUARE;
    case PATCH_PULSE:
        return FMICRO_FREE_PULSE;
    case PATCH_NOISE:
        return FMICRO_NOISE;
    case PATCH_MODULATE:
        return fmicro_modulate(INDEX_SCALE, cell);
    case PATCH_READ:
        return fmicro_modulate(FMICRO_SCALE_ZERO, cell);
    case PATCH_CENTRE:
        return fmicro_modulate(0, cell);
    case PATCH_ADD:
    case PATCH_LOWPASS_FEED:
    case PATCH_LOWPASS_LEAK:
        return fmicro_contribute(cell);
    case PATCH_LOWPASS_STATE:
        return FMICRO_LOAD;
    case PATCH_OUTPUT:
        return fmicro_contribute(MIX_SLOT);
    case PATCH_PHASE: // these get their words as they are updated
    case PATCH_CENTRE_LEAK:
    case PATCH_RAMP:
    case PATCH_SPARE:
        break;
    }
    return FMICRO_NOP;
}

// The lowest scale that holds the step has the finest pitch.
static void set_frequency(ChipInstance *instance, int place, int phase_place, float frequency_hz) {
    const float step = frequency_hz * (2.0F / FMICRO_RATE_HZ);
    const int scale =
        step > 0 ? clamp_int(ilogbf(step) + 1, FMICRO_SCALE_MIN, FMICRO_SCALE_MAX) : 0;
    set_word(instance, place, fmicro_phase_update(scale, phase_place));
    set_cell(instance, place, to_cell(ldexpf(step, -scale)));
}

// A phase update that is aimed at a gain draws a straight line to it, where an approach would lag
// and leave the tick's ripple behind.
static void ramp_cell(ChipInstance *instance, int place, int ramp_place, int target) {
    const int aim = clamp_int(target, -LARGEST_CELL, LARGEST_CELL);
    const int distance = clamp_int(aim - chip_of(instance)->data[place], -INT16_MAX, INT16_MAX);
    if (abs(distance) <= RAMP_SLACK) {
        set_cell(instance, place, aim);
        set_word(instance, ramp_place, FMICRO_NOP); // which takes no time to emulate
        return;
    }
    const int span_samples =
        clamp_int((int)(instance->tick_end - instance->now), SHORTEST_RAMP_SAMPLES, FMICRO_RATE_HZ);
    set_word(instance, ramp_place, fmicro_phase_update(RAMP_SCALE, place));
    set_cell(instance, ramp_place, distance * SHORTEST_RAMP_SAMPLES / span_samples);
}

// False for a slot whose cell does not follow its setting.
static bool find_cell_value(PatchOp op, float setting, int *value) {
    switch (op) {
    case PATCH_MODULATE:
        *value = to_cell(setting / (4 * (float)M_PI));
        return true;
    case PATCH_PULSE:
        *value = to_cell(1 - 2 * setting);
        return true;
    case PATCH_ADD:
    case PATCH_LOWPASS_FEED:
        *value = to_cell(setting);
        return true;
    case PATCH_LOWPASS_LEAK:
    case PATCH_CENTRE_LEAK:
        *value = -to_cell(setting);
        return true;
    default:
        return false;
    }
}

static int first_cell_value(Memory *memory, PatchOp op, float setting) {
    int value = 0;
    switch (op) {
    case PATCH_NOISE: // any seed but 0, and a new one for each note
        return 1 + (int)(random_next(&memory->seed) % INT16_MAX);
    case PATCH_CENTRE:
        return to_cell(CENTRE_GAIN);
    default:
        return find_cell_value(op, setting, &value) ? value : 0;
    }
}

// All phases start at 0: that fixes the timbre of whole ratios, and keeps their mean at 0.
static void start(ChipInstance *instance, size_t chip_voice, const VoiceControl *control) {
    Memory *memory = memory_of(instance);
    const Patch *patch = &memory->patch;
    const int first = first_slot(patch, chip_voice);
    PatchSettings settings;
    patch_settings_find(&settings, patch, control);
    int mean_place = 0;
    for (int place = 0; place < (int)patch->slot_count; place++) {
        const PatchOp op = patch->slots[place].op;
        const int cell = first + patch->slots[place].cell;
        set_word(instance, first + place, word_of(op, cell));
        set_cell(instance, first + place, first_cell_value(memory, op, settings.values[place]));
        mean_place = op == PATCH_CENTRE ? cell : mean_place;
    }
    set_cell(instance, mean_place, to_cell(-CENTRE_GAIN * settings.mean));
}

static ChipVoiceState update(ChipInstance *instance, size_t chip_voice,
                             const VoiceControl *control) {
    const Patch *patch = &memory_of(instance)->patch;
    const int first = first_slot(patch, chip_voice);
    PatchSettings settings;
    patch_settings_find(&settings, patch, control);
    bool is_quiet = true;
    for (int offset = 0; offset < (int)patch->slot_count; offset++) {
        const PatchSlot *step = &patch->slots[offset];
        const int place = first + offset;
        int value = 0;
        if (step->op == PATCH_CENTRE_LEAK && !settings.is_centred) {
            // It is slow to emulate, so it waits until it is needed, and then stays.
            set_word(instance, place, fmicro_contribute(first + step->cell));
        }
        if (step->op == PATCH_PHASE) {
            set_frequency(instance, place, first + step->cell, settings.values[offset]);
        } else if (step->op == PATCH_OUTPUT) {
            // The volumes add up to 1 at most, so the mix cannot clip.
            value = to_cell(settings.values[offset] / (float)voice_count(patch));
            ramp_cell(instance, place, first + step->ramp, value);
            is_quiet = value == 0 && chip_of(instance)->data[place] == 0;
        } else if (!find_cell_value(step->op, settings.values[offset], &value)) {
            continue;
        } else if (step->ramp != 0) {
            ramp_cell(instance, place, first + step->ramp, value);
        } else {
            set_cell(instance, place, value);
        }
    }
    return is_quiet ? CHIP_VOICE_QUIET : CHIP_VOICE_SOUNDING;
}

static void stop(ChipInstance *instance, size_t chip_voice) {
    const Patch *patch = &memory_of(instance)->patch;
    for (int place = first_slot(patch, chip_voice); place < first_slot(patch, chip_voice + 1);
         place++) {
        set_word(instance, place, FMICRO_NOP);
    }
}

// The loop update never rests, so the chip is held once a pass has cleared its latches.
static void park(ChipInstance *instance) {
    if (chip_of(instance)->core.left == 0 && chip_of(instance)->core.right == 0) {
        chip_write_if_changed(instance, FMICRO_ADDRESS_RESET, 1);
    }
}

const Driver fmicro_driver = {
    .least_level = LEAST_LEVEL,
    .plan = plan,
    .wake = wake,
    .start = start,
    .update = update,
    .stop = stop,
    .park = park,
};
