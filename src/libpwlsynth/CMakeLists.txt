# libpwlsynth, and the files by which pkg-config and CMake find it.

add_library(libpwlsynth SHARED pwlsynth.c)
target_compile_options(libpwlsynth PRIVATE ${PWLSYNTH_STRICT_WARNINGS})
target_include_directories(libpwlsynth INTERFACE $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}>)
pwlsynth_use_layers(libpwlsynth ${PWLSYNTH_CORE})
pwlsynth_export_only(libpwlsynth pwlsynth_*)
set_target_properties(libpwlsynth PROPERTIES
                      OUTPUT_NAME pwlsynth EXPORT_NAME pwlsynth PUBLIC_HEADER pwlsynth.h
                      VERSION ${PROJECT_VERSION} SOVERSION ${PROJECT_VERSION_MAJOR}
                      LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
install(TARGETS libpwlsynth EXPORT pwlsynth INCLUDES DESTINATION ${CMAKE_INSTALL_INCLUDEDIR})

include(CMakePackageConfigHelpers)
set(package_folder ${CMAKE_INSTALL_LIBDIR}/cmake/pwlsynth)
install(EXPORT pwlsynth NAMESPACE pwlsynth:: FILE pwlsynthConfig.cmake
        DESTINATION ${package_folder})
write_basic_package_version_file(pwlsynthConfigVersion.cmake COMPATIBILITY SameMajorVersion)
install(FILES ${CMAKE_CURRENT_BINARY_DIR}/pwlsynthConfigVersion.cmake DESTINATION ${package_folder})

# Its paths count from its own folder, as the prefix can still change when it is installed.
cmake_path(RELATIVE_PATH CMAKE_INSTALL_PREFIX BASE_DIRECTORY ${CMAKE_INSTALL_FULL_LIBDIR}/pkgconfig
           OUTPUT_VARIABLE prefix_from_pc_file)
file(RELATIVE_PATH libdir_from_prefix ${CMAKE_INSTALL_PREFIX} ${CMAKE_INSTALL_FULL_LIBDIR})
file(RELATIVE_PATH includedir_from_prefix ${CMAKE_INSTALL_PREFIX} ${CMAKE_INSTALL_FULL_INCLUDEDIR})
configure_file(pwlsynth.pc.in pwlsynth.pc @ONLY)
install(FILES ${CMAKE_CURRENT_BINARY_DIR}/pwlsynth.pc DESTINATION ${CMAKE_INSTALL_LIBDIR}/pkgconfig)
