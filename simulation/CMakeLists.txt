pkg_check_modules(SIMGRID REQUIRED IMPORTED_TARGET simgrid)
find_program(APINT_SMPIRUN smpirun REQUIRED)
find_path(APINT_SMPI_HEADERS smpi_helpers.h HINTS ${SIMGRID_INCLUDEDIR} PATH_SUFFIXES smpi REQUIRED)

# The simulated ranks, built as smpicxx does it: a shared object with SMPI's mpi.h. Every file that
# holds a communicator is compiled again. The rest is the native machine code, so the bits agree;
# and as no other MPI is linked, a native file that called MPI would not link.
file(GLOB driver_parts CONFIGURE_DEPENDS ../libcore/driver/*.cpp)
add_library(apint_simulated_ranks MODULE simulated_ranks.cpp parareal_case.cpp
  ../libcore/comm.cpp ../libcore/driver.cpp ../libcore/trajectory.cpp ${driver_parts}
  ../integrators/level.cpp ../integrators/solver.cpp ../averages/average.cpp
  ../averages/quadrature.cpp)
target_include_directories(apint_simulated_ranks SYSTEM PRIVATE ${APINT_SMPI_HEADERS})
foreach(folder suite formulas integrators averages problems libcore)
  target_link_libraries(apint_simulated_ranks PRIVATE $<TARGET_FILE:apint_${folder}>)
  add_dependencies(apint_simulated_ranks apint_${folder})
endforeach()
target_link_libraries(apint_simulated_ranks PRIVATE apint_options PkgConfig::SIMGRID PkgConfig::FFTW
  PkgConfig::NETCDF fmt::fmt Eigen3::Eigen nlohmann_json::nlohmann_json)
if(NOT APINT_SANITIZE)
  target_link_options(apint_simulated_ranks PRIVATE LINKER:-z,defs)
endif()

add_executable(apint_scaling scaling.cpp cluster.cpp parareal_case.cpp)
target_link_libraries(apint_scaling PRIVATE apint_suite)
target_compile_definitions(apint_scaling PRIVATE APINT_SMPIRUN="${APINT_SMPIRUN}"
  APINT_SIMULATED_RANKS="$<TARGET_FILE:apint_simulated_ranks>"
  APINT_SIMGRID_VERSION="${SIMGRID_VERSION}")
target_compile_options(apint_scaling PRIVATE -O1)
add_dependencies(apint_scaling apint_simulated_ranks)

if(APINT_BUILD_TESTS)
  find_package(Python3 3.9 REQUIRED COMPONENTS Interpreter)
  add_test(NAME simulation
    COMMAND Python3::Interpreter -B ${PROJECT_SOURCE_DIR}/tests/cli/simulation.py)
  set_tests_properties(simulation PROPERTIES ENVIRONMENT
    "APINT=$<TARGET_FILE:apint_program>;APINT_SCALING=$<TARGET_FILE:apint_scaling>")
endif()
