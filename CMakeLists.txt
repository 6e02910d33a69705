cmake_minimum_required(VERSION 3.21)
project(apint VERSION 1.0.0 LANGUAGES C CXX
  DESCRIPTION "Benchmarks and reproduces the asymptotic parareal method")

option(APINT_NATIVE "Use the vector instructions of this machine; OFF gives a portable build" ON)
option(APINT_WERROR "Treat warnings as errors" OFF)
option(APINT_BUILD_TESTS "Build the tests" ${PROJECT_IS_TOP_LEVEL})
option(APINT_BUILD_BENCHMARKS "Build the benchmarks" ${PROJECT_IS_TOP_LEVEL})
option(APINT_BUILD_SIMULATION "Build the simulated cluster, which needs SimGrid" OFF)
set(APINT_SANITIZE "" CACHE STRING "Sanitizers to build with, such as address,undefined")

if(PROJECT_IS_TOP_LEVEL AND NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)
set(CMAKE_CXX_VISIBILITY_PRESET hidden)
set(CMAKE_VISIBILITY_INLINES_HIDDEN ON)

include(cmake/Dependencies.cmake)
include(cmake/Options.cmake)

# Each room is every source file in its folder, and links only the rooms that it may use.
function(apint_add_room name)
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS ${name}/*.cpp)
  list(FILTER sources EXCLUDE REGEX "/main\\.cpp$")
  add_library(apint_${name} STATIC ${sources})
  target_link_libraries(apint_${name} PUBLIC apint_options ${ARGN})
endfunction()

apint_add_room(libcore PkgConfig::FFTW MPI::MPI_CXX fmt::fmt Eigen3::Eigen)
apint_add_room(integrators apint_libcore Boost::headers)
apint_add_room(problems apint_libcore)
apint_add_room(suite apint_integrators apint_problems nlohmann_json::nlohmann_json
  PkgConfig::MUPARSER PkgConfig::NETCDF)
apint_add_room(cli apint_suite CLI11::CLI11)
add_executable(apint_program cli/main.cpp)
target_link_libraries(apint_program PRIVATE apint_cli)
set_target_properties(apint_program PROPERTIES OUTPUT_NAME apint)
include(cmake/Generated.cmake)

# The hot loops are all in the first three rooms. The others compile twice as fast like this.
foreach(room suite cli)
  target_compile_options(apint_${room} PRIVATE $<$<NOT:$<CONFIG:Debug>>:-O1>)
endforeach()

include(cmake/Install.cmake)

if(APINT_BUILD_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()
if(APINT_BUILD_BENCHMARKS)
  add_subdirectory(benchmarks)
endif()
if(APINT_BUILD_SIMULATION)
  add_subdirectory(simulation)
endif()
