// The page of the set: its scenes, and the parts of the one that is picked.
#include "panel/views/views.h"

#include "panel/model/editing.h"
#include "panel/model/scenes.h"
#include "panel/widgets/canvas.h"
#include "panel/widgets/control.h"

enum { FIELD_WIDTH = 60, GAP = 4, SCENES_WIDTH = 212, EDIT_WIDTH = 44, REMOVE_WIDTH = 28 };

static void commit(Panel *panel, const Scene *scene) {
    editing_end_gesture(panel->model);
    scenes_replace(panel->model, scene);
    editing_end_gesture(panel->model);
}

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

static void refresh_scenes(Panel *panel, GtkWidget *list) {
    const Set *set = scenes_set(panel->model);
    const size_t count = set == NULL ? 0 : set->scene_count;
    GtkWidget *button = gtk_widget_get_first_child(list);
    for (size_t index = 0; index < count || button != NULL; index++) {
        if (button == NULL) {
            button = add(list, styled(toggle_new(panel, "", "", pick_scene, index), "quiet scene"));
            gtk_button_set_child(GTK_BUTTON(button), label_new("", "figures"));
        }
        gtk_widget_set_visible(button, index < count);
        if (index < count) {
            const Scene *scene = &set->scenes[index];
            const Caption text = caption_format("%d   %s", scene->program + 1, scene->name);
            label_set(gtk_button_get_child(GTK_BUTTON(button)), text.text);
            widget_set_name(button, caption_format("Scene: %s", scene->name).text);
            toggle_set(button, index == panel->model->set.scene &&
                                   instrument_state(panel->model->instrument)->set != NULL);
        }
        button = gtk_widget_get_next_sibling(button);
    }
}

static GtkWidget *scenes_card_new(Panel *panel) {
    GtkWidget *card = sized(styled(card_new("Scenes"), "framed"), SCENES_WIDTH, -1);
    gtk_widget_set_hexpand(card, FALSE);
    add(card, scroller_new(panel_watch(panel, column_new(0, NULL), TOPIC_SET, refresh_scenes)));
    GtkWidget *tools = add(card, row_new(GAP, NULL));
    add(tools, wide(button_new(panel, "+  Add", "Add a scene", duplicate_scene, 0)));
    add(tools, styled(button_new(panel, "\u2191", "Move the scene up", move_scene, 0), "sign"));
    add(tools, styled(button_new(panel, "\u2193", "Move the scene down", move_scene, 1), "sign"));
    add(tools, styled(button_new(panel, "\u00d7", "Remove the scene", remove_scene, 0), "sign"));
    return card;
}

// The entry's number is 1 while the panel itself writes into it.
static void rename_scene(GtkWidget *entry, Panel *panel) {
    const Caption name =
        caption_shorten(gtk_editable_get_text(GTK_EDITABLE(entry)), PRESET_NAME_SIZE);
    if (widget_number(entry) == 0 && name.text[0] != '\0') {
        Scene scene = *scenes_present(panel->model);
        g_strlcpy(scene.name, name.text, sizeof scene.name);
        scenes_replace(panel->model, &scene);
    }
}

static void refresh_scene_name(Panel *panel, GtkWidget *entry) {
    const Scene *scene = scenes_present(panel->model);
    const char *text = gtk_editable_get_text(GTK_EDITABLE(entry));
    const bool is_cleared = *text == '\0' && gtk_widget_get_focus_child(entry) != NULL;
    if (scene != NULL && !is_cleared && !g_str_equal(text, scene->name)) {
        widget_set_number(entry, 1);
        gtk_editable_set_text(GTK_EDITABLE(entry), scene->name);
        widget_set_number(entry, 0);
    }
}

// Parts.

static void add_part(Panel *panel, G_GNUC_UNUSED size_t unused) {
    Scene scene = *scenes_present(panel->model);
    if (scene.part_count < SCENE_MAX_PARTS) {
        scene.parts[scene.part_count++] = part_of_preset(panel->model->preset);
        commit(panel, &scene);
    }
}

static void remove_part(Panel *panel, size_t part) {
    Scene scene = *scenes_present(panel->model);
    memmove(&scene.parts[part], &scene.parts[part + 1],
            (--scene.part_count - part) * sizeof(PartSettings));
    commit(panel, &scene);
}

static void pick_preset(Panel *panel, size_t part, size_t picked) {
    Scene scene = *scenes_present(panel->model);
    scene.parts[part].preset = preset_index_at(panel->model->preset_index, picked);
    commit(panel, &scene);
}

static void edit_part(Panel *panel, size_t part) {
    action_show_preset(panel, scenes_present(panel->model)->parts[part].preset);
}

static GtkWidget *part_row_new(Panel *panel, size_t part) {
    const PresetIndex *preset_index = panel->model->preset_index;
    GtkStringList *names = gtk_string_list_new(NULL);
    for (size_t index = 0; index < preset_index_count(preset_index); index++) {
        gtk_string_list_append(names, preset_index_at(preset_index, index)->name);
    }
    const Caption preset_name = caption_format("Part %zu: Preset", part + 1);
    const Caption edit_name = caption_format("Edit the preset of part %zu", part + 1);
    const Caption remove_name = caption_format("Remove part %zu", part + 1);
    GtkWidget *row = row_new(GAP, NULL);
    add(row, wide(sized(picker_new(panel, preset_name.text, names, pick_preset, part), 140, -1)));
    for (PartField field = 0; field < PART_FIELD_COUNT; field++) {
        add(row, control_field_new(panel, binding_of_part(part, field), FIELD_WIDTH));
    }
    GtkWidget *edit = button_new(panel, "Edit", edit_name.text, edit_part, part);
    panel_explain(panel, edit, "Shape this part's preset while the set plays on.");
    add(row, sized(styled(edit, "quiet small"), EDIT_WIDTH, -1));
    add(row,
        styled(button_new(panel, "\u00d7", remove_name.text, remove_part, part), "quiet sign"));
    return row;
}

static void refresh_parts(Panel *panel, GtkWidget *rows) {
    const PresetIndex *preset_index = panel->model->preset_index;
    const Scene *scene = scenes_present(panel->model);
    const size_t count = scene == NULL ? 0 : scene->part_count;
    GtkWidget *row = gtk_widget_get_first_child(rows);
    for (size_t part = 0; part < count || row != NULL; part++) {
        row = row != NULL ? row : add(rows, part_row_new(panel, part));
        gtk_widget_set_visible(row, part < count);
        // A scene needs a part.
        gtk_widget_set_sensitive(gtk_widget_get_last_child(row), count > 1);
        for (size_t index = 0; part < count && index < preset_index_count(preset_index); index++) {
            if (preset_index_at(preset_index, index)->id == scene->parts[part].preset->id) {
                picker_set(gtk_widget_get_first_child(row), index);
            }
        }
        row = gtk_widget_get_next_sibling(row);
    }
}

static void rebuild_parts(Panel *panel, GtkWidget *rows) {
    box_clear(rows);
    refresh_parts(panel, rows);
}

static GtkWidget *parts_card_new(Panel *panel) {
    GtkWidget *card = wide(styled(card_new("Scene"), "framed"));
    GtkWidget *name = add(card, entry_new("Name of the scene", ""));
    panel_watch(panel, name, TOPIC_SET, refresh_scene_name);
    g_signal_connect(name, "changed", G_CALLBACK(rename_scene), panel);
    add(card, sized(styled(canvas_new(panel, &parts_drawing, 0, "Key ranges"), "well"), -1, 122));

    GtkWidget *headings = add(card, row_new(GAP, "headings"));
    add(headings, wide(label_new("Preset", "faint")));
    for (PartField field = 0; field < PART_FIELD_COUNT; field++) {
        const Binding binding = binding_of_part(0, field);
        const Caption text = caption_for_label(&binding.parameter);
        GtkWidget *heading = sized(label_new(text.text, "faint centred"), FIELD_WIDTH, -1);
        gtk_label_set_xalign(GTK_LABEL(add(headings, heading)), 0.5F);
    }
    add(headings, sized(row_new(0, NULL), EDIT_WIDTH + GAP + REMOVE_WIDTH, -1));

    GtkWidget *table = column_new(GAP, NULL);
    GtkWidget *rows =
        add(table, panel_watch(panel, column_new(GAP, NULL), TOPIC_PRESET_LIST, rebuild_parts));
    panel_watch(panel, rows, TOPIC_SET, refresh_parts);
    GtkWidget *button = button_new(panel, "+  Add a part", "Add a part", add_part, 0);
    gtk_widget_set_halign(add(table, styled(button, "quiet on")), GTK_ALIGN_START);
    add(card, scroller_new(table));
    return card;
}

// The page.

static void refresh_title(Panel *panel, GtkWidget *label) {
    const SetDraft *draft = &panel->model->set;
    const Set *set = scenes_set(panel->model);
    const Caption title =
        caption_format("%s%s", set == NULL || set->name[0] == '\0' ? "New set" : set->name,
                       history_is_unsaved(&draft->history) ? " (edited)" : "");
    label_set(label, title.text);
}

static void refresh_hint(Panel *panel, GtkWidget *label) {
    const Set *set = scenes_set(panel->model);
    label_set(label, set != NULL && instrument_state(panel->model->instrument)->set != NULL
                         ? set->description
                         : "A preset plays in its place. Pick a scene to go back.");
}

static GtkWidget *editor_new(Panel *panel) {
    GtkWidget *editor = tall(column_new(CARD_GAP, NULL));
    GtkWidget *top = add(editor, row_new(6, NULL));
    GtkWidget *title = panel_watch(panel, label_new("", "heading"), TOPIC_SET, refresh_title);
    g_object_set(add(top, title), "margin-start", 4, "margin-end", 8, NULL);
    GtkWidget *hint = panel_watch(panel, label_new("", "faint"), TOPIC_SET, refresh_hint);
    gtk_label_set_max_width_chars(GTK_LABEL(add(top, wide(hint))), 1);
    add(top, button_new(panel, "New", "New set", action_new_set, 0));
    add(top, button_new(panel, "Save as\u2026", "Save the set as", action_save_set_as, 0));
    add(top, button_new(panel, "Close", "Close the set", action_close_set, 0));
    GtkWidget *cards = add(editor, tall(row_new(CARD_GAP, NULL)));
    add(cards, scenes_card_new(panel));
    add(cards, parts_card_new(panel));
    return editor;
}

static GtkWidget *invitation_new(Panel *panel) {
    GtkWidget *invitation = tall(column_new(14, NULL));
    g_object_set(invitation, "halign", GTK_ALIGN_CENTER, "valign", GTK_ALIGN_CENTER, NULL);
    add(invitation, label_new("Splits, layers and scenes", "heading"));
    add(invitation, paragraph_new("A set holds the scenes of a performance. Each scene spreads "
                                  "presets over the keyboard, and notes ring on when it changes.",
                                  50, "muted"));
    GtkWidget *buttons = add(invitation, row_new(8, NULL));
    add(buttons, styled(button_new(panel, "New set", NULL, action_new_set, 0), "main"));
    add(buttons, button_new(panel, "Open\u2026", "Open a set", action_open, 0));
    return invitation;
}

static void refresh_page(Panel *panel, GtkWidget *page) {
    const bool has_set = scenes_set(panel->model) != NULL;
    gtk_widget_set_visible(gtk_widget_get_first_child(page), has_set);
    gtk_widget_set_visible(gtk_widget_get_last_child(page), !has_set);
}

void set_page_fill(Panel *panel, GtkWidget *page) {
    add(page, editor_new(panel));
    add(page, invitation_new(panel));
    panel_watch(panel, page, TOPIC_SET, refresh_page);
}
