#include "suite/io/csv_layout.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <array>
#include <span>
#include <tuple>

#include "suite/io/text.hpp"

namespace apint::csv {
namespace {

using Cells = std::vector<std::string_view>;

constexpr int most_lines_above_header = 1000;
constexpr std::array separators{'\t', ';', ',', '|', one_column, blanks};

bool are_numbers(std::span<const std::string_view> cells) {
  return std::all_of(cells.begin(), cells.end(),
                     [](std::string_view cell) { return cell.empty() || read_number(cell); });
}

/// What programs write where a number is missing.
bool stands_for_a_value(std::string_view cell) {
  const std::string word = lower_case(cell);
  return word.starts_with('#') || word.ends_with("nan") || word.find("inf") < 2 || word == "na" ||
         word == "n/a" || word == "null";
}

/// The titles that a table may have: fields, axes, and "psi" for the fields psi_re and psi_im, or
/// re and im.
class Titles {
 public:
  Titles(const std::vector<std::string>& names, std::size_t fields) : words_(names) {
    for (std::size_t j = 0; j < names.size(); ++j) columns_.push_back({j});
    for (std::size_t j = 0; j < fields; ++j) {
      if (names[j] != "re" && !names[j].ends_with("_re")) continue;
      const std::string stem = names[j].substr(0, names[j].size() - 2);
      const auto other = std::find(names.begin(), names.end(), stem + "im");
      if (other == names.end()) continue;
      complex.push_back({j, static_cast<std::size_t>(other - names.begin())});
      words_.push_back(stem.empty() ? "psi" : stem.substr(0, stem.size() - 1));
      columns_.push_back(complex.back());
    }
  }

  /// In any letter case, and with or without a unit.
  [[nodiscard]] const Column* find(std::string_view title) const {
    const std::string_view bare = without_unit(title);
    std::vector<const Column*> alike;
    for (std::size_t j = 0; j < words_.size(); ++j) {
      if (words_[j] == title || words_[j] == bare) return &columns_[j];
      if (words_[j].size() == bare.size() && lower_case(words_[j]) == lower_case(bare)) {
        alike.push_back(&columns_[j]);
      }
    }
    return alike.size() == 1 ? alike[0] : nullptr;
  }

  /// Between blanks, a unit belongs to the title before it.
  [[nodiscard]] Cells split_header(std::string_view line, char separator) const {
    Cells titles;
    bool in_brackets = false;
    for (const std::string_view word : split(line, separator)) {
      const bool opens = word.starts_with('(') || word.starts_with('[');
      if (separator == blanks && !titles.empty() &&
          (in_brackets || opens || (is_unit(word) && find(word) == nullptr))) {
        titles.back() = {titles.back().data(), word.data() + word.size()};
      } else {
        titles.push_back(word);
      }
      in_brackets = (in_brackets || word.find_first_of("([") != word.npos) &&
                    word.find_first_of(")]") == word.npos;
    }
    return titles;
  }

  std::vector<Column> complex;

 private:
  std::vector<std::string> words_;
  std::vector<Column> columns_;
};

/// A line read as a header.
struct Header {
  Lines position, above_rows;
  char separator = one_column;
  Cells titles{}, first_row{};
  std::vector<const Column*> known{};
  bool has_row_names = false;  ///< As R writes them, with no title.
  bool fits = false;           ///< A number stands under each title.
  bool is_plain = true;        ///< No title has brackets around something other than a unit.

  [[nodiscard]] auto score() const { return std::tuple(fits, known.size(), is_plain); }
};

Header as_header(const Lines& position, char separator, const Titles& titles) {
  std::string_view line = position.line;
  if (position.is_comment()) line = trim(trim(line).substr(1));  // As NumPy writes it.
  Header header{position, position, separator, titles.split_header(line, separator)};
  for (const std::string_view title : header.titles) {
    const Column* column = titles.find(title);
    if (column == nullptr) continue;
    header.known.push_back(column);
    const std::string_view rest = trim(title.substr(without_unit(title).size()));
    header.is_plain = header.is_plain && (rest.empty() || is_unit(rest));
  }
  Lines below = position;
  if (header.known.empty() || !below.next_row()) return header;
  const Cells second = split(below.line, separator);
  const auto is_unit_cell = [&](std::string_view cell) {
    const bool is_word = cell.find_first_of("0123456789") >= 2 && !stands_for_a_value(cell);
    return titles.find(cell) == nullptr &&
           (is_word || is_unit(cell) || (!read_number(cell) && without_unit(cell).empty()));
  };
  if (!are_numbers(second) && std::all_of(second.begin(), second.end(), is_unit_cell)) {
    header.above_rows = below;
    if (!below.next_row()) return header;
  }
  Cells& row = header.first_row = split(below.line, separator);
  const std::string_view whole = trim(below.line);
  if (row.size() == header.titles.size() + 1 && !read_number(whole)) {
    // After a comma, the further cell may be the decimals of a number.
    const bool is_numbered =
        separator == ',' ? row[0] == "1" : row[0].find_first_not_of("0123456789") == row[0].npos;
    header.has_row_names = is_numbered || (whole.starts_with('"') && !whole.ends_with('"'));
  }
  if (header.has_row_names) row.erase(row.begin());
  header.fits = row.size() == header.titles.size() && are_numbers(row);
  return header;
}

/// The line split by the separator that brings out the most names.
Header as_header(const Lines& position, const Titles& titles) {
  Header best{position, position};
  for (const char separator : separators) {
    Header header = as_header(position, separator, titles);
    const bool is_absent = separator != one_column && separator != blanks &&
                           position.line.find(separator) == position.line.npos;
    if (is_absent && !(header.has_row_names && header.fits)) continue;
    if (std::pair(header.known.size(), header.fits) > std::pair(best.known.size(), best.fits)) {
      best = std::move(header);
    }
  }
  return best;
}

/// Of two comments that both look like a header, the upper one is taken if it is the plainer.
void refuse_ambiguous_header(const Header& best, const std::vector<Header>& all) {
  for (const Header& other : all) {
    if (!best.fits || other.known == best.known || other.known.size() != best.known.size())
      continue;
    const bool is_above = other.position.number < best.position.number;
    if (best.is_plain && !(other.fits && (is_above || other.is_plain))) continue;
    throw LineError(best.position.number,
                    fmt::format("both {} and {} on line {} could be the header; remove one",
                                excerpt(best.position.line), excerpt(other.position.line),
                                other.position.number));
  }
}

/// The first line that is no comment and heads numbers. Otherwise the line that looks most like a
/// header, since NumPy writes its header as one of the comments.
std::optional<Header> find_header(std::string_view text, const Titles& titles) {
  std::vector<Header> candidates;
  std::size_t best = 0;
  Lines lines{text};
  for (int tried = 0; tried < most_lines_above_header && lines.next(); ++tried) {
    Header header = as_header(lines, titles);
    if (header.fits && !lines.is_comment()) return header;
    if (!header.known.empty()) {
      if (candidates.empty() || header.score() >= candidates[best].score())
        best = candidates.size();
      candidates.push_back(std::move(header));
    } else if (!candidates.empty() && candidates[best].fits && !lines.is_comment()) {
      break;
    }
  }
  if (candidates.empty()) return std::nullopt;
  refuse_ambiguous_header(candidates[best], candidates);
  return candidates[best];
}

/// A table without a header is accepted only for a single field: its column alone, or after a
/// column for each axis.
std::optional<Layout> bare_layout(std::string_view text, const Titles& titles, std::size_t fields,
                                  std::size_t axes) {
  Lines lines{text};
  for (int tried = 0; tried < most_lines_above_header; ++tried) {
    const Lines above = lines;
    if (!lines.next_row()) break;
    for (const char separator : {one_column, '\t', ';', '|', blanks, ','}) {
      const Cells cells = split(lines.line, separator);
      Lines below = lines;
      if (cells.empty() || !are_numbers(cells) ||
          (below.next_row() && cells.size() == 1 && are_numbers(split(below.line, ',')) &&
           !read_number(trim(below.line)))) {
        continue;
      }
      const bool is_complex = titles.complex.size() == 1 && read_number(cells.back())->imaginary;
      if (fields != (is_complex ? 2 : 1) || (cells.size() != 1 && cells.size() != axes + 1)) {
        return std::nullopt;
      }
      Layout layout{above, separator};
      for (std::size_t j = 1; j < cells.size(); ++j) layout.columns.push_back({fields + j - 1});
      layout.columns.push_back(is_complex ? titles.complex[0] : Column{0});
      return layout;
    }
  }
  return std::nullopt;
}

Column column_under(const Header& header, std::size_t position, const Titles& titles,
                    const std::vector<std::string>& names) {
  const std::string_view title = header.titles[position];
  if (const Column* known = titles.find(title)) return *known;
  if (header.fits && titles.complex.size() == 1) {
    const auto value = read_number(header.first_row[position]);
    if (value && value->imaginary) return titles.complex[0];
  }
  if (title.empty() || lower_case(title) == "index" || title.starts_with("Unnamed: ")) return {};
  const std::string fault = fmt::format("the column {} is not a field or an axis{}", excerpt(title),
                                        suggestion(title, names));
  if (nearest_spelling(title, names)) throw LineError(header.position.number, fault);
  return {.fault = fault};
}

}  // namespace

Layout find_layout(std::string_view text, const std::vector<std::string>& names,
                   std::size_t fields) {
  const std::string wanted =
      printable(fmt::format("expected a header that names one or more of the fields {}",
                            fmt::join(std::span(names).first(fields), ", ")));
  const Titles titles(names, fields);
  const std::optional<Header> header = find_header(text, titles);
  if (!header) {
    if (auto bare = bare_layout(text, titles, fields, names.size() - fields)) return *bare;
    Lines first{text};
    if (!first.next()) throw LineError(1, "the file is empty; " + wanted);
    throw LineError(first.number, wanted + ", found " + excerpt(first.line));
  }
  const std::size_t line = header->position.number;
  Layout layout{header->above_rows, header->separator};
  layout.header_line = line;
  if (header->has_row_names) layout.columns.emplace_back();
  std::vector<bool> is_taken(names.size());
  for (std::size_t j = 0; j < header->titles.size(); ++j) {
    const Column& column = layout.columns.emplace_back(column_under(*header, j, titles, names));
    for (const auto& name : {column.name, column.imaginary}) {
      if (name && is_taken[*name]) {
        throw LineError(line, fmt::format("the column {} is repeated", excerpt(header->titles[j])));
      }
      if (name) is_taken[*name] = true;
    }
  }
  if (std::count(is_taken.begin(), is_taken.begin() + static_cast<std::ptrdiff_t>(fields), true) ==
      0) {
    throw LineError(line, wanted + ", found " + excerpt(header->position.line));
  }
  return layout;
}

}  // namespace apint::csv
