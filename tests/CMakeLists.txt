# Every tests/FOLDER/test_NAME.c is a cmocka program, and every tests/FOLDER/test_NAME.sh or .py a
# script that gets the build folder as its argument. CTest calls each of them FOLDER/NAME.
# All run in the project's root.
#
# For the summary of scripts/test, a script that cannot run prints "skipped: REASON" and exits with
# 77. A single case calls skip_because in C, or skipTest under unittest.main(verbosity=2).

add_compile_definitions(_GNU_SOURCE)

get_property(all_layers GLOBAL PROPERTY PWLSYNTH_LAYERS)
list(REMOVE_ITEM all_layers panel lv2)

function(pwlsynth_link_test target)
  pwlsynth_use_layers(${target} ${all_layers})
  target_include_directories(${target} PRIVATE ${PROJECT_SOURCE_DIR}/tests)
  target_link_libraries(${target} PRIVATE PkgConfig::CMOCKA PkgConfig::ZLIB PkgConfig::CJSON
                                          PkgConfig::SNDFILE Threads::Threads m)
endfunction()

function(pwlsynth_add_test name)
  # These need an emulator or a desktop's servers, so only scripts/test-rigs asks for them.
  if(name MATCHES "^(alsa|pipewire)/")
    set(only CONFIGURATIONS Rigs)
  endif()
  add_test(NAME ${name} COMMAND ${ARGN} ${only} WORKING_DIRECTORY ${PROJECT_SOURCE_DIR})
  set_tests_properties(${name} PROPERTIES SKIP_RETURN_CODE 77 TIMEOUT 600)
  if(only)
    set_tests_properties(${name} PROPERTIES LABELS rig RUN_SERIAL ON TIMEOUT 1500)
  endif()
  # It starts first, so that the others run beside it; `ctest -LE long` leaves it out.
  if(name STREQUAL "cli/pieces")
    set_tests_properties(${name} PROPERTIES LABELS long COST 1000)
  endif()
  # Clients of one name that open at once can fail, even on different JACK servers.
  if(name MATCHES "^(live/|docs/examples|lv2/(bundle|jalv)|panel/(playing|gig))")
    set_tests_properties(${name} PROPERTIES RESOURCE_LOCK sound_server)
  endif()
endfunction()

# Stands in for a test of a PART that is not built, as its OPTION is off or its LIBRARY is missing.
function(pwlsynth_skip_test name part option library)
  if(${option})
    set(cause "${library} was not found")
  else()
    set(cause "${option} is off")
  endif()
  pwlsynth_add_test(${name} sh -c "echo 'skipped: ${part} is not built: ${cause}' && exit 77")
endfunction()

file(GLOB support_sources CONFIGURE_DEPENDS support/*.c)
if(NOT PWLSYNTH_HAS_DEVICES)
  list(FILTER support_sources EXCLUDE REGEX "/standalone_check\\.c$")
endif()
add_library(test_support STATIC ${support_sources})
pwlsynth_link_test(test_support)

file(GLOB tests CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR}
     */test_*.c */test_*.sh */test_*.py)
foreach(path IN LISTS tests)
  string(REGEX REPLACE "/test_([^.]*)\\..*" "/\\1" name ${path})
  if(name MATCHES "^(alsa/|live/|pipewire/|standalone/|panel/|docs/|compat/(panel|settings)$)"
     AND NOT PWLSYNTH_HAS_DEVICES)
    pwlsynth_skip_test(${name} "live playing" PWLSYNTH_LIVE "PortAudio, RtMidi, JACK, ALSA or libpulse")
  elseif(name MATCHES "^(panel/|compat/panel$)" AND NOT TARGET pwlsynth-panel)
    pwlsynth_skip_test(${name} "the panel" PWLSYNTH_PANEL "GTK 4.6 or later (libgtk-4-dev)")
  elseif(name MATCHES "^(lv2/|compat/plugin$)" AND NOT TARGET plugin)
    pwlsynth_skip_test(${name} "the plug-in" PWLSYNTH_LV2 "LV2 1.18 or later (lv2-dev)")
  elseif(name MATCHES "^lv2/(editor|jalv)$" AND NOT TARGET plugin_ui)
    pwlsynth_skip_test(${name} "the plug-in's editor" PWLSYNTH_PANEL "GTK 4.6 or XCB")
  elseif(path MATCHES "\\.c$")
    string(REPLACE "/" "_" target test_${name})
    add_executable(${target} ${path})
    target_link_libraries(${target} PRIVATE test_support)
    pwlsynth_link_test(${target})
    pwlsynth_add_test(${name} ${target})
  else()
    pwlsynth_add_test(${name} ${CMAKE_CURRENT_SOURCE_DIR}/${path} ${PROJECT_BINARY_DIR})
  endif()
endforeach()

# A folder that needs more, such as a program for its scripts to run, has a CMakeLists.txt.
file(GLOB extras CONFIGURE_DEPENDS */CMakeLists.txt)
if(NOT PWLSYNTH_HAS_DEVICES)
  list(FILTER extras EXCLUDE REGEX "/(alsa|live|standalone)/CMakeLists\\.txt$")
endif()
foreach(extra IN LISTS extras)
  get_filename_component(folder ${extra} DIRECTORY)
  add_subdirectory(${folder})
endforeach()
