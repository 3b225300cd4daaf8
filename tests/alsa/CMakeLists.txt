add_executable(keys_heard keys_heard.c)
target_link_libraries(keys_heard PRIVATE m)
# It is started again and again in the emulated guest, where loading libraries is slow.
target_compile_options(keys_heard PRIVATE -fno-sanitize=all)
target_link_options(keys_heard PRIVATE -fno-sanitize=all -static)
