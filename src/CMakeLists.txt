# Data flows down this list, and a layer can include only those that it USES.

pwlsynth_add_layer(base LINKS Threads::Threads)
pwlsynth_add_layer(chip USES base)
pwlsynth_add_layer(midi USES base)
pwlsynth_add_layer(output USES base chip LINKS PkgConfig::SAMPLERATE)
pwlsynth_add_layer(preset USES base)
pwlsynth_add_layer(formats USES base chip midi preset
                   LINKS PkgConfig::CJSON PkgConfig::SNDFILE PkgConfig::SAMPLERATE Threads::Threads)
pwlsynth_embed_presets(pwlsynth_formats)
pwlsynth_add_layer(voice USES base chip midi preset)
pwlsynth_add_layer(engine USES base chip midi preset voice output)
pwlsynth_add_layer(device USES base chip midi preset formats engine
                   LINKS PkgConfig::CJSON PkgConfig::SNDFILE PkgConfig::RTMIDI PkgConfig::JACK
                         PkgConfig::ALSA Threads::Threads ${CMAKE_DL_LIBS})
# PortAudio is loaded at run time; device/ports/portaudio_loader.h says why.
target_include_directories(pwlsynth_device SYSTEM PRIVATE ${PORTAUDIO_INCLUDE_DIRS})
pwlsynth_add_layer(cli USES base chip midi preset formats engine device LINKS PkgConfig::CJSON)

add_executable(pwlsynth cli/main.c)
target_compile_options(pwlsynth PRIVATE ${PWLSYNTH_STRICT_WARNINGS})
pwlsynth_use_layers(pwlsynth base chip midi preset formats engine device cli)
set_target_properties(pwlsynth PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})

if(NOT PWLSYNTH_PANEL)
  message(STATUS "Leaving out the panel: PWLSYNTH_PANEL is off")
elseif(NOT GTK_FOUND)
  message(STATUS "Leaving out the panel: GTK 4.6 or later was not found (libgtk-4-dev)")
else()
  add_subdirectory(panel)
endif()

# For scripts/make-reference and the tests; it is not installed.
add_executable(make_reference tools/reference/main.c tools/reference/page.c
                              tools/reference/schema.c)
target_compile_options(make_reference PRIVATE ${PWLSYNTH_STRICT_WARNINGS})
pwlsynth_use_layers(make_reference base preset formats)
set_target_properties(make_reference PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}
                                                EXCLUDE_FROM_ALL $<NOT:$<BOOL:${PWLSYNTH_TESTS}>>)

# For the man page; it is not installed either.
add_executable(make_manual tools/man_page.c)
target_compile_options(make_manual PRIVATE ${PWLSYNTH_STRICT_WARNINGS})
pwlsynth_use_layers(make_manual base chip midi preset formats engine device cli)

add_subdirectory(libpwlsynth)

if(NOT PWLSYNTH_LV2)
  message(STATUS "Leaving out the LV2 plug-in: PWLSYNTH_LV2 is off")
elseif(NOT LV2_FOUND)
  message(STATUS "Leaving out the LV2 plug-in: LV2 1.18 or later was not found (lv2-dev)")
else()
  add_subdirectory(lv2)
endif()
