if(NOT TARGET plugin)
  return()
endif()

add_library(test_host STATIC host.c session.c)
pwlsynth_link_test(test_host)
target_link_libraries(test_host PUBLIC PkgConfig::LILV PRIVATE test_support)
target_compile_definitions(test_host PRIVATE BUILD_FOLDER="${PROJECT_BINARY_DIR}")
add_dependencies(test_host plugin pwlsynth)

foreach(test test_lv2_playing test_lv2_state)
  target_link_libraries(${test} PRIVATE test_host realtime_watch)
endforeach()
