gridsplit_library(cases PUBLIC gridsplit_formats)

# Each data file becomes a source of its own, so that a change to one recompiles no other.
file(GLOB data_files CONFIGURE_DEPENDS *.m *.raw *.con *.csv *.json)
foreach(path IN LISTS data_files)
    get_filename_component(name "${path}" NAME)
    string(MAKE_C_IDENTIFIER "bytes_of_${name}" symbol)
    set(source "${CMAKE_CURRENT_BINARY_DIR}/${symbol}.cpp")
    add_custom_command(
        OUTPUT "${source}"
        COMMAND "${CMAKE_COMMAND}" "-DINPUT=${path}" "-DOUTPUT=${source}" "-DSYMBOL=${symbol}"
                -P "${CMAKE_CURRENT_SOURCE_DIR}/Embed.cmake"
        DEPENDS "${path}" Embed.cmake
        VERBATIM)
    target_sources(gridsplit_cases PRIVATE "${source}")
    string(APPEND declarations "std::string_view ${symbol}();\n")
    string(APPEND entries "        {\"${name}\", ${symbol}()},\n")
endforeach()
configure_file(embedded.cpp.in embedded.cpp @ONLY)
target_sources(gridsplit_cases PRIVATE "${CMAKE_CURRENT_BINARY_DIR}/embedded.cpp")
