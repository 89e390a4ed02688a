gridsplit_library(models PUBLIC gridsplit_base Qt6::Core)
