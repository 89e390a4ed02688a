find_package(CLI11 REQUIRED)
file(GLOB sources CONFIGURE_DEPENDS *.cpp *.h)
add_library(gridsplit_commands STATIC ${sources})
target_link_libraries(gridsplit_commands PUBLIC gridsplit_store PRIVATE gridsplit_cases gridsplit_cluster CLI11::CLI11)
gridsplit_precompiled(gridsplit_commands core)

# Loading Qt takes 20 ms, as long as a small study. On Linux gridsplit-cli leaves it to gridsplit-report, which is the
# same program with the reports linked in.
if(CMAKE_SYSTEM_NAME STREQUAL "Linux")
    add_executable(gridsplit-cli main/without_reports.cpp)
    target_link_libraries(gridsplit-cli PRIVATE gridsplit_commands)
    add_dependencies(programs gridsplit-cli)
    set(whole_program gridsplit-report)
else()
    set(whole_program gridsplit-cli)
endif()
add_executable(${whole_program} main/with_reports.cpp)
target_link_libraries(${whole_program} PRIVATE gridsplit_commands gridsplit_report Qt6::Widgets)
add_dependencies(programs ${whole_program})
