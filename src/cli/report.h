// Messages for the user, on standard error.
#pragma once

#include "cli/options.h"

// Prints the problem and returns STATUS_FAILED.
ExitStatus report_failure(const Problem *problem);

// Prints the problem as something that the program carries on after. `context` is not used.
void report_warning(void *context, const Problem *problem);
