// Writes what an engine does to its chips as register scripts, one for each chip that it uses:
// pwl-00.regs and so on. It writes files from inside the engine, so it is not for playing live.
#pragma once

#include "base/error.h"
#include "chip/observer.h"

typedef struct RegisterLog RegisterLog;

// Makes the folder if need be. NULL on failure.
RegisterLog *register_log_create(const char *folder, Error *error);
// Scripts that were not committed are removed. NULL is harmless.
void register_log_free(RegisterLog *log);

// For the settings of one engine.
ChipObserver register_log_observer(RegisterLog *log);

// Once true, the commit will fail and tell why.
bool register_log_has_failed(const RegisterLog *log);
// Ends every script at its kind of chip's `end_samples`, and only then replaces older files of
// those names.
bool register_log_commit(RegisterLog *log, const uint64_t end_samples[CHIP_KIND_COUNT],
                         Error *error);
