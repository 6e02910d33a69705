cmake_minimum_required(VERSION 3.21)
project(logistic LANGUAGES CXX)

find_package(apint 1 REQUIRED)
add_executable(logistic logistic.cpp)
target_link_libraries(logistic PRIVATE apint::apint)
