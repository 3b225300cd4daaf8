// The thread that keeps the sound output and the MIDI inputs connected. Every call that can wait
// for a device or a server is made from it, so the front end and the audio thread never are.
#pragma once

#include "device/ports/midi_inputs.h"
#include "device/ports/notices.h"
#include "device/ports/sound_output.h"

typedef struct {
    OutputWish output;
    uint64_t output_serial; // from 1; the output is opened anew whenever it changes
    InputWish inputs;
} KeeperWish;

typedef struct {
    uint64_t output_serial; // of the wish that has been tried
    RigDevices devices;
    bool connected;
    bool realtime;
    OutputFacts output; // the last one that was open
    Error trouble;      // why none is connected
} KeeperReport;

typedef struct Keeper Keeper;

// `wake_descriptor` is an eventfd, written to after each new report or notice. NULL on failure.
Keeper *keeper_start(Performer *performer, const KeeperWish *wish, int wake_descriptor,
                     Error *error);
// False if a device hangs. The performer and the descriptor must then be kept for good.
bool keeper_stop(Keeper *keeper, int limit_ms);

void keeper_wish(Keeper *keeper, const KeeperWish *wish);
// NULL if nothing has changed. The first report comes once every device has been tried.
const KeeperReport *keeper_take_report(Keeper *keeper);
bool keeper_take_notice(Keeper *keeper, Notice *notice);

// For any thread: whether an output is calling the performer.
bool keeper_is_connected(Keeper *keeper);
