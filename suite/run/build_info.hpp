#pragma once

#include <string_view>

namespace apint {

struct BuildInfo {
  std::string_view version, commit, compiler, flags;
  std::string_view eigen, netcdf;  ///< Versions.
};

BuildInfo build_info();

}  // namespace apint
