find_path(METIS_INCLUDE_DIR metis.h REQUIRED)
find_library(METIS_LIBRARY metis REQUIRED)
find_path(SUITESPARSE_INCLUDE_DIR camd.h PATH_SUFFIXES suitesparse REQUIRED)
find_library(CAMD_LIBRARY camd REQUIRED)
gridsplit_library(estimation
    PUBLIC gridsplit_ac gridsplit_admm
    PRIVATE Eigen3::Eigen "${METIS_LIBRARY}" "${CAMD_LIBRARY}")
target_include_directories(gridsplit_estimation SYSTEM PRIVATE "${METIS_INCLUDE_DIR}" "${SUITESPARSE_INCLUDE_DIR}")
