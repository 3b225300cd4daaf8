#include "voice/band.h"

Part *band_next_busy_part(const Band *band, const Part *previous) {
    const Part *part = previous == NULL ? band->parts : previous + 1;
    while (part < band->parts + band->part_count && part->keys.count == 0) {
        part++;
    }
    return part < band->parts + band->part_count ? (Part *)part : NULL;
}

// The ranges only decide which keys get here.
static bool sound_alike(const Zone *a, const Zone *b) {
    return a->preset == b->preset && a->transpose_semitones == b->transpose_semitones &&
           a->level_db == b->level_db && a->pan_percent == b->pan_percent;
}

// The one that has gone longest without a note, and one that holds no key if there is any.
static Part *least_needed_part(Band *band) {
    Part *choice = band->parts;
    for (Part *part = band->parts; part < band->parts + band->part_count; part++) {
        const bool is_idle = part->keys.count == 0;
        const bool is_choice_idle = choice->keys.count == 0;
        if (is_idle != is_choice_idle ? is_idle : part->last_serial < choice->last_serial) {
            choice = part;
        }
    }
    part_release_all(choice);
    return choice;
}

Part *band_part(Band *band, int channel, size_t zone_index, const Zone *zone) {
    for (Part *part = band->parts; part < band->parts + band->part_count; part++) {
        if (part->channel == channel && part->zone_index == zone_index &&
            sound_alike(&part->zone, zone)) {
            return part;
        }
    }
    Part *part = band->part_count < BAND_MAX_PARTS ? &band->parts[band->part_count++]
                                                   : least_needed_part(band);
    *part = (Part){.pool = &band->pool,
                   .surroundings = &band->surroundings,
                   .id = ++band->last_part_id,
                   .channel = channel,
                   .zone_index = zone_index,
                   .zone = *zone};
    return part;
}

void band_retire(Band *band, int channel) {
    FOR_EACH_BUSY_PART (part, band) {
        if (part->channel == channel) {
            part->is_retired = true;
            part_review(part);
        }
    }
}

void band_silence(Band *band, int channel) {
    FOR_EACH_BUSY_PART (part, band) {
        if (part->channel == channel) {
            part_release_all(part);
        }
    }
    FOR_EACH_VOICE (voice, &band->pool) {
        if (voice->note.channel == channel || voice->note.note_channel == channel) {
            voice_fade_with_chip(voice);
        }
    }
}

void band_replace_preset(Band *band, const Preset *old, const Preset *replacement) {
    pool_replace_preset(&band->pool, old, replacement);
    for (Part *part = band->parts; part < band->parts + band->part_count; part++) {
        if (part->zone.preset == old) {
            part->zone.preset = replacement;
            part_review(part);
        }
    }
}

bool band_uses_preset(const Band *band, const Preset *preset) {
    bool is_used = false;
    FOR_EACH_BUSY_PART (part, band) {
        is_used |= part->zone.preset == preset;
    }
    FOR_EACH_VOICE (voice, &band->pool) {
        is_used |= voice->note.preset == preset;
    }
    return is_used;
}

void band_advance(Band *band, bool is_new_tick) {
    Surroundings *surroundings = &band->surroundings;
    for (size_t channel = 0; is_new_tick && channel < MIDI_CHANNEL_COUNT; channel++) {
        channel_smooth(&surroundings->channels[channel], surroundings->tick_left_s);
    }
    FOR_EACH_BUSY_PART (part, band) {
        part_advance(part, is_new_tick);
    }
    if (is_new_tick || band->pool.has_waiting) {
        pool_steer(&band->pool, surroundings, is_new_tick);
    }
}
