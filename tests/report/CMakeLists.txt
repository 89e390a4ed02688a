gridsplit_tests(GUI gridsplit_report gridsplit_cases Qt6::Widgets)
# CMake unpacks the workbooks.
target_compile_definitions(report_test PRIVATE CMAKE_PROGRAM="${CMAKE_COMMAND}")
