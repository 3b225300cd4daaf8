# Run with -P: writes OUTPUT, the C file behind src/formats/factory.h, from the files under ROOT.
# Arrays, since C promises no string literal of more than 4095 characters.

set(arrays "")
set(tables "")

# Adds the file's text to `arrays`, and sets `entry` to its FactoryFile.
macro(embed folder path)
  string(MAKE_C_IDENTIFIER "text_${path}" array)
  file(READ ${folder}/${path} bytes HEX)
  string(REGEX REPLACE "(..)" "0x\\1," bytes "${bytes}")
  string(APPEND arrays "static const unsigned char ${array}[] = {${bytes}0};\n")
  set(entry "{\"<factory>/${path}\", (const char *)${array}}")
endmacro()

# Appends the table `factory_KINDs` of the files that match, and its count, to `tables`.
macro(embed_all kind folder pattern)
  file(GLOB paths RELATIVE ${folder} ${folder}/${pattern})
  string(APPEND tables "const FactoryFile factory_${kind}s[] = {\n")
  foreach(path IN LISTS paths)
    embed(${folder} ${path})
    string(APPEND tables "    ${entry},\n")
  endforeach()
  list(LENGTH paths count)
  string(APPEND tables "};\nconst size_t factory_${kind}_count = ${count};\n")
endmacro()

embed_all(preset ${ROOT}/presets */*.json)
embed_all(set ${ROOT}/sets *.json)
embed(${ROOT}/presets general-midi.json)

file(WRITE ${OUTPUT} "#include \"formats/factory.h\"

${arrays}
const FactoryFile factory_general_midi = ${entry};
${tables}")
