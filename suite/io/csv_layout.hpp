#pragma once

/// Where the rows of a table start, and what its columns hold.

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "suite/io/csv_cells.hpp"

namespace apint::csv {

struct Column {
  /// The position of its field or axis among the names. None for row names or remarks.
  std::optional<std::size_t> name{};
  std::optional<std::size_t> imaginary{};  ///< The field that takes the imaginary part.
  std::string fault{};  ///< For an unknown title, which may head remarks but no numbers.
};

struct Layout {
  Lines above_rows;
  char separator = one_column;
  std::vector<Column> columns{};
  std::size_t header_line = 0;  ///< 0 if there is no header.
};

/// `names` are those of `fields` fields, then of the axes. Throws LineError.
Layout find_layout(std::string_view text, const std::vector<std::string>& names,
                   std::size_t fields);

}  // namespace apint::csv
