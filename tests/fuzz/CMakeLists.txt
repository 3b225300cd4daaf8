# scripts/fuzz builds these with Clang and runs them. Any other build only compiles them, so that
# they keep up with the code.

file(GLOB fuzz_sources CONFIGURE_DEPENDS fuzz_*.c)
foreach(source IN LISTS fuzz_sources)
  get_filename_component(target ${source} NAME_WE)
  if(PWLSYNTH_SANITIZE MATCHES "fuzzer")
    add_executable(${target} ${source})
    target_link_options(${target} PRIVATE -fsanitize=fuzzer)
  else()
    add_library(${target} OBJECT ${source})
  endif()
  target_link_libraries(${target} PRIVATE test_support)
  pwlsynth_link_test(${target})
endforeach()
