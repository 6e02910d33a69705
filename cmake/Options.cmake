# apint_options: how the project's own code is compiled. None of it reaches users' programs.
include(CheckCXXCompilerFlag)

set(apint_flags -ffp-contract=fast -fno-math-errno)
if(APINT_NATIVE)
  check_cxx_compiler_flag(-march=native APINT_HAS_MARCH_NATIVE)
  if(APINT_HAS_MARCH_NATIVE)
    list(APPEND apint_flags -march=native)
  endif()
endif()
# A project that fetches this one without choosing a build type still wants honest timings.
if(NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
  list(APPEND apint_flags -O3 -DNDEBUG)
endif()
if(APINT_SANITIZE)
  list(APPEND apint_flags -fsanitize=${APINT_SANITIZE} -fno-sanitize-recover=all)
endif()

add_library(apint_options INTERFACE)
target_compile_features(apint_options INTERFACE cxx_std_20)
target_include_directories(apint_options INTERFACE
  ${PROJECT_SOURCE_DIR} ${PROJECT_SOURCE_DIR}/include)
target_compile_options(apint_options INTERFACE ${apint_flags}
  -Wall -Wextra -Wpedantic $<$<NOT:$<BOOL:$<TARGET_PROPERTY:UNITY_BUILD>>>:-Wshadow>
  -Wconversion -Wno-sign-conversion $<$<BOOL:${APINT_WERROR}>:-Werror>)
if(CMAKE_CXX_COMPILER_ID STREQUAL "GNU" AND CMAKE_CXX_COMPILER_VERSION VERSION_GREATER_EQUAL 13)
  # It warns of every look-up by a temporary key that returns a reference.
  target_compile_options(apint_options INTERFACE -Wno-dangling-reference)
endif()
# By default GCC spends a tenth of its time on a large file collecting garbage. This is in KiB.
target_compile_options(apint_options INTERFACE
  $<$<CXX_COMPILER_ID:GNU>:--param=ggc-min-heapsize=600000>)
if(APINT_SANITIZE)
  target_link_options(apint_options INTERFACE -fsanitize=${APINT_SANITIZE})
endif()
