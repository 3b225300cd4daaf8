// The real audio callback, in a real PortAudio stream, never allocates, locks or does I/O.
//
// While it runs, the allocator and the locks of the whole process report any call from its thread,
// and the kernel traps every system call of that thread but the reading of its processor time.
#include "base/thread.h"
#include "formats/set_json.h"
#include "support/scratch.h"
#include "support/standalone_check.h"
#include "support/test.h"

#include "base/numbers.h"

#include <dlfcn.h>
#include <portaudio.h>
#include <semaphore.h>
#include <signal.h>
#include <stdatomic.h>
#include <stdlib.h>
#include <sys/prctl.h>
#include <unistd.h>

// The names and declarations here are the linker's and the C library's.
// NOLINTBEGIN(bugprone-reserved-identifier,bugprone-macro-parentheses,readability-inconsistent-*)

typedef enum { SIN_ALLOCATION, SIN_LOCK, SIN_SYSTEM_CALL, SIN_COUNT } Sin;

static atomic_int sins[SIN_COUNT];
static atomic_int guarded_call_count;
static _Thread_local bool is_guarded;
static _Thread_local volatile char dispatch = SYSCALL_DISPATCH_FILTER_ALLOW;

static void commit(Sin sin) {
    if (is_guarded) {
        sins[sin]++;
    }
}

#define NEXT(name) ((__typeof__(name) *)dlsym(RTLD_NEXT, #name))
#define WATCH(sin, type, name, parameters, arguments)                                              \
    type name parameters {                                                                         \
        commit(sin);                                                                               \
        return NEXT(name) arguments;                                                               \
    }

#ifndef __SANITIZE_THREAD__
WATCH(SIN_LOCK, int, pthread_mutex_lock, (pthread_mutex_t * lock), (lock))
WATCH(SIN_LOCK, int, pthread_rwlock_rdlock, (pthread_rwlock_t * lock), (lock))
WATCH(SIN_LOCK, int, pthread_rwlock_wrlock, (pthread_rwlock_t * lock), (lock))
WATCH(SIN_LOCK, int, pthread_spin_lock, (pthread_spinlock_t * lock), (lock))
WATCH(SIN_LOCK, int, sem_wait, (sem_t * semaphore), (semaphore))
#endif
// For kernels and emulators that cannot trap system calls.
WATCH(SIN_SYSTEM_CALL, ssize_t, write, (int file, const void *data, size_t size),
      (file, data, size))

#if defined(__SANITIZE_ADDRESS__) || defined(__SANITIZE_THREAD__)
void __sanitizer_malloc_hook(const volatile void *block, size_t size) {
    (void)block, (void)size;
    commit(SIN_ALLOCATION);
}

void __sanitizer_free_hook(const volatile void *block) {
    (void)block;
    commit(SIN_ALLOCATION);
}
#else
#define WATCH_ALLOCATOR(name, real, parameters, arguments)                                         \
    void *real parameters;                                                                         \
    void *name parameters {                                                                        \
        commit(SIN_ALLOCATION);                                                                    \
        return real arguments;                                                                     \
    }
WATCH_ALLOCATOR(malloc, __libc_malloc, (size_t size), (size))
WATCH_ALLOCATOR(calloc, __libc_calloc, (size_t count, size_t size), (count, size))
WATCH_ALLOCATOR(realloc, __libc_realloc, (void *block, size_t size), (block, size))
WATCH_ALLOCATOR(aligned_alloc, __libc_memalign, (size_t alignment, size_t size), (alignment, size))

void __libc_free(void *block);
void free(void *block) {
    commit(SIN_ALLOCATION);
    __libc_free(block);
}
#endif

static void on_system_call(int number) {
    (void)number;
    dispatch = SYSCALL_DISPATCH_FILTER_ALLOW;
    sins[SIN_SYSTEM_CALL]++;
}

static void raise_guard(void) {
    sigaction(SIGSYS, &(struct sigaction){.sa_handler = on_system_call}, NULL);
    sigset_t trap;
    sigemptyset(&trap);
    sigaddset(&trap, SIGSYS);
    pthread_sigmask(SIG_UNBLOCK, &trap, NULL);
    prctl(PR_SET_SYSCALL_USER_DISPATCH, PR_SYS_DISPATCH_ON, 0, 0, &dispatch);
    is_guarded = true;
    dispatch = SYSCALL_DISPATCH_FILTER_BLOCK;
}

// Returns whether the kernel could trap.
static bool lower_guard(void) {
    dispatch = SYSCALL_DISPATCH_FILTER_ALLOW;
    is_guarded = false;
    return prctl(PR_SET_SYSCALL_USER_DISPATCH, PR_SYS_DISPATCH_OFF, 0, 0, 0) == 0;
}

int64_t __real_clock_thread_time_ns(void);
int64_t __wrap_clock_thread_time_ns(void) {
    const char before = dispatch;
    dispatch = SYSCALL_DISPATCH_FILTER_ALLOW;
    const int64_t time_ns = __real_clock_thread_time_ns();
    dispatch = before;
    return time_ns;
}

static PaStreamCallback *product_callback;

static int guarded_callback(const void *input, void *output, unsigned long frame_count,
                            const PaStreamCallbackTimeInfo *times, PaStreamCallbackFlags flags,
                            void *context) {
    clock_sleep_ms(1); // the null device would take any pace
    raise_guard();
    const int result = product_callback(input, output, frame_count, times, flags, context);
    lower_guard();
    guarded_call_count++;
    return result;
}

__typeof__(Pa_OpenStream) __real_Pa_OpenStream, __wrap_Pa_OpenStream;
PaError __wrap_Pa_OpenStream(PaStream **stream, const PaStreamParameters *input,
                             const PaStreamParameters *output, double rate_hz,
                             unsigned long frame_count, PaStreamFlags flags,
                             PaStreamCallback *callback, void *context) {
    product_callback = callback;
    return __real_Pa_OpenStream(stream, input, output, rate_hz, frame_count, flags,
                                guarded_callback, context);
}

// NOLINTEND(bugprone-reserved-identifier,bugprone-macro-parentheses,readability-inconsistent-*)

static void the_guard_catches_each_kind(void **state) {
    (void)state;
    static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
    raise_guard();
    // This comes first as it lifts the trap, and a sanitizer's allocator may need the kernel.
    getppid();
    void *volatile block = malloc(1);
    pthread_mutex_lock(&lock);
    if (lower_guard()) {
        assert_int_not_equal(atomic_exchange(&sins[SIN_SYSTEM_CALL], 0), 0);
    }
    pthread_mutex_unlock(&lock);
    free(block);
    assert_int_not_equal(atomic_exchange(&sins[SIN_ALLOCATION], 0), 0);
#ifndef __SANITIZE_THREAD__
    assert_int_not_equal(atomic_exchange(&sins[SIN_LOCK], 0), 0);
#endif
}

static void let_it_run(StandaloneCheck *check, int call_count) {
    const int until = guarded_call_count + call_count;
    standalone_check_await(check, guarded_call_count >= until);
}

static void play_every_preset(StandaloneCheck *check) {
    for (size_t index = 0; index < preset_index_count(check->preset_index); index++) {
        const Preset *preset = preset_index_at(check->preset_index, index);
        instrument_select_preset(check->instrument, preset);
        standalone_check_send(check, "90 26 64 90 3C 64 E0 00 50 B0 01 40 D0 20 F8");
        let_it_run(check, 2);
        standalone_check_edit(check, preset->id, MIX_PAN, 20);
        standalone_check_send(check, "80 26 00 80 3C 00");
    }
}

static void play_from_files(StandaloneCheck *check) {
    static const uint8_t file[] = "MThd\0\0\0\6\0\0\0\1\0\x60MTrk\0\0\0\x08"
                                  "\0\x90\x45\x64\x20\xff\x2f";
    const ScratchPath paths[] = {
        scratch_write_bytes("a.mid", file, sizeof file),
        scratch_write("a.regs", "chip pwl\n0 2 63\n0 0 3415\nend 50000\n"),
    };
    Error error;
    for (size_t index = 0; index < COUNT_OF(paths); index++) {
        assert_true(standalone_play_file(check->standalone, paths[index].text, NULL, &error));
        let_it_run(check, 30);
    }
    instrument_play(check->instrument,
                    playback_of_phrase(standalone_check_preset(check, "init"), 0, &error));
    let_it_run(check, 30);
    const ScratchPath set = scratch_write("set.json", "{\"scenes\": [{\"parts\": [{\"preset\": "
                                                      "\"init\"}]}, {\"parts\": [{\"preset\": "
                                                      "\"init-mono\"}]}]}");
    const Set *loaded =
        set_load(set.text, &(PresetFinder){.preset_index = check->preset_index}, &error);
    instrument_load_set(check->instrument, loaded, 0);
    instrument_edit_set(check->instrument, loaded, 1);
    shared_release(loaded);
}

static void flood(StandaloneCheck *check) {
    uint32_t seed = 1;
    for (size_t count = 0; count < 10000; count++) {
        const uint32_t bits = random_next(&seed);
        const MidiMessage message =
            midi_channel_message((MidiType)(0x80 + bits % 7 * 0x10), (int)(bits >> 4),
                                 (int)(bits >> 8), (int)(bits >> 16));
        instrument_post(check->instrument,
                        (Event){EVENT_MIDI, .source = FROM_WINDOW, .message = message});
    }
    let_it_run(check, 30);
}

static void the_callback_commits_none_of_them(void **state) {
    (void)state;
    StandaloneCheck check;
    Error error;
    standalone_check_open(&check, "pcm.!default { type null }");
    assert_true(check.status->output.connected);
    assert_true(
        standalone_start_recording(check.standalone, scratch_path("take.wav").text, &error));
    standalone_enable_scope(check.standalone, true);
    instrument_learn(check.instrument, "tone.brightness_octaves");
    play_every_preset(&check);
    play_from_files(&check);
    flood(&check);
    assert_true(check.engine->note_count > preset_index_count(check.preset_index));
    instrument_post(check.instrument, (Event){EVENT_MPE, .number = 15});
    instrument_restore(check.instrument, instrument_state(check.instrument));
    instrument_post(check.instrument, (Event){EVENT_VOLUME, .value = -3});
    instrument_post(check.instrument, (Event){.kind = EVENT_PANIC});
    standalone_choose_output(check.standalone, NULL, 44100, 128);
    standalone_check_await(&check, check.status->rate_hz == 44100);
    let_it_run(&check, 10);
    standalone_check_close(&check);

    assert_int_equal(sins[SIN_ALLOCATION], 0);
    assert_int_equal(sins[SIN_LOCK], 0);
    assert_int_equal(sins[SIN_SYSTEM_CALL], 0);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_guard_catches_each_kind),
        cmocka_unit_test(the_callback_commits_none_of_them),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
