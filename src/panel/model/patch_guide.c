#include "panel/model/patch_guide.h"

#include "base/numbers.h"

const PatchExample patch_examples[] = {
    {"Two operators", "# Each line hands its signal to the next. The last one is heard.\n"
                      "phase carrier 1                  # an oscillator at the note's pitch\n"
                      "phase modulator knobs.ratio_a    # another, at Ratio A times that\n"
                      "sine                             # its wave...\n"
                      "modulate carrier knobs.index_a   # ...bends the first by Depth A\n"
                      "sine"},
    {"A stack of three", "phase carrier 1\n"
                         "phase middle knobs.ratio_a\n"
                         "phase top 7 * knobs.ratio_b\n"
                         "sine\n"
                         "modulate middle knobs.index_b / 2\n"
                         "sine\n"
                         "modulate carrier knobs.index_a\n"
                         "sine"},
    {"Two waves mixed", "phase low 1\n"
                        "triangle\n"
                        "add mix knobs.level_a\n"
                        "phase high 3 * knobs.ratio_a\n"
                        "sine\n"
                        "add mix knobs.level_b\n"
                        "take mix"},
    {"Feedback", "phase self 1\n"
                 "take last          # what was added a sample ago\n"
                 "modulate self knobs.index_a\n"
                 "sine\n"
                 "add last 0.8"},
    {"Breath", "noise 32\n"
               "lowpass 6 * knobs.ratio_a\n"
               "add mix knobs.level_b / 2\n"
               "phase tone 1\n"
               "sine\n"
               "add mix knobs.level_a\n"
               "take mix"},
};
const size_t patch_example_count = COUNT_OF(patch_examples);

const PatchWord patch_words[] = {
    {"phase NAME RATIO", "Starts an oscillator. Add Hz for a fixed pitch", "phase extra 2"},
    {"sine, triangle, saw", "Makes that wave of the phase", "triangle"},
    {"square, parabola", "Likewise", "square"},
    {"pulse WIDTH", "A pulse, high for so many percent", "pulse 25"},
    {"modulate NAME DEPTH", "Bends that oscillator with the signal", "modulate carrier 1"},
    {"noise RATIO", "Noise, clocked at that pitch", "noise 32"},
    {"lowpass RATIO", "Takes off the treble above that pitch", "lowpass 8"},
    {"add SUM GAIN", "Adds the signal to a sum", "add mix 0.5\ntake mix"},
    {"take SUM", "Gives the sum, and empties it", "add mix 0.5\ntake mix"},
    {"read NAME", "Gives a phase or a sum", "read carrier"},
    {"let NAME = VALUE", "Names a value. Join values with * and /", "let fifth = 3 / 2"},
    {"knobs.ratio_a", "The dials below; also index_ and level_, _a and _b",
     "lowpass 8 * knobs.ratio_b"},
};
const size_t patch_word_count = COUNT_OF(patch_words);
