#include "preset/set.h"

static void finish(void *value) {
    Set *set = value;
    FOR_EACH_SET_PART (part, set) {
        shared_release(part->preset);
    }
}

const Set *set_share(const Set *draft) {
    Set *set = shared_create(sizeof *set, finish);
    if (set != NULL) {
        *set = *draft;
        FOR_EACH_SET_PART (part, set) {
            shared_retain(part->preset);
        }
    }
    return set;
}

bool set_swap_preset(Set *draft, PresetId old, const Preset *replacement) {
    bool has_changed = false;
    FOR_EACH_SET_PART (part, draft) {
        if (part->preset->id == old) {
            part->preset = replacement;
            has_changed = true;
        }
    }
    return has_changed;
}

bool set_uses_preset(const Set *set, PresetId id) {
    FOR_EACH_SET_PART (part, (Set *)set) {
        if (part->preset->id == id) {
            return true;
        }
    }
    return false;
}

bool set_misses_presets(const Set *set) {
    FOR_EACH_SET_PART (part, (Set *)set) {
        if (part->preset->is_missing) {
            return true;
        }
    }
    return false;
}

bool scene_plays_part(const Scene *scene, size_t part) {
    bool has_solo = false;
    for (size_t other = 0; other < scene->part_count; other++) {
        has_solo |= scene->parts[other].is_solo;
    }
    const PartSettings *settings = &scene->parts[part];
    return !settings->preset->is_missing && !settings->is_muted && settings->is_solo == has_solo;
}

bool parts_sound_alike(const PartSettings *a, const PartSettings *b) {
    bool have_same_sends = true;
    for (Effect effect = 0; effect < EFFECT_COUNT; effect++) {
        have_same_sends &= a->send_percents[effect] == b->send_percents[effect];
    }
    return have_same_sends && a->preset == b->preset &&
           a->transpose_semitones == b->transpose_semitones && a->level_db == b->level_db &&
           a->pan_percent == b->pan_percent;
}

typedef enum { UNLIKE, SAME_BUT_PRESET, SAME_PRESET, SAME } Likeness;

static Likeness likeness_of(PartSettings a, const PartSettings *b) {
    const bool has_same_preset = a.preset == b->preset;
    a.preset = b->preset;
    const bool has_same_rest = parts_sound_alike(&a, b) && a.channel == b->channel &&
                               a.low_key == b->low_key && a.high_key == b->high_key &&
                               a.low_velocity == b->low_velocity &&
                               a.high_velocity == b->high_velocity;
    if (has_same_preset) {
        return has_same_rest ? SAME : SAME_PRESET;
    }
    return has_same_rest ? SAME_BUT_PRESET : UNLIKE;
}

// The best matches are made first, and of equal ones a part takes that in its own place.
void scene_match_parts(const Scene *old, const Scene *edited, size_t matches[SCENE_MAX_PARTS]) {
    bool is_taken[SCENE_MAX_PARTS] = {false};
    for (size_t from = 0; from < SCENE_MAX_PARTS; from++) {
        matches[from] = SCENE_NO_PART;
    }
    for (Likeness wanted = SAME; wanted > UNLIKE; wanted--) {
        for (size_t distance = 0; distance < edited->part_count; distance++) {
            for (size_t from = 0; from < old->part_count; from++) {
                const size_t to = (from + distance) % edited->part_count;
                if (matches[from] == SCENE_NO_PART && !is_taken[to] &&
                    likeness_of(old->parts[from], &edited->parts[to]) == wanted) {
                    matches[from] = to;
                    is_taken[to] = true;
                }
            }
        }
    }
}
