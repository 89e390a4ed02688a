find_package(hwy REQUIRED)
gridsplit_library(kernels PUBLIC gridsplit_base PRIVATE hwy::hwy)
