// The table of modulation routes.
#include "panel/views/views.h"

#include "panel/model/editing.h"
#include "panel/widgets/control.h"
#include "preset/sound.h"

enum { SOURCE_WIDTH = 140, VIA_WIDTH = 96, AMOUNT_WIDTH = 76, REMOVE_WIDTH = 28, GAP = 4 };

// The lists have the named sources first, starting with "none" for a via, and then the controllers.
static Source source_at(size_t place, bool is_via) {
    return (Source)((place + SOURCE_NONE + !is_via) % SOURCE_COUNT);
}

static size_t place_of_source(Source source, bool is_via) {
    return ((size_t)source + SOURCE_COUNT - SOURCE_NONE - !is_via) % SOURCE_COUNT;
}

// The parameter at a place in the list of those that can be modulated; past its end, their count.
static size_t target_at(ChipKind chip, size_t place) {
    size_t number = 0;
    while (number < parameter_count(chip) &&
           (!parameter_is_continuous(parameter_at(chip, number)) || place-- > 0)) {
        number++;
    }
    return number;
}

static void commit(Panel *panel, const Sound *sound) {
    editing_end_gesture(panel->model);
    editing_commit_sound(panel->model, sound);
    editing_end_gesture(panel->model);
}

static void add_route(Panel *panel, G_GNUC_UNUSED size_t unused) {
    Sound sound = *editing_sound(panel->model);
    if (route_add(&sound)) {
        commit(panel, &sound);
    }
}

static void remove_route(Panel *panel, size_t route) {
    Sound sound = *editing_sound(panel->model);
    route_remove(&sound, route);
    commit(panel, &sound);
}

static void pick_source(Panel *panel, GtkWidget *picker, size_t place) {
    const size_t route = widget_number(picker);
    Sound sound = *editing_sound(panel->model);
    sound.routes[route].source = source_at(place, false);
    commit(panel, &sound);
}

static void pick_via(Panel *panel, GtkWidget *picker, size_t place) {
    const size_t route = widget_number(picker);
    Sound sound = *editing_sound(panel->model);
    sound.routes[route].via = source_at(place, true);
    commit(panel, &sound);
}

static void pick_target(Panel *panel, GtkWidget *picker, size_t place) {
    const size_t route = widget_number(picker);
    Sound sound = *editing_sound(panel->model);
    route_retarget(&sound, route, target_at(sound.chip, place));
    commit(panel, &sound);
}

static GtkStringList *source_names(bool is_via) {
    GtkStringList *names = gtk_string_list_new(NULL);
    for (size_t place = 0; place < (size_t)SOURCE_COUNT - !is_via; place++) {
        const Title name = title_of_name(source_name(source_at(place, is_via)).text);
        gtk_string_list_append(names, name.text);
    }
    return names;
}

static GtkStringList *target_names(ChipKind chip) {
    GtkStringList *names = gtk_string_list_new(NULL);
    for (size_t place = 0; target_at(chip, place) < parameter_count(chip); place++) {
        const Caption name = caption_for_parameter(parameter_at(chip, target_at(chip, place)));
        gtk_string_list_append(names, name.text);
    }
    return names;
}

static GtkWidget *route_picker_new(Panel *panel, size_t route, const char *column,
                                   GtkStringList *names, PickAction *action) {
    const Caption name = caption_format("Route %zu: %s", route + 1, column);
    return picker_new(panel, name.text, names, action, route);
}

static GtkWidget *route_row_new(Panel *panel, size_t route) {
    const ChipKind chip = editing_sound(panel->model)->chip;
    const Caption remove_name = caption_format("Remove route %zu", route + 1);
    GtkWidget *row = row_new(GAP, NULL);
    add(row, sized(route_picker_new(panel, route, "Source", source_names(false), pick_source),
                   SOURCE_WIDTH, -1));
    add(row, sized(route_picker_new(panel, route, "Scaled by", source_names(true), pick_via),
                   VIA_WIDTH, -1));
    add(row, wide(route_picker_new(panel, route, "Target", target_names(chip), pick_target)));
    add(row, row_new(0, NULL));
    add(row,
        styled(button_new(panel, "\u00d7", remove_name.text, remove_route, route), "quiet sign"));
    return row;
}

static void show_route(Panel *panel, GtkWidget *row, size_t index) {
    const Sound *sound = editing_sound(panel->model);
    const Route *route = &sound->routes[index];
    GtkWidget *source = gtk_widget_get_first_child(row);
    GtkWidget *via = gtk_widget_get_next_sibling(source);
    GtkWidget *target = gtk_widget_get_next_sibling(via);
    GtkWidget *amount = gtk_widget_get_next_sibling(target);
    picker_set(source, place_of_source(route->source, false));
    picker_set(via, place_of_source(route->via, true));
    size_t place = 0;
    while (target_at(sound->chip, place) < route->target) {
        place++;
    }
    picker_set(target, place);
    // The amount's range and unit are its target's.
    if (widget_number(amount) != route->target + 1) {
        widget_set_number(amount, route->target + 1);
        box_clear(amount);
        add(amount, control_field_new(panel, binding_of_route_amount(sound, index), AMOUNT_WIDTH));
    }
}

// Rows are kept and hidden, since a list of choices is slow to make.
static void refresh_rows(Panel *panel, GtkWidget *rows) {
    const size_t count = editing_sound(panel->model)->route_count;
    GtkWidget *row = gtk_widget_get_first_child(rows);
    for (size_t index = 0; index < count || row != NULL; index++) {
        row = row != NULL ? row : add(rows, route_row_new(panel, index));
        gtk_widget_set_visible(row, index < count);
        if (index < count) {
            show_route(panel, row, index);
        }
        row = gtk_widget_get_next_sibling(row);
    }
}

static void refresh_add(Panel *panel, GtkWidget *button) {
    gtk_widget_set_sensitive(button, editing_sound(panel->model)->route_count < SOUND_MAX_ROUTES);
}

GtkWidget *routes_card_new(Panel *panel) {
    GtkWidget *card = styled(card_new("Routes"), "framed");
    GtkWidget *headings = add(card, row_new(GAP, "headings"));
    add(headings, sized(label_new("Source", "faint"), SOURCE_WIDTH, -1));
    add(headings, sized(label_new("Scaled by", "faint"), VIA_WIDTH, -1));
    add(headings, wide(label_new("Target", "faint")));
    add(headings, sized(label_new("Amount", "faint"), AMOUNT_WIDTH + GAP + REMOVE_WIDTH, -1));

    GtkWidget *table = column_new(GAP, NULL);
    add(table, panel_watch(panel, column_new(GAP, NULL), TOPIC_VALUES, refresh_rows));
    GtkWidget *button = button_new(panel, "+  Add a route", "Add a route", add_route, 0);
    gtk_widget_set_halign(styled(button, "quiet on"), GTK_ALIGN_START);
    panel_explain(
        panel, button,
        "A route moves its target with its source, by its amount. Another source can scale that.");
    add(table, panel_watch(panel, button, TOPIC_VALUES, refresh_add));
    add(card, sized(scroller_new(table), 480, -1));
    return card;
}
