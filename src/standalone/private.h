// What the files of the standalone instrument share. All of it runs on the front end's thread.
#pragma once

#include "base/folder_watch.h"
#include "link/protocol.h"
#include "standalone/idle_timer.h"
#include "standalone/settings.h"

// The editor's end of the link to the plug-in.
typedef struct {
    Wire wire;
    uint64_t sent_serial;
    PresetList sent_presets;
    Remarks remarks; // as last sent
    float moved_controls[CONTROL_PORT_COUNT];
    int64_t moved_ns[CONTROL_PORT_COUNT];

    char *project;
    bool has_new_project;
    News news;
    bool has_news; // since the last project
} Link;

struct Standalone {
    PresetIndex *preset_index;
    Instrument *instrument;
    CircuitKind circuit;
    Settings settings;
    uint64_t learned_count; // these two as last told to the user
    uint64_t lost_count;

    Link *link; // in place of all that follows in this paragraph; or NULL
    AudioCallback callback;
    DeviceManager *manager;
    DeviceRequest request;
    bool has_untried_choice; // of an output, which is remembered only once it has worked
    IdleTimer timer;
    Wakeup wakeup;
    bool is_faded_out;

    FolderWatch *folders; // may be NULL
    PresetId last_watched_id;
    char set_path[PATH_MAX];
    char recording_path[PATH_MAX]; // the name that takes are numbered after; or empty

    StandaloneStatus status;
    DeviceList devices;
    Ring notices;
    Scope scope;
};

// standalone.c
// One that has neither an instrument nor devices yet. NULL on failure.
Standalone *standalone_create(PresetIndex *preset_index, Error *error);
__attribute__((format(printf, 3, 4))) void
standalone_notify(Standalone *standalone, bool is_warning, const char *format, ...);
void standalone_save_settings(Standalone *standalone);

// devices.c
void devices_make_request(Standalone *standalone, const StandaloneOptions *options);
// True if the devices or the output have changed.
bool devices_follow(Standalone *standalone);

// reload.c
void reload_start_watching(Standalone *standalone);
// Returns a mask of what has changed.
unsigned reload_saved_files(Standalone *standalone);

// recording.c
void recording_begin_next_take(Standalone *standalone);
void recording_follow(Standalone *standalone);

// hosted.c
// Returns a mask of what has changed.
unsigned hosted_poll(Standalone *standalone);
void hosted_close(Link *link);
