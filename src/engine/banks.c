#include "engine/banks.h"

enum {
    BANK_XG_EFFECTS = 64,
    BANK_GM2_DRUMS = 120,
    BANK_GM2_MELODIC = 121,
    BANK_GS_MT32 = 127,
    EFFECTS_KIT = 56 // of GS and General MIDI 2
};

// The General MIDI program, from 1, that is nearest to each of the MT-32's sounds.
static const uint8_t mt32_programs[BANK_PROGRAM_COUNT] = {
    1,   2,   2,   5,   6,   5,   6,   4,   17, 18,  19,  17,  20, 20, 20, 22, 7,  7,  7,
    8,   8,   8,   9,   9,   63,  64,  63,  64, 39,  40,  39,  40, 89, 90, 53, 99, 98, 100,
    90,  86,  40,  102, 69,  88,  104, 89,  81, 81,  49,  49,  50, 46, 41, 41, 43, 43, 44,
    47,  47,  25,  26,  27,  28,  105, 33,  33, 34,  35,  37,  38, 36, 36, 74, 74, 73, 73,
    75,  76,  65,  66,  67,  68,  72,  72,  69, 70,  71,  23,  57, 57, 58, 58, 61, 61, 59,
    62,  62,  12,  12,  12,  10,  10,  15,  14, 13,  108, 112, 78, 79, 79, 77, 76, 48, 118,
    119, 119, 119, 117, 117, 116, 120, 113, 56, 125, 124, 9,   15, 123};

// Likewise for those of XG's sound effects that have one.
static const uint8_t xg_effect_programs[BANK_PROGRAM_COUNT] = {
    [0] = 121,   // cutting noises
    [1] = 121,   //
    [3] = 121,   // string slap
    [16] = 122,  // flute key click
    [32] = 123,  // rain
    [33] = 128,  // thunder
    [34] = 123,  // wind
    [35] = 123,  // stream
    [50] = 124,  // bird
    [69] = 125,  // telephone
    [86] = 126,  // jet plane
    [112] = 128, // machine gun
    [113] = 128, // laser gun
    [114] = 128, // explosion
    [115] = 128, // fireworks
};

static bool is_drums(BankRequest request) {
    if (request.bank == BANK_GM2_DRUMS || request.bank == BANK_GM2_MELODIC) {
        return request.bank == BANK_GM2_DRUMS;
    }
    if (request.standard == STANDARD_XG && request.bank != BANK_OF_CHIPS) {
        return request.bank >= BANK_XG_EFFECT_KITS;
    }
    return request.is_drum_part ||
           (request.bank == BANK_XG_DRUMS && request.standard != STANDARD_GS);
}

// NULL unless a chip's own bank is selected, and has that program.
static const Preset *preset_of_chip(const Bank *bank, BankRequest request) {
    const bool is_second = request.fine >= BANK_SECOND_OF_CHIP;
    const int chip = is_second ? request.fine - BANK_SECOND_OF_CHIP : request.fine;
    const int place = is_second ? BANK_PROGRAM_COUNT + request.program : request.program;
    return request.bank == BANK_OF_CHIPS && chip < CHIP_KIND_COUNT ? bank->by_chip[chip][place]
                                                                   : NULL;
}

static bool is_effects_kit(BankRequest request) {
    if (request.standard == STANDARD_XG) {
        return request.bank == BANK_XG_EFFECT_KITS;
    }
    return request.program == EFFECTS_KIT &&
           (request.standard == STANDARD_GS || request.standard == STANDARD_GM2 ||
            request.bank == BANK_GM2_DRUMS);
}

// From 1, or 0 for none.
static int general_program(BankRequest request) {
    if (request.standard == STANDARD_GS && request.bank == BANK_GS_MT32) {
        return mt32_programs[request.program];
    }
    if (request.standard == STANDARD_XG && request.bank == BANK_XG_EFFECTS) {
        return xg_effect_programs[request.program];
    }
    return request.program + 1;
}

BankChoice banks_choose(const Bank *bank, BankRequest request) {
    BankChoice choice = {preset_of_chip(bank, request), .is_drums = is_drums(request)};
    if (choice.preset != NULL) {
        choice.is_of_chip = true;
    } else if (choice.is_drums) {
        choice.preset = bank->kits[bank->kits[request.program] != NULL ? request.program : 0];
        choice.is_silent = is_effects_kit(request);
    } else {
        const int program = general_program(request);
        choice.is_silent = program == 0;
        choice.preset = choice.is_silent ? NULL : bank->general_midi[program - 1];
    }
    return choice;
}
