find_path(SUITESPARSE_INCLUDE_DIR amd.h PATH_SUFFIXES suitesparse REQUIRED)
find_library(AMD_LIBRARY amd REQUIRED)
gridsplit_library(interior_point PUBLIC gridsplit_base PRIVATE "${AMD_LIBRARY}")
target_include_directories(gridsplit_interior_point SYSTEM PRIVATE "${SUITESPARSE_INCLUDE_DIR}")
