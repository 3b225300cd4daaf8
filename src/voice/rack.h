// All chips of one kind, and who has the loan of them. A chip without voices goes to sleep and
// costs nothing; when it wakes it catches up exactly, so its writes replay as a register script.
#pragma once

#include "voice/driver.h"

// Who may share a chip: the voices of one sound in one part.
typedef struct {
    uint32_t part;
    const Sound *sound; // NULL when nobody may join
} Borrower;

typedef struct {
    Slot slot;
    bool is_powered;
    bool is_awake;
    bool has_just_woken; // for the mixer to see, and to clear
    Borrower borrower;
    ChipPlan plan;
    float gains[2]; // left and right, where the mixer should be heading
} Bay;

typedef struct {
    ChipKind kind;
    uint64_t now; // native samples
    uint64_t tick_end;
    Bay *bays;
    size_t bay_count;
    size_t used_count; // the bays from here on are all asleep
} Rack;

typedef struct {
    Bay *bay;
    size_t seat;
} Place;

// There must be a bay for every voice that can have a place. False if memory runs out.
bool rack_open(Rack *rack, ChipKind kind, size_t bay_count, WriteWatcher watcher);
void rack_close(Rack *rack);

void rack_set_time(Rack *rack, uint64_t now, uint64_t tick_end);

// Seats a voice beside others of the same borrower if it can, and else on a chip of its own.
Place rack_take_place(Rack *rack, Borrower borrower, const ChipPlan *plan,
                      const VoiceControl *control);
void rack_give_up_place(Place place);

// Once a tick, before the voices are steered.
void rack_retire_idle_chips(Rack *rack);
