# apint_add_room(FOLDER HOT|COLD LIBRARY...) makes a library of every source file in the folder,
# which links only what it may use. A HOT room holds loops whose speed is measured.
function(apint_add_room folder heat)
  get_filename_component(name ${folder} NAME)
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS ${folder}/*.cpp)
  list(FILTER sources EXCLUDE REGEX "/main\\.cpp$")
  add_library(apint_${name} STATIC ${sources})
  target_link_libraries(apint_${name} PUBLIC apint_options ${ARGN})
  if(heat STREQUAL "HOT")
    set(apint_hot_rooms ${apint_hot_rooms} apint_${name} PARENT_SCOPE)
    set(apint_hot_sources ${apint_hot_sources} ${sources} PARENT_SCOPE)
    return()
  endif()
  set(apint_cold_rooms ${apint_cold_rooms} apint_${name} PARENT_SCOPE)

  # Compiling a cold room is mostly instantiating the same templates of other libraries.
  target_compile_options(apint_${name} PRIVATE $<$<NOT:$<CONFIG:Debug>>:-O1>)
  if(APINT_UNITY)
    set_target_properties(apint_${name} PROPERTIES UNITY_BUILD ON UNITY_BUILD_MODE GROUP)
    # GCC takes an included source file for a header, and at -O1 doubts every std::optional. A full
    # -Wshadow would see across files.
    target_compile_options(apint_${name} PRIVATE
      "$<$<CXX_COMPILER_ID:GNU>:-Wno-subobject-linkage;-Wno-maybe-uninitialized;-Wshadow=local>")
    foreach(source ${sources})
      get_filename_component(group ${source} DIRECTORY)
      get_filename_component(group ${group} NAME)
      set_source_files_properties(${source} PROPERTIES UNITY_GROUP ${group})
    endforeach()
  endif()
endfunction()
