#include "realtime_watch.h"

#include <dlfcn.h>
#include <pthread.h>

#define EXPORTED __attribute__((visibility("default")))

static _Thread_local size_t call_count;

void realtime_watch_begin(void) {
    call_count = 0;
}

size_t realtime_watch_end(void) {
    return call_count;
}

// NOLINTBEGIN(bugprone-reserved-identifier,readability-inconsistent-declaration-parameter-name)
EXPORTED int pthread_mutex_lock(pthread_mutex_t *mutex) {
    static int (*_Atomic lock)(pthread_mutex_t *);
    if (lock == NULL) {
        lock = (int (*)(pthread_mutex_t *))dlsym(RTLD_NEXT, "pthread_mutex_lock");
    }
    call_count++;
    return lock(mutex);
}

#if defined(__SANITIZE_ADDRESS__) || defined(__SANITIZE_THREAD__)

// A sanitizer has its own allocator, which calls these.
EXPORTED void __sanitizer_malloc_hook(const volatile void *block, size_t size) {
    (void)block;
    (void)size;
    call_count++;
}

EXPORTED void __sanitizer_free_hook(const volatile void *block) {
    (void)block;
    call_count++;
}

#else

void *__libc_malloc(size_t size);
void *__libc_calloc(size_t count, size_t size);
void *__libc_realloc(void *block, size_t size);
void *__libc_memalign(size_t alignment, size_t size);
void __libc_free(void *block);

EXPORTED void *malloc(size_t size) {
    call_count++;
    return __libc_malloc(size);
}

EXPORTED void *calloc(size_t count, size_t size) {
    call_count++;
    return __libc_calloc(count, size);
}

EXPORTED void *realloc(void *block, size_t size) {
    call_count++;
    return __libc_realloc(block, size);
}

EXPORTED void *aligned_alloc(size_t alignment, size_t size) {
    call_count++;
    return __libc_memalign(alignment, size);
}

EXPORTED void free(void *block) {
    call_count++;
    __libc_free(block);
}

#endif
// NOLINTEND(bugprone-reserved-identifier,readability-inconsistent-declaration-parameter-name)
