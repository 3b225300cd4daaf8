// The form for the sound output and the MIDI inputs. Every choice takes effect at once.
#include "panel/views/views.h"

#include "panel/model/caption.h"
#include "panel/widgets/sheet.h"

// In every list, the first choice leaves it to the standalone.
typedef enum { PICKS_OUTPUT, PICKS_RATE, PICKS_BUFFER, PICKER_COUNT } Picker;

static const uint32_t rates_hz[] = {0, 22050, 32000, 44100, 48000, 88200, 96000, 176400, 192000};
static const uint32_t buffers_frames[] = {0, 32, 64, 128, 256, 512, 1024, 2048, 4096};

typedef struct {
    GtkWidget *pickers[PICKER_COUNT];
    GtkWidget *inputs;
    DeviceList listed;
} Form;

static Form *form_of(const Panel *panel) {
    return g_object_get_data(G_OBJECT(panel->sheet), "form");
}

static guint picked_in(const Form *form, Picker picker) {
    return gtk_drop_down_get_selected(GTK_DROP_DOWN(form->pickers[picker]));
}

static void pick_output(Panel *panel, GtkWidget *picker, size_t picked) {
    (void)picked;
    const Form *form = form_of(panel);
    const guint output = picked_in(form, PICKS_OUTPUT);
    // What suited one output may not suit another.
    const bool keeps_figures = widget_number(picker) != PICKS_OUTPUT;
    standalone_choose_output(panel->model->standalone,
                             output == 0 ? NULL : form->listed.outputs[output - 1].name,
                             keeps_figures ? rates_hz[picked_in(form, PICKS_RATE)] : 0,
                             keeps_figures ? buffers_frames[picked_in(form, PICKS_BUFFER)] : 0);
}

static void toggle_input(Panel *panel, size_t toggled) {
    const DeviceList *devices = &form_of(panel)->listed;
    GString *names = g_string_new(NULL);
    size_t count = 0;
    for (size_t index = 0; index < devices->input_count; index++) {
        if (devices->inputs[index].in_use != (index == toggled)) {
            g_string_append_printf(names, "%s%s", count++ > 0 ? "," : "",
                                   devices->inputs[index].name);
        }
    }
    // With all of them on, those that are plugged in later are too.
    const char *some = count == devices->input_count ? "all" : names->str;
    standalone_choose_inputs(panel->model->standalone, count == 0 ? "none" : some);
    g_string_free(names, TRUE);
}

static GtkStringList *figure_names(const uint32_t *figures, size_t count, const char *unit) {
    GtkStringList *names = gtk_string_list_new((const char *[]){"Automatic", NULL});
    for (size_t index = 1; index < count; index++) {
        const Caption name = caption_format("%u %s", figures[index], unit);
        gtk_string_list_append(names, name.text);
    }
    return names;
}

static size_t place_of_figure(const uint32_t *figures, size_t count, uint32_t figure) {
    while (--count > 0 && figures[count] != figure) {
    }
    return count;
}

static void list_inputs(Panel *panel, Form *form) {
    box_clear(form->inputs);
    for (size_t index = 0; index < form->listed.input_count; index++) {
        const Device *input = &form->listed.inputs[index];
        const Caption text =
            caption_format("%s  %s", input->in_use ? "\u25cf" : "\u25cb", input->name);
        GtkWidget *toggle = toggle_new(panel, "", "", toggle_input, index);
        GtkWidget *label = label_new(text.text, NULL);
        gtk_label_set_max_width_chars(GTK_LABEL(label), 1);
        gtk_button_set_child(GTK_BUTTON(toggle), label);
        widget_set_name(toggle, gtk_label_get_text(GTK_LABEL(label)));
        toggle_set(add(form->inputs, toggle), input->in_use);
    }
    if (form->listed.input_count == 0) {
        add(form->inputs, paragraph_new(form->listed.has_midi_system
                                            ? "None yet. Keyboards are connected as they appear."
                                            : "This computer has no MIDI system running.",
                                        30, "muted"));
    }
}

static void refresh(Panel *panel, GtkWidget *sheet) {
    Form *form = g_object_get_data(G_OBJECT(sheet), "form");
    const StandaloneStatus *status = standalone_status(panel->model->standalone);
    form->listed = *standalone_devices(panel->model->standalone);
    GtkStringList *names = gtk_string_list_new((const char *[]){"Automatic", NULL});
    size_t in_use = 0;
    for (size_t index = 0; index < form->listed.output_count; index++) {
        gtk_string_list_take(names, g_utf8_make_valid(form->listed.outputs[index].name, -1));
        in_use = form->listed.outputs[index].in_use ? index + 1 : in_use;
    }
    picker_set_choices(form->pickers[PICKS_OUTPUT], names);
    picker_set(form->pickers[PICKS_OUTPUT], in_use);
    picker_set(form->pickers[PICKS_RATE],
               place_of_figure(rates_hz, status->output.connected ? G_N_ELEMENTS(rates_hz) : 1,
                               status->rate_hz));
    picker_set(form->pickers[PICKS_BUFFER],
               place_of_figure(buffers_frames,
                               status->output.connected ? G_N_ELEMENTS(buffers_frames) : 1,
                               status->output.block_frames));
    list_inputs(panel, form);
}

void devices_open(Panel *panel, size_t unused) {
    (void)unused;
    if (panel->model->is_hosted) {
        return;
    }
    static const char *const titles[PICKER_COUNT] = {"Output", "Rate", "Buffer"};
    GtkStringList *const choices[PICKER_COUNT] = {
        gtk_string_list_new(NULL),
        figure_names(rates_hz, G_N_ELEMENTS(rates_hz), "Hz"),
        figure_names(buffers_frames, G_N_ELEMENTS(buffers_frames), "frames"),
    };
    GtkWidget *body = sheet_open(panel, "Sound and MIDI");
    Form *form = g_new0(Form, 1);
    g_object_set_data_full(G_OBJECT(panel->sheet), "form", form, g_free);
    for (size_t picker = 0; picker < PICKER_COUNT; picker++) {
        form->pickers[picker] = sheet_add_field(
            body, titles[picker],
            picker_new(panel, titles[picker], choices[picker], pick_output, picker));
    }
    sheet_add_field(body, "",
                    label_new("A JACK server sets the rate and the buffer itself.", "faint"));
    form->inputs = sheet_add_field(body, "MIDI inputs", column_new(4, NULL));
    gtk_widget_grab_focus(styled(sheet_add_button(panel, "Done", sheet_close, 0), "main"));
    panel_watch(panel, panel->sheet, TOPIC_DEVICES, refresh);
}
