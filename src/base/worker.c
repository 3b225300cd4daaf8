#include "base/worker.h"

#include "base/numbers.h"
#include "base/thread.h"

#include <stdalign.h>
#include <stdlib.h>

struct Worker {
    WorkerSettings settings;
    char *jobs; // a ring
    size_t capacity;

    // The poster's own. It changes with every job, so it has a cache line to itself.
    alignas(64) size_t posted_count;

    alignas(64) pthread_t thread;
    pthread_mutex_t mutex; // for the rest
    pthread_cond_t change; // the two threads never both wait
    size_t handed_count;
    size_t done_count;
    bool is_ending;
};

static void *job_at(const Worker *worker, size_t number) {
    return worker->jobs + number % worker->capacity * worker->settings.job_size;
}

static void *work(void *context) {
    Worker *worker = context;
    const WorkerSettings *settings = &worker->settings;
    pthread_mutex_lock(&worker->mutex);
    while (!worker->is_ending) {
        const size_t first = worker->done_count;
        const size_t count = min_size(worker->handed_count - first, settings->batch_size);
        if (count == 0) {
            pthread_cond_wait(&worker->change, &worker->mutex);
            continue;
        }
        pthread_mutex_unlock(&worker->mutex);
        for (size_t i = 0; i < count; i++) {
            settings->run(settings->context, job_at(worker, first + i));
        }
        pthread_mutex_lock(&worker->mutex);
        worker->done_count += count;
        pthread_cond_signal(&worker->change);
    }
    pthread_mutex_unlock(&worker->mutex);
    return NULL;
}

Worker *worker_create(const WorkerSettings *settings) {
    const size_t capacity = settings->has_thread ? settings->batch_size * settings->batch_count : 1;
    Worker *worker = aligned_alloc(alignof(Worker), sizeof *worker);
    char *jobs = calloc(capacity, settings->job_size);
    if (worker == NULL || jobs == NULL) {
        free(worker);
        free(jobs);
        return NULL;
    }
    *worker = (Worker){.settings = *settings,
                       .jobs = jobs,
                       .capacity = capacity,
                       .mutex = PTHREAD_MUTEX_INITIALIZER,
                       .change = PTHREAD_COND_INITIALIZER};
    Error ignored;
    if (settings->has_thread && !thread_start(&worker->thread, work, worker, &ignored)) {
        worker->settings.has_thread = false;
    }
    return worker;
}

// Hands over what has been posted, and waits until no more than so many jobs are left to do.
static void hand_over(Worker *worker, size_t most_left) {
    pthread_mutex_lock(&worker->mutex);
    worker->handed_count = worker->posted_count;
    pthread_cond_signal(&worker->change);
    while (worker->handed_count - worker->done_count > most_left) {
        pthread_cond_wait(&worker->change, &worker->mutex);
    }
    pthread_mutex_unlock(&worker->mutex);
}

void *worker_draft(Worker *worker) {
    return job_at(worker, worker->posted_count);
}

void worker_post(Worker *worker) {
    const WorkerSettings *settings = &worker->settings;
    if (!settings->has_thread) {
        settings->run(settings->context, worker_draft(worker));
    } else if (++worker->posted_count % settings->batch_size == 0) {
        hand_over(worker, worker->capacity - settings->batch_size);
    }
}

void worker_wait(Worker *worker) {
    if (worker->settings.has_thread) {
        hand_over(worker, 0);
    }
}

void worker_free(Worker *worker) {
    if (worker == NULL) {
        return;
    }
    if (worker->settings.has_thread) {
        worker_wait(worker);
        pthread_mutex_lock(&worker->mutex);
        worker->is_ending = true;
        pthread_cond_signal(&worker->change);
        pthread_mutex_unlock(&worker->mutex);
        pthread_join(worker->thread, NULL);
    }
    free(worker->jobs);
    free(worker);
}
