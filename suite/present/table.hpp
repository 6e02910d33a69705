#pragma once

#include <array>
#include <optional>
#include <string>
#include <vector>

namespace apint::present {

enum class Mark {
  none,
  missing,         ///< Not computed, or not finite.
  below_accuracy,  ///< An error too small for the reference to measure.
  against_fine     ///< An error against the fine solution, for want of a reference.
};

/// What a measured value rests on.
struct Sampling {
  std::size_t samples = 1;
  std::optional<std::array<double, 2>> interval{};
};

struct Cell {
  std::string text{};             ///< As people read it; blank if it does not apply.
  std::optional<double> value{};  ///< A number in full, for CSV.
  Mark mark = Mark::none;
  std::optional<Sampling> sampling{};  ///< CSV gives it in columns of its own.
};

/// A count in full, and anything else to three or four digits.
Cell number_cell(std::optional<double> value);
/// A measured value, to the first digit that its interval leaves in doubt, or to two digits if it
/// has none.
std::string sampled_number(double value, const Sampling& sampling);
/// Its interval, such as "1.1 to 2.1", or else the number of samples.
std::string sampling_text(double value, const Sampling& sampling);
/// Both: "1.3 (1.1 to 2.1)".
Cell sampled_cell(double value, const Sampling& sampling);
/// Its text with the sign of its mark, safe for a terminal.
std::string shown(const Cell& cell);

/// The release that added a column. CSV files order their columns by it, so that none ever moves.
enum class Since { v1_1, v1_2 };

struct Column {
  std::string key;  ///< The name in CSV.
  std::string heading;
  bool numeric = true;
  Since since = Since::v1_1;
};

/// One table for every format. All text in it is plain, and each format escapes it.
struct Table {
  std::string key;  ///< Tables of one key share a CSV file.
  std::string title;
  std::string note{};
  std::size_t leading = 1;  ///< The first columns, which each part of a split table repeats.
  std::vector<Column> columns{};
  std::vector<std::vector<Cell>> rows{};  ///< Each has a cell for every column.

  /// Starts a row with its name.
  void add_row(const std::string& column, std::string name);
  /// These set a cell of the last row. A column appears with its first cell.
  void put(const Column& column, Cell cell);
  void put(const std::string& column, const std::string& heading, Cell cell) {
    put({column, heading}, std::move(cell));
  }
  void put_text(const std::string& column, std::string text, const std::string& heading = "") {
    put({column, heading.empty() ? column : heading, false}, {std::move(text)});
  }
};

/// The table's note, and what the marks in it mean.
std::string full_note(const Table& table);

/// At most 100 columns wide: long text is wrapped, and what still does not fit goes on below.
std::string terminal_table(const Table& table);
std::string terminal_text(const std::string& text);
std::string markdown_table(const Table& table);
std::string html_table(const Table& table);
/// Needs the packages booktabs, longtable and array, and the font encoding T1.
std::string latex_table(const Table& table);
std::string csv_table(const Table& table);

}  // namespace apint::present
