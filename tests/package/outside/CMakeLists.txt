cmake_minimum_required(VERSION 3.21)
project(Secure LANGUAGES CXX)

find_package(Gridsplit 0.1 REQUIRED)
add_executable(secure secure.cpp)
target_link_libraries(secure PRIVATE Gridsplit::core)
