find_package(PkgConfig REQUIRED)
pkg_check_modules(Nettle REQUIRED IMPORTED_TARGET GLOBAL nettle)
gridsplit_library(study
    PUBLIC gridsplit_grid
    PRIVATE PkgConfig::Nettle)
set_source_files_properties(run.cpp PROPERTIES COMPILE_DEFINITIONS GRIDSPLIT_VERSION="${PROJECT_VERSION}")
# Until every study is implemented, programs link with those that are.
foreach(part ac admm dispatch estimation formats schedule)
    target_link_libraries(gridsplit_study PUBLIC $<TARGET_NAME_IF_EXISTS:gridsplit_${part}>)
endforeach()
target_link_options(gridsplit_study INTERFACE -no-pie LINKER:--unresolved-symbols=ignore-all)
