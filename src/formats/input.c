#include "formats/input.h"

#include "base/path.h"
#include "base/text.h"
#include "formats/set_json.h"

#include <stdlib.h>
#include <string.h>

// Past blank lines and a script's comments.
static const char *first_word(const char *text) {
    for (text += strspn(text, " \t\n"); *text == '#'; text += strspn(text, " \t\n")) {
        text += strcspn(text, "\n");
    }
    return text;
}

// Where the content says nothing the name decides, so that a broken file gets its reader's message.
static bool open_text(Input *input, const char *path, Error *error) {
    const char *start = first_word(input->text);
    const bool starts_as_json = *start == '{' || *start == '/';
    if (text_after(start, "chip") != NULL || (!starts_as_json && path_has_ending(path, ".regs"))) {
        input->kind = INPUT_SCRIPT;
        const bool is_parsed = script_parse(&input->script, input->text, path, error);
        free(input->text);
        input->text = NULL;
        return is_parsed;
    }
    input->kind = set_recognise(input->text) ? INPUT_SET : INPUT_PRESET;
    return starts_as_json || path_has_ending(path, ".json");
}

static bool open_bytes(Input *input, Bytes bytes, const char *path, Error *error) {
    const bool is_named_as_midi = path_has_ending(path, ".mid") || path_has_ending(path, ".midi") ||
                                  path_has_ending(path, ".kar") || path_has_ending(path, ".rmi");
    if (is_named_as_midi || midi_file_recognise(bytes.data, bytes.size)) {
        input->kind = INPUT_MIDI;
        input->midi = midi_file_parse(bytes.data, bytes.size, path, error);
        return input->midi != NULL;
    }
    input->text = text_decode(bytes.data, bytes.size, path, error);
    if (input->text != NULL && open_text(input, path, error)) {
        return true;
    }
    if (input->kind == INPUT_SCRIPT || path_has_ending(path, ".regs") ||
        path_has_ending(path, ".json")) {
        return false;
    }
    return error_set(error, "%s: not a MIDI file, a register script, a preset or a set%s", path,
                     bytes.size == 0 ? ": it is empty" : "");
}

bool input_open(Input *input, const char *path, Error *error) {
    *input = (Input){0};
    // Only a script can be very large, and anything else of that size is refused unread.
    const size_t limit = path_has_ending(path, ".regs") ? SCRIPT_MAX_BYTES : MIDI_FILE_MAX_BYTES;
    Bytes bytes;
    if (!file_read(path, limit, &bytes, error)) {
        return false;
    }
    const bool is_open = open_bytes(input, bytes, path, error);
    free(bytes.data);
    if (!is_open) {
        input_close(input);
    }
    return is_open;
}

void input_close(Input *input) {
    midi_file_free(input->midi);
    script_free(&input->script);
    free(input->text);
    *input = (Input){0};
}

const char *input_kind_title(InputKind kind) {
    static const char *const titles[] = {[INPUT_MIDI] = "MIDI file",
                                         [INPUT_SCRIPT] = "register script",
                                         [INPUT_PRESET] = "preset",
                                         [INPUT_SET] = "set"};
    return titles[kind];
}

bool input_is_whole(const Input *input, const char *path, Error *warning) {
    if (input->kind != INPUT_MIDI) {
        return true;
    }
    const MidiFileSummary *summary = midi_file_summary(input->midi);
    if (summary->port_count > MIDI_PORT_COUNT) {
        return error_set(warning, "%s: it has %zu ports, and only %d get channels of their own%s",
                         path, summary->port_count, MIDI_PORT_COUNT,
                         summary->damaged ? "; it is damaged too" : "");
    }
    return !summary->damaged ||
           error_set(warning, "%s: the file is damaged; all that can be read of it is used", path);
}
