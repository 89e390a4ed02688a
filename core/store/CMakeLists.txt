find_package(SQLite3 3.38 REQUIRED)
find_package(PkgConfig REQUIRED)
pkg_check_modules(Zstd REQUIRED IMPORTED_TARGET GLOBAL libzstd)
gridsplit_library(store PUBLIC gridsplit_study PRIVATE SQLite::SQLite3 PkgConfig::Zstd)
