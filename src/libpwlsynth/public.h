// The public header as the library's own files see it.
#pragma once

#include "base/error.h"

#pragma GCC visibility push(default)
#include "pwlsynth.h"
#pragma GCC visibility pop

// Hands an error to a caller who may not want it. Returns false.
bool public_fail(PwlsynthError *error, const Error *cause);
