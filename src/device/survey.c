#include "device/survey.h"

#include "device/ports/midi_inputs.h"
#include "device/ports/quiet.h"
#include "device/ports/sound_output.h"
#include "device/threads/worker.h"

typedef struct {
    RigDevices *devices;
    Problem *problem;
    bool has_succeeded;
} Survey;

static void *run(void *context) {
    Survey *survey = context;
    quiet_libraries();
    if (!sound_output_list(survey->devices, survey->problem)) {
        return NULL;
    }
    JackWatch *jack = jack_watch_open();
    survey->has_succeeded = midi_inputs_list(jack, survey->devices, survey->problem);
    if (jack != NULL) {
        jack_watch_close(jack);
    }
    return NULL;
}

// On a thread of its own, where the libraries cannot print.
bool survey_devices(RigDevices *devices, Problem *problem) {
    *devices = (RigDevices){0};
    Survey survey = {devices, problem, false};
    pthread_t thread;
    quiet_other_threads();
    if (worker_start(&thread, run, &survey, problem)) {
        pthread_join(thread, NULL);
    }
    return survey.has_succeeded;
}
