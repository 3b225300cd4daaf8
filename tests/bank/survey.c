#include "bank/survey.h"

#include "base/numbers.h"

#include <stdlib.h>
#include <string.h>

enum { FULL = 127, CENTRE = 64, CHORD_SIZE = 8 };
enum { BASS_DRUM_KEY = 36, SNARE_KEY = 38, LONGEST_TAIL_S = 12 };

static bool is_kit(const Preset *preset) {
    return preset->drum_count > 0;
}

int survey_home_key(const Preset *preset) {
    static const int keys[CATEGORY_COUNT] = {
        [CATEGORY_BASIC] = 60,    [CATEGORY_LEAD] = 67, [CATEGORY_BASS] = 40,
        [CATEGORY_KEYS] = 60,     [CATEGORY_PAD] = 60,  [CATEGORY_PLUCK] = 60,
        [CATEGORY_BELL] = 72,     [CATEGORY_CHIP] = 64, [CATEGORY_EFFECT] = 60,
        [CATEGORY_SHOWPIECE] = 60};
    return keys[preset->category];
}

// A kit's drums in order from the bass drum's key on, and round again.
static int drum_key(const Preset *kit, size_t turn) {
    size_t first = 0;
    while (first < kit->drum_count && kit->drums[first].key < BASS_DRUM_KEY) {
        first++;
    }
    return kit->drums[(first + turn) % kit->drum_count].key;
}

// Long enough for a slow attack to arrive.
static double hold_s(const Preset *preset) {
    const float *values = preset->sound.values;
    const double attack_ms =
        fmaxf(values[LEVEL_ENVELOPE + ENVELOPE_ATTACK], values[TIMBRE_ENVELOPE + ENVELOPE_ATTACK]);
    return 0.4 + fmin(attack_ms / 1000, 3);
}

Take *survey_open_take(const char *preset) {
    return take_open((TakeSettings){
        .preset = preset, .rate_hz = HEARING_RATE_HZ, .voice_count = 2 * CHORD_SIZE});
}

static void control(Take *take, MidiController controller, int value) {
    const MidiMessage message = midi_channel_message(MIDI_CONTROL_CHANGE, 0, controller, value);
    engine_send(take->engine, FROM_HOST, &message);
}

static void hush(Take *take) {
    engine_panic(take->engine);
    take_run(take, 0.04);
}

double survey_note_power(const char *preset, int key, int velocity) {
    Take *take = survey_open_take(preset);
    take_note(take, key, velocity);
    const double power = hear_power(take_run(take, hold_s(take->preset)));
    take_close(take);
    return power;
}

static void survey_loudness(Survey *survey, const char *name) {
    const Preset *preset = survey->preset;
    int keys[] = {survey_home_key(preset), survey_home_key(preset) - 7,
                  survey_home_key(preset) + 9};
    if (is_kit(preset)) {
        keys[0] = drum_key(preset, 0);
        keys[1] = drum_key(preset, SNARE_KEY - BASS_DRUM_KEY);
        keys[2] = drum_key(preset, 9);
    }
    const double home = survey_note_power(name, keys[0], ORDINARY_VELOCITY);
    const double others = survey_note_power(name, keys[1], ORDINARY_VELOCITY) +
                          survey_note_power(name, keys[2], ORDINARY_VELOCITY);
    survey->lufs = power_to_lufs((home + others) / 3);
    survey->velocity_db = 10 * log10(home / survey_note_power(name, keys[0], SOFT_VELOCITY));
}

static void survey_chord(Survey *survey, const char *name) {
    static const int chord[CHORD_SIZE] = {-12, -5, 0, 4, 7, 12, 16, 19};
    const Preset *preset = survey->preset;
    Take *take = survey_open_take(name);
    engine_set_dry(take->engine, false);
    for (size_t i = 0; i < CHORD_SIZE; i++) {
        take_note(take, is_kit(preset) ? drum_key(preset, i) : survey_home_key(preset) + chord[i],
                  FULL);
    }
    const Span span = take_run(take, hold_s(preset) + 0.3);
    survey->chord_peak =
        fmax(span_peak(span_side(span, SIDE_LEFT)), span_peak(span_side(span, SIDE_RIGHT)));
    survey->is_limited = take_status(take).limited_count > 0;
    take_close(take);
}

// Holds still all that moves the pitch on purpose, at the place where it rests.
static void steady(Sound *sound) {
    float *values = sound->values;
    values[LFO_1 + LFO_DELAY] = values[LFO_2 + LFO_DELAY] = 60000;
    values[PITCH_ENVELOPE + ENVELOPE_ATTACK] = values[PITCH_ENVELOPE + ENVELOPE_DECAY] = 0;
    values[TIMBRE_ENVELOPE + ENVELOPE_ATTACK] = values[TIMBRE_ENVELOPE + ENVELOPE_DECAY] = 0;
    values[LEVEL_ENVELOPE + ENVELOPE_ATTACK] = values[PLAY_GLIDE] = values[PLAY_ONE_SHOT] = 0;
    values[LEVEL_ENVELOPE + ENVELOPE_SUSTAIN] = 100;
    values[ARPEGGIO_PATTERN] = PATTERN_OFF;
    values[ARPEGGIO_CHIP_CHORD] = 0;
    sound->sequences[TARGET_PITCH].step_count = sound->sequences[TARGET_LEVEL].step_count = 0;
}

static void survey_intonation(Survey *survey, const char *name) {
    static const int offsets[] = {-10, -3, 4, 13};
    const Preset *preset = survey->preset;
    Intonation *worst = &survey->intonation;
    *worst = (Intonation){.share = 1};
    if (is_kit(preset) || preset->category == CATEGORY_EFFECT) {
        return;
    }
    const double shift = 12 * round(preset->sound.values[PITCH_TRANSPOSE] / 12.0);
    Take *take = survey_open_take(name);
    steady(&take->preset->sound);
    engine_follow_values(take->engine);
    for (size_t i = 0; i < COUNT_OF(offsets); i++) {
        const int key = survey_home_key(preset) + offsets[i];
        take_note(take, key, ORDINARY_VELOCITY);
        const Span span = take_run(take, (double)INTONATION_FRAMES / HEARING_RATE_HZ);
        const Intonation heard = hear_intonation(span, key_hz(key + shift));
        worst->share = heard.share >= worst->share ? worst->share : heard.share;
        worst->cents = fabs(heard.cents) <= fabs(worst->cents) ? worst->cents : heard.cents;
        hush(take);
    }
    take_close(take);
}

// One note from silence to silence.
static Span play_out(Survey *survey, Take *take, int key) {
    const double step_s = 0.1;
    Span span = take_run(take, 0.002);
    take_note(take, key, ORDINARY_VELOCITY);
    take_run(take, is_kit(take->preset) ? step_s : hold_s(take->preset));
    take_note(take, key, 0);
    double tail_s = 0;
    while (!engine_is_silent(take->engine) && tail_s < LONGEST_TAIL_S) {
        take_run(take, step_s);
        tail_s += step_s;
    }
    const bool is_silent = span_is_silent(take_run(take, 0.02)) && engine_is_silent(take->engine);
    span.count = take->tape.frame_count - span.first;
    survey->tail_s = fmax(survey->tail_s, is_silent ? tail_s : INFINITY);
    survey->fall_ms = fmin(survey->fall_ms, hear_fall_ms(span));
    return span;
}

// On a high key, whose cycles are short beside any envelope.
static void survey_ends(Survey *survey, const char *name) {
    const Preset *preset = survey->preset;
    Take *take = survey_open_take(name);
    survey->rise_ms = survey->fall_ms = INFINITY;
    if (!is_kit(preset)) {
        survey->rise_ms = hear_rise_ms(play_out(survey, take, 72));
    }
    for (size_t i = 0; i < preset->drum_count; i++) {
        take->tape.frame_count = 0;
        const Span span = play_out(survey, take, preset->drums[i].key);
        const double level_db = power_to_lufs(hear_power(span)) - survey->lufs;
        survey->weakest_drum_db = fmin(survey->weakest_drum_db, level_db);
        survey->strongest_drum_db = fmax(survey->strongest_drum_db, level_db);
    }
    take_close(take);
}

// A note, a second one over it, and their release: that shows glides and arpeggios too.
static void portray(Portrait *portrait, const char *name, MidiController controller, int value,
                    float added_octaves) {
    Take *take = survey_open_take(name);
    Preset *preset = take->preset;
    preset->sound.values[TONE_BRIGHTNESS] += added_octaves;
    for (size_t i = 0; i < preset->drum_count; i++) {
        preset->drums[i].sound.values[TONE_BRIGHTNESS] += added_octaves;
    }
    engine_follow_values(take->engine);
    const int first = is_kit(preset) ? drum_key(preset, 0) : survey_home_key(preset);
    const int second = is_kit(preset) ? drum_key(preset, SNARE_KEY - BASS_DRUM_KEY) : first + 7;
    control(take, controller, value);
    take_note(take, first, ORDINARY_VELOCITY);
    take_run(take, 0.55);
    take_note(take, second, ORDINARY_VELOCITY);
    take_run(take, 0.4);
    take_note(take, first, 0);
    take_note(take, second, 0);
    take_run(take, 0.27);
    hear_portrait(portrait, take_whole(take));
    take_close(take);
}

static Travel travel_to(const Survey *survey, const char *name, int value, Portrait *portrait) {
    portray(portrait, name, MIDI_CC_BRIGHTNESS, value, 0);
    Travel travel = {.distance = portrait_distance(portrait, &survey->portrait)};
    if (travel.distance < SURVEY_AUDIBLE_DISTANCE) {
        Portrait beyond;
        portray(&beyond, name, MIDI_CC_BRIGHTNESS, value, value > CENTRE ? 8 : -8);
        travel.is_at_limit =
            portrait_distance(&beyond, &survey->portrait) < 2 * SURVEY_AUDIBLE_DISTANCE;
    }
    return travel;
}

static void survey_controls(Survey *survey, const char *name) {
    Portrait changed;
    portray(&survey->portrait, name, MIDI_CC_WHEEL, 0, 0);
    portray(&changed, name, MIDI_CC_WHEEL, FULL, 0);
    survey->wheel_distance = portrait_distance(&changed, &survey->portrait);
    survey->brighter = travel_to(survey, name, FULL, &changed);
    survey->brightening_semitones = portrait_height(&changed);
    survey->darker = travel_to(survey, name, 0, &changed);
    survey->brightening_semitones -= portrait_height(&changed);
}

Survey *survey_make(const char *preset) {
    Survey *survey = calloc(1, sizeof *survey);
    Take *take = survey_open_take(preset);
    if (survey == NULL || (survey->preset = preset_copy(take->preset)) == NULL) {
        abort();
    }
    take_close(take);
    survey_loudness(survey, preset);
    survey_chord(survey, preset);
    survey_intonation(survey, preset);
    survey_ends(survey, preset);
    survey_controls(survey, preset);
    playing_measure(survey->figures_db, survey->preset, preset);
    return survey;
}

void survey_free(Survey *survey) {
    shared_release(survey->preset);
    free(survey);
}

bool survey_is_wanted(const Preset *preset, char *const *words, int word_count) {
    bool is_wanted = word_count == 0;
    for (int i = 0; i < word_count; i++) {
        is_wanted |= strcmp(words[i], preset->name) == 0 ||
                     strcmp(words[i], chip_parameters(preset->sound.chip)->name) == 0 ||
                     strcmp(words[i], category_name(preset->category)) == 0;
    }
    return is_wanted;
}
