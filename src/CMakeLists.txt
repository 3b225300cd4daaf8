# A layer can include only those that it USES, which all come before it.

pwlsynth_add_layer(base LINKS Threads::Threads)
pwlsynth_add_layer(chip USES base)
pwlsynth_add_layer(midi USES base)
pwlsynth_add_layer(output USES base chip LINKS PkgConfig::SAMPLERATE)
pwlsynth_add_layer(preset USES base)
pwlsynth_add_layer(formats USES base chip midi preset
                   LINKS PkgConfig::CJSON PkgConfig::SNDFILE PkgConfig::SAMPLERATE Threads::Threads)
pwlsynth_embed_presets(pwlsynth_formats)
pwlsynth_add_layer(voice USES base chip midi preset)
pwlsynth_add_layer(effects USES base preset)
pwlsynth_add_layer(engine USES base chip midi output preset voice effects)
pwlsynth_add_layer(instrument USES base chip midi output preset formats engine
                   LINKS PkgConfig::CJSON)

# What a front end sees.
set(PWLSYNTH_CORE base chip midi output preset formats engine instrument)

pwlsynth_add_layer(link USES ${PWLSYNTH_CORE} LINKS PkgConfig::CJSON)

if(PWLSYNTH_HAS_DEVICES)
  pwlsynth_add_layer(backend USES base midi
                     LINKS PkgConfig::PORTAUDIO PkgConfig::RTMIDI PkgConfig::JACK PkgConfig::ALSA
                           PkgConfig::PULSE Threads::Threads)
  pwlsynth_add_layer(standalone USES ${PWLSYNTH_CORE} link backend
                     LINKS PkgConfig::CJSON PkgConfig::SNDFILE Threads::Threads)
  pwlsynth_add_layer(cli USES ${PWLSYNTH_CORE} backend standalone LINKS PkgConfig::CJSON
                     WITHOUT "/no_devices\\.c$")
else()
  message(STATUS "Leaving out live playing: it needs PWLSYNTH_LIVE, PortAudio, RtMidi, JACK, ALSA "
                 "and libpulse")
  pwlsynth_add_layer(cli USES ${PWLSYNTH_CORE} LINKS PkgConfig::CJSON WITHOUT "/cli/live/")
endif()

add_executable(pwlsynth cli/main.c)
target_compile_options(pwlsynth PRIVATE ${PWLSYNTH_STRICT_WARNINGS})
pwlsynth_use_layers(pwlsynth ${PWLSYNTH_CORE} cli)
set_target_properties(pwlsynth PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})

if(NOT PWLSYNTH_PANEL)
  message(STATUS "Leaving out the panel: PWLSYNTH_PANEL is off")
elseif(NOT PWLSYNTH_HAS_DEVICES)
  message(STATUS "Leaving out the panel: it needs live playing")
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
pwlsynth_use_layers(make_manual ${PWLSYNTH_CORE} cli)

add_subdirectory(libpwlsynth)

if(NOT PWLSYNTH_LV2)
  message(STATUS "Leaving out the LV2 plug-in: PWLSYNTH_LV2 is off")
elseif(NOT LV2_FOUND)
  message(STATUS "Leaving out the LV2 plug-in: LV2 1.18 or later was not found (lv2-dev)")
else()
  add_subdirectory(lv2)
endif()
