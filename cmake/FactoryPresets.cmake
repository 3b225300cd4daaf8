# Compiles presets/general-midi.json and presets/CHIP/NAME.json into TARGET.
function(pwlsynth_embed_presets target)
  set(folder ${PROJECT_SOURCE_DIR}/presets)
  set(script ${PROJECT_SOURCE_DIR}/cmake/EmbedPresets.cmake)
  set(output ${CMAKE_CURRENT_BINARY_DIR}/factory.c)
  file(GLOB files CONFIGURE_DEPENDS ${folder}/*.json ${folder}/*/*.json)
  # The list is rewritten only when it changes, which is how a removed file is noticed.
  file(CONFIGURE OUTPUT factory.list CONTENT "${files}")
  add_custom_command(OUTPUT ${output}
                     COMMAND ${CMAKE_COMMAND} -DFOLDER=${folder} -DOUTPUT=${output} -P ${script}
                     DEPENDS ${files} ${script} ${CMAKE_CURRENT_BINARY_DIR}/factory.list
                     COMMENT "Embedding the factory presets" VERBATIM)
  target_sources(${target} PRIVATE ${output})
endfunction()
