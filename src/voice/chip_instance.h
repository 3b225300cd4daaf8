// One chip of a pool, as its driver sees it: something to write to, now or later in the tick.
#pragma once

#include "chip/chip.h"
#include "chip/observer.h"
#include "preset/sound.h"

#include <stdalign.h>

#define CHIP_STATE_SIZE 1024
#define CHIP_MAX_VOICES 32
#define WRITE_QUEUE_SIZE 192

// How a sound is laid out on a chip.
typedef struct {
    size_t voice_count;
    float lowest_pitch; // at least an octave apart; notes outside are folded in by octaves
    float highest_pitch;
    float gain;           // brings one voice at full level to the chip's largest swing
    unsigned pin_options; // for the chip's PinModel
    // For a lone voice whose level the chip cannot set: the mixer's gain follows it instead, with
    // a lag of SMOOTHING_S that the driver has to wait out.
    bool leaves_level_to_mixer;
    // When a preset is edited, its notes move to a new chip if one of the chip's own choices,
    // switches or integers, the patch or the plan has changed. This is for whatever else the
    // driver cannot change under a sounding note.
    uint32_t variant;
    bool is_centred; // its wave has no DC offset to be taken out
    bool is_smooth;  // not the driver's to set: the mixer makes the fade, so the voice is alone
} ChipPlan;

// What the mixer does with a chip.
typedef struct {
    // It follows these with a lag.
    float gains[2];            // left and right
    float sends[EFFECT_COUNT]; // shares of the sound, from 0 to 1
    // For a smooth fade: a factor to reach by the end of the tick, and a filter that comes first.
    float level;
    float highpass_hz; // or 0
} ChipMix;

// Who may share a chip: the voices of one sound in one part.
typedef struct {
    uint32_t part;
    const Sound *sound; // only ever compared; NULL when nobody may join
} ChipOwner;

typedef struct {
    ChipKind kind;
    size_t number; // among the chips of its kind
    ChipObserver observer;

    uint64_t now;          // the next native sample
    uint64_t tick_end;     // the sample at which the driver is next asked to update
    uint32_t taken_voices; // a bit for each of the chip's voices

    alignas(max_align_t) uint8_t chip[CHIP_STATE_SIZE];   // a driver may read it, never change it
    alignas(max_align_t) uint8_t memory[CHIP_STATE_SIZE]; // the driver's own; holds no pointers

    size_t queued_count;
    TimedWrite queue[WRITE_QUEUE_SIZE]; // in order of time, tagged with their chip voices

    // The rest is the chip pool's and the mixer's.
    bool is_powered;
    bool is_awake;
    bool has_just_woken; // for the mixer to see, and to clear
    ChipOwner owner;
    ChipPlan plan;
    ChipMix mix;
} ChipInstance;

// Lands at once, so the chip's state shows it.
void chip_write(ChipInstance *instance, uint32_t address, uint32_t value);
// The same, unless the register holds that value already.
void chip_write_if_changed(ChipInstance *instance, uint32_t address, uint32_t value);
// Lands at a sample from `now` to `tick_end`, unless the chip voice is given up before.
void chip_write_at(ChipInstance *instance, size_t chip_voice, uint64_t sample, uint32_t address,
                   uint32_t value);
// Takes a register from one value to another in even steps, spread over the rest of the tick.
void chip_slide(ChipInstance *instance, size_t chip_voice, uint32_t address, int from, int to,
                int step_count);

// The rest is not for drivers.

// How many samples the chip can render in one call, on its way to a later sample.
size_t chip_stretch_length(const ChipInstance *instance, uint64_t until);
// Renders that many, and lands the writes that are due.
void chip_run_stretch(ChipInstance *instance, int16_t *left, int16_t *right, size_t count);
// Runs one or more chips of a kind that has `render_group`, all from the same sample up to `until`.
// Each has a member, whose pointers are moved on.
void chip_run_group(ChipInstance *const *instances, ChipGroupMember *members, size_t count,
                    uint64_t until);
void chip_cancel_writes(ChipInstance *instance, size_t chip_voice);
