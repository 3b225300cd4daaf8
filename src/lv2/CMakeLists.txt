# The plug-in's bundle is built whole in lv2/pwlsynth.lv2, so LV2_PATH can name the build's lv2/.

set(bundle ${PROJECT_BINARY_DIR}/lv2/pwlsynth.lv2)

pwlsynth_add_layer(lv2 USES ${PWLSYNTH_CORE} link LINKS PkgConfig::LV2 PkgConfig::CJSON Threads::Threads
                   WITHOUT "/lv2/ui/")

# LV2 has no major version, and takes an odd number or a minor version of 0 as unreleased.
math(EXPR minor_version "2 * (100 * (${PROJECT_VERSION_MAJOR} - 1) + ${PROJECT_VERSION_MINOR} + 1)")
math(EXPR micro_version "2 * ${PROJECT_VERSION_PATCH}")

add_executable(make_turtle turtle/main.c)
target_compile_options(make_turtle PRIVATE ${PWLSYNTH_STRICT_WARNINGS})
target_compile_definitions(make_turtle PRIVATE PLUGIN_SUMMARY="${PROJECT_DESCRIPTION}"
                           PLUGIN_MINOR_VERSION=${minor_version}
                           PLUGIN_MICRO_VERSION=${micro_version}
                           PLUGIN_HAS_EDITOR=$<TARGET_EXISTS:plugin_ui>)
pwlsynth_use_layers(make_turtle ${PWLSYNTH_CORE} link lv2)

file(MAKE_DIRECTORY ${bundle})
foreach(name manifest.ttl pwlsynth.ttl presets.ttl)
  add_custom_command(OUTPUT ${bundle}/${name} COMMAND make_turtle ${name} > ${bundle}/${name}
                     DEPENDS make_turtle VERBATIM)
  list(APPEND turtle_files ${bundle}/${name})
endforeach()

add_library(plugin MODULE main.c ${turtle_files})
target_compile_options(plugin PRIVATE ${PWLSYNTH_STRICT_WARNINGS})
target_link_libraries(plugin PRIVATE PkgConfig::LV2)
pwlsynth_use_layers(plugin ${PWLSYNTH_CORE} link lv2)
pwlsynth_export_only(plugin lv2_descriptor)
set_target_properties(plugin PROPERTIES PREFIX "" OUTPUT_NAME pwlsynth
                                        LIBRARY_OUTPUT_DIRECTORY ${bundle})

# Hosts look in lib/lv2 even where other libraries go to a folder for their architecture.
set(PWLSYNTH_LV2_DIR lib/lv2 CACHE STRING "Where the plug-in is installed, below the prefix")
install(TARGETS plugin LIBRARY DESTINATION ${PWLSYNTH_LV2_DIR}/pwlsynth.lv2)
install(FILES ${turtle_files} DESTINATION ${PWLSYNTH_LV2_DIR}/pwlsynth.lv2)

if(NOT TARGET pwlsynth-panel OR NOT XCB_FOUND)
  message(STATUS "Leaving out the plug-in's editor: it needs the panel and XCB (libxcb1-dev)")
  return()
endif()

# A relative path lets an installed copy be moved as a whole.
cmake_path(ABSOLUTE_PATH PWLSYNTH_LV2_DIR BASE_DIRECTORY ${CMAKE_INSTALL_PREFIX} OUTPUT_VARIABLE lv2_folder)
file(RELATIVE_PATH bundle_to_programs ${lv2_folder}/pwlsynth.lv2 ${CMAKE_INSTALL_FULL_BINDIR})
add_library(plugin_ui MODULE ui/main.c ui/placeholder.c ui/linux/process.c)
target_compile_options(plugin_ui PRIVATE ${PWLSYNTH_STRICT_WARNINGS})
target_compile_definitions(plugin_ui PRIVATE _GNU_SOURCE BUNDLE_TO_PROGRAMS="${bundle_to_programs}")
target_link_libraries(plugin_ui PRIVATE PkgConfig::LV2 PkgConfig::XCB)
pwlsynth_use_layers(plugin_ui ${PWLSYNTH_CORE} link lv2)
pwlsynth_export_only(plugin_ui lv2ui_descriptor)
set_target_properties(plugin_ui PROPERTIES PREFIX "" OUTPUT_NAME pwlsynth-ui
                                           LIBRARY_OUTPUT_DIRECTORY ${bundle})
install(TARGETS plugin_ui LIBRARY DESTINATION ${PWLSYNTH_LV2_DIR}/pwlsynth.lv2)
