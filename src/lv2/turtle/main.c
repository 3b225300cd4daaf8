// For the build: prints one of the bundle's Turtle files, from the tables and the factory presets.
#include "base/decimal.h"
#include "base/numbers.h"
#include "formats/preset_index.h"
#include "formats/preset_json.h"
#include "lv2/interface.h"
#include "preset/titles.h"

#include <ctype.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static const char prefixes[] = "@prefix atom: <http://lv2plug.in/ns/ext/atom#> .\n"
                               "@prefix doap: <http://usefulinc.com/ns/doap#> .\n"
                               "@prefix foaf: <http://xmlns.com/foaf/0.1/> .\n"
                               "@prefix log: <http://lv2plug.in/ns/ext/log#> .\n"
                               "@prefix lv2: <http://lv2plug.in/ns/lv2core#> .\n"
                               "@prefix midi: <http://lv2plug.in/ns/ext/midi#> .\n"
                               "@prefix patch: <http://lv2plug.in/ns/ext/patch#> .\n"
                               "@prefix pg: <http://lv2plug.in/ns/ext/port-groups#> .\n"
                               "@prefix pprops: <http://lv2plug.in/ns/ext/port-props#> .\n"
                               "@prefix pset: <http://lv2plug.in/ns/ext/presets#> .\n"
                               "@prefix rdf: <http://www.w3.org/1999/02/22-rdf-syntax-ns#> .\n"
                               "@prefix rdfs: <http://www.w3.org/2000/01/rdf-schema#> .\n"
                               "@prefix state: <http://lv2plug.in/ns/ext/state#> .\n"
                               "@prefix time: <http://lv2plug.in/ns/ext/time#> .\n"
                               "@prefix ui: <http://lv2plug.in/ns/extensions/ui#> .\n"
                               "@prefix units: <http://lv2plug.in/ns/extensions/units#> .\n"
                               "@prefix urid: <http://lv2plug.in/ns/ext/urid#> .\n"
                               "@prefix work: <http://lv2plug.in/ns/ext/worker#> .";

static void print_string(const char *before, const char *text, const char *after) {
    printf("%s\"", before);
    for (; *text != '\0'; text++) {
        if (*text == '"' || *text == '\\' || *text == '\n') {
            putchar('\\');
        }
        putchar(*text == '\n' ? 'n' : *text);
    }
    printf("\"%s", after);
}

// The plug-in's ports and parameters. A statement's lines end in ";", and a lone "." closes it.

#define OUTPUT_GROUP "<" URI_PLUGIN ":output>"
#define GROUP_URI "<" URI_PLUGIN ":group:%s>"

static void print_unit(const char *unit) {
    static const char *const units[][2] = {
        {"ms", "ms"},   {"Hz", "hz"},   {"dB", "db"},   {"%", "pc"},
        {"ct", "cent"}, {"oct", "oct"}, {"bpm", "bpm"}, {"st", "semitone12TET"},
        {"x", "coef"},
    };
    for (size_t index = 0; index < COUNT_OF(units); index++) {
        if (strcmp(unit, units[index][0]) == 0) {
            printf("    units:unit units:%s ;\n", units[index][1]);
            return;
        }
    }
    if (unit[0] != '\0') {
        printf("    units:unit [ a units:Unit ; rdfs:label \"%s\" ; units:symbol \"%s\" ;\n"
               "        units:render \"%%.2f %s\" ] ;\n",
               unit, unit, unit);
    }
}

// Without a point, Turtle takes a number as whole.
static void print_number(const char *predicate, float value, bool is_whole) {
    const Decimal decimal = decimal_print(value);
    const bool needs_point = !is_whole && strpbrk(decimal.text, ".e") == NULL;
    printf("    %s %s%s ;\n", predicate, decimal.text, needs_point ? ".0" : "");
}

static void print_range(float minimum, float maximum, float initial, bool is_whole) {
    print_number("lv2:minimum", minimum, is_whole);
    print_number("lv2:maximum", maximum, is_whole);
    print_number("lv2:default", initial, is_whole);
}

static void print_group(const char *symbol, const char *name) {
    printf("\n" GROUP_URI
           " a pg:InputGroup ; lv2:symbol \"%s\" ; lv2:name \"%s\" ; rdfs:label \"%s\" ;\n.\n",
           symbol, symbol, name, name);
}

static void begin_port(size_t index, const char *types, const char *symbol, const char *name) {
    printf("\n<" URI_PLUGIN "> lv2:port [\n    a %s ;\n    lv2:index %zu ;\n"
           "    lv2:symbol \"%s\" ;\n    lv2:name \"%s\" ;\n",
           types, index, symbol, name);
}

static void print_fixed_ports(void) {
    begin_port(PORT_EVENTS, "lv2:InputPort, atom:AtomPort", "events", "Events");
    puts("    atom:bufferType atom:Sequence ;\n    lv2:designation lv2:control ;\n"
         "    atom:supports midi:MidiEvent, time:Position, patch:Message ;\n] .");
    begin_port(PORT_REPLIES, "lv2:OutputPort, atom:AtomPort", "replies", "Replies");
    puts("    atom:bufferType atom:Sequence ;\n    lv2:designation lv2:control ;\n"
         "    atom:supports patch:Message ;\n    lv2:portProperty lv2:connectionOptional ;\n] .");
    begin_port(PORT_LEFT, "lv2:OutputPort, lv2:AudioPort", "left", "Left");
    puts("    pg:group " OUTPUT_GROUP " ;\n    lv2:designation pg:left ;\n] .");
    begin_port(PORT_RIGHT, "lv2:OutputPort, lv2:AudioPort", "right", "Right");
    puts("    pg:group " OUTPUT_GROUP " ;\n    lv2:designation pg:right ;\n] .");
    begin_port(PORT_LATENCY, "lv2:OutputPort, lv2:ControlPort", "latency", "Latency");
    puts("    lv2:designation lv2:latency ;\n    units:unit units:frame ;\n"
         "    lv2:portProperty lv2:reportsLatency, lv2:integer, lv2:connectionOptional,\n"
         "        pprops:notOnGUI ;\n] .");
}

static void print_control_port(size_t control) {
    const ControlPort *port = &control_ports[control];
    begin_port(PORT_FIRST_CONTROL + control, "lv2:InputPort, lv2:ControlPort", port->symbol,
               port->name);
    print_range(port->minimum, port->maximum, 0, false);
    printf("    lv2:portProperty lv2:connectionOptional ;\n    pg:group " GROUP_URI " ;\n",
           control < CONTROL_PORT_FIRST_OFFSET ? "instrument" : "shaping");
    if (control == CONTROL_PORT_VOLUME) {
        print_unit("dB");
    } else if (control == CONTROL_PORT_MPE) {
        puts("    lv2:portProperty lv2:toggled ;");
    } else {
        const Parameter *parameter = &common_parameters[port->parameter];
        const bool is_factor = parameter->kind == PARAMETER_LOGARITHMIC;
        print_unit(is_factor ? "doublings" : parameter->unit);
        printf("    rdfs:comment \"%s the preset's %s.\" ;\n",
               is_factor ? "Each 1 doubles" : "Adds to", title_of_parameter(parameter).text);
    }
    puts("] .");
}

// `access` is NULL for what is only stored.
static void begin_parameter(const char *uri, const char *access, const char *type,
                            const char *label, const char *help) {
    if (access != NULL) {
        printf("\n<" URI_PLUGIN "> %s <%s> .", access, uri);
    }
    printf("\n<%s>\n    a lv2:Parameter ;\n    rdfs:range %s ;\n", uri, type);
    print_string("    rdfs:label ", label, " ;\n");
    print_string("    rdfs:comment ", help, " ;\n");
}

// LV2 has groups, scales and enumerations only for what it counts as a port, which needs a name and
// a symbol. This is the symbol that Lilv would derive.
static void print_membership(const char *uri, const char *name, const char *group) {
    printf("    a lv2:Port ;\n    pg:group " GROUP_URI " ;\n    lv2:symbol \"", group);
    for (const char *at = uri + strlen(URI_PROPERTY_START); *at != '\0'; at++) {
        putchar(*at == '.' ? '_' : *at);
    }
    print_string("\" ;\n    lv2:name ", name, " ;\n");
}

static void print_fixed_parameters(void) {
    begin_parameter(URI_PRESET_JSON, NULL, "atom:String", "Preset as JSON",
                    "The whole sound, as a session stores it.");
    puts(".");
    begin_parameter(URI_PRESET_NAME, "patch:readable", "atom:String", "Preset",
                    "The name of the preset that is loaded.");
    puts(".");
    begin_parameter(URI_PRESET_FILE, "patch:writable", "atom:Path", "Load preset file",
                    "Copies a JSON preset in. The session does not need the file afterwards.");
    puts(".");
    begin_parameter(URI_PROJECT, NULL, "atom:String", "Project as JSON",
                    "The set, the tuning and each channel's program, as a session stores them.");
    puts(".");
    for (const HostSwitch *which = host_switches; which < host_switches + SWITCH_COUNT; which++) {
        begin_parameter(which->uri, "patch:writable", "atom:Bool", which->label, which->help);
        print_range(0, 1, 1, true);
        print_membership(which->uri, which->label, "instrument");
        puts(".");
    }
}

static const char *type_of(const Parameter *parameter) {
    if (parameter_is_continuous(parameter)) {
        return "atom:Float";
    }
    return parameter->kind == PARAMETER_SWITCH ? "atom:Bool" : "atom:Int";
}

// A chip's own parameters have its name in front, as several chips have a wave.
static void print_host_parameter(HostParameter entry, bool starts_group) {
    const Parameter *parameter = entry.parameter;
    const ChipParameters *chip =
        host_parameter_is_shared(entry) ? NULL : chip_parameters(entry.chip);
    const float minimum = host_parameter_minimum(parameter);
    char symbol[64];
    char group[128];
    char label[256];
    snprintf(symbol, sizeof symbol, "%s_%s", chip != NULL ? chip->name : "all", parameter->group);
    snprintf(group, sizeof group, "%s%s%s", chip != NULL ? chip->title : "",
             chip != NULL ? ", " : "", title_of_group(parameter->group).text);
    snprintf(label, sizeof label, "%s: %s", group, title_of_key(parameter).text);
    if (starts_group) {
        print_group(symbol, group);
    }
    begin_parameter(host_parameter_uri(entry).text, "patch:writable", type_of(parameter), label,
                    parameter->help);
    print_range(minimum, parameter->maximum, fmaxf(parameter->initial, minimum),
                !parameter_is_continuous(parameter));
    print_membership(host_parameter_uri(entry).text, label, symbol);
    if (parameter->kind == PARAMETER_LOGARITHMIC || parameter->kind == PARAMETER_CHOICE) {
        printf("    lv2:portProperty %s ;\n",
               parameter->kind == PARAMETER_CHOICE ? "lv2:enumeration" : "pprops:logarithmic");
    }
    print_unit(parameter->unit);
    for (int choice = 0; parameter->choices != NULL && choice <= (int)parameter->maximum;
         choice++) {
        printf("    lv2:scalePoint [ rdf:value %d ; ", choice);
        print_string("rdfs:label ", parameter->choices[choice], " ] ;\n");
    }
    puts(".");
}

static void print_description(void) {
    printf("\n<" URI_PLUGIN ">\n    a lv2:Plugin, lv2:InstrumentPlugin ;\n"
           "    doap:name \"pwlsynth\" ;\n    doap:license <https://spdx.org/licenses/MIT> ;\n"
           "    lv2:project [ a doap:Project ; doap:name \"pwlsynth\" ;\n"
           "        doap:maintainer [ a foaf:Person ; foaf:name \"The pwlsynth authors\" ] ] ;\n"
           "    rdfs:comment \"%s.\" ;\n    lv2:minorVersion %d ;\n    lv2:microVersion %d ;\n"
           "    lv2:requiredFeature urid:map ;\n"
           "    lv2:optionalFeature lv2:hardRTCapable, log:log, work:schedule,\n"
           "        state:threadSafeRestore ;\n"
           "    lv2:extensionData state:interface, work:interface ;\n"
           "    pg:mainOutput " OUTPUT_GROUP " .\n\n" OUTPUT_GROUP
           " a pg:StereoGroup, pg:OutputGroup ; lv2:symbol \"output\" ; lv2:name \"Output\" .\n",
           PLUGIN_SUMMARY, PLUGIN_MINOR_VERSION, PLUGIN_MICRO_VERSION);
    print_group("instrument", "Instrument");
    print_group("shaping", "Shaping");
    print_fixed_ports();
    for (size_t control = 0; control < CONTROL_PORT_COUNT; control++) {
        print_control_port(control);
    }
    print_fixed_parameters();
    for (size_t index = 0; index < host_parameter_count(); index++) {
        const HostParameter entry = host_parameter_at(index);
        print_host_parameter(entry, index == 0 || entry.number == COMMON_PARAMETER_COUNT ||
                                        strcmp(entry.parameter->group,
                                               host_parameter_at(index - 1).parameter->group) != 0);
    }
}

// The factory presets.

#define BANK_URI "<urn:pwlsynth:bank:%s>"

static void begin_preset(const Preset *preset) {
    printf("\n<" URI_PRESET_START);
    for (const char *letter = preset->name; *letter != '\0'; letter++) {
        const unsigned char byte = (unsigned char)*letter;
        printf(isalnum(byte) || byte == '-' ? "%c" : "%%%02X", byte);
    }
    puts(">\n    a pset:Preset ;\n    lv2:appliesTo <" URI_PLUGIN "> ;");
}

// Hosts read every bundle's manifest when they start, so it only lists the presets.
static void print_manifest(const PresetIndex *preset_index) {
    puts("\n<" URI_PLUGIN ">\n    a lv2:Plugin ;\n    lv2:binary <pwlsynth.so> ;\n"
         "    rdfs:seeAlso <pwlsynth.ttl> .\n");
    if (PLUGIN_HAS_EDITOR) {
        puts("<" URI_PLUGIN "> ui:ui <" URI_EDITOR "> .\n\n<" URI_EDITOR ">\n    a ui:X11UI ;\n"
             "    lv2:binary <pwlsynth-ui.so> ;\n"
             "    lv2:requiredFeature ui:idleInterface, <http://lv2plug.in/ns/ext/instance-access> "
             ";\n"
             "    lv2:optionalFeature ui:parent, ui:resize, ui:touch ;\n"
             "    lv2:extensionData ui:idleInterface, ui:showInterface .\n");
    }
    for (Category category = 0; category < CATEGORY_COUNT; category++) {
        const char *name = category_name(category);
        printf(BANK_URI " a pset:Bank ; rdfs:label \"%s\" .\n", name, name);
    }
    for (size_t index = 0; index < preset_index_count(preset_index); index++) {
        const Preset *preset = preset_index_at(preset_index, index);
        begin_preset(preset);
        printf("    pset:bank " BANK_URI " ;\n", category_name(preset->category));
        print_string("    rdfs:label ", preset->name, " ;\n    rdfs:seeAlso <presets.ttl> .\n");
    }
}

// False if memory runs out.
static bool print_presets(const PresetIndex *preset_index) {
    for (size_t index = 0; index < preset_index_count(preset_index); index++) {
        const Preset *preset = preset_index_at(preset_index, index);
        char *text = preset_print(preset);
        if (text == NULL) {
            return false;
        }
        begin_preset(preset);
        print_string("    rdfs:comment ", preset->description, " ;\n");
        print_string("    state:state [ <" URI_PRESET_JSON "> ", text,
                     " ;\n        <" URI_EFFECTS "> true ;\n        <" URI_BAR_LOCK "> true ] .\n");
        free(text);
    }
    return true;
}

int main(int argument_count, char **arguments) {
    Error error;
    PresetIndex *preset_index = preset_index_create(&error);
    if (preset_index == NULL) {
        fprintf(stderr, "make_turtle: %s\n", error.message);
        return 1;
    }
    const char *name = argument_count == 2 ? arguments[1] : "";
    int status = 0;
    puts(prefixes);
    if (strcmp(name, "manifest.ttl") == 0) {
        print_manifest(preset_index);
    } else if (strcmp(name, "pwlsynth.ttl") == 0) {
        print_description();
    } else if (strcmp(name, "presets.ttl") == 0) {
        status = print_presets(preset_index) ? 0 : 1;
    } else {
        fputs("usage: make_turtle manifest.ttl|pwlsynth.ttl|presets.ttl\n", stderr);
        status = 2;
    }
    preset_index_free(preset_index);
    return fflush(stdout) == 0 && !ferror(stdout) ? status : 1;
}
