cmake_minimum_required(VERSION 3.22)
project(pwlsynth VERSION 1.0.0 LANGUAGES C
        DESCRIPTION "A realtime synthesizer made of exactly emulated chips")

option(PWLSYNTH_LIVE "Build live playing, if the libraries for devices are found" ON)
option(PWLSYNTH_LV2 "Build the LV2 plug-in, if its headers are found" ON)
option(PWLSYNTH_PANEL "Build the desktop panel, if GTK 4 is found" ON)
option(PWLSYNTH_TESTS "Build the tests" OFF)
option(PWLSYNTH_WERROR "Treat warnings as errors" OFF)
set(PWLSYNTH_SANITIZE "" CACHE STRING "Sanitizers to build with, such as address,undefined")
set(PWLSYNTH_INSTRUCTIONS avx512 CACHE STRING
    "The widest vector instructions to use on x86-64: baseline, avx2 or avx512")

if(NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()

include(GNUInstallDirs)
include(cmake/Compiler.cmake)
include(cmake/FactoryPresets.cmake)
include(cmake/Layers.cmake)
include(third_party/Libraries.cmake)

add_subdirectory(src)
add_subdirectory(bench)
add_subdirectory(packaging)

if(PWLSYNTH_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()
