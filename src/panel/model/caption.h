// The parameter tables' names and values as people read and type them.
#pragma once

#include "preset/sound.h"
#include "preset/titles.h"

// Returned by value, so `.text` lasts to the end of the statement unless the struct is kept.
typedef struct {
    char text[160];
} Caption;

// The unit of a parameter whose values are MIDI keys, shown and typed as "F#3".
#define UNIT_KEY "key"
// That of a tempo which is "off" at 0.
#define UNIT_TEMPO_OR_OFF "BPM"

// Cuts off what does not fit, between characters.
__attribute__((format(printf, 1, 2))) Caption caption_format(const char *format, ...);
// Fits `size` bytes with its closing zero, likewise.
Caption caption_shorten(const char *text, size_t size);

// With the group in front: "Level envelope: Attack".
Caption caption_for_parameter(const Parameter *parameter);
// As "3:07".
Caption caption_for_time(double seconds);

// With its unit, in three digits or so: "1.20 s".
Caption caption_for_value(const Parameter *parameter, float value);
// Label and value: "Attack 1.20 s".
Caption caption_for_setting(const Sound *sound, size_t number);

// Reads what caption_for_value writes, with or without the unit and with either decimal mark.
// A number outside the range becomes the nearest inside it.
bool caption_read_value(const Parameter *parameter, const char *text, float *value);
