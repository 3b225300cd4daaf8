// A panel model in a private home, on a real instrument that finds no sound device.
#pragma once

#include "panel/model/model.h"

// For cmocka, whose state is then the model. It shows "init".
int open_model(void **state);
int close_model(void **state);
#define MODEL_TEST(test) cmocka_unit_test_setup_teardown(test, open_model, close_model)

// Another in the same home, as a second panel or the next start would have it.
PanelModel *start_model(void);
// Ends it without a chance to save, and starts the next.
PanelModel *restart_model(void **state);

void await_news(PanelModel *model);
const Preset *named(const PanelModel *model, const char *name);
float value_of(const PanelModel *model, size_t parameter);
bool save_as(PanelModel *model, const char *name);
float value_in_file(const PanelModel *model, const char *name, size_t parameter);
