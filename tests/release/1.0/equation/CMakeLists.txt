cmake_minimum_required(VERSION 3.21)
project(klein_gordon LANGUAGES CXX)

find_package(apint 1 REQUIRED)
add_executable(klein_gordon klein_gordon.cpp)
target_link_libraries(klein_gordon PRIVATE apint::apint)
