find_path(ASIO_INCLUDE_DIR asio.hpp REQUIRED)
find_package(Threads REQUIRED)
gridsplit_library(feeds PUBLIC gridsplit_monitor gridsplit_study_files PRIVATE Threads::Threads)
target_include_directories(gridsplit_feeds SYSTEM PRIVATE "${ASIO_INCLUDE_DIR}")
