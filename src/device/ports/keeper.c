#include "device/ports/keeper.h"

#include "base/thread.h"
#include "device/ports/quiet.h"

#include <assert.h>
#include <stdlib.h>
#include <string.h>
#include <sys/eventfd.h>

// Time is counted in rounds, so a process that was stopped for a while takes nothing for a stall.
enum {
    ROUND_MS = 40,
    SCAN_ROUNDS = 250 / ROUND_MS,
    JACK_ROUNDS = 500 / ROUND_MS,
    PRIORITY_ROUNDS = 200 / ROUND_MS,
    CALM_ROUNDS = 2000 / ROUND_MS,
    STALL_ROUNDS = 3000 / ROUND_MS,
    // Looking for outputs opens every device, so it is done less often as hope fades.
    FIRST_RETRY_ROUNDS = 300 / ROUND_MS,
    LAST_RETRY_ROUNDS = 5000 / ROUND_MS,
    // When there has never been one. A new card or server is noticed at once by other means.
    IDLE_RETRY_ROUNDS = 15000 / ROUND_MS,
    NOTICE_CAPACITY = 128,
};

static_assert(PERFORMER_QUEUE_COUNT == 1 + MIDI_INPUTS_QUEUE_COUNT, "one queue for each source");

struct Keeper {
    pthread_t thread;
    Performer *performer;
    int wake_descriptor;
    TripleBuffer wishes;
    TripleBuffer reports;
    Ring notices;
    atomic_bool is_stopping;
    atomic_bool is_connected;

    // The rest belongs to the thread.
    KeeperWish wish;
    KeeperReport report;
    KeeperReport posted;
    uint64_t round;
    JackWatch *jack;
    MidiInputs inputs;
    bool needs_scan;
    uint64_t calm_rounds; // since anything changed in JACK

    SoundOutput *output;
    size_t block_count;
    uint64_t playing_rounds;
    int still_rounds; // since the output last asked for a block
    int retry_rounds;
    uint64_t retry_round;
    uint64_t change_stamp; // as of the last try
};

static void set_connected(Keeper *keeper, bool connected) {
    keeper->report.connected = connected;
    keeper->is_connected = connected;
}

static void retry_soon(Keeper *keeper) {
    keeper->retry_rounds = FIRST_RETRY_ROUNDS;
    keeper->retry_round = keeper->round;
}

static void close_output(Keeper *keeper) {
    set_connected(keeper, false);
    if (keeper->output != NULL) {
        sound_output_close(keeper->output);
        keeper->output = NULL;
    }
    for (size_t index = 0; index < RIG_MAX_OUTPUTS; index++) {
        keeper->report.devices.outputs[index].in_use = false;
    }
    retry_soon(keeper);
}

static void report_loss(Keeper *keeper, const char *what_happened) {
    KeeperReport *report = &keeper->report;
    error_set(&report->trouble, "the sound output \"%s\" %s; waiting for it to come back",
              report->output.name, what_happened);
    if (report->connected) {
        notices_add(&keeper->notices, true, "%s", report->trouble.message);
        eventfd_write(keeper->wake_descriptor, 1);
    }
    set_connected(keeper, false);
}

static void lose_output(Keeper *keeper) {
    report_loss(keeper, "is gone");
    close_output(keeper);
    keeper->retry_round += FIRST_RETRY_ROUNDS;
}

static void lose_jack(Keeper *keeper) {
    if (keeper->output != NULL) {
        sound_output_note_jack_died(keeper->output);
        if (sound_output_facts(keeper->output)->is_jack) {
            lose_output(keeper);
        }
    }
    if (keeper->jack != NULL) {
        midi_inputs_leave_jack(&keeper->inputs);
        jack_watch_close(keeper->jack);
        keeper->jack = NULL;
        keeper->needs_scan = true;
    }
}

static void check_jack(Keeper *keeper) {
    const bool stream_died = keeper->output != NULL &&
                             sound_output_facts(keeper->output)->is_jack &&
                             !sound_output_is_active(keeper->output);
    if (stream_died || (keeper->jack != NULL && jack_watch_server_died(keeper->jack))) {
        lose_jack(keeper);
    }
}

static void look_for_jack(Keeper *keeper) {
    if (keeper->jack == NULL && (keeper->jack = jack_watch_open()) != NULL) {
        midi_inputs_join_jack(&keeper->inputs, keeper->jack);
        keeper->needs_scan = true;
        retry_soon(keeper);
    }
}

static void check_output(Keeper *keeper) {
    const OutputFacts *facts = sound_output_facts(keeper->output);
    const size_t block_count = sound_output_block_count(keeper->output);
    keeper->still_rounds = block_count == keeper->block_count ? keeper->still_rounds + 1 : 0;
    if (block_count > 0 && keeper->playing_rounds++ == PRIORITY_ROUNDS) {
        keeper->report.realtime = sound_output_ask_for_priority(keeper->output);
    }
    keeper->block_count = block_count;

    const bool is_stalled = keeper->still_rounds > STALL_ROUNDS;
    if (!facts->is_jack && (is_stalled || !sound_output_is_active(keeper->output))) {
        if (is_stalled) {
            sound_output_give_up_priority(keeper->output);
        }
        lose_output(keeper);
    } else if (is_stalled) {
        // A JACK server that is held up goes on by itself, or else is seen to die.
        report_loss(keeper, "has stopped");
    } else if (!keeper->report.connected) {
        notices_add(&keeper->notices, false, "the sound output \"%s\" is back", facts->name);
        set_connected(keeper, true);
    }
}

// From now on only this output will do: a show must not move to a laptop's speakers, and a card
// must not be taken from a server that is about to start again.
static void settle_on_output(Keeper *keeper) {
    OutputWish *wish = &keeper->wish.output;
    keeper->report.output = *sound_output_facts(keeper->output);
    const OutputFacts *facts = &keeper->report.output;
    if (keeper->round > 0) {
        notices_add(&keeper->notices, false, "sound output connected: %s at %u Hz", facts->name,
                    facts->rate_hz);
    } else if (wish->device[0] != '\0' && strcasestr(facts->name, wish->device) == NULL) {
        notices_add(&keeper->notices, true, "the sound output \"%s\" is not there; using \"%s\"",
                    wish->device, facts->name);
    }
    sound_output_lasting_name(facts->name, wish->device);
    wish->fall_back = wish->fall_back == FALL_BACK_NEVER ? FALL_BACK_NEVER : FALL_BACK_TO_JACK;
    keeper->block_count = 0;
    keeper->playing_rounds = 0;
    keeper->still_rounds = 0;
    keeper->report.realtime = false;
    keeper->report.trouble.message[0] = '\0';
    set_connected(keeper, true);
}

static void open_output(Keeper *keeper) {
    KeeperReport *report = &keeper->report;
    Error error;
    look_for_jack(keeper);
    keeper->output =
        sound_output_open(&keeper->wish.output, keeper->performer, &report->devices, &error);
    if (keeper->output != NULL) {
        settle_on_output(keeper);
    } else if (report->output_serial != keeper->wish.output_serial) {
        report->trouble = error;
        if (keeper->round > 0) {
            notices_add(&keeper->notices, true, "%s", error.message);
        } else if (keeper->jack == NULL) {
            keeper->retry_rounds = IDLE_RETRY_ROUNDS;
        }
    }
    keeper->change_stamp = sound_output_change_stamp();
    report->output_serial = keeper->wish.output_serial;
    keeper->retry_round = keeper->round + (uint64_t)keeper->retry_rounds;
    keeper->retry_rounds += keeper->retry_rounds < LAST_RETRY_ROUNDS ? 2 : 0;
}

static void take_wish(Keeper *keeper) {
    const KeeperWish *wish = triple_buffer_take(&keeper->wishes);
    if (wish == NULL) {
        return;
    }
    keeper->wish.inputs = wish->inputs;
    keeper->needs_scan = true;
    if (wish->output_serial != keeper->wish.output_serial) {
        keeper->wish = *wish;
        close_output(keeper);
    }
}

static void scan_inputs(Keeper *keeper) {
    RigDevices *devices = &keeper->report.devices;
    const bool had_system = devices->has_midi_system;
    midi_inputs_scan(&keeper->inputs, &keeper->wish.inputs, devices);
    keeper->needs_scan = false;
    if (!devices->has_midi_system && (had_system || keeper->round == 0)) {
        notices_add(&keeper->notices, true,
                    "no MIDI system (the ALSA sequencer or a JACK server); going on without MIDI");
    }
}

static void publish(Keeper *keeper) {
    // NOLINTNEXTLINE(bugprone-suspicious-memory-comparison): a false alarm costs one wake-up
    const bool has_changed = memcmp(&keeper->posted, &keeper->report, sizeof keeper->report) != 0;
    if (has_changed) {
        memcpy(&keeper->posted, &keeper->report, sizeof keeper->report);
        *(KeeperReport *)triple_buffer_draft(&keeper->reports) = keeper->report;
        triple_buffer_post(&keeper->reports);
    }
    if (has_changed || ring_count(&keeper->notices) > 0) {
        eventfd_write(keeper->wake_descriptor, 1);
    }
}

static void do_round(Keeper *keeper) {
    check_jack(keeper);
    take_wish(keeper);
    if (keeper->round % JACK_ROUNDS == 0) {
        look_for_jack(keeper);
        if (keeper->output == NULL && sound_output_change_stamp() != keeper->change_stamp) {
            retry_soon(keeper);
        }
    }
    if (keeper->output != NULL) {
        check_output(keeper);
    } else if (keeper->round >= keeper->retry_round) {
        open_output(keeper);
    }
    check_jack(keeper);
    if (keeper->jack != NULL && jack_watch_take_change(keeper->jack)) {
        keeper->needs_scan = true;
        keeper->calm_rounds = 0;
    } else if (keeper->jack != NULL && keeper->report.connected &&
               ++keeper->calm_rounds % CALM_ROUNDS == 0) {
        midi_inputs_renew_spares(&keeper->inputs);
    }
    if (keeper->needs_scan || keeper->round % SCAN_ROUNDS == 0) {
        scan_inputs(keeper);
    }
    publish(keeper);
}

static void *run(void *context) {
    Keeper *keeper = context;
    quiet_libraries();
    midi_inputs_open(&keeper->inputs, &keeper->performer->queues[PERFORMER_OWN_QUEUE + 1],
                     &keeper->notices);
    for (; !keeper->is_stopping; keeper->round++) {
        do_round(keeper);
        clock_sleep_ms(ROUND_MS);
    }
    check_jack(keeper);
    midi_inputs_drop_jack_ports(&keeper->inputs);
    close_output(keeper);
    midi_inputs_close(&keeper->inputs);
    if (keeper->jack != NULL) {
        jack_watch_close(keeper->jack);
    }
    return NULL;
}

static void release(Keeper *keeper) {
    triple_buffer_close(&keeper->wishes);
    triple_buffer_close(&keeper->reports);
    ring_close(&keeper->notices);
    free(keeper);
}

Keeper *keeper_start(Performer *performer, const KeeperWish *wish, int wake_descriptor,
                     Error *error) {
    Keeper *keeper = calloc(1, sizeof *keeper);
    if (keeper == NULL) {
        error_set(error, "out of memory");
        return NULL;
    }
    keeper->performer = performer;
    keeper->wake_descriptor = wake_descriptor;
    if (triple_buffer_open(&keeper->wishes, sizeof(KeeperWish)) &&
        triple_buffer_open(&keeper->reports, sizeof(KeeperReport)) &&
        ring_open(&keeper->notices, sizeof(Notice), NOTICE_CAPACITY)) {
        keeper_wish(keeper, wish);
        quiet_other_threads();
        if (thread_start(&keeper->thread, run, keeper, error)) {
            return keeper;
        }
    } else {
        error_set(error, "out of memory");
    }
    release(keeper);
    return NULL;
}

bool keeper_stop(Keeper *keeper, int limit_ms) {
    keeper->is_stopping = true;
    if (!thread_join(keeper->thread, limit_ms)) {
        return false;
    }
    release(keeper);
    return true;
}

void keeper_wish(Keeper *keeper, const KeeperWish *wish) {
    *(KeeperWish *)triple_buffer_draft(&keeper->wishes) = *wish;
    triple_buffer_post(&keeper->wishes);
}

const KeeperReport *keeper_take_report(Keeper *keeper) {
    return triple_buffer_take(&keeper->reports);
}

bool keeper_take_notice(Keeper *keeper, Notice *notice) {
    return ring_read(&keeper->notices, notice, 1) == 1;
}

bool keeper_is_connected(Keeper *keeper) {
    return keeper->is_connected;
}
