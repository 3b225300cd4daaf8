#include "voice/part_manager.h"

Part *part_manager_next_busy_part(const PartManager *manager, const Part *previous) {
    const Part *part = previous == NULL ? manager->parts : previous + 1;
    while (part < manager->parts + manager->part_count && part->keys.count == 0) {
        part++;
    }
    return part < manager->parts + manager->part_count ? (Part *)part : NULL;
}

// The ranges only decide which keys get here.
static bool sound_alike(const PartSettings *a, const PartSettings *b) {
    return a->preset == b->preset && a->transpose_semitones == b->transpose_semitones &&
           a->level_db == b->level_db && a->pan_percent == b->pan_percent;
}

// The one that has gone longest without a note, and one that holds no key if there is any.
static Part *least_needed_part(PartManager *manager) {
    Part *choice = manager->parts;
    for (Part *part = manager->parts; part < manager->parts + manager->part_count; part++) {
        const bool is_idle = part->keys.count == 0;
        const bool is_choice_idle = choice->keys.count == 0;
        if (is_idle != is_choice_idle ? is_idle : part->last_serial < choice->last_serial) {
            choice = part;
        }
    }
    part_release_all(choice);
    return choice;
}

Part *part_manager_part(PartManager *manager, int channel, size_t scene_index,
                        const PartSettings *settings) {
    for (Part *part = manager->parts; part < manager->parts + manager->part_count; part++) {
        if (part->channel == channel && part->scene_index == scene_index &&
            sound_alike(&part->settings, settings)) {
            return part;
        }
    }
    Part *part = manager->part_count < MAX_PARTS ? &manager->parts[manager->part_count++]
                                                 : least_needed_part(manager);
    *part = (Part){.pool = &manager->pool,
                   .context = &manager->context,
                   .id = ++manager->last_part_id,
                   .channel = channel,
                   .scene_index = scene_index,
                   .settings = *settings};
    return part;
}

void part_manager_retire(PartManager *manager, int channel) {
    FOR_EACH_BUSY_PART (part, manager) {
        if (part->channel == channel) {
            part->is_retired = true;
            part_review(part);
        }
    }
}

void part_manager_silence(PartManager *manager, int channel) {
    FOR_EACH_BUSY_PART (part, manager) {
        if (part->channel == channel) {
            part_release_all(part);
        }
    }
    FOR_EACH_VOICE (voice, &manager->pool) {
        if (voice->note.channel == channel || voice->note.note_channel == channel) {
            voice_fade_with_chip(voice);
        }
    }
}

void part_manager_replace_preset(PartManager *manager, const Preset *old,
                                 const Preset *replacement) {
    voice_pool_replace_preset(&manager->pool, old, replacement);
    for (Part *part = manager->parts; part < manager->parts + manager->part_count; part++) {
        if (part->settings.preset == old) {
            part->settings.preset = replacement;
            part_review(part);
        }
    }
}

bool part_manager_uses_preset(const PartManager *manager, const Preset *preset) {
    bool is_used = false;
    FOR_EACH_BUSY_PART (part, manager) {
        is_used |= part->settings.preset == preset;
    }
    FOR_EACH_VOICE (voice, &manager->pool) {
        is_used |= voice->note.preset == preset;
    }
    return is_used;
}

void part_manager_advance(PartManager *manager, bool is_new_tick) {
    VoiceContext *context = &manager->context;
    for (size_t channel = 0; is_new_tick && channel < MIDI_CHANNEL_COUNT; channel++) {
        channel_smooth(&context->channels[channel], context->tick_left_s);
    }
    FOR_EACH_BUSY_PART (part, manager) {
        part_advance(part, is_new_tick);
    }
    if (is_new_tick || manager->pool.has_waiting) {
        voice_pool_update(&manager->pool, context, is_new_tick);
    }
}
