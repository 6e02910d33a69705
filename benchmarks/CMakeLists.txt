find_package(benchmark REQUIRED)

# One program for each *_benchmark.cpp.
file(GLOB sources CONFIGURE_DEPENDS *_benchmark.cpp)
foreach(source ${sources})
  get_filename_component(name ${source} NAME_WE)
  add_executable(${name} ${source})
  target_link_libraries(${name} PRIVATE apint_suite benchmark::benchmark)
endforeach()
