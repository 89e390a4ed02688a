gridsplit_library(schedule PUBLIC gridsplit_dc PRIVATE Eigen3::Eigen)
