#include "voice/stealing.h"

// A drum or a one-shot has made its point after this long.
#define STRIKE_S 0.06

typedef enum { RANK_RINGING, RANK_PEDALLED, RANK_INNER, RANK_OUTER } Rank;

// A note that is still rising counts as loud as it is going to be.
static float loudness(const Voice *voice) {
    const ChipInstance *instance = voice->chip_voice.instance;
    if (instance == NULL) {
        return voice->is_fading ? -1 : voice->note.velocity;
    }
    const bool is_rising =
        voice->envelopes[TARGET_LEVEL].stage == STAGE_ATTACK && !voice->is_fading;
    const float level = is_rising ? voice->peak_level : voice->control.level;
    const float mixer_gain = (instance->gains[0] + instance->gains[1]) / voice->plan.gain;
    return voice->plan.leaves_level_to_mixer ? mixer_gain : level * mixer_gain;
}

static bool is_outer_note(const Voice *voice, const Voice *voices, size_t count) {
    bool has_higher = false;
    bool has_lower = false;
    for (const Voice *other = voices; other < voices + count; other++) {
        if (other->note.part == voice->note.part && other->hold == HOLD_KEY && !other->is_fading) {
            has_higher |= other->note.pitch > voice->note.pitch;
            has_lower |= other->note.pitch < voice->note.pitch;
        }
    }
    return !has_higher || !has_lower;
}

static Rank rank_of(const Voice *voice, const Voice *voices, size_t count) {
    if (voice_is_one_shot(voice)) {
        return voice->age_s < STRIKE_S ? RANK_PEDALLED : RANK_RINGING;
    }
    if (voice->hold == HOLD_NONE || voice->has_died) {
        return RANK_RINGING;
    }
    if (voice->hold == HOLD_PEDAL) {
        return RANK_PEDALLED;
    }
    return is_outer_note(voice, voices, count) ? RANK_OUTER : RANK_INNER;
}

Voice *least_missed_voice(Voice *voices, size_t count) {
    Voice *choice = NULL;
    Rank choice_rank = RANK_OUTER;
    double choice_worth = 0;
    for (Voice *voice = voices; voice < voices + count; voice++) {
        if (voice->is_fading) {
            continue;
        }
        const Rank rank = rank_of(voice, voices, count);
        const double worth = loudness(voice) / (1 + voice->age_s);
        if (choice == NULL || rank < choice_rank || (rank == choice_rank && worth < choice_worth)) {
            choice = voice;
            choice_rank = rank;
            choice_worth = worth;
        }
    }
    return choice;
}

Voice *quietest_voice(Voice *voices, size_t count, bool is_fading) {
    Voice *choice = NULL;
    for (Voice *voice = voices; voice < voices + count; voice++) {
        if (voice->is_fading == is_fading &&
            (choice == NULL || loudness(voice) < loudness(choice))) {
            choice = voice;
        }
    }
    return choice;
}
