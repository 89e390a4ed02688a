find_package(ZLIB REQUIRED)
find_package(pugixml REQUIRED)
gridsplit_library(formats PUBLIC gridsplit_grid pugixml::pugixml PRIVATE ZLIB::ZLIB)

# load_on_demand(library header source definition)
# A versioned shared object is loaded by `source` at its first use, by the name in `definition`: linked, it would slow
# every start.
function(load_on_demand library header source definition)
    find_path(${library}_INCLUDE_DIR ${header} REQUIRED)
    find_library(${library}_LIBRARY ${library} REQUIRED)
    target_include_directories(gridsplit_formats SYSTEM PRIVATE "${${library}_INCLUDE_DIR}")
    file(REAL_PATH "${${library}_LIBRARY}" file)
    if(file MATCHES "(lib${library}\\.so\\.[0-9]+)")
        set_source_files_properties(${source} PROPERTIES COMPILE_DEFINITIONS "${definition}=\"${CMAKE_MATCH_1}\"")
        target_link_libraries(gridsplit_formats PRIVATE ${CMAKE_DL_LIBS})
    else()
        target_link_libraries(gridsplit_formats PRIVATE "${${library}_LIBRARY}")
    endif()
endfunction()

load_on_demand(matio matio.h matlab/matio_library.cpp GRIDSPLIT_MATIO_NAME)
load_on_demand(zip zip.h archive.cpp GRIDSPLIT_LIBZIP_NAME)
