add_executable(gridsplit WIN32 MACOSX_BUNDLE main.cpp)
target_link_libraries(gridsplit PRIVATE gridsplit_window)
add_dependencies(programs gridsplit)
