// The documents that are made from the parameter tables; scripts/make-reference writes them.
#pragma once

#include <stdbool.h>

// Both print to standard output. The first fails if memory runs out.
bool reference_print_schema(void);
void reference_print_page(void);
