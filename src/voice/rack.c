#include "voice/rack.h"

#include <assert.h>
#include <stdlib.h>
#include <string.h>

bool rack_open(Rack *rack, ChipKind kind, size_t bay_count, WriteWatcher watcher) {
    assert(chip_model(kind)->state_size <= SLOT_STATE_SIZE);
    *rack = (Rack){.kind = kind, .bays = calloc(bay_count, sizeof(Bay)), .bay_count = bay_count};
    if (rack->bays == NULL) {
        return false;
    }
    // This also has the system hand over the pages now, and not on the audio thread.
    for (size_t number = 0; number < bay_count; number++) {
        Slot *slot = &rack->bays[number].slot;
        *slot = (Slot){.kind = kind, .number = number, .watcher = watcher};
        chip_model(kind)->reset(slot->chip);
    }
    return true;
}

void rack_close(Rack *rack) {
    free(rack->bays);
    rack->bays = NULL;
}

void rack_set_time(Rack *rack, uint64_t now, uint64_t tick_end) {
    rack->now = now;
    rack->tick_end = tick_end;
    for (size_t number = 0; number < rack->used_count; number++) {
        rack->bays[number].slot.tick_end = tick_end;
    }
}

static bool find_shared_place(Rack *rack, Borrower borrower, const VoiceControl *control,
                              Place *place) {
    const Driver *driver = driver_of(rack->kind);
    for (Bay *bay = rack->bays; bay < rack->bays + rack->used_count; bay++) {
        if (bay->borrower.sound != borrower.sound || bay->borrower.part != borrower.part) {
            continue;
        }
        for (size_t seat = 0; seat < bay->plan.seat_count; seat++) {
            const bool is_free = (bay->slot.taken_seats >> seat & 1) == 0;
            if (is_free &&
                (driver->can_join == NULL || driver->can_join(&bay->slot, seat, control))) {
                *place = (Place){bay, seat};
                return true;
            }
        }
    }
    return false;
}

// A sleeping chip is best, as one that is still settling may not be silent yet.
static Bay *find_empty_bay(Rack *rack) {
    Bay *settling = NULL;
    for (Bay *bay = rack->bays; bay < rack->bays + rack->bay_count; bay++) {
        if (!bay->is_awake) {
            return bay;
        }
        if (bay->slot.taken_seats == 0) {
            settling = bay;
        }
    }
    assert(settling != NULL);
    return settling;
}

// Only a chip at rest can skip, so it is run, unheard, for as long as it takes to settle.
static void power_up(Slot *slot, uint64_t until) {
    enum { STRETCH = 64 };
    const ChipModel *model = chip_model(slot->kind);
    int16_t levels[2][STRETCH + CHIP_RENDER_SLACK];
    driver_of(slot->kind)->power_up(slot);
    while (slot->now < until && !model->is_at_rest(slot->chip)) {
        const size_t count = until - slot->now < STRETCH ? until - slot->now : STRETCH;
        model->render(slot->chip, levels[0], levels[1], count);
        slot->now += count;
    }
}

static void wake(Rack *rack, Bay *bay) {
    Slot *slot = &bay->slot;
    if (!bay->is_powered && driver_of(rack->kind)->power_up != NULL) {
        power_up(slot, rack->now);
    }
    chip_model(rack->kind)->skip(slot->chip, rack->now - slot->now);
    slot->now = rack->now;
    slot->tick_end = rack->tick_end;
    bay->is_powered = true;
    bay->is_awake = true;
    bay->has_just_woken = true;
    if (slot->number >= rack->used_count) {
        rack->used_count = slot->number + 1;
    }
}

static Bay *lend_chip(Rack *rack, Borrower borrower, const ChipPlan *plan, const Sound *sound) {
    Bay *bay = find_empty_bay(rack);
    if (!bay->is_awake) {
        wake(rack, bay);
    }
    bay->borrower = borrower;
    bay->plan = *plan;
    bay->slot.queued_count = 0;
    memset(bay->slot.memory, 0, sizeof bay->slot.memory);
    driver_of(rack->kind)->wake(&bay->slot, sound);
    return bay;
}

Place rack_take_place(Rack *rack, Borrower borrower, const ChipPlan *plan,
                      const VoiceControl *control) {
    Place place;
    if (borrower.sound == NULL || !find_shared_place(rack, borrower, control, &place)) {
        place = (Place){lend_chip(rack, borrower, plan, control->sound), 0};
    }
    place.bay->slot.taken_seats |= 1U << place.seat;
    driver_of(rack->kind)->start(&place.bay->slot, place.seat, control);
    return place;
}

void rack_give_up_place(Place place) {
    Slot *slot = &place.bay->slot;
    slot_cancel_writes(slot, place.seat);
    slot->taken_seats &= ~(1U << place.seat);
    driver_of(slot->kind)->stop(slot, place.seat);
    if (slot->taken_seats == 0) {
        place.bay->borrower.sound = NULL;
    }
}

void rack_retire_idle_chips(Rack *rack) {
    const Driver *driver = driver_of(rack->kind);
    for (Bay *bay = rack->bays; bay < rack->bays + rack->used_count; bay++) {
        if (!bay->is_awake || bay->slot.taken_seats != 0) {
            continue;
        }
        if (chip_model(rack->kind)->is_at_rest(bay->slot.chip)) {
            bay->is_awake = false;
        } else if (driver->park != NULL) {
            driver->park(&bay->slot);
        }
    }
    while (rack->used_count > 0 && !rack->bays[rack->used_count - 1].is_awake) {
        rack->used_count--;
    }
}
