gridsplit_library(map PUBLIC gridsplit_layout gridsplit_theme gridsplit_study Qt6::Gui PRIVATE gridsplit_formats Qt6::Svg)
