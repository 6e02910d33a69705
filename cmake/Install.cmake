# apint::apint, what `cmake --install` installs, and the CMake package.
include(CMakePackageConfigHelpers)
include(GNUInstallDirs)

# One shared library holds every room. Its users need only MPI and C++20: the other libraries and
# the compiler flags stay inside.
add_library(apint_library SHARED)
add_library(apint::apint ALIAS apint_library)
foreach(room ${apint_rooms})
  target_sources(apint_library PRIVATE $<TARGET_OBJECTS:apint_${room}>)
endforeach()
target_link_libraries(apint_library PUBLIC MPI::MPI_CXX PRIVATE apint_cli)
target_compile_features(apint_library PUBLIC cxx_std_20)
target_include_directories(apint_library INTERFACE
  $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include> $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>)
set_target_properties(apint_library PROPERTIES
  OUTPUT_NAME apint EXPORT_NAME apint LINKER_LANGUAGE CXX
  VERSION ${PROJECT_VERSION} SOVERSION ${PROJECT_VERSION_MAJOR})
if(NOT APPLE)
  # Otherwise this library and a user's program would share their copies of standard templates,
  # which are compiled with different flags.
  target_link_options(apint_library PRIVATE
    "LINKER:--version-script=${CMAKE_CURRENT_LIST_DIR}/exports.map")
endif()

# A cluster keeps MPI and FFTW outside the loader's path.
set_target_properties(apint_library apint_program PROPERTIES INSTALL_RPATH_USE_LINK_PATH ON)

install(TARGETS apint_program)
install(TARGETS apint_library EXPORT apintTargets)
install(DIRECTORY include/apint TYPE INCLUDE)
install(DIRECTORY experiments schemas examples DESTINATION ${CMAKE_INSTALL_DATADIR}/apint
  PATTERN build EXCLUDE PATTERN apint-results EXCLUDE)
install(DIRECTORY docs/ DESTINATION ${CMAKE_INSTALL_DATADIR}/doc/apint)
install(FILES LICENSE DESTINATION ${CMAKE_INSTALL_DATADIR}/doc/apint RENAME copyright)

# The package checks that its user has these too. The C++ bindings are optional.
set(apint_mpi_libraries ${MPI_CXX_LIB_NAMES})
list(FILTER apint_mpi_libraries EXCLUDE REGEX "cxx")
set(apint_package_dir ${CMAKE_INSTALL_LIBDIR}/cmake/apint)
configure_package_config_file(cmake/apintConfig.cmake.in apintConfig.cmake
  INSTALL_DESTINATION ${apint_package_dir})
write_basic_package_version_file(apintConfigVersion.cmake COMPATIBILITY SameMajorVersion)
install(EXPORT apintTargets NAMESPACE apint:: DESTINATION ${apint_package_dir})
install(FILES ${PROJECT_BINARY_DIR}/apintConfig.cmake ${PROJECT_BINARY_DIR}/apintConfigVersion.cmake
  DESTINATION ${apint_package_dir})

if(PROJECT_IS_TOP_LEVEL)
  include(cmake/Package.cmake)
endif()
