gridsplit_library(dc PUBLIC gridsplit_admm gridsplit_grid gridsplit_kernels PRIVATE Eigen3::Eigen)
