#include "backend/linux/alsa_cards.h"

#include "base/audio_limits.h"
#include "base/numbers.h"

#include <alsa/asoundlib.h>

enum { MAX_CARDS = 32 };

static void ignore_message(const char *file, int line, const char *function, int code,
                           const char *format, ...) {
    (void)file, (void)line, (void)function, (void)code, (void)format;
}

void alsa_be_quiet(void) {
    snd_lib_error_set_handler(ignore_message);
}

bool alsa_explain(int code, Error *error) {
    switch (-code) {
    case EBUSY:
    case EAGAIN:
        return error_set(error, "it is busy; close the other program that uses it, or share the "
                                "card through a sound server");
    case EACCES:
    case EPERM:
        return error_set(error, "no permission to use the devices in /dev/snd; join the audio "
                                "group with `sudo adduser $USER audio`, then log in again");
    case ENXIO:
        return error_set(error, "an ALSA plug-in that it needs is missing; install "
                                "libasound2-plugins, or pipewire-alsa for PipeWire's");
    case ECONNREFUSED:
    case EHOSTDOWN:
        return error_set(error, "its sound server is not running");
    case ENOENT:
    case ENODEV:
        return error_set(error, "it is not there");
    default:
        return error_set(error, "%s", snd_strerror(code));
    }
}

// With F_OK, whether the card is there; else whether it may be used so.
static bool can_reach_card(int card, int mode) {
    char path[32];
    snprintf(path, sizeof path, "/dev/snd/controlC%d", card);
    return access(path, mode) == 0;
}

bool alsa_has_card(int card) {
    return can_reach_card(card, F_OK);
}

// Settings store these names, so they are spelled as PortAudio does it: without those words of the
// output's name that are in the card's.
static void name_output(const char *card_name, const char *pcm_name, char *name, size_t size) {
    const char *rest = pcm_name;
    for (const char *card = card_name; *card != '\0' && *rest != '\0';) {
        const size_t length = strcspn(card, " ");
        if (strncmp(card, rest, length) != 0 || (rest[length] != ' ' && rest[length] != '\0')) {
            break;
        }
        card += length + strspn(card + length, " ");
        rest += length + strspn(rest + length, " ");
    }
    if (*rest != '\0' && strchr("-:", *rest) != NULL && rest[1] == ' ') {
        rest += 2;
    }
    snprintf(name, size, "%s: %s", card_name, *rest == '\0' ? "-" : rest);
}

static void list_card(DeviceList *devices, snd_ctl_t *control, int card) {
    snd_ctl_card_info_t *info = NULL;
    snd_pcm_info_t *pcm = NULL;
    snd_ctl_card_info_alloca(&info);
    snd_pcm_info_alloca(&pcm);
    if (snd_ctl_card_info(control, info) < 0) {
        return;
    }
    for (int device = -1; snd_ctl_pcm_next_device(control, &device) == 0 && device >= 0;) {
        snd_pcm_info_set_device(pcm, (unsigned)device);
        snd_pcm_info_set_subdevice(pcm, 0);
        snd_pcm_info_set_stream(pcm, SND_PCM_STREAM_PLAYBACK);
        if (snd_ctl_pcm_info(control, pcm) == 0) {
            char title[DEVICE_NAME_SIZE - 40];
            char name[DEVICE_NAME_SIZE];
            char id[DEVICE_ID_SIZE];
            name_output(snd_ctl_card_info_get_name(info), snd_pcm_info_get_name(pcm), title,
                        sizeof title);
            snprintf(name, sizeof name, "%s (hw:%d,%d)", title, card, device);
            snprintf(id, sizeof id, "hw:CARD=%s,DEV=%d", snd_ctl_card_info_get_id(info), device);
            devices_add_output(devices, SYSTEM_ALSA, name, id);
        }
    }
}

// ALSA's ways to the sound servers, which are listed as themselves.
static bool is_server(const char *name) {
    static const char *const servers[] = {"jack", "oss", "pulse", "pipewire"};
    for (size_t index = 0; index < COUNT_OF(servers); index++) {
        if (strcmp(name, servers[index]) == 0) {
            return true;
        }
    }
    return false;
}

// ALSA's own aliases and converters are mere references, or take arguments.
static void list_defined(DeviceList *devices) {
    snd_config_t *pcms = NULL;
    if (snd_config_update() < 0 || snd_config_search(snd_config, "pcm", &pcms) < 0 ||
        snd_config_get_type(pcms) != SND_CONFIG_TYPE_COMPOUND) {
        return;
    }
    snd_config_iterator_t place = NULL;
    snd_config_iterator_t next = NULL;
    snd_config_for_each(place, next, pcms) {
        snd_config_t *pcm = snd_config_iterator_entry(place);
        snd_config_t *member = NULL;
        const char *name = NULL;
        const char *type = NULL;
        if (snd_config_get_id(pcm, &name) == 0 && snd_config_search(pcm, "@args", &member) < 0 &&
            snd_config_search(pcm, "type", &member) == 0 &&
            snd_config_get_string(member, &type) == 0 && !is_server(type) &&
            strcmp(name, "null") != 0) {
            devices_add_output(devices, SYSTEM_ALSA, name, name);
        }
    }
}

void alsa_list_outputs(DeviceList *devices) {
    for (int card = 0; card < MAX_CARDS; card++) {
        char name[16];
        snprintf(name, sizeof name, "hw:%d", card);
        snd_ctl_t *control = NULL;
        if (!can_reach_card(card, R_OK | W_OK)) {
            if (errno == EACCES) {
                alsa_explain(-EACCES, &devices->obstacle);
            }
        } else if (snd_ctl_open(&control, name, SND_CTL_NONBLOCK) == 0) {
            list_card(devices, control, card);
            snd_ctl_close(control);
        }
    }
    list_defined(devices);
}

// ALSA's result.
static int try_opening(const char *pcm) {
    snd_pcm_t *handle = NULL;
    const int result = snd_pcm_open(&handle, pcm, SND_PCM_STREAM_PLAYBACK, SND_PCM_NONBLOCK);
    if (result == 0) {
        snd_pcm_close(handle);
    }
    return result;
}

bool alsa_knows(const char *pcm) {
    const int result = try_opening(pcm);
    return result != -ENOENT && result != -ENODEV && result != -EINVAL;
}

bool alsa_has_pulse_plugin(void) {
    const int result = try_opening("pulse");
    return result != -ENOENT && result != -ENXIO;
}

// PortAudio converts to these itself.
static bool takes_stereo(snd_pcm_t *handle, snd_pcm_hw_params_t *choices) {
    static const snd_pcm_format_t formats[] = {SND_PCM_FORMAT_FLOAT, SND_PCM_FORMAT_S32,
                                               SND_PCM_FORMAT_S24_3LE, SND_PCM_FORMAT_S16};
    bool has_format = false;
    for (size_t index = 0; index < COUNT_OF(formats); index++) {
        has_format |= snd_pcm_hw_params_test_format(handle, choices, formats[index]) == 0;
    }
    return has_format && snd_pcm_hw_params_test_channels(handle, choices, 2) == 0;
}

static int inspect(snd_pcm_t *handle, const char *pcm, AlsaRoute *route) {
    snd_pcm_hw_params_t *choices = NULL;
    snd_pcm_info_t *info = NULL;
    snd_pcm_hw_params_alloca(&choices);
    snd_pcm_info_alloca(&info);
    const int result = snd_pcm_hw_params_any(handle, choices);
    if (result < 0) {
        return result;
    }
    route->card = snd_pcm_info(handle, info) == 0 ? snd_pcm_info_get_card(info) : -1;
    route->is_direct = snd_pcm_type(handle) == SND_PCM_TYPE_HW;
    // ALSA's plug layer fills the other channels of a card that has only one, or more than two.
    const bool needs_plug = strncmp(pcm, "hw:", 3) == 0 && !takes_stereo(handle, choices);
    snprintf(route->pcm, sizeof route->pcm, "%s%s", needs_plug ? "plug" : "", pcm);
    return snd_pcm_hw_params_set_rate_near(handle, choices, &route->rate_hz, NULL);
}

bool alsa_find_route(const char *pcm, uint32_t rate_hz, AlsaRoute *route, Error *error) {
    snd_pcm_t *handle = NULL;
    int result = snd_pcm_open(&handle, pcm, SND_PCM_STREAM_PLAYBACK, SND_PCM_NONBLOCK);
    if (result == 0) {
        route->rate_hz = rate_hz;
        result = inspect(handle, pcm, route);
        snd_pcm_close(handle);
    }
    return result < 0 ? alsa_explain(result, error) : check_output_rate(route->rate_hz, error);
}

// PortAudio asserts that there is a default device or else one that cannot be opened.
void alsa_hide_devices(void) {
    static const char text[] = "pcm.absent { type hw card 31 device 999 }";
    snd_input_t *input = NULL;
    if (snd_config_update() >= 0 && snd_input_buffer_open(&input, text, sizeof text - 1) == 0) {
        snd_config_delete_compound_members(snd_config);
        snd_config_load(snd_config, input);
        snd_input_close(input);
    }
}

void alsa_reread_configuration(void) {
    snd_config_update_free_global();
    alsa_be_quiet();
}
