cmake_minimum_required(VERSION 3.21)
project(Gridsplit VERSION 0.2.0 DESCRIPTION "Power-grid studies by multi-block ADMM" LANGUAGES C CXX)

option(GRIDSPLIT_SANITIZE "Build with AddressSanitizer and UndefinedBehaviorSanitizer" OFF)
option(GRIDSPLIT_WERROR "Treat compiler warnings as errors" OFF)

include(installer/cmake/Toolchain.cmake)
include(installer/cmake/Targets.cmake)
include(CTest)

find_package(Eigen3 3.4 REQUIRED NO_MODULE)
find_package(fmt REQUIRED)
find_package(nlohmann_json 3.11 REQUIRED)
find_package(Qt6 6.4 REQUIRED COMPONENTS Core Gui Widgets Svg PrintSupport Test)
include(installer/cmake/PrecompiledHeaders.cmake)

add_subdirectory(core)
add_subdirectory(cases)
add_subdirectory(ui)
add_subdirectory(app)
include(installer/cmake/Install.cmake)
if(BUILD_TESTING)
    add_subdirectory(tests)
endif()
