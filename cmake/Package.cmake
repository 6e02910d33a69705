# `cpack` in the build folder makes a Debian package.
set(CPACK_GENERATOR DEB)
set(CPACK_VERBATIM_VARIABLES ON)
set(CPACK_STRIP_FILES ON)
set(CPACK_PACKAGE_CONTACT "The apint developers" CACHE STRING "Maintainer of the Debian package")
set(CPACK_PACKAGE_DESCRIPTION
  "The apint program, and a C++ library to run it on your own equations and\nintegrators.")
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION science)
set(CPACK_DEBIAN_PACKAGE_CONTROL_STRICT_PERMISSION ON)
set(CPACK_DEBIAN_PACKAGE_GENERATE_SHLIBS ON)
set(CPACK_DEBIAN_PACKAGE_GENERATE_SHLIBS_POLICY ">=")

# dpkg-shlibdeps finds the libraries. The launcher and <mpi.h> must be those of the same MPI.
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
if(MPI_CXX_LIBRARIES MATCHES "mpich")
  set(CPACK_DEBIAN_PACKAGE_DEPENDS "mpich, libmpich-dev")
else()
  set(CPACK_DEBIAN_PACKAGE_DEPENDS "openmpi-bin, libopenmpi-dev")
endif()
set(CPACK_DEBIAN_PACKAGE_RECOMMENDS "gnuplot-nox | gnuplot, cmake, make, g++ | c++-compiler")

# A native build says so in its version, and refuses a processor that could not run it.
if(APINT_NATIVE AND APINT_HAS_MARCH_NATIVE AND EXISTS /proc/cpuinfo)
  set(CPACK_DEBIAN_PACKAGE_VERSION ${PROJECT_VERSION}+native)
  file(STRINGS /proc/cpuinfo apint_cpu_features REGEX "^(flags|Features)" LIMIT_COUNT 1)
  string(REGEX MATCHALL " (ssse3|sse4|avx|fma|f16c|bmi|abm|movbe|popcnt|gfni|asimd|sve|atomics)[^ ]*"
    apint_cpu_features "${apint_cpu_features}")
  list(JOIN apint_cpu_features "" apint_cpu_features)
  configure_file(cmake/preinst.in package/preinst @ONLY)
  set(CPACK_DEBIAN_PACKAGE_CONTROL_EXTRA ${PROJECT_BINARY_DIR}/package/preinst)
endif()

include(CPack)
