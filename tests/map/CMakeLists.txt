gridsplit_tests(gridsplit_map_view gridsplit_cases Qt6::Svg)
