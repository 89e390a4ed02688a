find_package(ZLIB REQUIRED)
gridsplit_library(formats PUBLIC gridsplit_grid PRIVATE ZLIB::ZLIB)

find_path(MATIO_INCLUDE_DIR matio.h REQUIRED)
find_library(MATIO_LIBRARY matio REQUIRED)
target_include_directories(gridsplit_formats SYSTEM PRIVATE "${MATIO_INCLUDE_DIR}")

# Where matio is a versioned shared object, it is loaded on demand by that name: linked, it slows every start.
file(REAL_PATH "${MATIO_LIBRARY}" matio_file)
if(matio_file MATCHES "(libmatio\\.so\\.[0-9]+)")
    set_source_files_properties(matlab/matio_library.cpp
        PROPERTIES COMPILE_DEFINITIONS "GRIDSPLIT_MATIO_NAME=\"${CMAKE_MATCH_1}\"")
    target_link_libraries(gridsplit_formats PRIVATE ${CMAKE_DL_LIBS})
else()
    target_link_libraries(gridsplit_formats PRIVATE "${MATIO_LIBRARY}")
endif()
