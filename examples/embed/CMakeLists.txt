cmake_minimum_required(VERSION 3.22)
project(flood LANGUAGES CXX)

find_package(Weir 0.1 REQUIRED)

add_executable(flood flood.cpp)
target_link_libraries(flood PRIVATE Weir::Engine)
