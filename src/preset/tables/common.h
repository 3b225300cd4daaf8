// The numbers of the parameters that every chip shares, and the values of their choices.
#pragma once

// Envelopes, LFOs and sequences are blocks of alike parameters: add one of these to a block's
// start.
enum {
    ENVELOPE_ATTACK,
    ENVELOPE_DECAY,
    ENVELOPE_SUSTAIN,
    ENVELOPE_RELEASE,
    ENVELOPE_CURVE,
    ENVELOPE_SIZE
};
enum { LFO_SHAPE, LFO_RATE, LFO_SYNC, LFO_DELAY, LFO_FADE, LFO_FREE, LFO_SIZE };
enum {
    SEQUENCE_STEP,
    SEQUENCE_SYNC,
    SEQUENCE_LOOP,
    SEQUENCE_LOOP_FROM,
    SEQUENCE_SLIDE,
    SEQUENCE_SIZE
};

enum {
    PLAY_MODE,
    PLAY_PRIORITY,
    PLAY_GLIDE,
    PLAY_GLIDE_WHEN,
    PLAY_ONE_SHOT,

    PITCH_TRANSPOSE,
    PITCH_TUNE,
    PITCH_KEY_TRACKING,
    PITCH_VIBRATO,
    PITCH_HIGH_LAYERS,

    TONE_LEVEL,
    TONE_BRIGHTNESS,
    TONE_KEY_TRACKING,

    MIX_GAIN,
    MIX_PAN,
    MIX_CHORUS, // the three sends are in the order of Effect
    MIX_DELAY,
    MIX_REVERB,
    MIX_MIDI_SENDS,

    RESPONSE_VELOCITY_LEVEL,
    RESPONSE_VELOCITY_BRIGHTNESS,
    RESPONSE_WHEEL_VIBRATO,
    RESPONSE_CC74_BRIGHTNESS,
    RESPONSE_PRESSURE_BRIGHTNESS,
    RESPONSE_BEND,

    LEVEL_ENVELOPE,
    LEVEL_FADE = LEVEL_ENVELOPE + ENVELOPE_SIZE,
    PITCH_ENVELOPE,
    PITCH_ENVELOPE_DEPTH = PITCH_ENVELOPE + ENVELOPE_SIZE,
    TIMBRE_ENVELOPE,
    TIMBRE_ENVELOPE_DEPTH = TIMBRE_ENVELOPE + ENVELOPE_SIZE,

    LFO_1,
    LFO_2 = LFO_1 + LFO_SIZE,

    LEVEL_SEQUENCE = LFO_2 + LFO_SIZE,
    PITCH_SEQUENCE = LEVEL_SEQUENCE + SEQUENCE_SIZE,
    TIMBRE_SEQUENCE = PITCH_SEQUENCE + SEQUENCE_SIZE,
    TIMBRE_SEQUENCE_DEPTH = TIMBRE_SEQUENCE + SEQUENCE_SIZE,

    ARPEGGIO_PATTERN,
    ARPEGGIO_STEP,
    ARPEGGIO_OCTAVES,
    ARPEGGIO_GATE,
    ARPEGGIO_LATCH,
    ARPEGGIO_CHIP_CHORD,

    TEMPO_BPM,
    TEMPO_FOLLOW,

    CHORUS_RATE,
    CHORUS_DEPTH,

    DELAY_TIME,
    DELAY_SYNC,
    DELAY_FEEDBACK,
    DELAY_TONE,
    DELAY_SPREAD,

    REVERB_DECAY,
    REVERB_TONE,

    COMMON_PARAMETER_COUNT
};

#define DELAY_LONGEST_MS 2000

typedef enum { MODE_POLY, MODE_MONO, MODE_LEGATO } PlayMode;
typedef enum { PRIORITY_LAST, PRIORITY_LOW, PRIORITY_HIGH } NotePriority;
typedef enum { GLIDE_WHEN_TIED, GLIDE_ALWAYS } GlideWhen;
typedef enum { CURVE_EXPONENTIAL, CURVE_LINEAR } EnvelopeCurve;
typedef enum { FADE_CHIP, FADE_SMOOTH } LevelFade;
typedef enum { HIGH_LAYERS_FOLD, HIGH_LAYERS_FADE } HighLayers;

typedef enum {
    LFO_SINE,
    LFO_TRIANGLE,
    LFO_SAW_UP,
    LFO_SAW_DOWN,
    LFO_SQUARE,
    LFO_RANDOM,
    LFO_DRIFT,
} LfoShape;

// From -1 to 1, at a phase from 0 to 1, for the shapes before LFO_RANDOM.
float lfo_periodic_value(LfoShape shape, float phase);

typedef enum {
    PATTERN_OFF,
    PATTERN_UP,
    PATTERN_DOWN,
    PATTERN_UP_DOWN,
    PATTERN_AS_PLAYED,
    PATTERN_RANDOM,
} ArpeggioPattern;

// The length in quarter notes of a `sync` choice; 0 for "off". ARPEGGIO_STEP has the same choices
// without "off", so its values are one lower.
float note_length_beats(int sync_choice);
