if(TARGET plugin)
  add_executable(play_state play_state.c)
  pwlsynth_link_test(play_state)
  target_link_libraries(play_state PRIVATE test_host realtime_watch)
endif()

if(TARGET pwlsynth-panel)
  pwlsynth_use_layers(test_compat_panel panel)
endif()
