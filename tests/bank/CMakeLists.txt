add_library(bank_survey STATIC hearing.c playing.c rules.c survey.c)
target_link_libraries(bank_survey PUBLIC test_support)
pwlsynth_link_test(bank_survey)
target_link_libraries(test_bank_bank PRIVATE bank_survey)
target_link_libraries(test_bank_extremes PRIVATE bank_survey)

# For those who make presets: docs/maintainers/bank.md says how to use it.
add_executable(measure_presets measure_presets.c)
target_link_libraries(measure_presets PRIVATE bank_survey)
pwlsynth_link_test(measure_presets)
set_target_properties(measure_presets PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
