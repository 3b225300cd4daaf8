// The plug-in's URIs. Sessions store them, so none may ever change.
#pragma once

#define URI_PLUGIN "urn:pwlsynth:instrument"
// A property's name follows: one of those below, or a parameter's.
#define URI_PROPERTY_START URI_PLUGIN "#"
// A factory preset's name follows.
#define URI_PRESET_START "urn:pwlsynth:preset:"

#define URI_PRESET_JSON URI_PROPERTY_START "preset"
#define URI_PRESET_FILE URI_PROPERTY_START "preset_file"
#define URI_PRESET_NAME URI_PROPERTY_START "preset_name"
#define URI_PROGRAM_CHANGES URI_PROPERTY_START "program_changes"
