#include "bank/playing.h"

#include "bank/survey.h"
#include "base/numbers.h"

#include <stdlib.h>
#include <string.h>

enum { MOST_SLICES = 1024, SOFTEST_VELOCITY = 16, HIGH_KEY = 84 };

#define SHORTEST_TAIL_S 0.35

static bool is_one_of(const char *name, const char *const *names, size_t count) {
    bool is_found = false;
    for (size_t i = 0; i < count; i++) {
        is_found |= strcmp(name, names[i]) == 0;
    }
    return is_found;
}

// These keep the chip's own fade, thump and all.
static bool shows_bare_chip(const Preset *preset) {
    static const char *const examples[] = {"triangle-fade", "triangle-swell", "slope-sweep",
                                           "orion-saw", "orion-pulse"};
    return preset->category == CATEGORY_BASIC || preset->category == CATEGORY_CHIP ||
           is_one_of(preset->name, examples, COUNT_OF(examples));
}

static bool rings(const Preset *preset) {
    return preset->category == CATEGORY_PLUCK || preset->category == CATEGORY_BELL;
}

static bool is_struck(const Preset *preset) {
    static const char *const touchless[] = {"accordion", "fm-drawbars", "harpsichord",
                                            "fm-harpsichord"};
    return rings(preset) ||
           (preset->category == CATEGORY_KEYS && strstr(preset->name, "organ") == NULL &&
            !is_one_of(preset->name, touchless, COUNT_OF(touchless)));
}

// A note in slices of whole cycles.
typedef struct {
    double slice_s;
    size_t count;
    double levels_db[MOST_SLICES];
    double treble_db[MOST_SLICES]; // what lies above the fourth harmonic
    size_t loudest;
} Contour;

static void find_contour(Contour *contour, Span span, double pitch_hz) {
    const double slice_s = fmax(2, round(0.02 * pitch_hz)) / pitch_hz;
    const size_t count = (size_t)((double)span.count / HEARING_RATE_HZ / slice_s) - 1;
    *contour = (Contour){.slice_s = slice_s, .count = min_size(count, MOST_SLICES)};
    hear_through(span, FILTER_HIGH_PASS, pitch_hz / 4, 2);
    for (size_t pass = 0; pass < 2; pass++) {
        double *levels_db = pass == 0 ? contour->levels_db : contour->treble_db;
        for (size_t i = 0; i < contour->count; i++) {
            const Span slice = span_part(span, (double)i * slice_s, (double)(i + 1) * slice_s);
            levels_db[i] = hear_stereo_db(slice);
            contour->loudest =
                levels_db[i] > levels_db[contour->loudest] && pass == 0 ? i : contour->loudest;
        }
        hear_through(span, FILTER_HIGH_PASS, 4.3 * pitch_hz, 6);
    }
}

static int compare_numbers(const void *a, const void *b) {
    return (*(const double *)a > *(const double *)b) - (*(const double *)a < *(const double *)b);
}

// A quantile of the treble's share, over the slices that lie so far under the peak; NaN if none do.
static double treble_share_db(const Contour *contour, size_t first, size_t end, double least_db,
                              double most_db, double quantile) {
    double shares_db[MOST_SLICES];
    size_t count = 0;
    for (size_t i = first; i < end; i++) {
        const double under_db = contour->levels_db[contour->loudest] - contour->levels_db[i];
        if (under_db >= least_db && under_db < most_db) {
            shares_db[count++] = contour->treble_db[i] - contour->levels_db[i];
        }
    }
    qsort(shares_db, count, sizeof *shares_db, compare_numbers);
    return count == 0 ? NAN : shares_db[(size_t)(quantile * (double)(count - 1))];
}

static void measure_tail(double *figures_db, const Preset *preset, const char *name, int velocity) {
    const float *envelope = preset->sound.values + LEVEL_ENVELOPE;
    const bool decays = envelope[ENVELOPE_SUSTAIN] == 0;
    const double release_s = envelope[ENVELOPE_RELEASE] / 1000.0;
    if (!decays && release_s < SHORTEST_TAIL_S) {
        return;
    }
    const double hold_s = decays ? fmin(1.6 * envelope[ENVELOPE_DECAY] / 1000 + 0.3, 12)
                                 : 1.5 + envelope[ENVELOPE_ATTACK] / 1000.0;
    const int key = survey_home_key(preset);
    Take *take = survey_open_take(name);
    take_note(take, key, velocity);
    take_run(take, hold_s);
    take_note(take, key, 0);
    take_run(take, release_s + 0.3);
    static Contour contour;
    find_contour(&contour, take_whole(take), key_hz(key));
    take_close(take);

    const double peak_db = contour.levels_db[contour.loudest];
    const size_t first = decays ? contour.loudest : (size_t)(hold_s / contour.slice_s);
    size_t last = contour.count - 1;
    while (contour.levels_db[last] < peak_db - 75) {
        last--;
    }
    if ((double)last < (double)first + SHORTEST_TAIL_S / contour.slice_s) {
        return;
    }
    figures_db[FIGURE_TAIL_FLOOR] =
        fmax(figures_db[FIGURE_TAIL_FLOOR], contour.levels_db[last - 3] - peak_db);
    if (velocity == ORDINARY_VELOCITY) {
        const double early_db = treble_share_db(&contour, first, last - 2, 0, 15, 0.1);
        const double late_db = treble_share_db(&contour, first, last - 2, 20, 40, 0.5);
        figures_db[FIGURE_TAIL_BUZZ] = fmax(late_db - early_db, -INFINITY);
    }
}

static double soft_touch_db(const char *name, int key) {
    return 10 * log10(survey_note_power(name, key, SOFTEST_VELOCITY) /
                      survey_note_power(name, key, 127));
}

static double thump_db(const char *name) {
    Take *take = survey_open_take(name);
    take_note(take, HIGH_KEY, ORDINARY_VELOCITY);
    take_run(take, 0.8);
    take_note(take, HIGH_KEY, 0);
    take_run(take, 0.5);
    const double peak = span_peak(take_whole(take));
    hear_through(take_whole(take), FILTER_LOW_PASS, 100, 4);
    const double thump = span_peak(take_whole(take));
    take_close(take);
    return decibels_between(thump, peak);
}

static double keyboard_range_db(const char *name) {
    double least = INFINITY;
    double most = 0;
    for (int key = 36; key <= 96; key += 6) {
        const double power = survey_note_power(name, key, ORDINARY_VELOCITY);
        least = fmin(least, power);
        most = fmax(most, power);
    }
    return 10 * log10(most / least);
}

// A new note meets the last one's tail in any phase, so the gaps differ.
static double restrike_range_db(const Preset *preset, const char *name) {
    Take *take = survey_open_take(name);
    double least = INFINITY;
    double most = 0;
    for (int strike = 0; strike < 20; strike++) {
        take_note(take, survey_home_key(preset), ORDINARY_VELOCITY);
        const double power = hear_power(take_run(take, 0.21));
        take_note(take, survey_home_key(preset), 0);
        take_run(take, 0.025 + 0.03 * fmod(0.618 * strike, 1));
        least = strike < 2 ? least : fmin(least, power);
        most = strike < 2 ? most : fmax(most, power);
    }
    take_close(take);
    return 10 * log10(most / least);
}

// Sides that beat against each other cancel now and then.
static double mono_loss_db(const Preset *preset, const char *name) {
    Take *take = survey_open_take(name);
    take_note(take, survey_home_key(preset), ORDINARY_VELOCITY);
    double loudest_db = -INFINITY;
    double loss_db = 0;
    for (int slice = 0; slice < 30; slice++) {
        const Span span = take_run(take, 0.1);
        const double level_db = hear_stereo_db(span);
        loudest_db = fmax(loudest_db, level_db);
        if (level_db > loudest_db - 30) {
            loss_db = fmax(loss_db, level_db - decibels_between(span_rms(span), 1));
        }
    }
    take_close(take);
    return loss_db;
}

void playing_measure(double figures_db[FIGURE_COUNT], const Preset *preset, const char *name) {
    for (Figure figure = 0; figure < FIGURE_COUNT; figure++) {
        figures_db[figure] = -INFINITY;
    }
    if (strcmp(preset->name, "kit-standard") == 0) {
        figures_db[FIGURE_SOFT_TOUCH] =
            fmax(soft_touch_db(name, 36), fmax(soft_touch_db(name, 38), soft_touch_db(name, 42)));
    }
    if (preset->drum_count > 0 || preset->category == CATEGORY_EFFECT || shows_bare_chip(preset)) {
        return;
    }
    measure_tail(figures_db, preset, name, ORDINARY_VELOCITY);
    measure_tail(figures_db, preset, name, SOFT_VELOCITY);
    figures_db[FIGURE_THUMP] = thump_db(name);
    figures_db[FIGURE_MONO_LOSS] = mono_loss_db(preset, name);
    if (is_struck(preset)) {
        figures_db[FIGURE_SOFT_TOUCH] = soft_touch_db(name, survey_home_key(preset));
    }
    // Only a filter can make one end of the keyboard much louder.
    if (preset->sound.chip == CHIP_KIND_tt05 || strcmp(preset->name, "piano") == 0) {
        figures_db[FIGURE_KEYBOARD_RANGE] = keyboard_range_db(name);
    }
    if (rings(preset) && sound_choice(&preset->sound, ARPEGGIO_PATTERN) == PATTERN_OFF) {
        figures_db[FIGURE_RESTRIKE_RANGE] = restrike_range_db(preset, name);
    }
}
