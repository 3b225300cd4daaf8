# A project of its own, which builds against the installed library.
cmake_minimum_required(VERSION 3.16)
project(chord LANGUAGES C)

find_package(pwlsynth 1.0 REQUIRED)
add_executable(chord chord.c)
target_link_libraries(chord PRIVATE pwlsynth::pwlsynth)
