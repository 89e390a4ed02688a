gridsplit_library(schedule PUBLIC gridsplit_security PRIVATE Eigen3::Eigen)
