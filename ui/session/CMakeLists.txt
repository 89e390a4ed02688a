gridsplit_library(session
    PUBLIC gridsplit_models gridsplit_store gridsplit_study gridsplit_layout
    PRIVATE gridsplit_cases gridsplit_formats gridsplit_map)
set_target_properties(gridsplit_session PROPERTIES AUTOMOC ON)
