# It replaces malloc, so it is no part of test_support, which every test links.
add_library(realtime_watch OBJECT realtime_watch.c)
target_link_libraries(realtime_watch PRIVATE ${CMAKE_DL_LIBS})

target_link_libraries(test_library_calls PRIVATE libpwlsynth realtime_watch)
