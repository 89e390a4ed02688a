gridsplit_tests(gridsplit_base)
target_compile_definitions(validation_test PRIVATE CLI_PATH="$<TARGET_FILE:gridsplit-cli>")
add_dependencies(validation_test gridsplit-cli)
