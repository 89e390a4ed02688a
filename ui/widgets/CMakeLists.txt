gridsplit_library(widgets PUBLIC gridsplit_models gridsplit_theme Qt6::Widgets PRIVATE gridsplit_formats Qt6::Svg)

set(folder "${PROJECT_SOURCE_DIR}/resources")
file(GLOB_RECURSE resources CONFIGURE_DEPENDS "${folder}/*.svg" "${folder}/*.qss")
qt_add_resources(gridsplit_widgets look PREFIX / BASE "${folder}" FILES ${resources})
