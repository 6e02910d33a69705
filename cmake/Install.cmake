# What `cmake --install` installs, and the CMake package.
include(CMakePackageConfigHelpers)
include(GNUInstallDirs)

# A cluster keeps MPI and FFTW outside the loader's path.
set_target_properties(apint_library apint_program ${apint_level_libraries} PROPERTIES
  INSTALL_RPATH_USE_LINK_PATH ON)
if(apint_levels)
  file(RELATIVE_PATH apint_to_library ${CMAKE_INSTALL_FULL_BINDIR} ${CMAKE_INSTALL_FULL_LIBDIR})
  set_property(TARGET apint_program APPEND PROPERTY INSTALL_RPATH $ORIGIN/${apint_to_library})
endif()

install(TARGETS apint_program)
install(TARGETS apint_library EXPORT apintTargets)
foreach(level library IN ZIP_LISTS apint_levels apint_level_libraries)
  install(TARGETS ${library}
    LIBRARY DESTINATION ${CMAKE_INSTALL_LIBDIR}/glibc-hwcaps/${level} NAMELINK_SKIP)
endforeach()
install(DIRECTORY include/apint TYPE INCLUDE)
install(DIRECTORY experiments schemas examples DESTINATION ${CMAKE_INSTALL_DATADIR}/apint
  PATTERN build EXCLUDE PATTERN apint-results EXCLUDE)
file(RELATIVE_PATH apint_to_headers ${CMAKE_INSTALL_FULL_DATADIR}/doc/apint
  ${CMAKE_INSTALL_FULL_INCLUDEDIR})
install(CODE "
  set(SOURCE [[${PROJECT_SOURCE_DIR}]])
  set(STAGE [[${PROJECT_BINARY_DIR}/manual]])
  set(HEADERS [[${apint_to_headers}]])
  include([[${PROJECT_SOURCE_DIR}/cmake/Manual.cmake]])")
install(DIRECTORY ${PROJECT_BINARY_DIR}/manual/ DESTINATION ${CMAKE_INSTALL_DATADIR}/doc/apint)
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
