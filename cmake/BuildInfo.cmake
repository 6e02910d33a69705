# Writes OUTPUT, which defines apint::build_info().
set(commit "")
if(EXISTS ${SOURCE}/.git)
  execute_process(COMMAND git rev-parse --short=12 HEAD WORKING_DIRECTORY ${SOURCE}
    OUTPUT_VARIABLE commit OUTPUT_STRIP_TRAILING_WHITESPACE ERROR_QUIET)
  execute_process(
    COMMAND git status --porcelain --
      include libcore averages integrators problems formulas suite cli cmake
    WORKING_DIRECTORY ${SOURCE} OUTPUT_VARIABLE changes ERROR_QUIET)
  if(commit AND changes)
    string(APPEND commit "-modified")
  endif()
endif()
file(WRITE ${OUTPUT} "#include \"suite/run/build_info.hpp\"

#ifndef APINT_LEVEL_FLAG
#define APINT_LEVEL_FLAG
#endif

apint::BuildInfo apint::build_info() {
  return {.version = \"${VERSION}\", .commit = \"${commit}\", .compiler = \"${COMPILER}\",
          .flags = R\"flags(${FLAGS})flags\" APINT_LEVEL_FLAG,
          .eigen = \"${EIGEN}\", .netcdf = \"${NETCDF}\"};
}
")
