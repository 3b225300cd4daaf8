// The parts of the window, and the actions that several of them offer.
#pragma once

#include "panel/widgets/parts.h"

// Of the browser, and of what lines up with it above and below.
#define SIDE_WIDTH 236
#define CARD_GAP 8

// window.c. Runs until the window is closed or the program is told to end; `path` may be NULL.
void window_run(PanelModel *model, const char *path);

// theme.c
void theme_install(Panel *panel);

// input.c: the computer's keyboard, the shortcuts and dropped files.
void input_install(Panel *panel);

// bars.c
GtkWidget *header_new(Panel *panel);
GtkWidget *keys_bar_new(Panel *panel);
GtkWidget *status_bar_new(Panel *panel);

// messages.c
GtkWidget *notice_new(Panel *panel);
GtkWidget *warning_new(Panel *panel);

// browser.c
GtkWidget *browser_new(Panel *panel);
// Chooses the next preset that is listed, or with `is_forward` 0 the one before.
void browser_step(Panel *panel, size_t is_forward);
void browser_focus(Panel *panel);

// pages.c
typedef enum {
    PAGE_SOUND,
    PAGE_ENVELOPES,
    PAGE_MODULATION,
    PAGE_SEQUENCES,
    PAGE_PLAY,
    PAGE_SCOPES,
    PAGE_REGISTERS,
    PAGE_SET,
    PAGE_PATCH,
    PAGE_EFFECTS,
    PAGE_COUNT
} Page;

GtkWidget *pages_new(Panel *panel);
void pages_show(Panel *panel, size_t page);
Page pages_present(const Panel *panel);

// Each fills its page's empty column.
void sound_page_fill(Panel *panel, GtkWidget *page);
void envelopes_page_fill(Panel *panel, GtkWidget *page);
void modulation_page_fill(Panel *panel, GtkWidget *page);
void sequences_page_fill(Panel *panel, GtkWidget *page);
void effects_page_fill(Panel *panel, GtkWidget *page);
void play_page_fill(Panel *panel, GtkWidget *page);
void set_page_fill(Panel *panel, GtkWidget *page);
void patch_page_fill(Panel *panel, GtkWidget *page);
// routes.c
GtkWidget *routes_card_new(Panel *panel);

// devices.c
void devices_open(Panel *panel, size_t unused);

// actions.c. Those that would lose unsaved edits ask first. Most fit a button.
void action_choose_preset(Panel *panel, const Preset *preset);
// Brings it under the controls, while a set plays on.
void action_show_preset(Panel *panel, const Preset *preset);
void action_open_path(Panel *panel, const char *path);
void action_open(Panel *panel, size_t unused);
void action_new_set(Panel *panel, size_t unused);
void action_close_set(Panel *panel, size_t unused);
void action_save_set_as(Panel *panel, size_t unused);
void action_quit(Panel *panel, size_t unused);
void action_record(Panel *panel, size_t unused);
void action_panic(Panel *panel, size_t unused);
void action_toggle_favourite(Panel *panel, size_t unused);
// These three act on the set while its page is shown, and else on the preset.
History *action_history(Panel *panel);
void action_undo(Panel *panel, size_t is_redo);
void action_save(Panel *panel, size_t unused);

// Closes the question, and carries out what was waiting for its answer.
void action_run_pending(Panel *panel, size_t unused);

// save_form.c. After saving, it runs the pending action.
void save_form_open(Panel *panel, size_t unused);
