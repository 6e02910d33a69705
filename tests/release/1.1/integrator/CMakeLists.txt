cmake_minimum_required(VERSION 3.21)
project(heun LANGUAGES CXX)

find_package(apint 1 REQUIRED)
add_executable(heun heun.cpp)
target_link_libraries(heun PRIVATE apint::apint)
