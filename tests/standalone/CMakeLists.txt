# The test puts its guard around the very callback that the product gives to PortAudio.
target_link_options(test_standalone_callback PRIVATE -Wl,--wrap=Pa_OpenStream
                                                 -Wl,--wrap=clock_thread_time_ns)
set_target_properties(test_standalone_callback PROPERTIES C_VISIBILITY_PRESET default ENABLE_EXPORTS ON)
