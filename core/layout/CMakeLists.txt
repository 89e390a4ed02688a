gridsplit_library(layout PUBLIC gridsplit_grid)
