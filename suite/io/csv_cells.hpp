#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

/// The cells and numbers of a table, as spreadsheets and programs write them.
namespace apint::csv {

/// As a separator: any run of blanks, or none at all, for a table of one column.
inline constexpr char blanks = ' ';
inline constexpr char one_column = '\n';

/// Without the blanks at either end, no-break spaces included.
std::string_view trim(std::string_view text);

/// The cells of a line, without their blanks and quotes, and without empty cells at its end.
/// Stops after more cells than any table of fields has.
std::vector<std::string_view> split(std::string_view line, char separator);

struct Number {
  double value;
  char mark;  ///< The decimal mark: '.', ',', or 0 if there is none.
  /// As in 1,234, which is also a way to write 1234.
  bool mark_may_group_digits;
};

/// A finite decimal number, with a point or a comma, and an exponent as C or Fortran writes it.
std::optional<Number> read_number(std::string_view cell);

}  // namespace apint::csv
