// The plug-in's ports and parameters. A statement's lines end in ";", and a lone "." closes it.
#include "lv2/turtle/turtle.h"

#include "base/decimal.h"
#include "base/numbers.h"
#include "lv2/host_parameters.h"
#include "lv2/names.h"
#include "lv2/ports.h"

#include <string.h>

#define OUTPUT_GROUP "<" URI_PLUGIN ":output>"

static void print_unit(FILE *out, const char *unit) {
    static const char *const units[][2] = {
        {"ms", "ms"},   {"Hz", "hz"},   {"dB", "db"},   {"%", "pc"},
        {"ct", "cent"}, {"oct", "oct"}, {"bpm", "bpm"}, {"st", "semitone12TET"},
        {"x", "coef"},
    };
    for (size_t index = 0; index < COUNT_OF(units); index++) {
        if (strcmp(unit, units[index][0]) == 0) {
            fprintf(out, "    units:unit units:%s ;\n", units[index][1]);
        }
    }
}

// Without a point, Turtle takes a number as whole.
static void print_number(FILE *out, const char *predicate, float value, bool is_whole) {
    const Decimal decimal = decimal_print(value);
    const bool needs_point = !is_whole && strpbrk(decimal.text, ".e") == NULL;
    fprintf(out, "    %s %s%s ;\n", predicate, decimal.text, needs_point ? ".0" : "");
}

static void print_range(FILE *out, float minimum, float maximum, float initial, bool is_whole) {
    print_number(out, "lv2:minimum", minimum, is_whole);
    print_number(out, "lv2:maximum", maximum, is_whole);
    print_number(out, "lv2:default", initial, is_whole);
}

static void begin_port(FILE *out, size_t index, const char *types, const char *symbol,
                       const char *name) {
    fprintf(out,
            "\n<" URI_PLUGIN "> lv2:port [\n    a %s ;\n    lv2:index %zu ;\n"
            "    lv2:symbol \"%s\" ;\n    lv2:name \"%s\" ;\n",
            types, index, symbol, name);
}

static void print_fixed_ports(FILE *out) {
    begin_port(out, PORT_EVENTS, "lv2:InputPort, atom:AtomPort", "events", "Events");
    fputs("    atom:bufferType atom:Sequence ;\n    lv2:designation lv2:control ;\n"
          "    atom:supports midi:MidiEvent, time:Position, patch:Message ;\n] .\n",
          out);
    begin_port(out, PORT_REPLIES, "lv2:OutputPort, atom:AtomPort", "replies", "Replies");
    fputs("    atom:bufferType atom:Sequence ;\n    lv2:designation lv2:control ;\n"
          "    atom:supports patch:Message ;\n    lv2:portProperty lv2:connectionOptional ;\n] .\n",
          out);
    begin_port(out, PORT_LEFT, "lv2:OutputPort, lv2:AudioPort", "left", "Left");
    fputs("    pg:group " OUTPUT_GROUP " ;\n    lv2:designation pg:left ;\n] .\n", out);
    begin_port(out, PORT_RIGHT, "lv2:OutputPort, lv2:AudioPort", "right", "Right");
    fputs("    pg:group " OUTPUT_GROUP " ;\n    lv2:designation pg:right ;\n] .\n", out);
    begin_port(out, PORT_LATENCY, "lv2:OutputPort, lv2:ControlPort", "latency", "Latency");
    fputs("    lv2:designation lv2:latency ;\n    units:unit units:frame ;\n"
          "    lv2:portProperty lv2:reportsLatency, lv2:integer, lv2:connectionOptional,\n"
          "        pprops:notOnGUI ;\n] .\n",
          out);
}

static void print_control_port(FILE *out, size_t control) {
    const ControlPort *port = &control_ports[control];
    begin_port(out, PORT_FIRST_CONTROL + control, "lv2:InputPort, lv2:ControlPort", port->symbol,
               port->name);
    print_range(out, port->minimum, port->maximum, 0, false);
    fputs("    lv2:portProperty lv2:connectionOptional ;\n", out);
    if (control == CONTROL_PORT_VOLUME) {
        print_unit(out, "dB");
    } else if (control == CONTROL_PORT_MPE) {
        fputs("    lv2:portProperty lv2:toggled ;\n", out);
    } else {
        const Parameter *parameter = &common_parameters[port->parameter];
        const bool is_factor = parameter->kind == PARAMETER_LOGARITHMIC;
        print_unit(out, is_factor ? "oct" : parameter->unit);
        fprintf(out, "    rdfs:comment \"%s the preset's %s.\" ;\n",
                is_factor ? "Each 1 doubles" : "Adds to", parameter_name(parameter).text);
    }
    fputs("] .\n", out);
}

// `access` is NULL for what is only stored.
static void begin_parameter(FILE *out, const char *uri, const char *access, const char *type,
                            const char *label, const char *help) {
    if (access != NULL) {
        fprintf(out, "\n<" URI_PLUGIN "> %s <%s> .", access, uri);
    }
    fprintf(out, "\n<%s>\n    a lv2:Parameter ;\n    rdfs:range %s ;\n    rdfs:label ", uri, type);
    turtle_string(out, label);
    fputs(" ;\n    rdfs:comment ", out);
    turtle_string(out, help);
    fputs(" ;\n", out);
}

static void print_fixed_parameters(FILE *out) {
    begin_parameter(out, URI_PRESET_JSON, NULL, "atom:String", "Preset as JSON",
                    "The whole sound, as a session stores it.");
    fputs(".\n", out);
    begin_parameter(out, URI_PRESET_NAME, "patch:readable", "atom:String", "Preset",
                    "The name of the preset that is loaded.");
    fputs(".\n", out);
    begin_parameter(out, URI_PRESET_FILE, "patch:writable", "atom:Path", "Load preset file",
                    "Copies a JSON preset in. The session does not need the file afterwards.");
    fputs(".\n", out);
    begin_parameter(out, URI_PROGRAM_CHANGES, "patch:writable", "atom:Bool",
                    "Follow program changes",
                    "Lets MIDI programs pick General MIDI sounds in place of the loaded preset.");
    print_range(out, 0, 1, 1, true);
    fputs(".\n", out);
}

static const char *type_of(const Parameter *parameter) {
    if (parameter_is_continuous(parameter)) {
        return "atom:Float";
    }
    return parameter->kind == PARAMETER_SWITCH ? "atom:Bool" : "atom:Int";
}

static void print_choices(FILE *out, const Parameter *parameter) {
    for (int choice = 0; choice <= (int)parameter->maximum; choice++) {
        fprintf(out, "    lv2:scalePoint [ rdf:value %d ; rdfs:label ", choice);
        turtle_string(out, parameter->choices[choice]);
        fputs(" ] ;\n", out);
    }
}

static void print_host_parameter(FILE *out, HostParameter entry) {
    const Parameter *parameter = entry.parameter;
    const ParameterUri uri = host_parameter_uri(entry);
    begin_parameter(out, uri.text, "patch:writable", type_of(parameter),
                    uri.text + strlen(URI_PROPERTY_START), parameter->help);
    print_range(out, parameter->minimum, parameter->maximum, parameter->initial,
                !parameter_is_continuous(parameter));
    print_unit(out, parameter->unit);
    if (parameter->kind == PARAMETER_CHOICE) {
        print_choices(out, parameter);
    }
    fputs(".\n", out);
}

void turtle_description(FILE *out) {
    turtle_prefixes(out);
    fprintf(out,
            "\n<" URI_PLUGIN ">\n    a lv2:Plugin, lv2:InstrumentPlugin ;\n"
            "    doap:name \"pwlsynth\" ;\n    doap:license <https://spdx.org/licenses/MIT> ;\n"
            "    rdfs:comment \"%s.\" ;\n    lv2:minorVersion %d ;\n    lv2:microVersion %d ;\n"
            "    lv2:requiredFeature urid:map ;\n"
            "    lv2:optionalFeature lv2:hardRTCapable, log:log, work:schedule,\n"
            "        state:threadSafeRestore ;\n"
            "    lv2:extensionData state:interface, work:interface ;\n"
            "    pg:mainOutput " OUTPUT_GROUP " .\n\n" OUTPUT_GROUP
            " a pg:StereoGroup, pg:OutputGroup ; lv2:symbol \"output\" ; lv2:name \"Output\" .\n",
            PLUGIN_SUMMARY, PLUGIN_MINOR_VERSION, PLUGIN_MICRO_VERSION);
    print_fixed_ports(out);
    for (size_t control = 0; control < CONTROL_PORT_COUNT; control++) {
        print_control_port(out, control);
    }
    print_fixed_parameters(out);
    for (size_t index = 0; index < host_parameter_count(); index++) {
        print_host_parameter(out, host_parameter_at(index));
    }
}
