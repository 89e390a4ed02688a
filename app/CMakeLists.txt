gridsplit_add_folders()

add_custom_target(programs)
foreach(program gridsplit gridsplit-cli gridsplit-report)
    if(TARGET ${program})
        add_dependencies(programs ${program})
    endif()
endforeach()
