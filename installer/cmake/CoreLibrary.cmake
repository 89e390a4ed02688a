# The core as one shared library and the CMake package Gridsplit, whose users need none of the libraries behind it.
include(CMakePackageConfigHelpers)

set(public_headers core/formats/case.h core/formats/files.h core/store/store.h core/study/run.h)

add_library(gridsplit_core SHARED)
get_directory_property(folders DIRECTORY core SUBDIRECTORIES)
foreach(folder IN LISTS folders)
    get_filename_component(part "${folder}" NAME)
    # MPI belongs to the command line, and layouts to the map.
    if(NOT part MATCHES "^(cluster|layout)$")
        target_sources(gridsplit_core PRIVATE "$<TARGET_OBJECTS:gridsplit_${part}>")
        target_link_libraries(gridsplit_core PRIVATE gridsplit_${part})
    endif()
endforeach()
target_link_libraries(gridsplit_core INTERFACE nlohmann_json::nlohmann_json)
target_compile_features(gridsplit_core INTERFACE cxx_std_20)
set_target_properties(gridsplit_core PROPERTIES
    OUTPUT_NAME gridsplit-core EXPORT_NAME core LINKER_LANGUAGE CXX WINDOWS_EXPORT_ALL_SYMBOLS ON
    VERSION ${PROJECT_VERSION} SOVERSION ${PROJECT_VERSION_MAJOR}.${PROJECT_VERSION_MINOR})

# The public headers, and the headers that they include.
set(include_folder "${CMAKE_INSTALL_INCLUDEDIR}/gridsplit")
set(waiting ${public_headers})
set(installed "")
while(waiting)
    list(POP_FRONT waiting header)
    if(NOT header IN_LIST installed)
        list(APPEND installed "${header}")
        set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS "${header}")
        get_filename_component(folder "${header}" DIRECTORY)
        install(FILES "${header}" DESTINATION "${include_folder}/${folder}")
        file(STRINGS "${header}" includes REGEX "^#include \"")
        list(TRANSFORM includes REPLACE "^#include \"([^\"]+)\".*" "\\1")
        list(APPEND waiting ${includes})
    endif()
endwhile()

set(package_folder "${CMAKE_INSTALL_LIBDIR}/cmake/Gridsplit")
install(TARGETS gridsplit_core EXPORT GridsplitTargets INCLUDES DESTINATION "${include_folder}")
install(EXPORT GridsplitTargets NAMESPACE Gridsplit:: DESTINATION "${package_folder}")
write_basic_package_version_file(GridsplitConfigVersion.cmake COMPATIBILITY SameMajorVersion)
install(FILES installer/cmake/GridsplitConfig.cmake "${PROJECT_BINARY_DIR}/GridsplitConfigVersion.cmake"
    DESTINATION "${package_folder}")
