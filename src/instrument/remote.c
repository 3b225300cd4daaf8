#include "instrument/remote.h"

#include "instrument/private.h"

#include <string.h>

void instrument_tell_news(const Instrument *instrument, RemoteNews *news) {
    const ControlSide *control = &instrument->control;
    news->status = control->status;
    news->scene = control->state.scene;
    memcpy(news->programs, control->state.programs, sizeof news->programs);
    news->are_programs_locked = control->state.are_programs_locked;
    news->is_dry = control->state.is_dry;
    news->locks_to_bar = control->state.locks_to_bar;
    news->learned = control->state.learned;
    news->learning = control->learning;
}

const Command *instrument_take_command(Instrument *instrument) {
    const Command *command = command_queue_peek(&instrument->commands);
    if (command != NULL) {
        command_queue_pop(&instrument->commands, instrument->garbage);
    }
    return command;
}

void instrument_take_news(Instrument *instrument, const RemoteNews *news, bool is_current) {
    ControlSide *control = &instrument->control;
    InstrumentState *state = &control->state;
    const bool was_playing = control->status.is_playing;
    control->status = news->status;
    if (!is_current) {
        control->status.is_playing = was_playing;
        return;
    }
    if (state->set != NULL && news->scene < state->set->scene_count) {
        state->scene = news->scene;
    }
    memcpy(state->programs, news->programs, sizeof state->programs);
    state->are_programs_locked = news->are_programs_locked;
    state->is_dry = news->is_dry;
    state->locks_to_bar = news->locks_to_bar;
    state->learned = news->learned;
    control->learning = news->learning;
}
