# Files in HOT folders that only read text, rearrange formulas or check input. No timed loop runs
# in them, so they are optimised as little as a COLD folder.
set(apint_cold_files libcore/check libcore/cores formulas/advection formulas/algebra
  formulas/analysis formulas/calculus formulas/lowering formulas/meaning formulas/names
  formulas/plan formulas/printing formulas/sorting formulas/spelling formulas/syntax
  formulas/text_equation formulas/values)
list(TRANSFORM apint_cold_files APPEND .cpp)
set(apint_light_optimisation $<$<NOT:$<CONFIG:Debug>>:-O1>)
set_source_files_properties(${apint_cold_files} PROPERTIES
  COMPILE_OPTIONS ${apint_light_optimisation})

# Hot files stay apart, since their neighbours would change what is inlined, and so the rounding.
# Most are small, and these headers take most of their time.
function(apint_precompile_headers target)
  if(target STREQUAL "apint_libcore")
    target_precompile_headers(${target} PRIVATE <algorithm> <array> <cmath> <complex> <fmt/core.h>
      <functional> <map> <memory> <mpi.h> <numeric> <optional> <span> <string> <vector>)
  else()
    target_precompile_headers(${target} REUSE_FROM apint_libcore)
  endif()
endfunction()

# Compiling a cold file is mostly instantiating the same templates of JSON and fmt, so files are
# compiled together. The simulation links the unit "main" of the suite, which must not call MPI.
function(apint_unite_sources target)
  set_target_properties(${target} PROPERTIES UNITY_BUILD ON UNITY_BUILD_MODE GROUP)
  foreach(source ${ARGN})
    set(unit main)
    if(source MATCHES "/suite/run/")
      set(unit run)
    elseif(source MATCHES "/suite/(compare|present|tune)/")
      set(unit tools)
    endif()
    set_source_files_properties(${source} PROPERTIES UNITY_GROUP ${unit})
  endforeach()
  # GCC takes an included source file for a header, and at -O1 doubts every std::optional. A full
  # -Wshadow would see across files.
  target_compile_options(${target} PRIVATE
    "$<$<CXX_COMPILER_ID:GNU>:-Wno-subobject-linkage;-Wno-maybe-uninitialized;-Wshadow=local>")
endfunction()

# apint_add_folder(FOLDER HOT|COLD LIBRARY...) makes a library of every source file in the folder,
# which links only what it may use. A HOT folder holds loops whose speed is measured.
function(apint_add_folder folder kind)
  get_filename_component(name ${folder} NAME)
  set(target apint_${name})
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS ${folder}/*.cpp)
  list(FILTER sources EXCLUDE REGEX "/main\\.cpp$")
  add_library(${target} STATIC ${sources})
  target_link_libraries(${target} PUBLIC apint_options ${ARGN})
  if(kind STREQUAL "HOT")
    set(apint_hot_libraries ${apint_hot_libraries} ${target} PARENT_SCOPE)
    set(apint_hot_sources ${apint_hot_sources} ${sources} PARENT_SCOPE)
    if(APINT_UNITY)
      apint_precompile_headers(${target})
    endif()
  else()
    set(apint_cold_libraries ${apint_cold_libraries} ${target} PARENT_SCOPE)
    target_compile_options(${target} PRIVATE ${apint_light_optimisation})
    if(APINT_UNITY)
      apint_unite_sources(${target} ${sources})
    endif()
  endif()
endfunction()
