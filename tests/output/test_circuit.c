// The whole output stage against brute force: every clock of a chip's pins, through the circuit's
// three capacitors, integrated 50 million times a second or more.
#include "base/numbers.h"
#include "engine/script_player.h"
#include "output/bus.h"
#include "support/measure.h"
#include "support/test.h"

#include <complex.h>
#include <stdio.h>
#include <stdlib.h>

enum { MOST_SAMPLES = 240000, BIN_COUNT = 200, BIN_HZ = 80 };

#define LENGTH_S 0.15

typedef enum { MONO, STEREO, STEREO_SATURATED, TT05, ORION } Wiring;

static int clocks_of(Wiring wiring) {
    return wiring == TT05 ? 32 : wiring == ORION ? 800 : 64;
}

// A resonant pair of saws that reaches the rails, over the hum.
static const char tt05_script[] = "chip tt05\n0 4 64\n0 5 0\n0 6 64\n0 7 0\n0 9 1\n"
                                  "3000 1 3\n3000 3 1\n3000 6 120\n3000 8 115\n3000 9 0\n"
                                  "22000 8 255\n22000 9 1\n22000 1 31\n22000 3 31\nend 234375\n";

// Every voice at once, with the channels in step so that the edge crosses most of the frame.
static const char orion_script[] =
    "chip orion\n126 0 1\n126 1 300\n126 2 5\n126 8 3\n126 9 300\n126 10 5\n"
    "126 16 1\n126 17 300\n126 18 5\n126 24 3\n126 25 300\n126 26 5\n"
    "126 0x20 1\n126 0x22 3\n126 0x24 2\n"
    "900 0 0\n900 8 0\n900 16 0\n900 24 0\n900 0x20 0\n900 0x22 0\n900 0x24 0\nend 9450\n";

static void write_pwl_script(char *text, Wiring wiring, uint32_t seed) {
    int length = sprintf(text, "chip pwl\n0 0x23 %d\n0 0x0a %d\n", wiring != MONO,
                         wiring == STEREO_SATURATED ? 0x87 : 7);
    for (int channel = 0; channel < 4; channel++) {
        const int base = 16 * channel;
        const unsigned period = random_next(&seed) % 3000;
        const unsigned fall = random_next(&seed) % 200;
        length += sprintf(text + length, "2000 %d %u\n2000 %d %u\n2000 %d 63\n", base, period,
                          base + 6, fall, base + 2);
    }
    sprintf(text + length, "14000 2 0\n14000 18 0\n14000 34 0\n14000 50 0\nend 150000\n");
}

static Script make_script(Wiring wiring, uint32_t seed) {
    char pwl_script[2048];
    write_pwl_script(pwl_script, wiring, seed);
    const char *text = wiring == TT05 ? tt05_script : wiring == ORION ? orion_script : pwl_script;
    Script script;
    Error error;
    assert_true(script_parse(&script, text, "test", &error));
    return script;
}

// As the chips' manual pages have it.
static int pin_is_high(Wiring wiring, size_t side, int clock, const int now[2],
                       const int before[2]) {
    if (wiring == TT05) {
        return clock < before[0];
    }
    if (wiring == MONO || wiring == ORION) {
        return clock >= clocks_of(wiring) - before[0];
    }
    if (wiring == STEREO_SATURATED && clock == 12) {
        return side == 1 || before[1] >= 20;
    }
    return side == 0 ? clock < 15 || clock >= 64 - now[0] : clock >= 32 - before[1] && clock < 43;
}

typedef struct {
    double first, second, coupling;
} Volts;

typedef struct {
    double trimmer_ohms, output_ohms;
} Load;

static Volts moved(Volts from, Volts at, double pin, Load load, double seconds) {
    const double in_amps = (pin - at.first) * (1 / 157.0);
    const double link_amps = (at.first - at.second) * (1 / 33.0);
    const double out_amps = (at.second - at.coupling) * (1 / load.output_ohms);
    return (Volts){
        from.first + (in_amps - link_amps) * (seconds / 147e-9),
        from.second +
            (link_amps - at.second * (1 / load.trimmer_ohms) - out_amps) * (seconds / 100e-9),
        from.coupling + out_amps * (seconds / 47e-6),
    };
}

// The circuit is linear, so feeding it the difference from an idle pin starts it settled. The
// tt05's idle pin hums evenly between two lengths. The output is the mean of each `stride` clocks.
static void simulate(const Script *script, Wiring wiring, size_t side, Load load,
                     int16_t *levels[2], int stride, double *output) {
    const int clocks = clocks_of(wiring);
    const double clock_s = 1.0 / script->model->rate_hz / clocks;
    const int idle[2] = {wiring == TT05 ? 15 : levels[0][0], levels[1][0]};
    Volts volts = {0};
    for (size_t n = 0; n < script->sample_count; n++) {
        const int now[2] = {levels[0][n], levels[1][n]};
        const int before[2] = {levels[0][n - (n > 0)], levels[1][n - (n > 0)]};
        const bool is_idle = wiring != TT05 && n > script->sample_count / 10;
        for (int clock = 0; clock < clocks; clock += is_idle ? 16 : 1) {
            const double step_s = is_idle ? 16 * clock_s : clock_s;
            const double pin = pin_is_high(wiring, side, clock, now, before) -
                               pin_is_high(wiring, side, clock, idle, idle) -
                               (wiring == TT05 && clock == idle[0] ? 0.5 : 0);
            volts = moved(volts, moved(volts, volts, pin, load, step_s / 2), pin, load, step_s);
            output[(n * clocks + clock) / stride] += (volts.second - volts.coupling) * step_s;
        }
    }
}

// The hum never ends, so both signals are faded out alike.
static void fade_out(double *samples, size_t count, double rate_hz, double delay_s) {
    for (size_t n = 0; n < count; n++) {
        const double progress = ((double)n / rate_hz - delay_s - 0.7 * LENGTH_S) / (0.2 * LENGTH_S);
        samples[n] *= progress <= 0 ? 1 : progress >= 1 ? 0 : (1 + cos(M_PI * progress)) / 2;
    }
}

static double bus_delay_of(const Script *script, uint32_t rate_hz) {
    static Bus bus;
    ChipKind kind = 0;
    while (chip_model(kind) != script->model) {
        kind++;
    }
    Error error;
    assert_true(bus_open(&bus, pin_model(kind)->bus, &circuit_line, rate_hz, &error));
    const double delay_s = bus_delay_s(&bus);
    bus_close(&bus);
    return delay_s;
}

// Goertzel's recurrence, for all bins at once, with time counted from the first sample.
static void transform(const double *samples, size_t count, double rate_hz, double complex *bins) {
    double weights[BIN_COUNT], last[BIN_COUNT] = {0}, earlier[BIN_COUNT] = {0};
    for (size_t bin = 0; bin < BIN_COUNT; bin++) {
        weights[bin] = 2 * cos(2 * M_PI * BIN_HZ * (double)(bin + 1) / rate_hz);
    }
    for (size_t n = count; n-- > 0;) {
        for (size_t bin = 0; bin < BIN_COUNT; bin++) {
            const double next = samples[n] + weights[bin] * last[bin] - earlier[bin];
            earlier[bin] = last[bin];
            last[bin] = next;
        }
    }
    for (size_t bin = 0; bin < BIN_COUNT; bin++) {
        bins[bin] =
            last[bin] - earlier[bin] * cexp(2 * M_PI * I * BIN_HZ * (double)(bin + 1) / rate_hz);
    }
}

typedef struct {
    double complex expected[2][BIN_COUNT];
    double complex heard[2][BIN_COUNT];
} Spectra;

// The share of the power that is left at the best gain. Both sides have one gain and one delay.
static double error_at(const Spectra *spectra, double delay_s) {
    double cross = 0, expected_power = 0, heard_power = 0;
    for (size_t bin = 0; bin < BIN_COUNT; bin++) {
        const double complex turn = cexp(-2 * M_PI * I * BIN_HZ * (double)(bin + 1) * delay_s);
        for (size_t side = 0; side < 2; side++) {
            const double complex expected = spectra->expected[side][bin] * turn;
            const double complex heard = spectra->heard[side][bin];
            cross += creal(heard * conj(expected));
            expected_power += creal(expected * conj(expected));
            heard_power += creal(heard * conj(heard));
        }
    }
    return 1 - cross * fabs(cross) / (expected_power * heard_power);
}

static double least_error_db(const Spectra *spectra) {
    double best_s = 1e-3;
    for (int round = 0; round < 5; round++) {
        const double centre_s = best_s;
        for (int step = -100; step <= 100; step++) {
            const double delay_s = centre_s + step * 1e-5 * pow(50, -round);
            best_s = error_at(spectra, delay_s) < error_at(spectra, best_s) ? delay_s : best_s;
        }
    }
    return 10 * log10(error_at(spectra, best_s));
}

static Span play(const Script *script, CircuitKind circuit, Tape *tape) {
    Error error;
    ScriptPlayer *player = script_player_create(script, tape->rate_hz, circuit, &error);
    const Span span = tape_extend(tape, script_player_frame_count(player));
    assert_int_equal(script_player_render(player, tape->frames, span.count + 1), span.count);
    script_player_free(player);
    return span;
}

static double error_db(Wiring wiring, CircuitKind circuit, uint32_t rate_hz) {
    static int16_t left[MOST_SAMPLES + CHIP_RENDER_SLACK], right[MOST_SAMPLES + CHIP_RENDER_SLACK];
    Script script = make_script(wiring, 1 + wiring + 7 * circuit);
    ScriptRun run;
    Error error;
    assert_true(script_run_open(&run, &script, false, &error));
    script_run_render(&run, left, right, script.sample_count);
    script_run_close(&run);

    Tape tape = {.rate_hz = rate_hz};
    const Span heard = play(&script, circuit, &tape);
    // A script starts without a thump: in silence, or with no more than half the hum's swing.
    assert_between(span_peak(span_part(heard, 0, 0.0015)), 0, wiring == TT05 ? 0.012 : 0);
    const Load load = circuit == CIRCUIT_LINE ? (Load){33, 470 * 15e3 / (470 + 15e3)}
                                              : (Load){180, 470 * 17.0 / (470 + 17)};
    const int stride = wiring == ORION ? 32 : clocks_of(wiring);
    const size_t count = script.sample_count * clocks_of(wiring) / stride;
    const double simulated_hz = (double)script.model->rate_hz * clocks_of(wiring) / stride;
    Spectra spectra;
    for (size_t side = 0; side < 2; side++) {
        double *samples = calloc(count, sizeof *samples);
        simulate(&script, wiring, side, load, (int16_t *[]){left, right}, stride, samples);
        fade_out(samples, count, simulated_hz, 0);
        transform(samples, count, simulated_hz, spectra.expected[side]);
        for (size_t n = 0; n < heard.count; n++) {
            samples[n] = span_sample(span_side(heard, SIDE_LEFT + side), n);
        }
        fade_out(samples, heard.count, rate_hz, bus_delay_of(&script, rate_hz));
        transform(samples, heard.count, rate_hz, spectra.heard[side]);
        free(samples);
    }
    free(tape.frames);
    script_free(&script);
    return least_error_db(&spectra);
}

static void the_sound_is_that_of_the_pins_through_the_circuit(void **state) {
    (void)state;
    const struct {
        Wiring wiring;
        CircuitKind circuit;
        uint32_t rate_hz;
    } cases[] = {
        {MONO, CIRCUIT_LINE, 48000},
        {MONO, CIRCUIT_HEADPHONES, 96000},
        {STEREO, CIRCUIT_HEADPHONES, 48000},
        {STEREO, CIRCUIT_LINE, 62500},
        {STEREO_SATURATED, CIRCUIT_LINE, 48000},
        {TT05, CIRCUIT_LINE, 48000},
        {ORION, CIRCUIT_LINE, 48000},
        {ORION, CIRCUIT_HEADPHONES, 96000},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        const double error = error_db(cases[i].wiring, cases[i].circuit, cases[i].rate_hz);
        print_message("case %zu: %.1f dB\n", i, error);
        assert_between(error, -200, -80);
    }
}

static void changing_between_mono_and_stereo_makes_no_sound(void **state) {
    (void)state;
    Script script;
    Error error;
    assert_true(
        script_parse(&script, "chip pwl\n3001 0x23 1\n6007 0x23 0\nend 9000\n", "test", &error));
    Tape tape = {.rate_hz = 44100};
    assert_true(span_is_silent(play(&script, CIRCUIT_LINE, &tape)));
    free(tape.frames);
    script_free(&script);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_sound_is_that_of_the_pins_through_the_circuit),
        cmocka_unit_test(changing_between_mono_and_stereo_makes_no_sound),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
