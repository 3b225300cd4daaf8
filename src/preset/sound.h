// A sound: everything that says how one note is played. A preset has one, and a kit one per drum.
#pragma once

#include "preset/parameter.h"

#include <stdint.h>

#define SOUND_MAX_ROUTES 16
#define SEQUENCE_MAX_STEPS 64
#define SAMPLE_MAX_FRAMES 131072

// What a note's envelopes and sequences shape.
typedef enum { TARGET_LEVEL, TARGET_PITCH, TARGET_TIMBRE, TARGET_COUNT } Target;

// The number of the first parameter of a target's envelope, and of its sequence.
static inline size_t envelope_start(Target target) {
    static const size_t starts[TARGET_COUNT] = {LEVEL_ENVELOPE, PITCH_ENVELOPE, TIMBRE_ENVELOPE};
    return starts[target];
}

static inline size_t sequence_start(Target target) {
    static const size_t starts[TARGET_COUNT] = {LEVEL_SEQUENCE, PITCH_SEQUENCE, TIMBRE_SEQUENCE};
    return starts[target];
}

typedef enum { EFFECT_CHORUS, EFFECT_DELAY, EFFECT_REVERB, EFFECT_COUNT } Effect;

// Values 0 to 119 are those controllers, "cc0" to "cc119" in JSON, from 0 to 1. The other names
// in JSON are these in lower case, without SOURCE_; "wheel" is another name for "cc1".
typedef enum {
    SOURCE_LAST_CONTROLLER = 119,
    SOURCE_NONE,            // always 1; only for `via`
    SOURCE_VELOCITY,        // 0 to 1
    SOURCE_KEY,             // octaves from middle C
    SOURCE_PRESSURE,        // channel pressure, or the note's own under MPE; 0 to 1
    SOURCE_KEY_PRESSURE,    // 0 to 1
    SOURCE_BEND,            // -1 to 1
    SOURCE_RANDOM,          // -1 to 1, drawn for each note
    SOURCE_LEVEL_ENVELOPE,  // 0 to 1; the three are in the order of Target
    SOURCE_PITCH_ENVELOPE,  //
    SOURCE_TIMBRE_ENVELOPE, //
    SOURCE_LEVEL_SEQUENCE,  // 0 to 1
    SOURCE_PITCH_SEQUENCE,  // in octaves
    SOURCE_TIMBRE_SEQUENCE, // -1 to 1
    SOURCE_LFO1,            // -1 to 1
    SOURCE_LFO2,            //
    SOURCE_COUNT
} Source;

#define SOURCE_WHEEL ((Source)1)

typedef struct {
    char text[24];
} SourceName;

// As in JSON: "wheel", "cc74", "velocity" and so on.
SourceName source_name(Source source);
// What values the source takes, for people.
const char *source_help(Source source);
// In any letter case.
bool source_find(const char *name, Source *source);

// Adds source * via * amount to a continuous parameter. See ParameterKind for the amount's unit.
typedef struct {
    Source source;
    Source via;
    size_t target;
    float amount;
} Route;

// A route's amount lies between plus and minus this.
float route_amount_limit(const Parameter *target);

// Level steps are 0 to 100 percent, pitch steps -96 to 96 semitones, timbre steps -100 to 100.
typedef struct {
    float steps[SEQUENCE_MAX_STEPS];
    size_t step_count; // 0 when there is no sequence
} Sequence;

typedef struct {
    int8_t *frames; // six bits each: -32 to 31
    size_t frame_count;
    uint32_t rate_hz;
    size_t loop_start; // the first frame of what repeats
    size_t loop_end;   // the one after its last; 0 stands for the frame count
} Sample;

// A sound owns what it points to.
struct Sound {
    ChipKind chip;
    float values[PARAMETER_MAX_COUNT];
    Route routes[SOUND_MAX_ROUTES];
    size_t route_count;
    Sequence sequences[TARGET_COUNT];
    Sample sample;
    char *patch_text; // lines of a chip's own language, joined by \n; or NULL
    void *patch;      // what compile_patch made of them: one block that holds no pointers
    size_t patch_size;
};

// Every parameter at its default, and nothing else.
void sound_init(Sound *sound, ChipKind chip);
// A deep copy into a sound that owns nothing. False, with nothing owned, if memory runs out.
bool sound_copy(Sound *copy, const Sound *sound);
void sound_release(Sound *sound);

// The value of a choice, a switch or an integer.
static inline int sound_choice(const Sound *sound, size_t parameter) {
    return (int)sound->values[parameter];
}

// Refuses values that cannot go together on the sound's chip, with the cause and the cure alone.
// `culprit`, unless it is NULL, gets the number of the parameter to blame.
bool sound_check(const Sound *sound, size_t *culprit, Error *error);

bool sound_modulates(const Sound *sound, size_t parameter);
