// Lists the sound outputs and MIDI inputs without playing. Not for use while a rig is open.
#pragma once

#include "device/rig.h"

bool survey_devices(RigDevices *devices, Error *error);
