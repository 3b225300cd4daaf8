# Only scripts/bench builds this.
add_executable(bench_load EXCLUDE_FROM_ALL load.c)
target_compile_options(bench_load PRIVATE ${PWLSYNTH_STRICT_WARNINGS})
pwlsynth_use_layers(bench_load base chip midi output preset formats engine instrument)
