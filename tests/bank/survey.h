// Plays a preset through the engine and measures it. docs/maintainers/bank.md explains each figure.
#pragma once

#include "bank/hearing.h"
#include "bank/playing.h"
#include "support/take.h"

enum { ORDINARY_VELOCITY = 100, SOFT_VELOCITY = 40 };

// What one half of CC 74's travel does.
typedef struct {
    double distance;
    bool is_at_limit; // eight more octaves that way would do nothing either
} Travel;

typedef struct {
    Preset *preset;
    double lufs;
    double chord_peak; // of eight notes at full velocity
    bool is_limited;
    Intonation intonation; // the worst of each figure over the keys; perfect if it has no pitch
    double rise_ms;
    double fall_ms; // for a kit, the shortest of any drum
    double tail_s;  // from the key's release to exact silence, the longest; infinite if never
    double weakest_drum_db; // against `lufs`
    double strongest_drum_db;
    double velocity_db;
    double wheel_distance;
    Travel darker;
    Travel brighter;
    double brightening_semitones; // from CC 74's bottom to its top
    double figures_db[FIGURE_COUNT];
    Portrait portrait;
} Survey;

// The least distance between portraits that counts as a change.
#define SURVEY_AUDIBLE_DISTANCE 0.04

// Takes a factory preset's name, a path or JSON.
Survey *survey_make(const char *preset);
void survey_free(Survey *survey);

// Where a preset of its category is mostly played.
int survey_home_key(const Preset *preset);
Take *survey_open_take(const char *preset);
// As hear_power, of one note by itself.
double survey_note_power(const char *preset, int key, int velocity);

// Whether a word of the command line is the preset's name, chip or category. No words pick all.
bool survey_is_wanted(const Preset *preset, char *const *words, int word_count);
