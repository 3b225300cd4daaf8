// Plays a register script on a chip of its own.
#include "chip/script.h"

#include <stdlib.h>

bool script_run_open(ScriptRun *run, const Script *script, bool reference, Error *error) {
    const ChipModel *model = script->model;
    *run = (ScriptRun){
        .script = script,
        .render = reference ? model->render_reference : model->render,
        .chip = calloc(1, model->state_size),
    };
    if (run->chip == NULL) {
        return error_set(error, "out of memory for the %s chip", model->name);
    }
    model->reset(run->chip);
    return true;
}

// Returns the sample at which the chip next needs attention.
static uint64_t apply_due_writes(ScriptRun *run) {
    const Script *script = run->script;
    for (; run->next_write < script->write_count; run->next_write++) {
        const RegisterWrite *write = &script->writes[run->next_write];
        if (write->sample > run->sample) {
            return write->sample < script->sample_count ? write->sample : script->sample_count;
        }
        script->model->write(run->chip, write->address, write->value);
    }
    return script->sample_count;
}

size_t script_run_render(ScriptRun *run, int16_t *left, int16_t *right, size_t count) {
    size_t made = 0;
    while (made < count && run->sample < run->script->sample_count) {
        uint64_t undisturbed = apply_due_writes(run) - run->sample;
        size_t length = undisturbed < count - made ? (size_t)undisturbed : count - made;
        run->render(run->chip, left + made, right + made, length);
        run->sample += length;
        made += length;
    }
    return made;
}

void script_run_close(ScriptRun *run) {
    free(run->chip);
    *run = (ScriptRun){0};
}
