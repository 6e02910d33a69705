#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace apint::present {

struct Cell {
  std::string text{};             ///< As people read it.
  std::optional<double> value{};  ///< A number in full, for CSV.
  bool below_accuracy = false;    ///< An error too small for the reference to measure.
};

struct Column {
  std::string key;  ///< The name in CSV.
  std::string heading;
  bool numeric = true;
};

/// One table for every format. All text in it is plain, and each format escapes it.
struct Table {
  std::string key;  ///< Tables of one key share a CSV file.
  std::string title;
  std::string note{};
  std::vector<Column> columns{};
  std::vector<std::vector<Cell>> rows{};  ///< Each has a cell for every column.
};

/// A count in full, anything else to three or four digits, and "null" for nothing.
std::string short_number(std::optional<double> value);

/// At most 100 columns wide: long text is wrapped, and what still does not fit goes on below.
std::string terminal_table(const Table& table);
std::string markdown_table(const Table& table);
std::string html_table(const Table& table);
/// Needs the packages booktabs, longtable and array, and the font encoding T1.
std::string latex_table(const Table& table);
std::string csv_table(const Table& table);

std::string markdown_text(std::string_view text);
std::string html_text(std::string_view text);
std::string latex_text(std::string_view text);

/// Lines of at most `width` characters, broken at spaces where there are any.
std::vector<std::string> wrapped_lines(std::string_view text, std::size_t width);
/// The number of characters in UTF-8 text.
std::size_t text_width(std::string_view text);

}  // namespace apint::present
