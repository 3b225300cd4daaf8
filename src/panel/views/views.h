// The parts of the window, and the actions that several of them offer.
#pragma once

#include "panel/widgets/parts.h"

// Of the browser, and of what lines up with it above and below.
#define SIDE_WIDTH 236
#define CARD_GAP 8

// window.c. Runs until the window is closed or the program is told to end; `path` may be NULL. An
// editor goes into the X window `parent`, if it can.
void window_run(PanelModel *model, const char *path, uint32_t parent);
// embedding.c. Call it before the window is shown.
bool window_embed(GtkWindow *window, uint32_t parent);

// theme.c
void theme_install(Panel *panel);

// input.c: the computer's keyboard, the shortcuts and dropped files.
void input_install(Panel *panel);

// stage.c
GtkWidget *stage_new(Panel *panel);
bool stage_is_shown(const Panel *panel);
void stage_toggle(Panel *panel, size_t unused);
// Call it with the window's size, whenever that changes.
void stage_fit(Panel *panel, int width, int height);

// header.c
GtkWidget *header_new(Panel *panel);
// bars.c
GtkWidget *keys_bar_new(Panel *panel);
GtkWidget *status_bar_new(Panel *panel);

// messages.c
GtkWidget *notice_new(Panel *panel);
GtkWidget *warning_new(Panel *panel);

// browser.c
GtkWidget *browser_new(Panel *panel);
// The preset that is listed after the one that is shown, or before it; NULL at the end.
const Preset *browser_neighbour(Panel *panel, bool is_forward);
void browser_focus(Panel *panel);
// browser_tools.c
GtkWidget *browser_filters_new(Panel *panel);
GtkWidget *browser_foot_new(Panel *panel);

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
    PAGE_MASTER, // from here on they have no digit for a shortcut
    PAGE_PADS,
    PAGE_SONG,
    PAGE_COUNT
} Page;

GtkWidget *pages_new(Panel *panel);
void pages_show(Panel *panel, size_t page);
Page pages_present(const Panel *panel);

// Its rows are of one height, which gives knobs of one size.
GtkGrid *add_grid(GtkWidget *page);

// Each fills its page's empty column.
void sound_page_fill(Panel *panel, GtkWidget *page);
void envelopes_page_fill(Panel *panel, GtkWidget *page);
void modulation_page_fill(Panel *panel, GtkWidget *page);
void sequences_page_fill(Panel *panel, GtkWidget *page);
void effects_page_fill(Panel *panel, GtkWidget *page);
void play_page_fill(Panel *panel, GtkWidget *page);
void set_page_fill(Panel *panel, GtkWidget *page);
void patch_page_fill(Panel *panel, GtkWidget *page);
void master_page_fill(Panel *panel, GtkWidget *page);
void pads_page_fill(Panel *panel, GtkWidget *page);
void song_page_fill(Panel *panel, GtkWidget *page);
// routes.c
GtkWidget *routes_card_new(Panel *panel);
// scene_editor.c
GtkWidget *scene_editor_new(Panel *panel);
// A button that waits for a key, a pedal or a program.
GtkWidget *listener_new(Panel *panel, const char *name, Listening listening);
// set_list.c: the recent and the factory sets.
GtkWidget *set_list_new(Panel *panel);
void set_list_open(Panel *panel, size_t unused);

// devices.c
void devices_open(Panel *panel, size_t unused);

// actions.c. Those that would lose unsaved edits or leave a set ask first. Most fit a button.
void action_choose_preset(Panel *panel, const Preset *preset);
// To the next scene while a set plays, and else to the next preset; or with 0 to the one before.
void action_step(Panel *panel, size_t is_forward);
void action_open_path(Panel *panel, const char *path);
void action_open_set(Panel *panel, const char *origin);
void action_open(Panel *panel, size_t unused);
void action_new_set(Panel *panel, size_t unused);
void action_close_set(Panel *panel, size_t unused);
void action_save_set_as(Panel *panel, size_t unused);
void action_quit(Panel *panel, size_t unused);
void action_record(Panel *panel, size_t unused);
void action_panic(Panel *panel, size_t unused);
void action_tap(Panel *panel, size_t unused);
void action_toggle_song(Panel *panel, size_t unused);
void action_toggle_favourite(Panel *panel, size_t unused);
void action_compare(Panel *panel, size_t unused);
// These three act on the set while its page is shown, and else on the preset.
History *action_history(Panel *panel);
void action_undo(Panel *panel, size_t is_redo);
void action_save(Panel *panel, size_t unused);
// Asks about the edits that an earlier run left unsaved, if there are any.
void action_offer_unsaved(Panel *panel);

// Closes the question, and carries out what was waiting for its answer.
void action_run_pending(Panel *panel, size_t unused);

// save_form.c. After saving, it runs the pending action.
void save_form_open(Panel *panel, size_t unused);
void rename_form_open(Panel *panel, size_t unused);
