#include "voice/pool.h"

#include "voice/modulation.h"
#include "voice/stealing.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

// So that even a small pool can fade a whole chord while the next one starts.
#define LEAST_SPARE_VOICES 16

bool pool_open(Pool *pool, size_t limit, WriteWatcher watcher) {
    const size_t capacity = limit + (limit > LEAST_SPARE_VOICES ? limit : LEAST_SPARE_VOICES);
    *pool = (Pool){.voices = calloc(capacity, sizeof(Voice)), .capacity = capacity, .limit = limit};
    bool is_open = pool->voices != NULL;
    for (ChipKind kind = 0; is_open && kind < CHIP_KIND_COUNT; kind++) {
        is_open = rack_open(&pool->racks[kind], kind, capacity, watcher);
    }
    return is_open;
}

void pool_close(Pool *pool) {
    for (ChipKind kind = 0; kind < CHIP_KIND_COUNT; kind++) {
        rack_close(&pool->racks[kind]);
    }
    free(pool->voices);
    pool->voices = NULL;
}

size_t pool_sounding_count(const Pool *pool) {
    size_t count = 0;
    FOR_EACH_VOICE (voice, pool) {
        count += !voice->is_fading;
    }
    return count;
}

Voice *pool_find(const Pool *pool, uint64_t serial) {
    FOR_EACH_VOICE (voice, pool) {
        if (voice->serial == serial && !voice->is_fading) {
            return voice;
        }
    }
    return NULL;
}

static void leave_chip(Voice *voice) {
    if (voice->place.bay != NULL) {
        rack_give_up_place(voice->place);
    }
}

// With even the spares in use, a fading voice has to be cut short.
static Voice *claim_voice(Pool *pool) {
    if (pool->count < pool->capacity) {
        return &pool->voices[pool->count++];
    }
    Voice *voice = quietest_voice(pool->voices, pool->count, true);
    leave_chip(voice);
    return voice;
}

uint64_t pool_start_note(Pool *pool, const Note *note, Glide glide) {
    if (pool_sounding_count(pool) >= pool->limit) {
        least_missed_voice(pool->voices, pool->count)->is_fading = true;
        pool->stolen_count++;
    }
    voice_init(claim_voice(pool), note, glide, ++pool->note_count);
    pool->has_waiting = true;
    return pool->note_count;
}

void pool_set_limit(Pool *pool, size_t limit) {
    pool->limit = limit;
    for (size_t count = pool_sounding_count(pool); count > limit; count--) {
        quietest_voice(pool->voices, pool->count, false)->is_fading = true;
    }
}

static bool are_same_plans(const ChipPlan *a, const ChipPlan *b) {
    return a->seat_count == b->seat_count && a->gain == b->gain &&
           a->pin_options == b->pin_options && a->variant == b->variant;
}

static bool can_stay_seated(const Voice *voice, const Sound *sound) {
    const Sound *old = voice->note.sound;
    if (sound->chip != voice->chip || sound->patch_size != old->patch_size ||
        (sound->patch_size > 0 && memcmp(sound->patch, old->patch, sound->patch_size) != 0)) {
        return false;
    }
    for (size_t number = COMMON_PARAMETER_COUNT; number < parameter_count(sound->chip); number++) {
        if (sound->values[number] != voice->base_values[number] &&
            !parameter_is_continuous(parameter_at(sound->chip, number))) {
            return false;
        }
    }
    const ChipPlan plan = driver_of(sound->chip)->plan(sound);
    const bool is_alone = voice->place.bay->slot.taken_seats == 1U << voice->place.seat;
    return are_same_plans(&plan, &voice->plan) && (is_alone || !modulation_splits_mix(sound));
}

// The note goes on in a twin on another chip, and the two are cross-faded.
static void move_to_new_chip(Pool *pool, Voice *voice, const Preset *preset, const Sound *sound) {
    Voice twin = *voice;
    voice_fade_with_chip(voice);
    twin.note.preset = preset;
    twin.place = (Place){0};
    twin.fade = 0;
    voice_set_sound(&twin, sound);
    *claim_voice(pool) = twin;
    pool->has_waiting = true;
}

static const Sound *counterpart(const Note *note, const Preset *preset) {
    if (note->drum_key == CHANNEL_NO_KEY) {
        return preset->drums == NULL ? &preset->sound : NULL;
    }
    const Drum *drum = preset_drum(preset, note->drum_key);
    return drum == NULL ? NULL : &drum->sound;
}

static void replace_sound(Pool *pool, Voice *voice, const Preset *preset) {
    const Sound *sound = counterpart(&voice->note, preset);
    Bay *bay = voice->place.bay;
    if (sound == NULL) {
        voice->is_fading = true;
        return;
    }
    if (voice->note.drum_key != CHANNEL_NO_KEY) {
        voice->note.pitch = preset_drum(preset, voice->note.drum_key)->note;
    }
    if (bay == NULL) {
        voice->note.preset = preset;
        voice_set_sound(voice, sound);
    } else if (can_stay_seated(voice, sound)) {
        voice->note.preset = preset;
        voice->note.sound = sound;
        voice->is_following_edit = true;
        bay->borrower.sound =
            bay->borrower.sound == NULL || modulation_splits_mix(sound) ? NULL : sound;
    } else {
        move_to_new_chip(pool, voice, preset, sound);
    }
}

void pool_replace_preset(Pool *pool, const Preset *old, const Preset *replacement) {
    FOR_EACH_VOICE (voice, pool) {
        if (voice->note.preset != old) {
            continue;
        }
        if (!voice->is_fading) {
            replace_sound(pool, voice, replacement);
        } else {
            voice_fade_with_chip(voice);
        }
    }
}

// A controller that was set for a new note should not be heard sliding there.
static void settle_quiet_channels(const Pool *pool, Surroundings *surroundings) {
    bool is_heard[MIDI_CHANNEL_COUNT] = {false};
    FOR_EACH_VOICE (voice, pool) {
        if (voice->age_s > 0) {
            is_heard[voice->note.channel] = true;
            is_heard[voice->note.note_channel] |= voice->hold == HOLD_KEY;
        }
    }
    for (size_t channel = 0; channel < MIDI_CHANNEL_COUNT; channel++) {
        if (!is_heard[channel] && surroundings->channels[channel].is_moving) {
            channel_settle(&surroundings->channels[channel]);
        }
    }
}

// A chip that is fading out must not swell, as it would when a reset puts the volume back.
static void set_mix_gains(const Voice *voice, const Surroundings *surroundings) {
    Bay *bay = voice->place.bay;
    const bool may_rise = !voice->is_fading || bay->borrower.sound != NULL;
    float gains[2];
    voice_mix_gains(voice, surroundings, gains);
    for (size_t side = 0; side < 2; side++) {
        bay->gains[side] = may_rise ? gains[side] : fminf(gains[side], bay->gains[side]);
    }
}

// Returns false when the voice is over.
static bool steer(Pool *pool, Voice *voice, const Surroundings *surroundings) {
    const Note *note = &voice->note;
    if (voice->place.bay == NULL && voice->is_fading) {
        return false;
    }
    voice_advance(voice, surroundings);
    if (voice->place.bay == NULL) {
        const Borrower borrower = {note->part,
                                   modulation_splits_mix(note->sound) ? NULL : note->sound};
        voice->place =
            rack_take_place(&pool->racks[voice->chip], borrower, &voice->plan, &voice->control);
    }
    // Those on one chip have the same gains, so the one in the first taken seat speaks for all.
    Bay *bay = voice->place.bay;
    if (bay->slot.taken_seats % (1U << voice->place.seat) == 0) {
        set_mix_gains(voice, surroundings);
    }
    const SeatState state =
        driver_of(voice->chip)->steer(&bay->slot, voice->place.seat, &voice->control);
    return state == SEAT_SOUNDING || (state == SEAT_QUIET && !voice->has_died);
}

void pool_steer(Pool *pool, Surroundings *surroundings, bool is_new_tick) {
    if (pool->has_waiting) {
        settle_quiet_channels(pool, surroundings);
    }
    pool->has_waiting = false;
    for (ChipKind kind = 0; is_new_tick && kind < CHIP_KIND_COUNT; kind++) {
        rack_retire_idle_chips(&pool->racks[kind]);
    }
    for (size_t index = 0; index < pool->count;) {
        Voice *voice = &pool->voices[index];
        const bool is_due = is_new_tick || voice->place.bay == NULL;
        if (is_due && !steer(pool, voice, surroundings)) {
            leave_chip(voice);
            *voice = pool->voices[--pool->count];
        } else {
            index++;
        }
    }
}
