// The thread that keeps the sound output and the MIDI inputs connected. Every call that can wait
// for a device or a server is made from it, so the front end and the audio thread never are.
#pragma once

#include "backend/midi_inputs.h"
#include "backend/notices.h"
#include "backend/sound_output.h"
#include "base/wakeup.h"
#include "standalone/audio_callback.h"

typedef struct {
    OutputRequest output;
    uint64_t output_serial; // from 1; the output is opened anew whenever it changes
    InputRequest inputs;
} DeviceRequest;

typedef struct {
    uint64_t output_serial; // of the request that has been tried
    DeviceList devices;
    OutputStatus output;
} DeviceReport;

typedef struct DeviceManager DeviceManager;

// `wakeup` is signalled after each new report or notice. NULL on failure.
DeviceManager *device_manager_start(AudioCallback *callback, const DeviceRequest *request,
                                    const Wakeup *wakeup, Error *error);
// False if a device hangs. The audio callback and the wakeup must then be kept for good.
bool device_manager_stop(DeviceManager *manager, int limit_ms);

void device_manager_request(DeviceManager *manager, const DeviceRequest *request);
// NULL if nothing has changed. The first report comes once every device has been tried.
const DeviceReport *device_manager_take_report(DeviceManager *manager);
bool device_manager_take_notice(DeviceManager *manager, Notice *notice);

// For any thread: whether an output is calling the audio callback.
bool device_manager_is_rendering(DeviceManager *manager);
