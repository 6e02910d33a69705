#include "suite/io/csv.hpp"

#include <fmt/format.h>

#include <optional>
#include <unordered_set>

#include "libcore/errors.hpp"
#include "suite/io/csv_layout.hpp"
#include "suite/io/grid_rows.hpp"
#include "suite/io/text.hpp"

namespace apint {
namespace csv {
namespace {

bool has_two_marks(std::string_view cell) {
  return cell.find_first_of(".,") != cell.find_last_of(".,");
}

/// Reads the numbers of a table, and makes sure of what their points and commas mean.
class NumberReader {
 public:
  Number read(std::size_t line, const std::string& column, std::string_view cell) {
    const std::optional<Number> number = read_number(cell);
    if (!number) {
      throw LineError(line,
                      fmt::format("{}: expected a finite number, found {}{}", printable(column),
                                  cell.empty() ? "an empty cell" : excerpt(cell),
                                  has_two_marks(cell) ? "; leave out thousands separators" : ""));
    }
    if (number->mark == 0) return *number;
    if (!first_) first_ = Example{line, excerpt(cell), number->mark};
    if (number->mark != first_->mark) {
      throw LineError(line, fmt::format("{} and {} on line {} have different decimal marks; use "
                                        "one throughout, and no thousands separators",
                                        excerpt(cell), first_->cell, first_->line));
    }
    mark_is_decimal_ = mark_is_decimal_ || !number->mark_may_group_digits;
    return *number;
  }

  /// Semicolons go with decimal commas, and other separators with points. The other mark counts
  /// as decimal only if some value shows that it does not separate thousands.
  void check_decimal_mark(char separator) const {
    const char usual = separator == ';' ? ',' : '.';
    if (!first_ || first_->mark == usual || mark_is_decimal_) return;
    throw LineError(first_->line,
                    fmt::format("{} is ambiguous: \"{}\" may mark decimals or thousands; write "
                                "decimals with \"{}\", and no thousands separators",
                                first_->cell, first_->mark, usual));
  }

 private:
  struct Example {
    std::size_t line;
    std::string cell;
    char mark;
  };
  std::optional<Example> first_;
  bool mark_is_decimal_ = false;
};

/// A column without a title is ignored, unless it could be a field whose title is missing.
void check_row_name(std::size_t line, std::size_t position, std::string_view cell,
                    std::unordered_set<std::string_view>& earlier) {
  const std::optional<Number> number = read_number(cell);
  if ((number && cell.find_first_not_of("0123456789") != cell.npos) ||
      !earlier.insert(cell).second) {
    throw LineError(line, fmt::format("column {} names no field, so expected a number or a name "
                                      "for each row, found {}",
                                      position + 1, excerpt(cell)));
  }
}

/// A list of values for each of `names`. Notes the line of each row.
std::vector<std::vector<double>> read_columns(const Layout& layout,
                                              const std::vector<std::string>& names, Lines& row,
                                              std::vector<std::size_t>& lines) {
  std::vector<std::vector<double>> values(names.size());
  std::vector<std::unordered_set<std::string_view>> row_names(layout.columns.size());
  NumberReader numbers;
  while (row.next_row()) {
    lines.push_back(row.number);
    const auto cells = split(row.line, layout.separator);
    if (cells.size() > layout.columns.size()) {
      throw LineError(
          row.number,
          fmt::format(
              "the row has {} cells, and the {} {}{}", cells.size(),
              layout.header_line == 0 ? "first" : "header", layout.columns.size(),
              layout.separator == ',' ? "; with decimal commas, separate cells by \";\"" : ""));
    }
    for (std::size_t j = 0; j < layout.columns.size(); ++j) {
      const std::string_view cell = j < cells.size() ? cells[j] : std::string_view();
      const Column& column = layout.columns[j];
      if (!column.fault.empty()) {
        if (cell.find_first_of("0123456789") < 3) throw LineError(layout.header_line, column.fault);
      } else if (column.name) {
        const Number number = numbers.read(row.number, names[*column.name], cell);
        values[*column.name].push_back(number.value);
        if (column.imaginary) {
          values[*column.imaginary].push_back(number.imaginary.value_or(0));
        } else if (number.imaginary.value_or(0) != 0) {
          throw LineError(row.number, fmt::format("{} is real, found {}",
                                                  printable(names[*column.name]), excerpt(cell)));
        }
      } else if (!cell.empty()) {
        check_row_name(row.number, j, cell, row_names[j]);
      }
    }
  }
  numbers.check_decimal_mark(layout.separator);
  return values;
}

/// pandas heads a column that has no name with 0, which would pass for the value at the start of a
/// table that includes the end point.
void refuse_numbered_column(const Layout& layout, const std::vector<double>& values,
                            std::size_t points) {
  Lines first = layout.above_rows;
  if (layout.header_line == 0 && first.next_row() && trim(first.line) == "0" &&
      values.size() == points + 1 && values.back() != 0 &&
      !ends_meet(values[0], values[1], values[points - 1], values[points])) {
    throw LineError(first.number,
                    "this 0 may be a title or a value; head the column with the field's name");
  }
}

InitialTable read_table(std::string_view text, const std::vector<std::string>& fields,
                        const std::vector<Axis>& axes) {
  std::vector<std::string> names = fields;
  for (const Axis& axis : axes) names.push_back(axis.name);
  const Layout layout = find_layout(text, names, fields.size());
  Rows rows;
  Lines position = layout.above_rows;
  rows.fields = read_columns(layout, names, position, rows.lines);
  InitialTable table;
  for (std::size_t a = 0; a < axes.size(); ++a) {
    rows.coordinates.push_back(std::move(rows.fields[fields.size() + a]));
    table.has_coordinates = table.has_coordinates || !rows.coordinates[a].empty();
  }
  rows.fields.resize(fields.size());
  if (axes.size() == 1) refuse_numbered_column(layout, rows.fields[0], axes[0].points.size());
  const std::vector<std::size_t> order = rows_on_grid(rows, axes, position.number);
  for (std::size_t f = 0; f < fields.size(); ++f) {
    if (rows.fields[f].empty()) continue;
    std::vector<double>& values = table.fields[fields[f]];
    for (const std::size_t row : order) values.push_back(rows.fields[f][row]);
  }
  return table;
}

}  // namespace
}  // namespace csv

InitialTable parse_initial_csv(std::string_view bytes, const std::string& source,
                               const std::vector<std::string>& fields,
                               const std::vector<Axis>& axes) {
  const std::string text = decode_text(bytes, source, LegacyText::windows_1252);
  try {
    return csv::read_table(text, fields, axes);
  } catch (const csv::LineError& error) {
    throw InputError(source + ":" + error.what());
  }
}

}  // namespace apint
