#include "backend/midi_choice.h"

#include "base/text.h"

#include <stdio.h>
#include <string.h>

// Whether a source's name contains one of the comma-separated parts, in any letter case.
static bool name_matches(const char *name, const char *parts) {
    // A name may hold a comma itself.
    if (text_contains(name, parts)) {
        return true;
    }
    while (*parts != '\0') {
        parts += strspn(parts, ", ");
        const size_t length = strcspn(parts, ",");
        char part[DEVICE_ID_SIZE];
        snprintf(part, sizeof part, "%.*s", (int)length, parts);
        if (length > 0 && text_contains(name, part)) {
            return true;
        }
        parts += length;
    }
    return false;
}

// A bridge's name for a port ends in the port's own, which ALSA's has between a colon and numbers.
static bool is_bridge_to(const MidiSource *bridge, const MidiSource *source) {
    const char *start = strchr(source->name, ':') + 1;
    const size_t length = (size_t)(strrchr(source->name, ' ') - start);
    const size_t whole = strlen(bridge->name);
    return bridge->is_hardware && length <= whole &&
           strncmp(bridge->name + whole - length, start, length) == 0;
}

static bool is_relayed(const MidiSources *sources, const MidiSource *source, AlsaMidi *alsa) {
    if (source->system == SYSTEM_JACK) {
        return source->is_patched;
    }
    for (const MidiSource *other = sources->items; other < sources->items + sources->count;
         other++) {
        if (other->system == SYSTEM_JACK
                ? other->is_patched && is_bridge_to(other, source)
                : (other->is_wanted || other->is_patched) && alsa_midi_feeds(alsa, source, other)) {
            return true;
        }
    }
    return false;
}

void midi_choose(MidiSources *sources, const InputRequest *request, AlsaMidi *alsa,
                 bool keyboards_are_busy) {
    const bool wants_none = text_same_name(request->names, "none");
    const bool has_names =
        !wants_none && request->names[0] != '\0' && !text_same_name(request->names, "all");
    bool is_any_named = false;
    bool is_alsa_named = false;
    MidiSource *const end = sources->items + sources->count;
    for (MidiSource *source = sources->items; source < end; source++) {
        source->is_wanted = has_names && name_matches(source->name, request->names);
        is_any_named |= source->is_wanted;
        is_alsa_named |= source->is_wanted && source->system == SYSTEM_ALSA;
    }
    const bool wants_all = !wants_none && (!has_names || (request->falls_back && !is_any_named));
    const bool takes_alsa = !keyboards_are_busy && (wants_all ? alsa != NULL : is_alsa_named);
    for (MidiSource *source = sources->items; source < end; source++) {
        const bool is_double = takes_alsa && source->system == SYSTEM_JACK && source->is_hardware;
        source->is_wanted = (source->is_wanted || wants_all) && !is_double;
    }
    for (MidiSource *source = sources->items; source < end; source++) {
        source->is_relayed = is_relayed(sources, source, alsa);
    }
}
