// What the files of the rig share. All of it runs on the front end's thread.
#pragma once

#include "device/folder_watch.h"
#include "device/ports/keeper.h"
#include "device/rig/orders.h"
#include "device/rig/pacer.h"
#include "device/rig/preset_copies.h"
#include "device/rig/takeover.h"

// What an engine has been told, so that one for another rate can be told the same.
typedef struct {
    const Preset *preset; // NULL for General MIDI
    Set *set;             // with the preset index's presets; NULL if there is none
    Tuning tuning;
    bool has_tuning;
    bool programs_locked;
    int mpe_member_count;
    float volume_db;
} Arrangement;

typedef struct {
    char waiting[SETTINGS_PARAMETER_NAME_SIZE]; // for a controller; or empty
    const Preset *focus;
    int focus_drum;
    Takeover takeovers[SETTINGS_CONTROLLER_COUNT];
} Learning;

struct Rig {
    PresetIndex *preset_index;
    size_t voice_count;
    EngineCircuit circuit;
    Settings settings;
    bool has_untried_choice; // of an output, which is remembered only once it has worked

    Performer performer;
    Orders orders;
    Keeper *keeper;
    KeeperWish wish;
    Pacer pacer;
    int wake_descriptor; // an eventfd
    int descriptor;      // an epoll of that and the folder watch

    uint32_t engine_rate_hz;
    Arrangement arrangement;
    PresetCopies copies;
    uint64_t arranged_serial; // until this command is done, reports tell of older sounds
    FolderWatch *folders;     // may be NULL
    char set_path[PATH_MAX];
    Learning learning;

    uint64_t playback_serial;
    bool plays_midi_file;
    Recorder *recorder;
    char recording_wish[PATH_MAX]; // the name that takes are numbered after; or empty
    bool is_faded_out;

    PerformerReport report;
    RigStatus status;
    RigDevices devices;
    Ring events;
    RigScope scope;
};

// rig.c
void rig_tell(Rig *rig, const RigEvent *event);
__attribute__((format(printf, 3, 4))) void rig_say(Rig *rig, RigEventKind kind, const char *format,
                                                   ...);
// The audio thread gets a copy of `command`, with all that it owns. If memory runs out, that is
// freed here and the user is warned.
bool rig_order(Rig *rig, Command command);
void rig_remember(Rig *rig);

// devices.c
void rig_make_wish(Rig *rig, const RigOptions *options);
// False if there was no report.
bool rig_follow_keeper(Rig *rig);

// sounds.c
void rig_order_preset(Rig *rig, const Preset *preset);
void rig_follow_sounds(Rig *rig);

// rebuild.c
// Replaces the engine with one for this rate, arranged as the old one was.
bool rig_build_engine(Rig *rig, uint32_t rate_hz, Error *error);

// reload.c
void rig_watch_index(Rig *rig);
void rig_reload_saved_files(Rig *rig);

// learn.c
// False for bank select, data entry and the holding pedals, which mean nothing out of their order.
bool rig_is_plain_controller(int controller);
void rig_check_learned(Rig *rig);
void rig_capture_controllers(Rig *rig);
void rig_follow_controllers(Rig *rig);

// transport.c
// What a reset brings: the selected preset, or NULL for General MIDI.
const Preset *rig_home_preset(const Rig *rig);
void rig_follow_transport(Rig *rig);
void rig_begin_next_take(Rig *rig);
void rig_finish_take(Rig *rig, Recorder *recorder);
