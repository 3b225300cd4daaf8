# Run with -P: writes OUTPUT, the C file behind src/formats/factory.h, from the files in FOLDER.
# Arrays, since C promises no string literal of more than 4095 characters.

set(arrays "")

# Adds the file's text to `arrays`, and sets `entry` to its FactoryFile.
macro(embed path)
  string(MAKE_C_IDENTIFIER "text_${path}" array)
  file(READ ${FOLDER}/${path} bytes HEX)
  string(REGEX REPLACE "(..)" "0x\\1," bytes "${bytes}")
  string(APPEND arrays "static const unsigned char ${array}[] = {${bytes}0};\n")
  set(entry "{\"<factory>/${path}\", (const char *)${array}}")
endmacro()

file(GLOB paths RELATIVE ${FOLDER} ${FOLDER}/*/*.json)
set(entries "")
foreach(path IN LISTS paths)
  embed(${path})
  string(APPEND entries "    ${entry},\n")
endforeach()
list(LENGTH paths count)
embed(general-midi.json)

file(WRITE ${OUTPUT} "#include \"formats/factory.h\"

${arrays}
const FactoryFile factory_general_midi = ${entry};
const FactoryFile factory_presets[] = {\n${entries}};
const size_t factory_preset_count = ${count};
")
