gridsplit_library(map_view PUBLIC gridsplit_map Qt6::Widgets)
set_target_properties(gridsplit_map_view PROPERTIES AUTOMOC ON)
