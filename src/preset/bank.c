#include "preset/bank.h"

static void for_each_preset(const Bank *bank, void (*visit)(const void *preset)) {
    for (size_t program = 0; program < BANK_PROGRAM_COUNT; program++) {
        visit(bank->general_midi[program]);
        visit(bank->kits[program]);
    }
    for (ChipKind chip = 0; chip < CHIP_KIND_COUNT; chip++) {
        for (size_t program = 0; program < CHIP_PROGRAM_COUNT; program++) {
            visit(bank->by_chip[chip][program]);
        }
    }
}

static void retain(const void *preset) {
    shared_retain(preset);
}

static void finish(void *bank) {
    for_each_preset(bank, shared_release);
}

const Bank *bank_share(const Bank *draft) {
    Bank *bank = shared_create(sizeof *bank, finish);
    if (bank != NULL) {
        *bank = *draft;
        for_each_preset(bank, retain);
    }
    return bank;
}
