# An outside program cannot load a sanitized library unless it is sanitized too.
if(NOT GRIDSPLIT_SANITIZE)
    add_test(NAME package.install
        COMMAND "${CMAKE_COMMAND}" "-DBUILD=${PROJECT_BINARY_DIR}" "-DSCRATCH=${CMAKE_CURRENT_BINARY_DIR}/scratch"
                "-DGENERATOR=${CMAKE_GENERATOR}" "-DCOMPILER=${CMAKE_CXX_COMPILER}"
                -P "${CMAKE_CURRENT_SOURCE_DIR}/Install.cmake")
endif()
