gridsplit_library(schedule PUBLIC gridsplit_dc gridsplit_formats PRIVATE Eigen3::Eigen)
