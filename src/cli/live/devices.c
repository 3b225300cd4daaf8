#include "cli/live.h"

#include "backend/devices.h"
#include "cli/report.h"

#include <stdio.h>

static void print_ports(const char *title, const Device *ports, size_t count) {
    printf(count == 0 ? "No %s.\n" : "%s:\n", title);
    for (size_t index = 0; index < count; index++) {
        report_line("  %s", ports[index].name);
    }
}

ExitStatus command_devices(const Options *options) {
    (void)options;
    DeviceList devices;
    survey_devices(&devices);
    if (devices.obstacle.message[0] != '\0') {
        report_warning(NULL, &devices.obstacle);
    }
    print_ports(devices.output_count == 0 ? "sound outputs" : "Sound outputs", devices.outputs,
                devices.output_count);
    if (devices.has_midi_system) {
        print_ports("MIDI inputs", devices.inputs, devices.input_count);
    } else {
        printf("No MIDI system (the ALSA sequencer or a JACK server).\n");
    }
    return STATUS_DONE;
}
