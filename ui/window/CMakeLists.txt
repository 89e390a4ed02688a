gridsplit_library(window
    PUBLIC gridsplit_studies gridsplit_plots gridsplit_map_view
    PRIVATE gridsplit_cases gridsplit_formats gridsplit_monitor_page gridsplit_report)
