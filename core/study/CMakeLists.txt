find_package(PkgConfig REQUIRED)
pkg_check_modules(Nettle REQUIRED IMPORTED_TARGET GLOBAL nettle)
gridsplit_library(study
    PUBLIC gridsplit_ac gridsplit_admm gridsplit_dispatch gridsplit_estimation gridsplit_feeds gridsplit_formats gridsplit_monitor gridsplit_relief
        gridsplit_schedule gridsplit_security gridsplit_study_files
    PRIVATE PkgConfig::Nettle)
set_source_files_properties(run.cpp PROPERTIES COMPILE_DEFINITIONS GRIDSPLIT_VERSION="${PROJECT_VERSION}")
