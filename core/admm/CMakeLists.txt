gridsplit_library(admm PUBLIC gridsplit_base PRIVATE Eigen3::Eigen)
