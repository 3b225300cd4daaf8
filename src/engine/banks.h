// What a bank and a program stand for, by the rules of the last reset. Private to this folder.
#pragma once

#include "midi/exclusive.h"
#include "preset/bank.h"

enum { BANK_XG_EFFECT_KITS = 126, BANK_XG_DRUMS = 127 };

typedef struct {
    MidiStandard standard;
    int bank; // CC 0
    int fine; // CC 32
    int program;
    bool is_drum_part;
} BankRequest;

typedef struct {
    const Preset *preset; // may be NULL
    bool is_drums;
    bool is_of_chip; // from a chip's own bank
    bool is_silent;  // a sound effect with no stand-in; an instrument would be worse than nothing
} BankChoice;

// A variation or a kit that is not here gives way to General MIDI's, as on other instruments.
BankChoice banks_choose(const Bank *bank, BankRequest request);
