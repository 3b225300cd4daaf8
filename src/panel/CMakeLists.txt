# pwlsynth-panel. model/ is plain C, drawings/ adds Cairo, and only widgets/ and views/ know GTK.

pwlsynth_add_layer(panel USES ${PWLSYNTH_CORE} link backend standalone
                   LINKS PkgConfig::GTK PkgConfig::CJSON)
# Later releases deprecate what the oldest that is supported has no substitute for.
target_compile_definitions(pwlsynth_panel PUBLIC GDK_VERSION_MIN_REQUIRED=GDK_VERSION_4_6)
if(GTK_X11_FOUND)
  target_link_libraries(pwlsynth_panel PRIVATE PkgConfig::GTK_X11)
  target_compile_definitions(pwlsynth_panel PRIVATE PWLSYNTH_HAS_X11)
endif()

# The style sheet is compiled in, as an array since C promises no string literal of its length.
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS views/style.css)
file(READ views/style.css bytes HEX)
string(REGEX REPLACE "(..)" "0x\\1," bytes "${bytes}")
file(CONFIGURE OUTPUT style.c CONTENT "const unsigned char panel_style_sheet[] = {${bytes}0};\n")
target_sources(pwlsynth_panel PRIVATE ${CMAKE_CURRENT_BINARY_DIR}/style.c)

add_executable(pwlsynth-panel main.c)
target_compile_options(pwlsynth-panel PRIVATE ${PWLSYNTH_STRICT_WARNINGS})
target_link_libraries(pwlsynth-panel PRIVATE PkgConfig::GTK)
pwlsynth_use_layers(pwlsynth-panel ${PWLSYNTH_CORE} link backend standalone panel)
set_target_properties(pwlsynth-panel PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
