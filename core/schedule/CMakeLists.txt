gridsplit_library(schedule PUBLIC gridsplit_dispatch gridsplit_security PRIVATE Eigen3::Eigen)
