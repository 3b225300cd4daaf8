# Compiles presets/general-midi.json, presets/CHIP/NAME.json and sets/NAME.json into TARGET.
function(pwlsynth_embed_presets target)
  set(root ${PROJECT_SOURCE_DIR})
  set(script ${PROJECT_SOURCE_DIR}/cmake/EmbedPresets.cmake)
  set(output ${CMAKE_CURRENT_BINARY_DIR}/factory.c)
  file(GLOB files CONFIGURE_DEPENDS ${root}/presets/*.json ${root}/presets/*/*.json
       ${root}/sets/*.json)
  # The list is rewritten only when it changes, which is how a removed file is noticed.
  file(CONFIGURE OUTPUT factory.list CONTENT "${files}")
  add_custom_command(OUTPUT ${output}
                     COMMAND ${CMAKE_COMMAND} -DROOT=${root} -DOUTPUT=${output} -P ${script}
                     DEPENDS ${files} ${script} ${CMAKE_CURRENT_BINARY_DIR}/factory.list
                     COMMENT "Embedding the factory presets" VERBATIM)
  target_sources(${target} PRIVATE ${output})
endfunction()
