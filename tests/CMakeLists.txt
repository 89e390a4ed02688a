# A test's own code needs no speed, and compiles sooner so.
if(NOT MSVC AND NOT GRIDSPLIT_SANITIZE)
    add_compile_options(-O1)
endif()

gridsplit_add_folders()
