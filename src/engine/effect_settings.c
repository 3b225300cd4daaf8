#include "engine/effect_settings.h"

#include <string.h>

enum { ANY_PART = 0 };

// A part that rests no longer than this keeps its claim, so that the two hands of a split do not
// pull the settings to and fro.
#define LONGEST_REST_S 4

// NULL if none of that part's voices sends to the effect.
static const Voice *newest_sender(const VoicePool *pool, Effect effect, uint32_t part_id) {
    const Voice *newest = NULL;
    FOR_EACH_VOICE (voice, pool) {
        const ChipInstance *instance = voice->chip_voice.instance;
        if (instance != NULL && instance->mix.sends[effect] > 0 &&
            (part_id == ANY_PART || voice->note.part == part_id) &&
            (newest == NULL || voice->serial > newest->serial)) {
            newest = voice;
        }
    }
    return newest;
}

static const Part *find_part(const PartManager *manager, uint32_t id) {
    for (const Part *part = manager->parts; part < manager->parts + manager->part_count; part++) {
        if (part->id == id) {
            return part;
        }
    }
    return NULL;
}

static bool keeps_effect(const Part *owner, const Part *other,
                         const Scene *const scenes[GROUP_COUNT]) {
    const ChannelGroup group = channel_group(owner->channel);
    if (group != channel_group(other->channel)) {
        return group == GROUP_PLAYER;
    }
    const Scene *scene = scenes[group];
    return scene != NULL && owner->scene_index < other->scene_index &&
           (part_plays_in(owner, scene) || !part_plays_in(other, scene));
}

// The newest voice that sends, unless a part that would keep the effect from it sends too.
static const Voice *foremost_sender(const PartManager *manager, Effect effect,
                                    const Scene *const scenes[GROUP_COUNT]) {
    const Voice *foremost = newest_sender(&manager->pool, effect, ANY_PART);
    const Part *owner = foremost != NULL ? find_part(manager, foremost->note.part) : NULL;
    for (size_t index = 0; owner != NULL && index < manager->part_count; index++) {
        const Part *part = &manager->parts[index];
        const Voice *voice = keeps_effect(part, owner, scenes)
                                 ? newest_sender(&manager->pool, effect, part->id)
                                 : NULL;
        if (voice != NULL) {
            foremost = voice;
            owner = part;
        }
    }
    return foremost;
}

// Returns the owner's newest voice that sends to the effect, or NULL.
static const Voice *follow_owner(EffectSettings *settings, Effect effect,
                                 const PartManager *manager,
                                 const Scene *const scenes[GROUP_COUNT]) {
    if (settings->part != NULL && settings->part->id != settings->part_id) {
        settings->part = NULL;
    }
    const Voice *newest = foremost_sender(manager, effect, scenes);
    if (newest == NULL) {
        return NULL;
    }
    if (newest->note.part != settings->part_id) {
        const Part *part = find_part(manager, newest->note.part);
        const Voice *own = settings->part == NULL
                               ? NULL
                               : newest_sender(&manager->pool, effect, settings->part_id);
        const bool is_older = newest->serial < settings->serial && settings->part != NULL;
        const bool is_in_use = settings->part != NULL &&
                               manager->context.clock.now_s < settings->sent_s + LONGEST_REST_S;
        if (part == NULL || is_older || (is_in_use && keeps_effect(settings->part, part, scenes))) {
            return own;
        }
        settings->part = part;
        settings->part_id = part->id;
    }
    settings->serial = newest->serial;
    return newest;
}

static void take_defaults(EffectSettings *settings) {
    for (size_t number = 0; number < COMMON_PARAMETER_COUNT; number++) {
        settings->values[number] = common_parameters[number].initial;
    }
}

// A knob or an edit still reaches a tail.
static void follow_changes(EffectSettings *settings, const Part *part) {
    const Sound played = context_played_sound(part->context, part->channel, CHANNEL_NO_KEY,
                                              &part->settings.preset->sound);
    for (size_t number = 0; number < COMMON_PARAMETER_COUNT; number++) {
        if (played.values[number] != settings->unmodulated[number]) {
            settings->values[number] = settings->unmodulated[number] = played.values[number];
        }
    }
}

EffectControl effect_settings_follow(EffectSettings *settings, Effect effect, bool is_ringing,
                                     const PartManager *manager,
                                     const Scene *const scenes[GROUP_COUNT]) {
    const Voice *voice = follow_owner(settings, effect, manager, scenes);
    const Part *part = settings->part;
    settings->sent_s = voice != NULL ? manager->context.clock.now_s : settings->sent_s;
    if (part == NULL
            ? settings->part_id == ANY_PART
            : manager->context.channels[part->channel].is_general_midi && effect != EFFECT_DELAY) {
        take_defaults(settings);
    } else if (voice != NULL) {
        memcpy(settings->values, voice->values, sizeof settings->values);
        memcpy(settings->unmodulated, voice->sound.values, sizeof settings->unmodulated);
    } else if (is_ringing && part != NULL && part->settings.preset->drums == NULL) {
        follow_changes(settings, part);
    }
    const Tempo tempo = clock_tempo(&manager->context.clock, settings->values);
    return (EffectControl){settings->values, (float)tempo.beats_per_s, settings->part_id};
}
