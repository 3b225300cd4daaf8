// Register scripts: timed writes to one chip, as text. docs/scripts.md describes the format.
#pragma once

#include "base/error.h"
#include "chip/chip.h"

#define SCRIPT_MAX_BYTES ((size_t)1 << 30)

// Lands just before native sample number `sample` is computed.
typedef struct {
    uint64_t sample;
    uint16_t address;
    uint16_t value;
} RegisterWrite;

typedef struct {
    const ChipModel *model;
    RegisterWrite *writes; // in order of time
    size_t write_count;
    uint64_t sample_count;
} Script;

// `text` is as text_decode gives it, and `origin` names it in messages.
// After success the caller must call script_free.
bool script_parse(Script *script, const char *text, const char *origin, Error *error);
bool script_load(Script *script, const char *path, Error *error);
void script_free(Script *script);

// A script being played on a chip of its own, from reset.
typedef struct {
    const Script *script;
    ChipRender *render;
    void *chip;
    uint64_t sample;
    size_t next_write;
} ScriptRun;

// `reference` picks the plain model. After success the caller must call script_run_close.
bool script_run_open(ScriptRun *run, const Script *script, bool reference, Error *error);
// Renders up to `count` samples into buffers with CHIP_RENDER_SLACK to spare.
// Returns how many it made, which is less than `count` only at the script's end.
size_t script_run_render(ScriptRun *run, int16_t *left, int16_t *right, size_t count);
void script_run_close(ScriptRun *run);
