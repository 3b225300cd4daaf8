#include "backend/devices.h"

#include "backend/linux/quiet.h"
#include "backend/midi_inputs.h"
#include "backend/sound_output.h"
#include "base/thread.h"

typedef struct {
    DeviceList *devices;
    Error *error;
    bool has_succeeded;
} Survey;

static void *run(void *context) {
    Survey *survey = context;
    quiet_libraries();
    if (!sound_output_list(survey->devices, survey->error)) {
        return NULL;
    }
    JackWatch *jack = jack_watch_open();
    survey->has_succeeded = midi_inputs_list(jack, survey->devices, survey->error);
    if (jack != NULL) {
        jack_watch_close(jack);
    }
    return NULL;
}

// On a thread of its own, where the libraries cannot print.
bool survey_devices(DeviceList *devices, Error *error) {
    *devices = (DeviceList){0};
    Survey survey = {devices, error, false};
    pthread_t thread;
    quiet_other_threads();
    if (thread_start(&thread, run, &survey, error)) {
        pthread_join(thread, NULL);
    }
    return survey.has_succeeded;
}
