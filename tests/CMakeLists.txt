find_package(Catch2 REQUIRED)

# unit/*_test.cpp run on one rank, and mpi/*_test.cpp on several.
add_library(apint_test_main OBJECT support/main.cpp)
target_link_libraries(apint_test_main PUBLIC apint_suite Catch2::Catch2)
target_compile_definitions(apint_test_main PUBLIC
  APINT_SOURCE_DIR="${PROJECT_SOURCE_DIR}" APINT_CATCH_MAJOR=${Catch2_VERSION_MAJOR})
target_compile_options(apint_test_main PUBLIC -O0)

file(GLOB unit_sources CONFIGURE_DEPENDS unit/*_test.cpp)
add_executable(unit_tests ${unit_sources})
target_link_libraries(unit_tests PRIVATE apint_test_main)
if(APINT_UNITY)
  # Not one unit, so that each test file may choose its names freely.
  target_precompile_headers(unit_tests PRIVATE support/catch.hpp <complex> <filesystem>
    <fmt/format.h> <fstream> <functional> <mpi.h> <nlohmann/json.hpp> <random>)
endif()
foreach(source ${unit_sources})
  get_filename_component(name ${source} NAME_WE)
  add_test(NAME unit/${name} COMMAND unit_tests --filenames-as-tags "[#${name}]" --warn NoAssertions)
  set_tests_properties(unit/${name} PROPERTIES FAIL_REGULAR_EXPRESSION "No tests ran")
endforeach()

# The linker sends the library's calls of these functions through the test, which counts them.
if(CMAKE_SYSTEM_NAME STREQUAL "Linux")
  add_executable(hot_loop_test hot_loop_test.cpp)
  target_link_libraries(hot_loop_test PRIVATE apint_test_main)
  foreach(function exp cexp sincos _Znwm _ZnwmSt11align_val_t)
    target_link_options(hot_loop_test PRIVATE LINKER:--wrap=${function})
  endforeach()
  add_test(NAME unit/hot_loop_test COMMAND hot_loop_test)
endif()

# Open MPI otherwise refuses root, and more ranks than cores. Other libraries ignore these.
set(mpi_environment OMPI_ALLOW_RUN_AS_ROOT=1 OMPI_ALLOW_RUN_AS_ROOT_CONFIRM=1
  OMPI_MCA_rmaps_base_oversubscribe=1 OMPI_MCA_hwloc_base_binding_policy=none OMPI_MCA_pml=ob1
  PRTE_MCA_rmaps_default_mapping_policy=:oversubscribe)
file(GLOB mpi_sources CONFIGURE_DEPENDS mpi/*_test.cpp)
add_executable(mpi_tests ${mpi_sources})
target_link_libraries(mpi_tests PRIVATE apint_test_main)
if(APINT_UNITY)
  target_precompile_headers(mpi_tests REUSE_FROM unit_tests)
endif()
function(apint_add_mpi_test name ranks)
  add_test(NAME mpi/${name}
    COMMAND ${MPIEXEC_EXECUTABLE} ${MPIEXEC_NUMPROC_FLAG} ${ranks} $<TARGET_FILE:mpi_tests>)
  set_tests_properties(mpi/${name} PROPERTIES TIMEOUT 600 PROCESSORS ${ranks}
    ENVIRONMENT "${mpi_environment};${ARGN}")
endfunction()
foreach(ranks 1 2 3 7)
  apint_add_mpi_test(${ranks}-ranks ${ranks} OMPI_MCA_btl=self,vader)
endforeach()
apint_add_mpi_test(tcp-loopback 3 OMPI_MCA_btl=self,tcp OMPI_MCA_btl_tcp_if_include=127.0.0.0/8)

# cli/*_test.py drive the program as its users do.
if(TARGET apint_program)
  set(Python3_FIND_UNVERSIONED_NAMES FIRST)
  find_package(Python3 3.9 REQUIRED COMPONENTS Interpreter)
  file(GLOB cli_scripts CONFIGURE_DEPENDS cli/*_test.py)
  foreach(script ${cli_scripts})
    get_filename_component(name ${script} NAME_WE)
    add_test(NAME cli/${name} COMMAND Python3::Interpreter -B ${script})
    set_tests_properties(cli/${name} PROPERTIES TIMEOUT 600 PROCESSORS 2
      ENVIRONMENT "APINT=$<TARGET_FILE:apint_program>;MPIEXEC=${MPIEXEC_EXECUTABLE}")
  endforeach()
endif()

# python/*_test.py import the package. A sanitizer would have to be loaded before the interpreter.
if(TARGET apint_python AND NOT APINT_SANITIZE)
  file(GLOB python_scripts CONFIGURE_DEPENDS python/*_test.py)
  foreach(script ${python_scripts})
    get_filename_component(name ${script} NAME_WE)
    add_test(NAME python/${name} COMMAND Python3::Interpreter -B ${script})
    set(path ${PROJECT_BINARY_DIR}/python:${CMAKE_CURRENT_SOURCE_DIR}/cli)
    set_tests_properties(python/${name} PROPERTIES TIMEOUT 600 PROCESSORS 2 ENVIRONMENT
      "APINT=$<TARGET_FILE:apint_program>;MPIEXEC=${MPIEXEC_EXECUTABLE};PYTHONPATH=${path}")
  endforeach()
endif()

if(APINT_SANITIZE)
  get_property(all_tests DIRECTORY PROPERTY TESTS)
  # hwloc's plug-ins leak and are then unloaded, which leaves no name to suppress them by.
  set_property(TEST ${all_tests} APPEND PROPERTY ENVIRONMENT HWLOC_PLUGINS_PATH=/nonexistent
    LSAN_OPTIONS=suppressions=${CMAKE_CURRENT_SOURCE_DIR}/leaks.supp:print_suppressions=0)
endif()
