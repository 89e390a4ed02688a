add_executable(gridsplit WIN32 MACOSX_BUNDLE main.cpp)
target_link_libraries(gridsplit PRIVATE gridsplit_window)
gridsplit_precompiled(gridsplit widgets)
add_dependencies(programs gridsplit)
