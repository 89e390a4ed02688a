gridsplit_tests(GUI gridsplit_map_view gridsplit_cases Qt6::Svg)
