#include "instrument/phrase.h"

#include "base/numbers.h"

// Phrases are written in steps of a sixteenth note.
typedef struct {
    uint8_t step;
    uint8_t length;
    uint8_t key;
    uint8_t velocity;
} Note;

// A controller that rises from its resting value to `peak` and comes back.
typedef struct {
    uint8_t step;
    uint8_t length; // 0 for no gesture
    MidiController controller;
    uint8_t rest;
    uint8_t peak;
} Gesture;

typedef struct {
    double step_seconds;
    const Note *notes;
    size_t note_count;
    Gesture gesture;
} Score;

// clang-format off

// A held chord for sounds that move by themselves, a line that leaves room for echoes, and a last
// chord with the wheel.
static const Note showpiece[] = {
    {0, 12, 45, 100}, {0, 12, 57, 88}, {0, 12, 64, 88}, {1, 11, 71, 96}, {13, 1, 76, 108},
    {14, 2, 72, 80}, {17, 1, 79, 116}, {18, 3, 74, 92}, {22, 16, 41, 104}, {22, 16, 57, 88},
    {23, 15, 64, 92}, {24, 14, 67, 100}};

// Single notes from soft to hard, then a chord.
static const Note basic[] = {
    {0, 2, 48, 70}, {2, 2, 55, 80}, {4, 2, 60, 90}, {6, 2, 64, 100}, {8, 3, 72, 115},
    {12, 10, 53, 90}, {12, 10, 60, 90}, {12, 10, 64, 90}, {12, 10, 69, 96}};

// Some notes overlap, to show legato and glide; the last is long, for the wheel.
static const Note lead[] = {
    {0, 2, 69, 96}, {2, 1, 72, 84}, {3, 4, 74, 104}, {6, 2, 76, 92}, {9, 1, 79, 110},
    {10, 1, 76, 80}, {11, 2, 74, 88}, {13, 1, 71, 76}, {14, 3, 72, 92}, {16, 2, 67, 84},
    {18, 3, 79, 100}, {20, 12, 81, 116}};

static const Note bass[] = {
    {0, 2, 38, 116}, {3, 1, 38, 80}, {4, 1, 50, 100}, {6, 3, 41, 104}, {8, 2, 43, 96},
    {11, 1, 45, 84}, {12, 1, 48, 108}, {14, 1, 45, 76}, {16, 2, 34, 116}, {19, 1, 46, 92},
    {20, 3, 36, 104}, {22, 2, 33, 96}, {24, 8, 38, 120}};

static const Note keys[] = {
    {0, 7, 41, 88}, {0, 5, 57, 72}, {0, 5, 60, 72}, {0, 5, 64, 84}, {4, 2, 67, 92},
    {6, 2, 69, 100}, {8, 7, 43, 92}, {8, 3, 58, 78}, {8, 3, 62, 78}, {8, 3, 65, 90},
    {12, 2, 74, 112}, {14, 2, 70, 70}, {16, 12, 48, 100}, {16, 12, 55, 84}, {17, 11, 62, 84},
    {18, 10, 64, 90}, {19, 9, 71, 104}};

// Two slow chords that share their top note.
static const Note pad[] = {
    {0, 15, 46, 84}, {0, 15, 53, 80}, {0, 15, 62, 80}, {2, 30, 69, 92},
    {16, 16, 43, 92}, {16, 16, 58, 88}, {16, 16, 65, 88}};

static const Note pluck[] = {
    {0, 4, 52, 108}, {1, 3, 59, 72}, {2, 3, 66, 84}, {3, 3, 67, 96}, {5, 2, 71, 104},
    {6, 2, 66, 64}, {8, 4, 48, 108}, {9, 3, 55, 72}, {10, 3, 62, 84}, {11, 3, 64, 96},
    {13, 2, 74, 116}, {14, 2, 71, 68}, {16, 8, 50, 104}, {17, 7, 57, 84}, {18, 6, 64, 90},
    {19, 5, 78, 110}};

static const Note bell[] = {
    {0, 6, 81, 104}, {3, 6, 76, 76}, {6, 6, 83, 92}, {8, 6, 73, 68}, {12, 6, 78, 88},
    {14, 4, 88, 112}, {18, 12, 69, 100}, {18, 12, 85, 84}};

// A quick run, then chords for presets that arpeggiate.
static const Note chip[] = {
    {0, 1, 67, 104}, {1, 1, 70, 88}, {2, 1, 74, 96}, {3, 2, 79, 116}, {6, 1, 77, 96},
    {7, 1, 72, 84}, {8, 2, 75, 104}, {10, 1, 74, 88}, {11, 1, 70, 80}, {12, 3, 72, 108},
    {16, 7, 63, 96}, {16, 7, 67, 96}, {16, 7, 70, 96},
    {24, 8, 65, 108}, {24, 8, 69, 108}, {24, 8, 72, 108}};

// Far apart and with room, since an effect may take its time.
static const Note effect[] = {{0, 8, 60, 104}, {11, 3, 72, 84}, {17, 13, 48, 120}};

// One bar on General MIDI's bass drum, snare and hi-hats.
static const Note groove[] = {
    {0, 1, 36, 120}, {0, 1, 42, 92}, {2, 1, 42, 64}, {3, 1, 36, 84}, {4, 1, 38, 112},
    {4, 1, 42, 88}, {6, 1, 46, 84}, {8, 1, 42, 92}, {9, 1, 38, 52}, {10, 1, 36, 112},
    {10, 1, 42, 64}, {12, 1, 38, 116}, {12, 1, 42, 88}, {14, 1, 42, 68}, {15, 1, 38, 72}};

#define NOTES(notes) notes, COUNT_OF(notes)

static const Score scores[CATEGORY_COUNT] = {
    [CATEGORY_SHOWPIECE] = {0.140, NOTES(showpiece), {28, 10, MIDI_CC_WHEEL, 0, 110}},
    [CATEGORY_BASIC] =  {0.125, NOTES(basic), {0}},
    [CATEGORY_LEAD] =   {0.125, NOTES(lead), {23, 9, MIDI_CC_WHEEL, 0, 110}},
    [CATEGORY_BASS] =   {0.130, NOTES(bass), {24, 8, MIDI_CC_BRIGHTNESS, 64, 104}},
    [CATEGORY_KEYS] =   {0.150, NOTES(keys), {0}},
    [CATEGORY_PAD] =    {0.170, NOTES(pad), {16, 16, MIDI_CC_BRIGHTNESS, 64, 96}},
    [CATEGORY_PLUCK] =  {0.140, NOTES(pluck), {0}},
    [CATEGORY_BELL] =   {0.140, NOTES(bell), {0}},
    [CATEGORY_CHIP] =   {0.105, NOTES(chip), {0}},
    [CATEGORY_EFFECT] = {0.140, NOTES(effect), {20, 10, MIDI_CC_WHEEL, 0, 127}},
    [CATEGORY_KIT] =    {0.135, NOTES(groove), {0}},
};
// clang-format on

enum { GESTURE_POINTS = 32, BAR_STEPS = 16, TOUR_VELOCITY = 104 };
// A kit with more drums than this is gone through at double speed.
enum { LEISURELY_DRUM_COUNT = 16 };

// A key comes up a little before its written end, so that only written overlaps are tied.
static const double note_gap_steps = 0.12;

_Static_assert(2 * (COUNT_OF(groove) + PRESET_KEY_COUNT) + GESTURE_POINTS <= PHRASE_MAX_EVENTS,
               "the largest kit's phrase must fit");

typedef struct {
    Phrase *phrase;
    const Score *score;
} Writer;

// The tempo stays 0, so a preset that has one of its own is heard at it.
static void insert(const Writer *writer, double step, MidiType type, int first, int second) {
    Phrase *phrase = writer->phrase;
    const double seconds = step * writer->score->step_seconds;
    size_t place = phrase->event_count++;
    for (; place > 0 && phrase->events[place - 1].seconds > seconds; place--) {
        phrase->events[place] = phrase->events[place - 1];
    }
    phrase->events[place] = (MidiFileEvent){
        .seconds = seconds,
        .message = midi_channel_message(type, 0, first, second),
    };
    phrase->seconds = fmax(phrase->seconds, seconds);
}

static void write_note(const Writer *writer, double step, double length, int key, int velocity) {
    insert(writer, step, MIDI_NOTE_ON, key, velocity);
    insert(writer, step + length - note_gap_steps, MIDI_NOTE_OFF, key, 64);
}

static void write_gesture(const Writer *writer, const Gesture *gesture) {
    for (int point = 1; point <= GESTURE_POINTS; point++) {
        const double progress = (double)point / GESTURE_POINTS;
        const double value = gesture->rest + (gesture->peak - gesture->rest) * sin(M_PI * progress);
        insert(writer, gesture->step + progress * gesture->length, MIDI_CONTROL_CHANGE,
               (int)gesture->controller, (int)lround(value));
    }
}

// Every drum once, starting with the next bar.
static void write_tour(const Writer *writer, const Preset *kit) {
    const double first_step = writer->phrase->event_count > 0 ? BAR_STEPS : 0;
    const double spacing = kit->drum_count > LEISURELY_DRUM_COUNT ? 1 : 2;
    for (size_t i = 0; i < min_size(kit->drum_count, PRESET_KEY_COUNT); i++) {
        write_note(writer, first_step + spacing * (double)i, spacing, kit->drums[i].key,
                   TOUR_VELOCITY);
    }
}

void phrase_compose(Phrase *phrase, const Preset *preset) {
    const bool is_kit = preset->drum_count > 0;
    const Writer writer = {phrase, &scores[is_kit ? CATEGORY_KIT : preset->category]};
    phrase->event_count = 0;
    phrase->seconds = 0;

    // Without the bass drum that opens it, the groove would be scraps.
    const bool plays_score = !is_kit || preset_drum(preset, groove[0].key) != NULL;
    for (size_t i = 0; plays_score && i < writer.score->note_count; i++) {
        const Note *note = &writer.score->notes[i];
        if (!is_kit || preset_drum(preset, note->key) != NULL) {
            write_note(&writer, note->step, note->length, note->key, note->velocity);
        }
    }
    if (writer.score->gesture.length > 0) {
        write_gesture(&writer, &writer.score->gesture);
    }
    write_tour(&writer, preset);
}
