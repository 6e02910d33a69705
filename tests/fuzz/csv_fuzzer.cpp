#include <algorithm>
#include <cmath>
#include <cstdint>
#include <cstdlib>

#include "libcore/errors.hpp"
#include "suite/io/csv.hpp"
#include "suite/io/text.hpp"

/// Any bytes give whole columns of finite numbers, or an InputError in UTF-8 that names a line.
extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  const std::string_view bytes(reinterpret_cast<const char*>(data), size);
  const std::vector<apint::Axis> line{{"x", {0, 1, 2, 3}}};
  const std::vector<apint::Axis> square{{"x", {0, 1}}, {"y", {0, 1}}};
  using Case = std::pair<std::vector<std::string>, std::vector<apint::Axis>>;
  const std::vector<std::string> water{"v1", "v2", "h"};
  for (const auto& [fields, axes] : {Case{water, line}, Case{water, square}, Case{water, {}},
                                     Case{{"h"}, line}, Case{{"psi_re", "psi_im"}, square}}) {
    try {
      const auto columns = apint::parse_initial_csv(bytes, "f", fields, axes).fields;
      if (columns.empty()) std::abort();
      for (const auto& column : columns) {
        const std::vector<double>& values = column.second;
        if (values.size() != (axes.empty() ? 1 : 4)) std::abort();
        if (!std::all_of(values.begin(), values.end(), [](double v) { return std::isfinite(v); })) {
          std::abort();
        }
      }
    } catch (const apint::InputError& error) {
      const std::string_view message = error.what();
      if (!message.starts_with("f:") || !apint::is_utf8(message)) std::abort();
    }
  }
  return 0;
}
