gridsplit_library(theme PUBLIC gridsplit_base Qt6::Gui)
