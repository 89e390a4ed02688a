find_package(TBB REQUIRED)
gridsplit_library(base PUBLIC fmt::fmt nlohmann_json::nlohmann_json PRIVATE TBB::tbb)
