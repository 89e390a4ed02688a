gridsplit_library(grid PUBLIC gridsplit_base)
