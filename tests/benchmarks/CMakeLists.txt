# Benchmarks are built with the tests and run by hand: their timings mean something only on an idle machine.
add_executable(map_benchmark map_benchmark.cpp)
target_link_libraries(map_benchmark PRIVATE gridsplit_map_view gridsplit_cases gridsplit_formats)
set_target_properties(map_benchmark PROPERTIES RUNTIME_OUTPUT_DIRECTORY "${PROJECT_BINARY_DIR}/tests/bin")

add_executable(window_benchmark window_benchmark.cpp)
target_link_libraries(window_benchmark PRIVATE window_driver)
set_target_properties(window_benchmark PROPERTIES RUNTIME_OUTPUT_DIRECTORY "${PROJECT_BINARY_DIR}/tests/bin")

add_executable(estimate_benchmark estimate_benchmark.cpp)
target_link_libraries(estimate_benchmark PRIVATE gridsplit_study_files)
set_target_properties(estimate_benchmark PROPERTIES RUNTIME_OUTPUT_DIRECTORY "${PROJECT_BINARY_DIR}/tests/bin")
