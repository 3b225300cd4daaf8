#include "lv2/turtle/turtle.h"

#include "formats/preset_json.h"
#include "lv2/names.h"

#include <ctype.h>
#include <stdlib.h>

#define BANK_URI "<urn:pwlsynth:bank:%s>"

static void begin_preset(FILE *out, const Preset *preset) {
    fputs("\n<" URI_PRESET_START, out);
    for (const char *letter = preset->name; *letter != '\0'; letter++) {
        const unsigned char byte = (unsigned char)*letter;
        fprintf(out, isalnum(byte) || byte == '-' ? "%c" : "%%%02X", byte);
    }
    fputs(">\n    a pset:Preset ;\n    lv2:appliesTo <" URI_PLUGIN "> ;\n", out);
}

// Hosts read every bundle's manifest when they start, so it only lists the presets.
void turtle_manifest(FILE *out, const PresetIndex *preset_index) {
    turtle_prefixes(out);
    fputs("\n<" URI_PLUGIN ">\n    a lv2:Plugin ;\n    lv2:binary <pwlsynth.so> ;\n"
          "    rdfs:seeAlso <pwlsynth.ttl> .\n\n",
          out);
    for (Category category = 0; category < CATEGORY_COUNT; category++) {
        const char *name = category_name(category);
        fprintf(out, BANK_URI " a pset:Bank ; rdfs:label \"%s\" .\n", name, name);
    }
    for (size_t index = 0; index < preset_index_count(preset_index); index++) {
        const Preset *preset = preset_index_at(preset_index, index);
        begin_preset(out, preset);
        fprintf(out, "    pset:bank " BANK_URI " ;\n    rdfs:label ",
                category_name(preset->category));
        turtle_string(out, preset->name);
        fputs(" ;\n    rdfs:seeAlso <presets.ttl> .\n", out);
    }
}

bool turtle_presets(FILE *out, const PresetIndex *preset_index) {
    turtle_prefixes(out);
    for (size_t index = 0; index < preset_index_count(preset_index); index++) {
        const Preset *preset = preset_index_at(preset_index, index);
        char *text = preset_print(preset);
        if (text == NULL) {
            return false;
        }
        begin_preset(out, preset);
        fputs("    rdfs:comment ", out);
        turtle_string(out, preset->description);
        fputs(" ;\n    state:state [ <" URI_PRESET_JSON "> ", out);
        turtle_string(out, text);
        fputs(" ] .\n", out);
        free(text);
    }
    return true;
}
