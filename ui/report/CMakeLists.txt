find_path(XLSXWRITER_INCLUDE_DIR xlsxwriter.h REQUIRED)
find_library(XLSXWRITER_LIBRARY xlsxwriter REQUIRED)
find_library(ZIP_LIBRARY zip REQUIRED)
gridsplit_library(report
    PUBLIC gridsplit_map
    PRIVATE gridsplit_formats gridsplit_plots "${XLSXWRITER_LIBRARY}" "${ZIP_LIBRARY}")
target_include_directories(gridsplit_report SYSTEM PRIVATE "${XLSXWRITER_INCLUDE_DIR}")
