# Compiler settings for every target. No -march flag: vector kernels are chosen at run time.
set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY "${PROJECT_BINARY_DIR}/bin")
if(NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
    set(CMAKE_BUILD_TYPE Release)
endif()

find_program(GRIDSPLIT_CCACHE ccache)
if(GRIDSPLIT_CCACHE AND NOT CMAKE_CXX_COMPILER_LAUNCHER)
    # Paths relative to the checkout let a fresh clone reuse the cache. Precompiled headers need the sloppiness.
    set(CMAKE_CXX_COMPILER_LAUNCHER
        "${CMAKE_COMMAND}" -E env "CCACHE_BASEDIR=${PROJECT_SOURCE_DIR}" CCACHE_NOHASHDIR=1 CCACHE_DEPEND=1
        CCACHE_SLOPPINESS=pch_defines,time_macros "${GRIDSPLIT_CCACHE}")
endif()

if(MSVC)
    add_compile_options(/W4 /utf-8 $<$<BOOL:${GRIDSPLIT_WERROR}>:/WX>)
    return()
endif()

set(CMAKE_CXX_FLAGS_RELEASE "-O2 -DNDEBUG")
# Programs too, since they share precompiled headers with the libraries.
add_compile_options(-fPIC -fno-semantic-interposition)
add_compile_options(-Wall -Wextra -Wpedantic -Wno-missing-field-initializers $<$<BOOL:${GRIDSPLIT_WERROR}>:-Werror>)
if(CMAKE_CXX_COMPILER_ID STREQUAL "GNU")
    # GCC 12 reports these falsely inside std::string, std::optional and Eigen (GCC bugs 105329 and 80635).
    add_compile_options(-Wno-restrict -Wno-maybe-uninitialized)
    # At -O2 GCC vectorises only loops of known length.
    add_compile_options(-fvect-cost-model=dynamic)
    # Unoptimised, fmt turns on -Og for itself. A precompiled header leaks that, and Eigen's prefetches then fail.
    add_compile_options("$<$<CONFIG:Debug>:-DFMT_GCC_PRAGMA(words)=>")
endif()
if(GRIDSPLIT_SANITIZE)
    set(CMAKE_CXX_FLAGS_DEBUG "-g1")
    add_compile_options(-fsanitize=address,undefined -fno-sanitize-recover=undefined -fno-omit-frame-pointer)
    add_link_options(-fsanitize=address,undefined)
    # For every target, since a precompiled header must have the flags of those that use it.
    add_compile_options($<$<BOOL:${GRIDSPLIT_FUZZ}>:-fsanitize=fuzzer-no-link>)
endif()
