# Installs to a prefix, moves it, and uses both the programs and the CMake package from there.

# expect(PATTERN COMMAND...) fails unless the command succeeds and its output matches.
function(expect pattern)
    execute_process(COMMAND ${ARGN} WORKING_DIRECTORY "${SCRATCH}"
        RESULT_VARIABLE code OUTPUT_VARIABLE output ERROR_VARIABLE output)
    if(NOT code EQUAL 0 OR NOT output MATCHES "${pattern}")
        message(FATAL_ERROR "${ARGN}\nended with ${code}, and should have printed '${pattern}':\n${output}")
    endif()
endfunction()

file(REMOVE_RECURSE "${SCRATCH}")
file(MAKE_DIRECTORY "${SCRATCH}")
expect("gridsplit-cli" "${CMAKE_COMMAND}" --install "${BUILD}" --prefix "${SCRATCH}/first")
file(RENAME "${SCRATCH}/first" "${SCRATCH}/prefix")

set(cli "${SCRATCH}/prefix/bin/gridsplit-cli" --store runs.db)
foreach(study dispatch estimate schedule)
    expect("Status solved" ${cli} ${study} example:demo)
endforeach()
expect("Wrote report.pdf" ${cli} report 1 --out report.pdf)

expect("" "${CMAKE_COMMAND}" -S "${CMAKE_CURRENT_LIST_DIR}/outside" -B outside -G "${GENERATOR}"
    "-DCMAKE_CXX_COMPILER=${COMPILER}" "-DCMAKE_PREFIX_PATH=${SCRATCH}/prefix")
expect("" "${CMAKE_COMMAND}" --build outside)
# Either line alone carries 60 MW, so the cheap unit gives 60 MW at 10 $/MWh and the dear one 40 MW at 30 $/MWh.
expect("^Run 4 costs 1800 \\$/h" "${SCRATCH}/outside/secure" "${CMAKE_CURRENT_LIST_DIR}/../study/two-buses.m" runs.db)
expect("Run 4: Dispatch of two-buses" ${cli} runs show 4)
file(REMOVE_RECURSE "${SCRATCH}")
