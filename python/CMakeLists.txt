# The package, ready to import, in python/apint/ of the build folder. setup.py takes it from there.
set(Python3_FIND_UNVERSIONED_NAMES FIRST)
find_package(Python3 3.9 REQUIRED COMPONENTS Interpreter Development.Module)
# pip keeps pybind11 outside CMake's paths.
execute_process(COMMAND ${Python3_EXECUTABLE} -m pybind11 --cmakedir
  OUTPUT_VARIABLE pybind11_hint OUTPUT_STRIP_TRAILING_WHITESPACE ERROR_QUIET)
find_package(pybind11 2.10 CONFIG REQUIRED HINTS ${pybind11_hint})

set(package ${CMAKE_CURRENT_BINARY_DIR}/apint)
Python3_add_library(apint_python_core MODULE WITH_SOABI module.cpp parareal.cpp)
target_link_libraries(apint_python_core PRIVATE apint_library apint_options pybind11::headers)
target_compile_options(apint_python_core PRIVATE ${apint_light_optimisation})
set_target_properties(apint_python_core PROPERTIES
  OUTPUT_NAME _core LIBRARY_OUTPUT_DIRECTORY ${package} UNITY_BUILD ON
  BUILD_WITH_INSTALL_RPATH ON INSTALL_RPATH_USE_LINK_PATH ON
  INSTALL_RPATH $<IF:$<PLATFORM_ID:Darwin>,@loader_path,$ORIGIN>)

file(GLOB sources CONFIGURE_DEPENDS apint/*.py apint/*.pyi apint/py.typed)
set(copy ${CMAKE_COMMAND} -E copy_if_different)
set(copy_levels "")
foreach(level library IN ZIP_LISTS apint_levels apint_level_libraries)
  list(APPEND copy_levels COMMAND ${copy} $<TARGET_FILE:${library}>
    ${package}/glibc-hwcaps/${level}/$<TARGET_FILE_NAME:${library}>)
endforeach()
add_custom_target(apint_python ALL
  COMMAND ${copy} ${sources} $<TARGET_FILE:apint_library> ${package}
  ${copy_levels}
  VERBATIM)
add_dependencies(apint_python apint_python_core)
