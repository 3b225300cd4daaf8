#include "preset/patch/assembler.h"

#include "base/decimal.h"
#include "base/numbers.h"
#include "base/suggestion.h"
#include "base/text.h"
#include "preset/patch/draft.h"
#include "preset/patch/words.h"

#include <stdlib.h>
#include <string.h>

#define HIGHEST_HZ 48000

typedef struct {
    DraftCell cell;
    size_t line; // where it is first named
    bool is_phase;
    bool is_filled;
    bool is_read;
} NamedCell;

typedef struct {
    Words words;
    size_t line;
    bool has_signal;
    Draft draft;
    NamedValues values;
    // Each new cell comes with a slot, so the slots run out before the names do.
    Word cell_names[PATCH_MAX_NAMES];
    NamedCell cells[PATCH_MAX_NAMES];
    size_t cell_count;
} Assembler;

_Static_assert(PATCH_MAX_NAMES > PATCH_MAX_SLOTS, "has a name for every cell");

typedef struct {
    const char *what;
    float lowest;
    float highest;
} Quantity;

static const Quantity ratio = {"a frequency ratio", 0, PATCH_MAX_RATIO};
static const Quantity hertz = {"a frequency in Hz", 0, HIGHEST_HZ};
static const Quantity modulation_index = {"an index", -PATCH_MAX_INDEX, PATCH_MAX_INDEX};
static const Quantity gain = {"a gain", -1, 1};
static const Quantity width = {"a width in percent", PATCH_MIN_WIDTH, PATCH_MAX_WIDTH};

// A value with parameters in it is held to the range as it plays.
static bool check_range(const Assembler *assembler, const Quantity *quantity, PatchValue value) {
    if (value.parameters[0] != 0 ||
        (value.factor >= quantity->lowest && value.factor <= quantity->highest)) {
        return true;
    }
    return error_set(assembler->words.error, "%s is out of range; %s goes from %s to %s",
                     decimal_print(value.factor).text, quantity->what,
                     decimal_print(quantity->lowest).text, decimal_print(quantity->highest).text);
}

static bool read_quantity(Assembler *assembler, const Quantity *quantity, PatchValue *value) {
    return words_read_value(&assembler->words, &assembler->values, quantity->what, value) &&
           check_range(assembler, quantity, *value);
}

static bool read_frequency(Assembler *assembler, PatchValue *value) {
    return words_read_value(&assembler->words, &assembler->values, ratio.what, value) &&
           words_skip(&assembler->words, "hz", &value->is_hertz) &&
           check_range(assembler, value->is_hertz ? &hertz : &ratio, *value);
}

static bool read_brightness(Assembler *assembler, PatchValue *value) {
    bool is_fixed = false;
    const bool is_read = words_skip(&assembler->words, "fixed", &is_fixed);
    value->brightness = is_fixed ? BRIGHTNESS_IGNORED : BRIGHTNESS_SCALES;
    return is_read;
}

static NamedCell *find_cell(Assembler *assembler, const Word *name) {
    const size_t place = word_find(assembler->cell_names, assembler->cell_count, name->text);
    return place < assembler->cell_count ? &assembler->cells[place] : NULL;
}

static NamedCell *find_or_make_cell(Assembler *assembler, const Word *name) {
    NamedCell *cell = find_cell(assembler, name);
    if (cell == NULL) {
        assembler->cell_names[assembler->cell_count] = *name;
        cell = &assembler->cells[assembler->cell_count++];
        *cell = (NamedCell){.cell = draft_new_cell(&assembler->draft), .line = assembler->line};
    }
    return cell;
}

static Suggestion nearest_cell(const Assembler *assembler, const Word *name, bool phases_only) {
    Suggestion suggestion = {.typed = name->text};
    for (size_t place = 0; place < assembler->cell_count; place++) {
        const Word *other = &assembler->cell_names[place];
        if (!text_same_name(other->text, name->text) &&
            (assembler->cells[place].is_phase || !phases_only)) {
            suggestion_offer(&suggestion, other->text);
        }
    }
    return suggestion;
}

// NULL on failure.
static NamedCell *read_sum(Assembler *assembler) {
    Word name;
    if (!words_read_name(&assembler->words, "the name of a sum", &name)) {
        return NULL;
    }
    NamedCell *cell = find_or_make_cell(assembler, &name);
    if (cell->is_phase) {
        error_set(assembler->words.error, "\"%s\" is a phase; give the sum a name of its own",
                  name.text);
        return NULL;
    }
    return cell;
}

static bool assemble_let(Assembler *assembler) {
    Words *words = &assembler->words;
    NamedValues *named = &assembler->values;
    Word name;
    bool has_sign = false;
    if (!words_read_name(words, "a name for the value", &name) ||
        !words_skip(words, "=", &has_sign)) {
        return false;
    }
    if (!has_sign) {
        return words_expected(words, "\"=\"");
    }
    if (word_find(named->names, named->count, name.text) < named->count) {
        return error_set(words->error, "\"%s\" has a value already; choose another name",
                         name.text);
    }
    if (named->count == PATCH_MAX_NAMES) {
        return error_set(words->error, "a patch can name at most %d values", PATCH_MAX_NAMES);
    }
    if (!words_read_value(words, named, "a value", &named->values[named->count])) {
        return false;
    }
    named->names[named->count++] = name;
    return true;
}

static bool assemble_phase(Assembler *assembler) {
    Word name;
    PatchValue frequency;
    if (!words_read_name(&assembler->words, "a name for the phase", &name)) {
        return false;
    }
    if (find_cell(assembler, &name) != NULL) {
        return error_set(assembler->words.error,
                         "\"%s\" is in use above; choose another name for this phase", name.text);
    }
    if (!read_frequency(assembler, &frequency)) {
        return false;
    }
    NamedCell *cell = find_or_make_cell(assembler, &name);
    cell->is_phase = true;
    draft_put(&assembler->draft, PATCH_PHASE, cell->cell, frequency);
    return true;
}

static bool assemble_pulse(Assembler *assembler) {
    PatchValue value;
    if (!read_quantity(assembler, &width, &value)) {
        return false;
    }
    draft_put(&assembler->draft, PATCH_PULSE, 0, value);
    return true;
}

static bool assemble_noise(Assembler *assembler) {
    PatchValue rate;
    if (!read_frequency(assembler, &rate) || !read_brightness(assembler, &rate)) {
        return false;
    }
    draft_noise(&assembler->draft, rate);
    return true;
}

static bool assemble_lowpass(Assembler *assembler) {
    PatchValue cutoff;
    if (!read_frequency(assembler, &cutoff) || !read_brightness(assembler, &cutoff)) {
        return false;
    }
    draft_lowpass(&assembler->draft, cutoff);
    return true;
}

static bool assemble_modulate(Assembler *assembler) {
    Word name;
    if (!words_read_name(&assembler->words, "the name of a phase", &name)) {
        return false;
    }
    const NamedCell *cell = find_cell(assembler, &name);
    if (cell == NULL || !cell->is_phase) {
        error_set(assembler->words.error, "no phase above is called \"%s\"", name.text);
        return suggestion_advise(nearest_cell(assembler, &name, true),
                                 "make it first, with \"phase NAME RATIO\"",
                                 assembler->words.error);
    }
    PatchValue value;
    if (!read_quantity(assembler, &modulation_index, &value) ||
        !read_brightness(assembler, &value)) {
        return false;
    }
    draft_put(&assembler->draft, PATCH_MODULATE, cell->cell, value);
    return true;
}

static bool assemble_add(Assembler *assembler) {
    NamedCell *sum = read_sum(assembler);
    PatchValue value;
    if (sum == NULL || !read_quantity(assembler, &gain, &value)) {
        return false;
    }
    sum->is_filled = true;
    draft_put(&assembler->draft, PATCH_ADD, sum->cell, value);
    return true;
}

static bool assemble_take(Assembler *assembler) {
    NamedCell *sum = read_sum(assembler);
    if (sum == NULL) {
        return false;
    }
    sum->is_read = true;
    draft_take(&assembler->draft, sum->cell);
    return true;
}

static bool assemble_read(Assembler *assembler) {
    Word name;
    if (!words_read_name(&assembler->words, "the name of a phase or a sum", &name)) {
        return false;
    }
    NamedCell *cell = find_or_make_cell(assembler, &name);
    cell->is_read = true;
    draft_put(&assembler->draft, PATCH_READ, cell->cell, patch_constant(0));
    return true;
}

// A phase is a saw already.
static bool assemble_saw(Assembler *assembler) {
    (void)assembler;
    return true;
}

typedef enum { SIGNAL_UNUSED, SIGNAL_MADE, SIGNAL_NEEDED } SignalUse;

typedef struct {
    const char *name;
    SignalUse signal;
    bool (*assemble)(Assembler *assembler); // NULL if it is just `op`
    PatchOp op;
} Instruction;

static const Instruction instructions[] = {
    {"let", SIGNAL_UNUSED, .assemble = assemble_let},
    {"phase", SIGNAL_MADE, .assemble = assemble_phase},
    {"noise", SIGNAL_MADE, .assemble = assemble_noise},
    {"read", SIGNAL_MADE, .assemble = assemble_read},
    {"take", SIGNAL_MADE, .assemble = assemble_take},
    {"sine", SIGNAL_NEEDED, .op = PATCH_SINE},
    {"parabola", SIGNAL_NEEDED, .op = PATCH_PARABOLA},
    {"triangle", SIGNAL_NEEDED, .op = PATCH_TRIANGLE},
    {"square", SIGNAL_NEEDED, .op = PATCH_SQUARE},
    {"saw", SIGNAL_NEEDED, .assemble = assemble_saw},
    {"pulse", SIGNAL_NEEDED, .assemble = assemble_pulse},
    {"modulate", SIGNAL_NEEDED, .assemble = assemble_modulate},
    {"add", SIGNAL_NEEDED, .assemble = assemble_add},
    {"lowpass", SIGNAL_NEEDED, .assemble = assemble_lowpass},
};

static const Instruction *find_instruction(const Words *words) {
    Suggestion suggestion = {.typed = words->word.text};
    for (size_t place = 0; place < COUNT_OF(instructions); place++) {
        if (text_same_name(instructions[place].name, words->word.text)) {
            return &instructions[place];
        }
        suggestion_offer(&suggestion, instructions[place].name);
    }
    error_set(words->error, "unknown instruction \"%s\"", words->word.text);
    suggestion_advise(suggestion,
                      "use let, phase, noise, read, take, sine, parabola, triangle, square, saw, "
                      "pulse, modulate, add or lowpass",
                      words->error);
    return NULL;
}

static bool assemble_instruction(Assembler *assembler, const Instruction *instruction) {
    if (instruction->signal == SIGNAL_NEEDED && !assembler->has_signal) {
        return error_set(assembler->words.error,
                         "\"%s\" has no signal to work on; put a \"phase\" above it",
                         instruction->name);
    }
    assembler->has_signal |= instruction->signal == SIGNAL_MADE;
    if (instruction->assemble != NULL) {
        return instruction->assemble(assembler);
    }
    draft_put(&assembler->draft, instruction->op, 0, patch_constant(0));
    return true;
}

static bool assemble_line(Assembler *assembler) {
    Words *words = &assembler->words;
    if (!words_advance(words)) {
        return false;
    }
    if (words->word.text[0] == '\0') {
        return true;
    }
    const Instruction *instruction = find_instruction(words);
    if (instruction == NULL || !words_advance(words) ||
        !assemble_instruction(assembler, instruction)) {
        return false;
    }
    if (words->word.text[0] != '\0') {
        return words_expected(words, "the end of the line");
    }
    return draft_size(&assembler->draft) <= PATCH_MAX_SLOTS ||
           error_set(words->error,
                     "the patch outgrows the chip here; shorten it to fit in %d slots",
                     PATCH_MAX_SLOTS);
}

// A misspelt sum is a new one, which shows in that it is only filled or only read. Of two
// spellings, the later is more likely the slip.
static bool check_sums(Assembler *assembler) {
    for (size_t place = assembler->cell_count; place-- > 0;) {
        const NamedCell *cell = &assembler->cells[place];
        const Word *name = &assembler->cell_names[place];
        if (cell->is_phase || (cell->is_filled && cell->is_read)) {
            continue;
        }
        assembler->line = cell->line;
        error_set(assembler->words.error, "nothing %s \"%s\"",
                  cell->is_filled ? "takes or reads" : "is added to", name->text);
        return suggestion_advise(nearest_cell(assembler, name, false),
                                 "a sum needs both an \"add\" and a \"take\"",
                                 assembler->words.error);
    }
    return true;
}

static bool assemble_text(Assembler *assembler) {
    while (assemble_line(assembler)) {
        const char *line_end = strchr(assembler->words.rest, '\n');
        if (line_end == NULL) {
            return assembler->has_signal
                       ? check_sums(assembler)
                       : error_set(assembler->words.error,
                                   "the patch makes no sound; give it a \"phase\" or a \"noise\"");
        }
        assembler->words.rest = line_end + 1;
        assembler->line++;
    }
    return false;
}

bool patch_assemble(Sound *sound, size_t *line, Error *error) {
    Assembler assembler = {.words = {.rest = sound->patch_text, .error = error}};
    const bool is_assembled = assemble_text(&assembler);
    *line = assembler.line;
    if (!is_assembled) {
        return false;
    }
    Patch *patch = malloc(sizeof *patch);
    if (patch == NULL) {
        return error_set(error, "out of memory");
    }
    draft_finish(&assembler.draft, patch);
    free(sound->patch);
    sound->patch = patch;
    sound->patch_size = sizeof *patch;
    return true;
}
