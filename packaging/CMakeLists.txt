# What is installed beside the library and the plug-in, and the Debian package of it all.

install(TARGETS pwlsynth)
set(needs_terminal true)
if(TARGET pwlsynth-panel)
  install(TARGETS pwlsynth-panel)
  set(needs_terminal false)
endif()

configure_file(pwlsynth.1.in pwlsynth.1.in @ONLY)
add_custom_command(OUTPUT pwlsynth.1 COMMAND make_manual < pwlsynth.1.in > pwlsynth.1
                   DEPENDS make_manual ${CMAKE_CURRENT_BINARY_DIR}/pwlsynth.1.in
                   WORKING_DIRECTORY ${CMAKE_CURRENT_BINARY_DIR} VERBATIM)
add_custom_target(man_page ALL DEPENDS pwlsynth.1)
install(FILES ${CMAKE_CURRENT_BINARY_DIR}/pwlsynth.1 DESTINATION ${CMAKE_INSTALL_MANDIR}/man1)

set(share ${CMAKE_INSTALL_DATADIR})
install(FILES pwlsynth.bash DESTINATION ${share}/bash-completion/completions RENAME pwlsynth)
configure_file(pwlsynth.desktop.in pwlsynth.desktop @ONLY)
install(FILES ${CMAKE_CURRENT_BINARY_DIR}/pwlsynth.desktop DESTINATION ${share}/applications)
install(FILES pwlsynth.svg DESTINATION ${share}/icons/hicolor/scalable/apps)

set(root ${PROJECT_SOURCE_DIR})
install(DIRECTORY ${root}/demos ${root}/sets DESTINATION ${share}/pwlsynth
        PATTERN *.score EXCLUDE)
install(FILES ${root}/docs/preset.schema.json DESTINATION ${share}/pwlsynth)
install(DIRECTORY ${root}/docs ${root}/examples DESTINATION ${CMAKE_INSTALL_DOCDIR})
install(FILES ${root}/README.md DESTINATION ${CMAKE_INSTALL_DOCDIR})
install(FILES ${root}/LICENSE DESTINATION ${CMAKE_INSTALL_DOCDIR} RENAME copyright)

set(CPACK_GENERATOR DEB)
set(CPACK_SOURCE_GENERATOR "")
set(CPACK_PACKAGE_CONTACT "The pwlsynth authors")
set(CPACK_PACKAGE_DESCRIPTION
    "Plays MIDI, live or from files, on sound chips that are emulated bit for bit.
The package holds the program, a C library and the manual.")
set(CPACK_RESOURCE_FILE_LICENSE ${root}/LICENSE)
set(CPACK_STRIP_FILES ON)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION sound)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
# PortAudio's way to PulseAudio and PipeWire.
set(CPACK_DEBIAN_PACKAGE_DEPENDS libasound2-plugins)
if(TARGET plugin)
  set(CPACK_DEBIAN_PACKAGE_PROVIDES lv2-plugin)
endif()
include(CPack)
