find_path(SUITESPARSE_INCLUDE_DIR klu.h PATH_SUFFIXES suitesparse REQUIRED)
find_library(KLU_LIBRARY klu REQUIRED)
gridsplit_library(ac PUBLIC gridsplit_grid PRIVATE "${KLU_LIBRARY}")
target_include_directories(gridsplit_ac SYSTEM PRIVATE "${SUITESPARSE_INCLUDE_DIR}")
