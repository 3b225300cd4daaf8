// Turns the output's latest frames into what a scope and a spectrum display show.
#pragma once

#include <stddef.h>
#include <stdint.h>

#define SPECTRUM_FRAMES 4096
#define SPECTRUM_LOWEST_HZ 30.0F
#define SPECTRUM_HIGHEST_HZ 20000.0F
#define SPECTRUM_FLOOR_DB (-96.0F)

// All `frames` hold left and right in turn, and the mean of the two is what counts.

// Fills `points` with a stretch of as many frames, chosen so that a steady tone stands still.
// There must be at least twice as many frames as points.
void analysis_steady_stretch(const float *frames, size_t frame_count, float *points,
                             size_t point_count);

// Fills `levels_db` with bands that are evenly spread over the octaves, from SPECTRUM_FRAMES
// frames. A sine at full scale reads 0.
void analysis_spectrum(const float *frames, uint32_t rate_hz, float *levels_db, size_t band_count);
// From 0 at the lowest band to 1 at the highest.
float analysis_spectrum_position(float frequency_hz);
