gridsplit_library(monitor PUBLIC gridsplit_ac gridsplit_admm gridsplit_estimation gridsplit_formats gridsplit_security
    PRIVATE Eigen3::Eigen)
