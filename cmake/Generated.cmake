# Sources written at build time: the bundled experiments, and what a result says of this build.
set(generated ${PROJECT_BINARY_DIR}/generated)
file(GLOB experiments CONFIGURE_DEPENDS experiments/*.json experiments/studies/*.json)
add_custom_command(OUTPUT ${generated}/experiments.cpp
  COMMAND ${CMAKE_COMMAND} -DSOURCE=${PROJECT_SOURCE_DIR} -DOUTPUT=${generated}/experiments.cpp
    -P ${PROJECT_SOURCE_DIR}/cmake/EmbedExperiments.cmake
  DEPENDS ${experiments} ${PROJECT_SOURCE_DIR}/cmake/EmbedExperiments.cmake
  VERBATIM)

# The commit is looked up again only when a source changes, so that committing documents or
# results does not make a new program.
file(GLOB_RECURSE program_sources CONFIGURE_DEPENDS include/*.hpp libcore/*pp averages/*pp
  integrators/*pp problems/*pp formulas/*pp suite/*pp cli/*pp)
string(TOUPPER "${CMAKE_BUILD_TYPE}" build_type)
string(JOIN " " flags ${CMAKE_CXX_FLAGS} ${CMAKE_CXX_FLAGS_${build_type}} ${apint_flags})
add_custom_command(OUTPUT ${generated}/build_info.cpp
  COMMAND ${CMAKE_COMMAND} -DSOURCE=${PROJECT_SOURCE_DIR} -DOUTPUT=${generated}/build_info.cpp
    -DVERSION=${PROJECT_VERSION} "-DFLAGS=${flags}"
    "-DCOMPILER=${CMAKE_CXX_COMPILER_ID} ${CMAKE_CXX_COMPILER_VERSION}"
    -DEIGEN=${Eigen3_VERSION} -DNETCDF=${NETCDF_VERSION}
    -P ${PROJECT_SOURCE_DIR}/cmake/BuildInfo.cmake
  DEPENDS ${program_sources} ${PROJECT_SOURCE_DIR}/cmake/BuildInfo.cmake
  VERBATIM)

target_sources(apint_suite PRIVATE ${generated}/experiments.cpp ${generated}/build_info.cpp)
set_source_files_properties(${generated}/experiments.cpp ${generated}/build_info.cpp
  PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON COMPILE_OPTIONS -Wno-overlength-strings)
