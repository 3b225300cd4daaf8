# A layer is a folder under src/, built as a static library.
#
# src/ itself is on no include path. Each layer is reached through a folder of its own that holds
# one link to it, so `#include "chip/chip.h"` compiles only in a target that USES chip.

set(PWLSYNTH_LAYER_LINKS ${PROJECT_BINARY_DIR}/layers)

# Lets TARGET include and link the layers that follow.
function(pwlsynth_use_layers target)
  foreach(layer IN LISTS ARGN)
    target_include_directories(${target} PRIVATE ${PWLSYNTH_LAYER_LINKS}/${layer})
    target_link_libraries(${target} PRIVATE pwlsynth_${layer})
  endforeach()
endfunction()

# pwlsynth_add_layer(NAME [USES layer...] [LINKS library...] [WITHOUT regex])
# Takes every C file below src/NAME except main.c, which belongs to a program. Only the files in a
# folder named linux see more of the C library than POSIX has.
function(pwlsynth_add_layer name)
  cmake_parse_arguments(LAYER "" "WITHOUT" "USES;LINKS" ${ARGN})
  set(folder ${PROJECT_SOURCE_DIR}/src/${name})
  file(MAKE_DIRECTORY ${PWLSYNTH_LAYER_LINKS}/${name})
  file(CREATE_LINK ${folder} ${PWLSYNTH_LAYER_LINKS}/${name}/${name} SYMBOLIC)

  file(GLOB_RECURSE sources CONFIGURE_DEPENDS ${folder}/*.[ch])
  list(FILTER sources EXCLUDE REGEX "/main\\.c$")
  if(LAYER_WITHOUT)
    list(FILTER sources EXCLUDE REGEX "${LAYER_WITHOUT}")
  endif()
  file(GLOB linux_sources ${folder}/linux/*.c)
  set_source_files_properties(${linux_sources} PROPERTIES COMPILE_DEFINITIONS _GNU_SOURCE)
  add_library(pwlsynth_${name} STATIC ${sources})
  set_target_properties(pwlsynth_${name} PROPERTIES LINKER_LANGUAGE C)
  target_include_directories(pwlsynth_${name} PRIVATE ${PWLSYNTH_LAYER_LINKS}/${name})
  target_compile_options(pwlsynth_${name} PRIVATE ${PWLSYNTH_STRICT_WARNINGS})
  target_link_libraries(pwlsynth_${name} PRIVATE ${LAYER_LINKS} m)
  pwlsynth_use_layers(pwlsynth_${name} ${LAYER_USES})
  set_property(GLOBAL APPEND PROPERTY PWLSYNTH_LAYERS ${name})
endfunction()

# Makes a shared TARGET export the symbols that match PATTERN and no others, and lack none.
function(pwlsynth_export_only target pattern)
  set(script ${CMAKE_CURRENT_BINARY_DIR}/${target}.exports)
  file(CONFIGURE OUTPUT ${script} CONTENT "{ global: ${pattern}; local: *; };\n")
  target_link_options(${target} PRIVATE LINKER:--version-script=${script} LINKER:--as-needed)
  # Clang leaves a sanitizer's own symbols for the program to supply.
  if(NOT PWLSYNTH_SANITIZE)
    target_link_options(${target} PRIVATE LINKER:--no-undefined)
  endif()
endfunction()
