#include "backend/linux/alsa_watch.h"

#include <alsa/asoundlib.h>
#include <string.h>
#include <unistd.h>

void alsa_watch_close(AlsaWatch *watch) {
    if (watch->sequencer != NULL) {
        snd_seq_close(watch->sequencer);
        watch->sequencer = NULL;
    }
}

bool alsa_has_sequencer(void) {
    return access("/dev/snd/seq", R_OK | W_OK) == 0;
}

static bool is_own_client(snd_seq_t *sequencer, int client, const char *name) {
    snd_seq_client_info_t *info = NULL;
    snd_seq_client_info_alloca(&info);
    return snd_seq_get_any_client_info(sequencer, client, info) == 0 &&
           snd_seq_client_info_get_pid(info) == getpid() &&
           strcmp(snd_seq_client_info_get_name(info), name) == 0;
}

bool alsa_watch_is_connected(AlsaWatch *watch, const char *source, const char *client_name) {
    const char *numbers = strrchr(source, ' '); // the name ends in " CLIENT:PORT"
    snd_seq_addr_t address;
    if (numbers == NULL ||
        (watch->sequencer == NULL && snd_seq_open((snd_seq_t **)&watch->sequencer, "default",
                                                  SND_SEQ_OPEN_INPUT, SND_SEQ_NONBLOCK) < 0) ||
        snd_seq_parse_address(watch->sequencer, &address, numbers + 1) < 0) {
        return false;
    }
    snd_seq_query_subscribe_t *query = NULL;
    snd_seq_query_subscribe_alloca(&query);
    snd_seq_query_subscribe_set_root(query, &address);
    snd_seq_query_subscribe_set_type(query, SND_SEQ_QUERY_SUBS_READ);
    for (int index = 1; snd_seq_query_port_subscribers(watch->sequencer, query) == 0; index++) {
        if (is_own_client(watch->sequencer, snd_seq_query_subscribe_get_addr(query)->client,
                          client_name)) {
            return true;
        }
        snd_seq_query_subscribe_set_index(query, index);
    }
    return false;
}

void alsa_add_absent_device(void) {
    static const char text[] = "pcm.pwlsynth_absent { type hw card 31 device 999 }";
    snd_input_t *input = NULL;
    if (snd_config_update() >= 0 && snd_config != NULL &&
        snd_input_buffer_open(&input, text, sizeof text - 1) == 0) {
        snd_config_load(snd_config, input);
        snd_input_close(input);
    }
}
