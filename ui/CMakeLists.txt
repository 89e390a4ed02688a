gridsplit_add_folders()

# Code that only joins widgets needs no speed, and compiles sooner so.
if(NOT MSVC AND NOT GRIDSPLIT_SANITIZE)
    foreach(library monitor_page session studies widgets window)
        target_compile_options(gridsplit_${library} PRIVATE -O1)
    endforeach()
endif()
