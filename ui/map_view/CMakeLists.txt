gridsplit_library(map_view PUBLIC gridsplit_map Qt6::Widgets)
