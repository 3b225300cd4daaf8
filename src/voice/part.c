#include "voice/part.h"

#include "base/numbers.h"
#include "voice/drum_map.h"

#include <assert.h>
#include <string.h>

// From keys to notes in the pool: transposition, tuning, drums, glide and ties.

typedef struct {
    const HeldKey *held;
    int octave;      // added by the arpeggiator
    bool is_tied;    // it follows a note whose key is still down
    uint64_t holder; // whose note it is, or 0 if it goes with the key
} NoteEvent;

// Where CC 65 or CC 84 asks for a glide and neither CC 5 nor the preset gives a time.
#define DEFAULT_GLIDE_S 0.08F

static const Channel *channel_of(const Part *part) {
    return &part->context->channels[part->channel];
}

// Keys that transposition takes past the ends of MIDI borrow the tuning from whole octaves away.
static float pitch_of_key(const Part *part, int key, int *tuned_key) {
    const Master *master = context_master(part->context, part->channel);
    key += channel_of(part)->key_shift + master->key_shift + master->transposition_semitones;
    const float shift = octave_fold((float)key, 0, TUNING_KEY_COUNT - 1);
    *tuned_key = key + (int)shift;
    return context_key_pitch(part->context, part->channel, *tuned_key) - shift;
}

static void set_mix(Note *note, const PartSettings *settings) {
    note->level_db = settings->level_db;
    note->pan_percent = settings->pan_percent;
    memcpy(note->send_percents, settings->send_percents, sizeof note->send_percents);
}

// False for a key that makes no sound: one without a drum, or left out of the tuning.
static bool make_note(const Part *part, NoteEvent event, Note *note) {
    const Preset *preset = part->settings.preset;
    const int key = event.held->key + 12 * event.octave + part->settings.transpose_semitones;
    *note = (Note){
        .part = part->id,
        .preset = preset,
        .sound = &preset->sound,
        .drum_key = CHANNEL_NO_KEY,
        .channel = part->channel,
        .note_channel = event.held->channel,
        .key = event.held->key,
        .holders = event.holder != 0 ? event.holder : UINT64_MAX,
        .velocity = (float)event.held->velocity / 127,
        .is_soft = channel_is_on(channel_of(part), MIDI_CC_SOFT),
        .boost_db = channel_of(part)->boost_db,
    };
    set_mix(note, &part->settings);
    if (preset->drums == NULL) {
        note->pitch = pitch_of_key(part, key, &note->tuned_key);
        return !isnan(note->pitch);
    }
    const Master *master = context_master(part->context, part->channel);
    const Drum *drum =
        drum_map_find(preset, channel_of(part)->is_drums ? master->standard : STANDARD_NONE, key);
    if (drum != NULL) {
        note->sound = &drum->sound;
        note->drum_key = drum->key;
        note->choke_group = drum->choke_group;
        note->pitch = drum->note;
    }
    return drum != NULL;
}

// CC 5 runs from 5 ms to 5 s, and 0 is no glide.
static float asked_glide_s(const Channel *channel, float preset_glide_s) {
    const float position = channel->targets[MIDI_CC_GLIDE_TIME];
    if (channel->has_glide_time) {
        return position > 0 ? 0.005F * powf(1000, position) : 0;
    }
    return preset_glide_s > 0 ? preset_glide_s : DEFAULT_GLIDE_S;
}

static Glide glide_of(float semitones, float time_s) {
    return (Glide){.semitones = semitones, .left_s = time_s, .whole_semitones = semitones};
}

static Glide glide_to(Part *part, const Note *note, bool is_tied) {
    const Channel *channel = channel_of(part);
    const Voice *last = voice_pool_find(part->pool, part->last_serial);
    const Sound *sound = &part->sound;
    // The list of routes can set the time too, which shows in the note before.
    const float preset_s =
        (last != NULL && last->age_s > 0 ? last->values : sound->values)[PLAY_GLIDE] / 1000;
    if (note->drum_key != CHANNEL_NO_KEY) {
        return (Glide){0};
    }
    if (channel->glide_from_key != CHANNEL_NO_KEY) {
        int tuned_key;
        const int key = channel->glide_from_key + part->settings.transpose_semitones;
        const float from = pitch_of_key(part, key, &tuned_key);
        return isnan(from) ? (Glide){0}
                           : glide_of(from - note->pitch, asked_glide_s(channel, preset_s));
    }
    // The notes of a chord all come from where the first of them does.
    const float distance =
        part->last_pitch + (last != NULL ? last->glide.semitones : 0) - note->pitch;
    if (part->last_serial == 0) {
        return (Glide){0};
    }
    if (channel_is_on(channel, MIDI_CC_GLIDE)) {
        return glide_of(distance, asked_glide_s(channel, preset_s));
    }
    const bool glides =
        preset_s > 0 && (is_tied || sound_choice(sound, PLAY_GLIDE_WHEN) == GLIDE_ALWAYS);
    return glides ? glide_of(distance, preset_s) : (Glide){0};
}

static bool is_cut_by(const Voice *voice, const Note *note, bool is_alone) {
    const Note *other = &voice->note;
    if (note->drum_key == CHANNEL_NO_KEY) {
        return is_alone && other->part == note->part;
    }
    const bool is_choked = note->choke_group != 0 && other->choke_group == note->choke_group;
    return other->part == note->part && (is_choked || other->key == note->key);
}

typedef enum { BESIDE_OTHERS, ALONE } Company;

static void start_note(Part *part, NoteEvent event, Company company) {
    Note note;
    if (!make_note(part, event, &note)) {
        return;
    }
    const Glide glide = glide_to(part, &note, event.is_tied);
    FOR_EACH_VOICE (voice, part->pool) {
        voice->is_fading |= is_cut_by(voice, &note, company == ALONE);
    }
    part->last_serial = voice_pool_start_note(part->pool, &note, glide);
    part->last_pitch = note.pitch;
}

// Takes the latest note to the new pitch with no new attack. False if that note is over.
static bool move_note(Part *part, NoteEvent event) {
    Voice *voice = voice_pool_find(part->pool, part->last_serial);
    Note note;
    if (voice == NULL || voice->hold == HOLD_NONE || voice->has_died) {
        return false;
    }
    if (make_note(part, event, &note)) {
        voice->glide = glide_to(part, &note, true);
        voice->hold = HOLD_KEY;
        voice->note.note_channel = note.note_channel;
        voice->note.key = note.key;
        voice->note.tuned_key = note.tuned_key;
        voice->note.pitch = part->last_pitch = note.pitch;
    }
    return true;
}

// Weakens the hold on the notes of one key, or with NULL on all of the part's.
static void loosen_notes(Part *part, const HeldKey *held, Hold hold) {
    FOR_EACH_VOICE (voice, part->pool) {
        const Note *note = &voice->note;
        const bool is_meant =
            held == NULL || (note->key == held->key && note->note_channel == held->channel);
        if (note->part == part->id && is_meant && voice->hold > hold) {
            voice->hold = hold;
        }
    }
}

// Keys and pedals, in each style of playing.

static PlayMode mode_of(const Part *part) {
    const PlayMode mode = (PlayMode)sound_choice(&part->sound, PLAY_MODE);
    const Voicing voicing = channel_of(part)->voicing;
    if (part->settings.preset->drums != NULL || voicing == VOICING_POLY) {
        return MODE_POLY;
    }
    // MIDI's mono mode ties overlapping notes.
    return voicing == VOICING_MONO && mode == MODE_POLY ? MODE_LEGATO : mode;
}

static Style style_of(const Part *part) {
    static const Style styles[] = {
        [MODE_POLY] = STYLE_POLY, [MODE_MONO] = STYLE_MONO, [MODE_LEGATO] = STYLE_LEGATO};
    const Sound *sound = &part->sound;
    if (part->settings.preset->drums == NULL &&
        sound_choice(sound, ARPEGGIO_PATTERN) != PATTERN_OFF) {
        return sound_choice(sound, ARPEGGIO_CHIP_CHORD) ? STYLE_CHIP_CHORD : STYLE_ARPEGGIO;
    }
    return styles[mode_of(part)];
}

static bool has_arpeggio(const Part *part) {
    return part->style == STYLE_ARPEGGIO || part->style == STYLE_CHIP_CHORD;
}

static bool is_latching(const Part *part) {
    return has_arpeggio(part) && sound_choice(&part->sound, ARPEGGIO_LATCH) && !part->is_retired;
}

static bool has_key_down(const Part *part) {
    return keys_leader(&part->keys, PRIORITY_LAST) != NULL;
}

// Ends the notes, and leaves the keys.
static void start_over(Part *part) {
    loosen_notes(part, NULL, HOLD_NONE);
    part->has_leader = false;
    part->arpeggiator =
        (Arpeggiator){.seed = (uint32_t)(part->pool->note_count + 1) * 0x9e3779b9U | 1};
}

static void play_alone(Part *part, NoteEvent event, bool may_tie) {
    if (!may_tie || !event.is_tied || !move_note(part, event)) {
        start_note(part, event, ALONE);
    }
}

// Keeps the one note of mono and legato on the key that has priority. `part->leader` is a copy of
// that key, as entries move in the list; if it is no longer found there, nothing holds it.
static void follow_leader(Part *part, bool is_tied) {
    const HeldKey *leader =
        keys_leader(&part->keys, (NotePriority)sound_choice(&part->sound, PLAY_PRIORITY));
    const HeldKey *old =
        part->has_leader ? keys_find(&part->keys, part->leader.channel, part->leader.key) : NULL;
    // With no key down, a pedal keeps the note, or the sostenuto brings back one that it caught.
    if (leader == NULL) {
        leader = old != NULL ? old : keys_caught(&part->keys);
    }
    part->has_leader = leader != NULL;
    if (leader != NULL && leader != old) {
        part->leader = *leader;
        play_alone(part, (NoteEvent){.held = leader, .is_tied = is_tied},
                   part->style == STYLE_LEGATO);
    }
    if (leader == NULL || !leader->is_down) {
        loosen_notes(part, NULL, leader != NULL ? HOLD_PEDAL : HOLD_NONE);
    }
}

static void drop_key(Part *part, HeldKey *held) {
    if (part->style == STYLE_POLY) {
        loosen_notes(part, held, HOLD_NONE);
    }
    keys_remove(&part->keys, held);
}

static void drop_loose_keys(Part *part) {
    const bool holds_all = channel_is_on(channel_of(part), MIDI_CC_SUSTAIN) || is_latching(part);
    // Backward, as dropping a key moves those after it.
    for (size_t index = part->keys.count; index-- > 0;) {
        HeldKey *held = &part->keys.list[index];
        held->is_caught &= channel_is_on(channel_of(part), MIDI_CC_SOSTENUTO);
        if (!held->is_down && !held->is_caught && !holds_all) {
            drop_key(part, held);
        } else if (!held->is_down && part->style == STYLE_POLY) {
            loosen_notes(part, held, HOLD_PEDAL);
        }
    }
}

// A key may stay down for one holder when another has let go of it. The latter's note ends.
static void loosen_shared_keys(Part *part) {
    FOR_EACH_VOICE (voice, part->pool) {
        const Note *note = &voice->note;
        if (note->part != part->id || voice->hold == HOLD_NONE) {
            continue;
        }
        const uint64_t holders = part->context->channels[note->note_channel].key_holders[note->key];
        if (holders != 0 && (holders & note->holders) == 0) {
            const HeldKey *held = keys_find(&part->keys, note->note_channel, note->key);
            const bool is_pedalled = channel_is_on(channel_of(part), MIDI_CC_SUSTAIN) ||
                                     (held != NULL && held->is_caught);
            voice->hold = is_pedalled ? HOLD_PEDAL : HOLD_NONE;
        }
    }
}

// Keys that are down go on in the new style.
static void follow_style(Part *part) {
    const Style style = style_of(part);
    if (style == part->style) {
        return;
    }
    part->style = style;
    start_over(part);
    for (size_t index = 0; style == STYLE_POLY && index < part->keys.count; index++) {
        if (part->keys.list[index].is_down) {
            start_note(part, (NoteEvent){.held = &part->keys.list[index]}, BESIDE_OTHERS);
        }
    }
}

void part_review(Part *part) {
    follow_style(part);
    drop_loose_keys(part);
    loosen_shared_keys(part);
    if (part->keys.count == 0) {
        start_over(part);
    } else if (part->style == STYLE_MONO || part->style == STYLE_LEGATO) {
        follow_leader(part, true);
    }
}

void part_release_all(Part *part) {
    part->keys.count = 0;
    start_over(part);
}

void part_cut(Part *part) {
    part_release_all(part);
    FOR_EACH_VOICE (voice, part->pool) {
        voice->is_fading |= voice->note.part == part->id;
    }
}

// A new strike ends the key's old notes, except those that another holds, and those that are still
// louder. They ring on with it.
static void release_quieter_notes(Part *part, const Note *fresh) {
    FOR_EACH_VOICE (voice, part->pool) {
        const Note *note = &voice->note;
        const bool is_others = voice->hold == HOLD_KEY && (note->holders & fresh->holders) == 0;
        if (note->part == part->id && note->key == fresh->key &&
            note->note_channel == fresh->note_channel && !is_others &&
            !voice_is_louder(voice, fresh)) {
            voice->hold = HOLD_NONE;
        }
    }
}

// A key that is struck again stays with the sostenuto pedal.
static HeldKey *add_key(Part *part, HeldKey fresh) {
    Keys *keys = &part->keys;
    HeldKey *old = keys_find(keys, fresh.channel, fresh.key);
    if (old != NULL) {
        fresh.is_caught = old->is_caught;
        part->has_leader &= part->leader.key != fresh.key || part->leader.channel != fresh.channel;
        keys_remove(keys, old);
    } else if (keys->count == COUNT_OF(keys->list)) {
        drop_key(part, &keys->list[0]);
    }
    keys->list[keys->count] = fresh;
    return &keys->list[keys->count++];
}

static void take_values(Part *part) {
    part->sound = context_played_sound(part->context, part->channel, CHANNEL_NO_KEY,
                                       &part->settings.preset->sound);
}

void part_press_key(Part *part, uint64_t holder, int channel, int key, int velocity) {
    assert(part->context->channels[channel].key_holders[key] != 0 && velocity > 0);
    const HeldKey fresh = {(uint8_t)channel, (uint8_t)key, (uint8_t)velocity, .is_down = true};
    Note note;
    if (!make_note(part, (NoteEvent){.held = &fresh, .holder = holder}, &note)) {
        return;
    }
    part->is_retired = false;
    take_values(part);
    follow_style(part);
    const HeldKey *same = keys_find(&part->keys, channel, key);
    const bool is_tied = has_key_down(part) && (same == NULL || !same->is_down);
    if (part->keys.count == 0 || (is_latching(part) && !has_key_down(part))) {
        part_release_all(part);
    }
    const HeldKey *held = add_key(part, fresh);
    if (part->style == STYLE_POLY) {
        release_quieter_notes(part, &note);
        start_note(part, (NoteEvent){.held = held, .is_tied = is_tied, .holder = holder},
                   BESIDE_OTHERS);
    } else if (!has_arpeggio(part)) {
        follow_leader(part, is_tied);
    } else if (part->style == STYLE_CHIP_CHORD &&
               voice_pool_find(part->pool, part->last_serial) == NULL) {
        start_over(part); // the chord's one note has died away, and a new key deserves an attack
    }
}

void part_follow_keys(Part *part) {
    bool has_lifted = false;
    for (HeldKey *held = part->keys.list; held < part->keys.list + part->keys.count; held++) {
        if (held->is_down && part->context->channels[held->channel].key_holders[held->key] == 0) {
            held->is_down = false;
            has_lifted = true;
        }
    }
    if (has_lifted) {
        part_review(part);
    } else {
        loosen_shared_keys(part);
    }
}

void part_catch_keys(Part *part) {
    for (HeldKey *held = part->keys.list; held < part->keys.list + part->keys.count; held++) {
        held->is_caught = held->is_down;
    }
}

void part_follow_values(Part *part) {
    take_values(part);
    part_review(part);
}

void part_edit(Part *part, const PartSettings *settings) {
    FOR_EACH_VOICE (voice, part->pool) {
        if (voice->note.part != part->id) {
            continue;
        }
        set_mix(&voice->note, settings);
        if (voice->note.preset != settings->preset) {
            voice_pool_change_preset(part->pool, voice, settings->preset);
        }
    }
    shared_exchange(&part->context->garbage, part->settings.preset, settings->preset);
    part->settings = *settings;
    part_follow_values(part);
}

static void play_turn(Part *part, bool was_gate_open) {
    assert(part->keys.count > 0);
    NoteEvent event = {.is_tied = was_gate_open};
    event.held =
        arpeggiator_choose(&part->arpeggiator, part->sound.values, &part->keys, &event.octave);
    if (part->style == STYLE_CHIP_CHORD && part->arpeggiator.turn_count > 1) {
        move_note(part, event);
    } else if (mode_of(part) == MODE_POLY) {
        loosen_notes(part, NULL, HOLD_NONE);
        start_note(part, event, BESIDE_OTHERS);
    } else {
        play_alone(part, event, mode_of(part) == MODE_LEGATO);
    }
}

void part_advance(Part *part, bool is_new_tick) {
    Arpeggiator *arpeggiator = &part->arpeggiator;
    if (part->keys.count == 0 || !has_arpeggio(part) ||
        (!is_new_tick && arpeggiator->turn_count > 0)) {
        return;
    }
    const float *values = part->sound.values;
    // Routes to the gate and the tempo show in the latest note.
    const Voice *last = voice_pool_find(part->pool, part->last_serial);
    if (last != NULL && last->age_s > 0 && !last->is_following_edit) {
        values = last->values;
    }
    const Tempo tempo = clock_tempo(&part->context->clock, values);
    const bool was_gate_open = arpeggiator->is_gate_open;
    const ArpeggioEvent event =
        arpeggiator_advance(arpeggiator, values, &tempo, part->context->tick_left_s);
    if (event == ARPEGGIO_STRIKES) {
        play_turn(part, was_gate_open);
    } else if (event == ARPEGGIO_LETS_GO && part->style == STYLE_ARPEGGIO) {
        loosen_notes(part, NULL, HOLD_NONE);
    }
}
