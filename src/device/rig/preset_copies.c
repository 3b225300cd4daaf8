#include "device/rig/preset_copies.h"

#include <stdlib.h>

void preset_copies_release(PresetCopies *copies) {
    for (size_t index = 0; index < copies->count; index++) {
        preset_free(copies->entries[index].copy);
    }
    free(copies->entries);
    *copies = (PresetCopies){0};
}

PresetCopy *preset_copies_entry(PresetCopies *copies, const Preset *original) {
    for (size_t index = 0; index < copies->count; index++) {
        if (copies->entries[index].original == original) {
            return &copies->entries[index];
        }
    }
    PresetCopy *entries = reallocarray(copies->entries, copies->count + 1, sizeof *entries);
    if (entries == NULL) {
        return NULL;
    }
    copies->entries = entries;
    entries[copies->count] = (PresetCopy){original, preset_copy(original)};
    return entries[copies->count].copy == NULL ? NULL : &entries[copies->count++];
}

const Preset *preset_copies_get(PresetCopies *copies, const Preset *original) {
    const PresetCopy *entry = original == NULL ? NULL : preset_copies_entry(copies, original);
    return entry == NULL ? NULL : entry->copy;
}

const Preset *preset_copies_original(const PresetCopies *copies, const Preset *copy) {
    for (size_t index = 0; index < copies->count; index++) {
        if (copies->entries[index].copy == copy) {
            return copies->entries[index].original;
        }
    }
    return NULL;
}

static bool substitute(PresetCopies *copies, const Preset **preset) {
    return *preset == NULL || (*preset = preset_copies_get(copies, *preset)) != NULL;
}

Bank *preset_copies_bank(PresetCopies *copies, const PresetIndex *preset_index) {
    Bank *bank = malloc(sizeof *bank);
    if (bank == NULL) {
        return NULL;
    }
    preset_index_fill_bank(preset_index, bank);
    bool is_whole = true;
    for (size_t program = 0; program < BANK_PROGRAM_COUNT; program++) {
        is_whole &= substitute(copies, &bank->general_midi[program]);
        is_whole &= substitute(copies, &bank->kits[program]);
        for (size_t chip = 0; chip < CHIP_KIND_COUNT; chip++) {
            is_whole &= substitute(copies, &bank->by_chip[chip][program]);
        }
    }
    if (!is_whole) {
        free(bank);
        return NULL;
    }
    return bank;
}

Set *preset_copies_set(PresetCopies *copies, const Set *set) {
    Set *copy = malloc(sizeof *copy);
    if (copy == NULL) {
        return NULL;
    }
    *copy = *set;
    for (Scene *scene = copy->scenes; scene < copy->scenes + copy->scene_count; scene++) {
        for (size_t part = 0; part < scene->part_count; part++) {
            if (!substitute(copies, &scene->parts[part].preset)) {
                free(copy);
                return NULL;
            }
        }
    }
    return copy;
}
