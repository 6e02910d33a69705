# apint::apint: one shared library that holds every folder. Its users need only MPI and C++20: the
# other libraries and the compiler flags stay inside.

# Raise this whenever a struct in include/apint/ changes its layout. Source code that was written
# for version 1 of the package keeps compiling, but a program that was linked must be built again.
set(apint_abi 2)

function(apint_add_shared_library target)
  add_library(${target} SHARED ${ARGN})
  target_link_libraries(${target} PUBLIC MPI::MPI_CXX PRIVATE ${apint_cold_libraries})
  set_target_properties(${target} PROPERTIES
    OUTPUT_NAME apint LINKER_LANGUAGE CXX SOVERSION ${apint_abi})
  if(NOT APPLE)
    # Otherwise this library and a user's program would share their copies of standard templates,
    # which are compiled with different flags.
    target_link_options(${target} PRIVATE
      "LINKER:--version-script=${CMAKE_CURRENT_FUNCTION_LIST_DIR}/exports.map")
  endif()
endfunction()

list(TRANSFORM apint_hot_libraries REPLACE ".+" "$<TARGET_OBJECTS:\\0>"
  OUTPUT_VARIABLE hot_objects)
list(TRANSFORM apint_cold_libraries REPLACE ".+" "$<TARGET_OBJECTS:\\0>"
  OUTPUT_VARIABLE cold_objects)

apint_add_shared_library(apint_library ${hot_objects} ${cold_objects})
add_library(apint::apint ALIAS apint_library)
set_target_properties(apint_library PROPERTIES EXPORT_NAME apint)
target_compile_features(apint_library PUBLIC cxx_std_20)
target_include_directories(apint_library INTERFACE
  $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include> $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>)

# A portable build has the library again for AVX2 and for AVX-512, with the HOT folders compiled for
# each. From glibc 2.33 the loader takes the best that the processor can run from glibc-hwcaps/.
set(apint_levels "")
set(apint_level_libraries "")
if(NOT APINT_NATIVE AND CMAKE_SYSTEM_NAME STREQUAL "Linux" AND NOT CMAKE_CXX_FLAGS MATCHES "-march=")
  check_cxx_compiler_flag(-march=x86-64-v4 APINT_HAS_X86_LEVELS)
  if(APINT_HAS_X86_LEVELS)
    set(apint_levels x86-64-v3 x86-64-v4)
  endif()
endif()
list(TRANSFORM cold_objects REPLACE ".+" "$<FILTER:\\0,EXCLUDE,/generated/build_info>")
foreach(level ${apint_levels})
  set(library apint_library_${level})
  apint_add_shared_library(${library}
    ${apint_hot_sources} ${generated}/build_info.cpp ${cold_objects})
  target_compile_options(${library} PRIVATE -march=${level})
  target_compile_definitions(${library} PRIVATE "APINT_LEVEL_FLAG=\" -march=${level}\"")
  set_target_properties(${library} PROPERTIES
    LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/glibc-hwcaps/${level})
  add_dependencies(apint_library ${library})
  list(APPEND apint_level_libraries ${library})
endforeach()
