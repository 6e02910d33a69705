#include "suite/io/csv.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <optional>

#include "libcore/errors.hpp"
#include "suite/io/csv_cells.hpp"
#include "suite/io/text.hpp"

namespace apint {
namespace csv {
namespace {

constexpr int most_lines_above_header = 1000;

/// A position in the text. Lines of nothing but blanks and separators are passed over.
struct Lines {
  std::string_view rest;
  std::string_view line{};
  std::size_t number = 0;

  bool next() {
    while (!rest.empty()) {
      line = rest.substr(0, rest.find('\n'));
      rest.remove_prefix(std::min(line.size() + 1, rest.size()));
      ++number;
      if (trim(line).find_first_not_of(" \t,;|\"") != line.npos) return true;
    }
    return false;
  }

  /// Also passes over comments, but not over a spreadsheet's error in the first cell.
  bool next_row() {
    while (next()) {
      const std::string_view text = trim(line);
      if (!text.starts_with('#')) return true;
      for (const char* error : {"#N/A", "#REF!", "#DIV/0!", "#VALUE!", "#NUM!", "#NAME?"}) {
        if (text.starts_with(error)) return true;
      }
    }
    return false;
  }
};

std::string excerpt(std::string_view text) {
  std::size_t length = std::min<std::size_t>(text.size(), 60);
  while (length < text.size() && (text[length] & 0xC0) == 0x80) ++length;  // Whole characters.
  return fmt::format("\"{}{}\"", printable(text.substr(0, length)),
                     length < text.size() ? "..." : "");
}

/// The position in `names` of a column's title, in any letter case and with or without a unit.
std::optional<std::size_t> find_name(std::string_view title,
                                     const std::vector<std::string>& names) {
  const bool has_unit = title.ends_with(')') || title.ends_with(']');
  const std::string_view bare = has_unit ? trim(title.substr(0, title.find_first_of("(["))) : title;
  std::vector<std::size_t> alike;
  for (std::size_t j = 0; j < names.size(); ++j) {
    if (names[j] == title || names[j] == bare) return j;
    if (names[j].size() == bare.size() && lower_case(names[j]) == lower_case(bare)) {
      alike.push_back(j);
    }
  }
  return alike.size() == 1 ? std::optional(alike[0]) : std::nullopt;
}

struct Header {
  Lines position;
  char separator = one_column;
  std::vector<std::string_view> titles{};
  std::ptrdiff_t known = 0;  ///< Titles that name a field or an axis.
};

/// The current line as a header, split by the separator that brings out the most names.
Header as_header(const Lines& position, const std::vector<std::string>& names) {
  std::string_view line = position.line;
  if (trim(line).starts_with('#')) line = trim(trim(line).substr(1));  // As NumPy writes it.
  Header best{position};
  for (const char separator : {'\t', ';', ',', '|', one_column, blanks}) {
    const bool is_sign = separator != one_column && separator != blanks;
    if (is_sign && line.find(separator) == line.npos) continue;
    std::vector<std::string_view> titles = split(line, separator);
    const auto known = std::count_if(titles.begin(), titles.end(), [&](std::string_view title) {
      return find_name(title, names).has_value();
    });
    if (known > best.known) best = {position, separator, std::move(titles), known};
  }
  return best;
}

bool heads_numbers(const Header& header) {
  Lines below = header.position;
  if (!below.next_row()) return false;
  const auto cells = split(below.line, header.separator);
  return cells.size() == header.titles.size() &&
         std::all_of(cells.begin(), cells.end(),
                     [](std::string_view cell) { return cell.empty() || read_number(cell); });
}

/// Of the lines above the first row of numbers, the one with the most names, and the later of two.
std::optional<Header> find_header(std::string_view text, const std::vector<std::string>& names) {
  std::optional<Header> best;
  Lines lines{text};
  for (int tried = 0; tried < most_lines_above_header && lines.next(); ++tried) {
    Header header = as_header(lines, names);
    if (header.known == 0) continue;
    const bool fits = heads_numbers(header);
    if (fits && !trim(lines.line).starts_with('#')) return header;
    if (!best || std::pair(fits, header.known) >= std::pair(heads_numbers(*best), best->known)) {
      best = std::move(header);
    }
  }
  return best;
}

class TableReader {
 public:
  TableReader(std::string source, const std::vector<std::string>& fields,
              const std::vector<Axis>& axes)
      : source_(std::move(source)), names_(fields), fields_(fields.size()), axes_(&axes) {
    for (const Axis& axis : axes) {
      names_.push_back(axis.name);
      points_ *= axis.points.size();
    }
  }

  std::map<std::string, std::vector<double>> read(std::string_view text) {
    Lines lines = read_header(text);
    while (lines.next_row()) read_row(lines);
    check_row_count(lines.number);
    if (!off_grid_.empty()) throw InputError(off_grid_);
    check_decimal_mark();
    std::map<std::string, std::vector<double>> found;
    for (Column& column : columns_) {
      if (is_field(column)) found[names_[*column.name]] = std::move(column.values);
    }
    return found;
  }

 private:
  struct Column {
    std::optional<std::size_t> name;  ///< Position in names_. None for row numbers or remarks.
    std::string complaint{};  ///< For an unknown title, which may head remarks but no numbers.
    std::vector<double> values{};
  };
  struct Example {
    std::size_t line;
    std::string cell;
    char mark;
  };

  [[nodiscard]] bool is_field(const Column& column) const {
    return column.name && *column.name < fields_;
  }

  [[nodiscard]] std::string located(std::size_t line, const std::string& cause) const {
    return fmt::format("{}:{}: {}", source_, line, cause);
  }

  [[noreturn]] void refuse(std::size_t line, const std::string& cause) const {
    throw InputError(located(line, cause));
  }

  [[nodiscard]] std::string header_wanted() const {
    return printable(fmt::format("expected a header that names one or more of the fields {}",
                                 fmt::join(std::span(names_).first(fields_), ", ")));
  }

  Lines read_header(std::string_view text) {
    const std::optional<Header> header = find_header(text, names_);
    if (!header) {
      Lines first{text};
      if (!first.next()) refuse(1, "the file is empty; " + header_wanted());
      refuse(first.number, header_wanted() + ", found " + excerpt(first.line));
    }
    separator_ = header->separator;
    const std::size_t line = header->position.number;
    for (const std::string_view title : header->titles) {
      const auto name = find_name(title, names_);
      const bool is_index =
          title.empty() || lower_case(title) == "index" || title.starts_with("Unnamed: ");
      std::string complaint;
      if (!name && !is_index) {
        complaint = located(line, fmt::format("the column {} is not a field or an axis{}",
                                              excerpt(title), suggestion(title, names_)));
        if (nearest_word(title, names_)) throw InputError(complaint);
      }
      if (name && std::any_of(columns_.begin(), columns_.end(),
                              [&](const Column& other) { return other.name == name; })) {
        refuse(line, fmt::format("the column {} is repeated", excerpt(title)));
      }
      columns_.push_back({name, std::move(complaint)});
    }
    if (std::none_of(columns_.begin(), columns_.end(),
                     [&](const Column& column) { return is_field(column); })) {
      refuse(line, header_wanted() + ", found " + excerpt(header->position.line));
    }
    return header->position;
  }

  void read_row(const Lines& row) {
    const auto cells = split(row.line, separator_);
    if (cells.size() > columns_.size()) {
      refuse(
          row.number,
          fmt::format("the row has {} cells, and the header {}{}", cells.size(), columns_.size(),
                      separator_ == ',' ? "; with decimal commas, separate cells by \";\"" : ""));
    }
    for (std::size_t j = 0; j < columns_.size(); ++j) {
      const std::string_view cell = j < cells.size() ? cells[j] : std::string_view();
      Column& column = columns_[j];
      if (!column.complaint.empty()) {
        if (cell.find_first_of("0123456789") < 3) throw InputError(column.complaint);
        continue;
      }
      if (!column.name) {
        if (!cell.empty()) check_row_number(row.number, j, cell);
        continue;
      }
      const double value = number(row.number, names_[*column.name], cell);
      if (rows_ >= points_) continue;
      if (is_field(column)) {
        column.values.push_back(value);
      } else if (off_grid_.empty()) {
        check_coordinate(row.number, *column.name - fields_, value);
      }
    }
    ++rows_;
  }

  double number(std::size_t line, const std::string& column, std::string_view cell) {
    const std::optional<Number> read = read_number(cell);
    if (!read) {
      refuse(line, fmt::format("{}: expected a finite number, found {}", printable(column),
                               cell.empty() ? "an empty cell" : excerpt(cell)));
    }
    if (read->mark == 0) return read->value;
    if (!first_decimal_) first_decimal_ = Example{line, excerpt(cell), read->mark};
    if (read->mark != first_decimal_->mark) {
      refuse(line, fmt::format("{} and {} on line {} have different decimal marks; use one "
                               "throughout, and no thousands separators",
                               excerpt(cell), first_decimal_->cell, first_decimal_->line));
    }
    mark_is_decimal_ = mark_is_decimal_ || !read->mark_may_group_digits;
    return read->value;
  }

  /// A column without a name is passed over only if it cannot be a field that lost its title.
  void check_row_number(std::size_t line, std::size_t position, std::string_view cell) {
    std::vector<double>& previous = columns_[position].values;
    const std::optional<Number> read = read_number(cell);
    if (!read || read->mark != 0 || (!previous.empty() && read->value <= previous[0])) {
      refuse(line, fmt::format("column {} names no field, so expected rising row numbers, found {}",
                               position + 1, excerpt(cell)));
    }
    previous.assign(1, read->value);
  }

  /// The tolerance lets rounded coordinates pass, but not a grid shifted by half a cell.
  void check_coordinate(std::size_t line, std::size_t direction, double value) {
    std::size_t position = rows_;
    for (std::size_t j = 0; j < direction; ++j) position /= (*axes_)[j].points.size();
    const Axis& axis = (*axes_)[direction];
    const double wanted = axis.points[position % axis.points.size()];
    const double spacing = axis.points.size() > 1 ? std::abs(axis.points[1] - axis.points[0]) : 0;
    if (std::abs(value - wanted) <= std::max(spacing / 4, 1e-5 * std::abs(wanted))) return;
    off_grid_ = located(
        line,
        fmt::format("{} is {}, but the grid has {:.9g} here; rows follow the grid from {:.9g} "
                    "to {:.9g}{}",
                    axis.name, value, wanted, axis.points.front(), axis.points.back(),
                    axes_->size() > 1 ? ", " + axes_->front().name + " running fastest" : ""));
  }

  void check_row_count(std::size_t last_line) const {
    if (rows_ == points_) return;
    std::size_t with_ends = 1;
    for (const Axis& axis : *axes_) with_ends *= axis.points.size() + 1;
    refuse(last_line,
           fmt::format("found {} rows of values; expected {}, one for each grid point{}", rows_,
                       points_,
                       rows_ == with_ends ? "; on a periodic grid, leave out the end point, which "
                                            "repeats the first"
                                          : ""));
  }

  /// Semicolons go with decimal commas, and other separators with points. The other mark counts
  /// as decimal only if some value shows that it does not separate thousands.
  void check_decimal_mark() const {
    const char usual = separator_ == ';' ? ',' : '.';
    if (!first_decimal_ || first_decimal_->mark == usual || mark_is_decimal_) return;
    refuse(first_decimal_->line,
           fmt::format("{} is ambiguous: \"{}\" may mark decimals or thousands; write decimals "
                       "with \"{}\", and no thousands separators",
                       first_decimal_->cell, first_decimal_->mark, usual));
  }

  std::string source_;
  std::vector<std::string> names_;  ///< Of the fields, then of the axes.
  std::size_t fields_;
  const std::vector<Axis>* axes_;
  std::size_t points_ = 1;

  char separator_ = one_column;
  std::vector<Column> columns_;
  std::size_t rows_ = 0;
  std::optional<Example> first_decimal_;
  bool mark_is_decimal_ = false;
  std::string off_grid_;  ///< Held back, since a wrong number of rows is the better explanation.
};

}  // namespace
}  // namespace csv

std::map<std::string, std::vector<double>> parse_initial_csv(std::string_view bytes,
                                                             const std::string& source,
                                                             const std::vector<std::string>& fields,
                                                             const std::vector<Axis>& axes) {
  const std::string text = decode_text(bytes, source, LegacyText::windows_1252);
  return csv::TableReader(source, fields, axes).read(text);
}

}  // namespace apint
