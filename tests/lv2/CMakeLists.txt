if(NOT TARGET plugin)
  return()
endif()

target_sources(test_lv2_plugin PRIVATE host.c)
target_link_libraries(test_lv2_plugin PRIVATE PkgConfig::LILV realtime_watch)
target_compile_definitions(test_lv2_plugin PRIVATE BUILD_FOLDER="${PROJECT_BINARY_DIR}")
add_dependencies(test_lv2_plugin plugin pwlsynth)
