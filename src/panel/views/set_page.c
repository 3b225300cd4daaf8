// The page of the set: its name, its scenes and what steps through them.
#include "panel/views/views.h"

#include "formats/key_name.h"
#include "panel/model/listening.h"
#include "panel/model/scenes.h"
#include "panel/widgets/control.h"
#include "panel/widgets/fields.h"

enum { GAP = 4, SCENES_WIDTH = 224, SWITCH_LABEL_WIDTH = 64 };

// Scenes.

static void pick_scene(Panel *panel, size_t scene) {
    scenes_pick(panel->model, scene);
}

static void duplicate_scene(Panel *panel, G_GNUC_UNUSED size_t unused) {
    scenes_duplicate(panel->model);
}

static void remove_scene(Panel *panel, G_GNUC_UNUSED size_t unused) {
    scenes_remove(panel->model);
}

static void move_scene(Panel *panel, size_t is_down) {
    scenes_move(panel->model, is_down ? 1 : -1);
}

static GtkWidget *scene_button_new(Panel *panel, size_t place) {
    GtkWidget *button = styled(toggle_new(panel, "", "", pick_scene, place), "quiet scene");
    GtkWidget *line = row_new(8, NULL);
    add(line, sized(label_new(caption_format("%zu", place + 1).text, "figures"), 18, -1));
    gtk_label_set_ellipsize(GTK_LABEL(child_at(line, 0)), PANGO_ELLIPSIZE_NONE);
    gtk_label_set_max_width_chars(GTK_LABEL(add(line, wide(label_new("", NULL)))), 1);
    gtk_button_set_child(GTK_BUTTON(button), line);
    return button;
}

static bool misses_preset(const PanelModel *model, const Scene *scene) {
    bool misses = false;
    for (const PartSettings *part = scene->parts; part < scene->parts + scene->part_count; part++) {
        misses |= preset_index_by_id(model->preset_index, part->preset->id)->is_missing;
    }
    return misses;
}

static void show_scene(Panel *panel, GtkWidget *button, const Scene *scene) {
    const PanelModel *model = panel->model;
    const bool is_playing = widget_number(button) == model->set.scene && model_plays_set(model);
    const bool misses = misses_preset(model, scene);
    label_set(child_at(gtk_button_get_child(GTK_BUTTON(button)), 1), scene->name);
    widget_set_name(
        button,
        caption_format("Scene: %s%s", scene->name, misses ? ", with a missing preset" : "").text);
    widget_set_class(button, "alarm", misses);
    if (is_playing && !gtk_widget_has_css_class(button, "on")) {
        scroll_to(button);
    }
    toggle_set(button, is_playing);
}

static void refresh_scenes(Panel *panel, GtkWidget *list) {
    const Set *set = scenes_set(panel->model);
    const size_t count = set == NULL ? 0 : set->scene_count;
    GtkWidget *button = gtk_widget_get_first_child(list);
    for (size_t place = 0; place < count || button != NULL; place++) {
        button = button != NULL ? button : add(list, scene_button_new(panel, place));
        gtk_widget_set_visible(button, place < count);
        if (place < count) {
            show_scene(panel, button, &set->scenes[place]);
        }
        button = gtk_widget_get_next_sibling(button);
    }
}

// The scene may have changed while the page was out of sight.
static void scroll_to_scene(GtkWidget *list, Panel *panel) {
    GtkWidget *button = child_at(list, panel->model->set.scene);
    if (button != NULL) {
        scroll_to(button);
    }
}

static GtkWidget *scenes_card_new(Panel *panel) {
    GtkWidget *card = styled(card_new("Scenes"), "framed");
    GtkWidget *list =
        panel_watch(panel, column_new(0, NULL), TOPIC_SET | TOPIC_PRESET_LIST, refresh_scenes);
    g_signal_connect(list, "map", G_CALLBACK(scroll_to_scene), panel);
    add(card, scroller_new(list));
    GtkWidget *tools = add(card, row_new(GAP, NULL));
    add(tools,
        explained(panel, wide(button_new(panel, "+  Add", "Add a scene", duplicate_scene, 0)),
                  "Add a copy of this scene after it."));
    add(tools, styled(button_new(panel, "\u2191", "Move the scene up", move_scene, 0), "sign"));
    add(tools, styled(button_new(panel, "\u2193", "Move the scene down", move_scene, 1), "sign"));
    add(tools, styled(button_new(panel, "\u00d7", "Remove the scene", remove_scene, 0), "sign"));
    return card;
}

// What picks scenes.

static void listen(Panel *panel, size_t listening) {
    listening_toggle(panel->model, (Listening)listening);
}

static void clear_listener(Panel *panel, size_t listening) {
    listening_clear(panel->model, (Listening)listening);
}

static Caption describe_switch(SceneSwitch way) {
    const KeyName key = key_name(MAX(way.key, 0));
    if (way.controller == SET_UNUSED) {
        return way.key == SET_UNUSED ? (Caption){""} : caption_format("Key %s", key.text);
    }
    return caption_format("Pedal %d%s%s", way.controller, way.key == SET_UNUSED ? "" : ", ",
                          way.key == SET_UNUSED ? "" : key.text);
}

static SceneSwitch switch_for(const PanelModel *model, Listening listening) {
    const Set *set = scenes_set(model);
    if (set == NULL || listening > LISTEN_SCENE) {
        return (SceneSwitch){SET_UNUSED, SET_UNUSED};
    }
    if (listening == LISTEN_SCENE) {
        return (SceneSwitch){SET_UNUSED, set->scenes[model->set.scene].key};
    }
    return listening == LISTEN_NEXT ? set->next : set->previous;
}

static void refresh_listener(Panel *panel, GtkWidget *row) {
    GtkWidget *button = child_at(row, 0);
    const Listening listening = (Listening)widget_number(button);
    const bool is_waiting = panel->model->listening == listening;
    const Caption present = describe_switch(switch_for(panel->model, listening));
    const char *text = present.text[0] != '\0' ? present.text : "Learn\u2026";
    toggle_set(button, is_waiting);
    button_set_text(button, is_waiting ? "Press it now" : text);
    gtk_widget_set_visible(child_at(row, 1), present.text[0] != '\0');
    widget_set_name(button,
                    caption_format("%s: %s", (char *)g_object_get_data(G_OBJECT(row), "name"),
                                   present.text[0] != '\0' ? present.text : "learn")
                        .text);
}

GtkWidget *listener_new(Panel *panel, const char *name, Listening listening) {
    static const char *const helps[] = {
        [LISTEN_NEXT] = "Click, then press the pedal or the key that is to pick the next scene.",
        [LISTEN_PREVIOUS] =
            "Click, then press the pedal or the key that is to pick the scene before.",
        [LISTEN_SCENE] =
            "Click, then send the program or press the key that is to pick this scene.",
        [LISTEN_DRUM_KEY] = "Click, then strike the pad or the key that is to play this drum.",
    };
    GtkWidget *row = row_new(0, NULL);
    g_object_set_data(G_OBJECT(row), "name", (gpointer)name);
    add(row,
        explained(panel, wide(styled(toggle_new(panel, "", name, listen, listening), "listener")),
                  helps[listening]));
    add(row, styled(button_new(panel, "\u00d7", caption_format("Clear: %s", name).text,
                               clear_listener, listening),
                    "quiet sign"));
    gtk_widget_set_hexpand(row, FALSE);
    return panel_watch(panel, row, TOPIC_SET, refresh_listener);
}

static void add_switching_row(GtkWidget *card, const char *label, GtkWidget *field) {
    GtkWidget *row = add(card, row_new(GAP, NULL));
    gtk_widget_set_margin_start(add(row, sized(label_new(label, "muted"), SWITCH_LABEL_WIDTH, -1)),
                                4);
    add(row, wide(field));
}

static GtkWidget *switching_card_new(Panel *panel) {
    GtkWidget *card = styled(card_new("Stepping through"), "framed");
    add_switching_row(card, "Next", listener_new(panel, "Steps forward", LISTEN_NEXT));
    add_switching_row(card, "Previous", listener_new(panel, "Steps back", LISTEN_PREVIOUS));
    add_switching_row(card, "Channel", control_field_new(panel, binding_of_control_channel(), 60));
    return card;
}

// The page.

static const char *get_name(const PanelModel *model) {
    return scenes_set(model) != NULL ? scenes_set(model)->name : "";
}

static void set_name(PanelModel *model, const char *text) {
    Set draft = *scenes_set(model);
    g_strlcpy(draft.name, text, sizeof draft.name);
    scenes_commit(model, &draft);
}

static const char *get_description(const PanelModel *model) {
    return scenes_set(model) != NULL ? scenes_set(model)->description : "";
}

static void set_description(PanelModel *model, const char *text) {
    Set draft = *scenes_set(model);
    g_strlcpy(draft.description, text, sizeof draft.description);
    scenes_commit(model, &draft);
}

static void resume(Panel *panel, G_GNUC_UNUSED size_t unused) {
    scenes_pick(panel->model, panel->model->set.scene);
}

static void refresh_resume(Panel *panel, GtkWidget *button) {
    gtk_widget_set_visible(button, !model_plays_set(panel->model));
}

static GtkWidget *editor_new(Panel *panel) {
    static const TextBinding name = {"Name of the set", PRESET_NAME_SIZE, TOPIC_SET, get_name,
                                     set_name};
    static const TextBinding description = {"Description of the set", PRESET_DESCRIPTION_SIZE,
                                            TOPIC_SET, get_description, set_description};
    GtkWidget *editor = tall(column_new(CARD_GAP, NULL));
    GtkWidget *top = add(editor, row_new(CARD_GAP, NULL));
    add(top, sized(styled(text_line_new(panel, &name), "title aside"), SCENES_WIDTH, -1));
    add(top, wide(styled(text_line_new(panel, &description), "remark")));
    GtkWidget *again = styled(button_new(panel, "Play the set", NULL, resume, 0), "main");
    add(top, explained(panel, panel_watch(panel, again, TOPIC_SET, refresh_resume),
                       "A single preset is playing in its place."));
    add(top, button_new(panel, "New", "New set", action_new_set, 0));
    add(top, explained(panel, button_new(panel, "Sets\u2026", "Open a set", set_list_open, 0),
                       "Open a recent set or a factory set (Ctrl+L)."));
    add(top, button_new(panel, "Save as\u2026", "Save the set as", action_save_set_as, 0));
    add(top, button_new(panel, "Close", "Close the set", action_close_set, 0));
    GtkWidget *cards = add(editor, tall(row_new(CARD_GAP, NULL)));
    GtkWidget *side = add(cards, sized(column_new(CARD_GAP, "aside"), SCENES_WIDTH, -1));
    gtk_widget_set_hexpand(side, FALSE);
    add(side, scenes_card_new(panel));
    add(side, switching_card_new(panel));
    add(cards, scene_editor_new(panel));
    return editor;
}

static void fill_invitation(Panel *panel, GtkWidget *invitation) {
    add(invitation, label_new("Splits, layers and scenes", "heading"));
    add(invitation, paragraph_new("A set holds the scenes of a performance. Each scene spreads "
                                  "presets over the keyboard, and notes ring on when it changes.",
                                  50, "muted"));
    GtkWidget *buttons = add(invitation, row_new(8, NULL));
    add(buttons, styled(button_new(panel, "New set", NULL, action_new_set, 0), "main"));
    add(buttons, button_new(panel, "Open a file\u2026", "Open a set's file", action_open, 0));
    add(invitation, set_list_new(panel));
}

static void refresh_page(Panel *panel, GtkWidget *page) {
    const bool has_set = scenes_set(panel->model) != NULL;
    GtkWidget *invitation = gtk_widget_get_last_child(page);
    if (!has_set && !gtk_widget_get_visible(invitation)) {
        box_clear(invitation);
        fill_invitation(panel, invitation);
    }
    gtk_widget_set_visible(gtk_widget_get_first_child(page), has_set);
    gtk_widget_set_visible(invitation, !has_set);
}

void set_page_fill(Panel *panel, GtkWidget *page) {
    add(page, editor_new(panel));
    g_object_set(add(page, tall(column_new(12, NULL))), "halign", GTK_ALIGN_CENTER, "valign",
                 GTK_ALIGN_CENTER, "visible", FALSE, NULL);
    panel_watch(panel, page, TOPIC_SET, refresh_page);
}
