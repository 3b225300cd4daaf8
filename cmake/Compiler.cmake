# Language, warnings and sanitizers for everything in the tree.

set(CMAKE_C_STANDARD 11)
set(CMAKE_C_STANDARD_REQUIRED ON)
set(CMAKE_C_EXTENSIONS OFF)
set(CMAKE_C_VISIBILITY_PRESET hidden)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)

add_compile_definitions(_XOPEN_SOURCE=700 PWLSYNTH_VERSION="${PROJECT_VERSION}")

if(NOT PWLSYNTH_INSTRUCTIONS MATCHES "^(baseline|avx2|avx512)$")
  message(FATAL_ERROR "PWLSYNTH_INSTRUCTIONS must be baseline, avx2 or avx512")
endif()
string(TOUPPER "INSTRUCTIONS_${PWLSYNTH_INSTRUCTIONS}" widest)
add_compile_definitions(WIDEST_INSTRUCTIONS=${widest})

# Without fused multiply-add, every instruction set rounds alike and gives the same samples.
add_compile_options(-ffp-contract=off -fno-math-errno -Wall -Wextra)

# For the product's source; tests make do with -Wall -Wextra.
set(PWLSYNTH_STRICT_WARNINGS
    -Wpedantic -Wshadow -Wconversion -Wstrict-prototypes -Wmissing-prototypes -Wformat=2 -Wundef
    -Wvla -Wwrite-strings)

if(PWLSYNTH_WERROR)
  add_compile_options(-Werror)
endif()

if(PWLSYNTH_SANITIZE)
  add_compile_options(-fsanitize=${PWLSYNTH_SANITIZE} -fno-sanitize-recover=all
                      -fno-omit-frame-pointer -g1)
  add_link_options(-fsanitize=${PWLSYNTH_SANITIZE})
endif()
