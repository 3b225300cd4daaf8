add_executable(jack_peer jack_peer.c)
target_link_libraries(jack_peer PRIVATE PkgConfig::JACK)
# It stands for other people's programs, and must keep up with the server.
target_compile_options(jack_peer PRIVATE -fno-sanitize=all)
target_link_options(jack_peer PRIVATE -fno-sanitize=all)
