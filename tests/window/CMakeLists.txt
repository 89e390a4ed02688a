add_library(window_driver STATIC driver.cpp)
target_link_libraries(window_driver PUBLIC gridsplit_window gridsplit_cases Qt6::Test)
gridsplit_precompiled(window_driver widgets)
gridsplit_tests(GUI window_driver)

# `cmake --build build/release --target screenshots` remakes the pictures of the docs.
add_executable(take_screenshots screenshots.cpp)
set_target_properties(take_screenshots PROPERTIES RUNTIME_OUTPUT_DIRECTORY "${PROJECT_BINARY_DIR}/tests/bin")
target_link_libraries(take_screenshots PRIVATE window_driver)
gridsplit_precompiled(take_screenshots widgets)
add_custom_target(screenshots COMMAND take_screenshots "${PROJECT_SOURCE_DIR}/docs/images" VERBATIM)
