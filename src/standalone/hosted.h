// A standalone that is the plug-in's editor. It has no devices: its instrument's commands go to the
// plug-in, and the status and the scope come from there.
#pragma once

#include "link/protocol.h"
#include "standalone/standalone.h"

// Takes over the socket. Its first poll brings CHANGED_PROJECT. NULL on failure, and then
// `is_mismatch` says whether that is as the plug-in is of another version.
Standalone *hosted_open(PresetIndex *preset_index, int descriptor, bool *is_mismatch, Error *error);
bool hosted_has_ended(const Standalone *standalone);

// Passes on all that the instrument has been asked since the last call.
void hosted_send(Standalone *standalone, const Remarks *remarks);
// Drops that instead, after the instrument has been made to agree with the plug-in.
void hosted_agree(Standalone *standalone);

// As of the last CHANGED_PROJECT, for project_parse.
const char *hosted_project(const Standalone *standalone);
// Those of the plug-in's edit buffer. NULL while it has yet to hear of an edit.
const float *hosted_values(const Standalone *standalone);
float hosted_control(const Standalone *standalone, size_t control);
