#pragma once

#include <optional>
#include <stdexcept>
#include <string>
#include <string_view>
#include <vector>

/// The cells and numbers of a table, as spreadsheets and programs write them.
namespace apint::csv {

/// As a separator: any run of blanks, or none at all, for a table of one column.
inline constexpr char blanks = ' ';
inline constexpr char one_column = '\n';

/// A fault of a table, without the name of its file.
struct LineError : std::invalid_argument {
  LineError(std::size_t line, const std::string& cause)
      : std::invalid_argument(std::to_string(line) + ": " + cause) {}
};

/// A position in the text.
struct Lines {
  std::string_view rest;
  std::string_view line{};
  std::size_t number = 0;

  /// Passes over lines of nothing but blanks and separators.
  bool next();
  /// Also passes over comments, but not over a spreadsheet's error in the first cell.
  bool next_row();
  [[nodiscard]] bool is_comment() const;
};

/// The start of a text in quotes, for messages.
std::string excerpt(std::string_view text);

/// Without the blanks at either end, no-break spaces included.
std::string_view trim(std::string_view text);

/// The cells of a line, without their blanks and quotes, and without empty cells at its end.
/// Stops after more cells than any table of fields has.
std::vector<std::string_view> split(std::string_view line, char separator);

/// True for the usual units and their products, in brackets or not: "m s-1", "µmol/L".
bool is_unit(std::string_view text);

/// A title without its unit: "h" for "h (anything)", "h m", "h / m" and "h in m".
std::string_view without_unit(std::string_view title);

struct Number {
  double value;
  char mark;  ///< The decimal mark: '.', ',', or 0 if there is none.
  /// As in 1,234, which is also a way to write 1234.
  bool mark_may_group_digits;
  std::optional<double> imaginary{};
};

/// A finite decimal number, with a point or a comma, and an exponent as C or Fortran writes it;
/// or a complex one as NumPy, Python, MATLAB or R writes it.
std::optional<Number> read_number(std::string_view cell);

}  // namespace apint::csv
