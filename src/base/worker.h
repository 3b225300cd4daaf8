// Does jobs in the order in which they are posted: on a thread of its own, or else at once.
//
// One thread posts. Without a thread, only create and free allocate, and nothing locks.
#pragma once

#include <stdbool.h>
#include <stddef.h>

typedef struct Worker Worker;

typedef struct {
    void (*run)(void *context, void *job);
    void *context;
    size_t job_size;
    // With a thread, jobs are handed over so many at a time, as waking it takes a while.
    size_t batch_size;
    size_t batch_count; // that can wait; at least 2
    bool has_thread;    // it does without if the system refuses one
} WorkerSettings;

// NULL if memory runs out.
Worker *worker_create(const WorkerSettings *settings);
// Finishes the jobs first. NULL is fine.
void worker_free(Worker *worker);

// The next job, to be filled in and then posted. Posting waits until there is room for another.
void *worker_draft(Worker *worker);
void worker_post(Worker *worker);
// Returns when all that was posted is done, and its results may be read.
void worker_wait(Worker *worker);
