#include "cli/commands.h"

#include "chip/script.h"
#include "cli/report.h"

#include <stdio.h>
#include <string.h>
#include <unistd.h>

enum { BLOCK_SAMPLES = 16384, CACHE_LINE_BYTES = 64 }; // a block fills a pipe

// Compilers see through this, and on most processors it comes to nothing.
static uint32_t little_endian(uint32_t value) {
    const uint8_t bytes[] = {(uint8_t)value, (uint8_t)(value >> 8), (uint8_t)(value >> 16),
                             (uint8_t)(value >> 24)};
    memcpy(&value, bytes, sizeof value);
    return value;
}

// A failed write ends it early, and is reported when standard output is flushed.
static void print_samples(ScriptRun *run) {
    _Alignas(CACHE_LINE_BYTES) int16_t left[BLOCK_SAMPLES + CHIP_RENDER_SLACK] = {0};
    _Alignas(CACHE_LINE_BYTES) int16_t right[BLOCK_SAMPLES + CHIP_RENDER_SLACK] = {0};
    _Alignas(CACHE_LINE_BYTES) uint32_t pairs[BLOCK_SAMPLES];
    setvbuf(stdout, NULL, _IONBF, 0); // a buffer would split each block into two writes
    for (size_t count; (count = script_run_render(run, left, right, BLOCK_SAMPLES)) > 0;) {
        for (size_t i = 0; i < BLOCK_SAMPLES; i++) {
            pairs[i] = little_endian((uint32_t)(uint16_t)right[i] << 16 | (uint16_t)left[i]);
        }
        if (fwrite(pairs, sizeof pairs[0], count, stdout) < count) {
            return;
        }
    }
}

ExitStatus command_trace(const Options *options) {
    Error error;
    Script script;
    if (!script_load(&script, options->operands[0], &error)) {
        return report_failure(&error);
    }
    ExitStatus status = STATUS_DONE;
    ScriptRun run;
    if (isatty(STDOUT_FILENO)) {
        error_set(&error, "trace prints binary data; send it to a file or another program, as "
                          "in '| od -An -td2 -w4'");
        report_failure(&error);
        status = STATUS_WRONG_USAGE;
    } else if (script_run_open(&run, &script, options->reference, &error)) {
        print_samples(&run);
        script_run_close(&run);
    } else {
        status = report_failure(&error);
    }
    script_free(&script);
    return status;
}
