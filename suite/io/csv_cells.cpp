#include "suite/io/csv_cells.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <charconv>
#include <cmath>

#include "suite/io/text.hpp"

namespace apint::csv {
namespace {

constexpr std::size_t most_cells = 20'000;
constexpr std::string_view decimal_digits = "0123456789";

/// The length of the first cell of `rest`. A separator between quotes belongs to the cell.
std::size_t cell_length(std::string_view rest, std::string_view separators) {
  std::size_t from = rest.find_first_not_of(' ');
  from = from != rest.npos && rest[from] == '"' ? rest.find('"', from + 1) : 0;
  while (from != 0 && from != rest.npos && rest.substr(from).starts_with("\"\"")) {
    from = rest.find('"', from + 2);  // A quote within quotes is doubled.
  }
  return std::min(rest.find_first_of(separators, from), rest.size());
}

/// The cell with ASCII signs, a decimal point, and "e" before its exponent.
std::string in_c_notation(std::string_view cell) {
  constexpr std::string_view typeset_minus = "\xE2\x88\x92";
  std::string text;
  for (; !cell.empty(); cell.remove_prefix(1)) {
    char c = cell.front();
    if (cell.starts_with(typeset_minus)) {
      c = '-';
      cell.remove_prefix(typeset_minus.size() - 1);
    }
    if (c == 'D' || c == 'd' || c == 'E') c = 'e';
    text += c == ',' ? '.' : c;
  }
  if (text.starts_with('+') && !text.starts_with("+-")) text.erase(0, 1);
  // Fortran drops the letter before an exponent of three digits: 0.15-100.
  const std::size_t sign = text.find_last_of("+-");
  if (sign != text.npos && sign + 4 == text.size() && text.find('.') < sign &&
      text.find('e') == text.npos) {
    text.insert(sign, "e");
  }
  return text;
}

std::optional<Number> read_real(std::string_view cell) {
  const std::string text = in_c_notation(cell);
  const char* const last = text.data() + text.size();
  double value = 0;
  const auto [end, error] = std::from_chars(text.data(), last, value);
  const bool underflow = error == std::errc::result_out_of_range && text.find("e-") != text.npos;
  if (end != last || (error != std::errc{} && !underflow) || !std::isfinite(value)) return {};

  const std::size_t point = text.find('.');
  if (point == text.npos) return Number{value, 0, false};
  const std::size_t first = text.find_first_of(decimal_digits);
  const bool may_group = first < point && point - first <= 3 && text[first] != '0' &&
                         point + 4 == text.size() && text.find('e') == text.npos;
  return Number{value, cell.find(',') == cell.npos ? '.' : ',', may_group};
}

bool is_unit_word(std::string_view word) {
  constexpr std::string_view symbols = " m s g A K mol Hz N Pa J W C V T L l M rad bar eV ";
  constexpr std::string_view names =
      " m km cm mm s ms sec min hr day days year years rad deg degrees kg k pa hpa hz ft metre "
      "metres meter "
      "meters second seconds radians none nondim nondimensional dimensionless au ";
  const auto is_among = [](std::string_view words, std::string_view one) {
    return words.find(fmt::format(" {} ", one)) != words.npos;
  };
  const bool has_prefix = std::string_view("fpnumcdhkMG").find(word[0]) != word.npos;
  return is_among(names, lower_case(word)) || is_among(symbols, word) ||
         (has_prefix && is_among(symbols, word.substr(1)));
}

}  // namespace

bool Lines::next() {
  while (!rest.empty()) {
    line = rest.substr(0, rest.find('\n'));
    rest.remove_prefix(std::min(line.size() + 1, rest.size()));
    ++number;
    if (trim(line).find_first_not_of(" \t,;|\"") != line.npos) return true;
  }
  return false;
}

bool Lines::next_row() {
  while (next()) {
    if (!is_comment()) return true;
  }
  return false;
}

bool Lines::is_comment() const {
  const std::string_view text = trim(line);
  for (const char* error : {"#N/A", "#REF!", "#DIV/0!", "#VALUE!", "#NUM!", "#NAME?"}) {
    if (text.starts_with(error)) return false;
  }
  return text.starts_with('#') || text.starts_with('%');
}

std::string excerpt(std::string_view text) {
  std::size_t length = std::min<std::size_t>(text.size(), 60);
  while (length < text.size() && (text[length] & 0xC0) == 0x80) ++length;  // Whole characters.
  return fmt::format("\"{}{}\"", printable(text.substr(0, length)),
                     length < text.size() ? "..." : "");
}

std::string_view trim(std::string_view text) {
  for (std::size_t before = 0; before != text.size();) {
    before = text.size();
    for (const std::string_view blank : {" ", "\t", "\xC2\xA0", "\xE2\x80\xAF", "\xE2\x80\x8B"}) {
      while (text.starts_with(blank)) text.remove_prefix(blank.size());
      while (text.ends_with(blank)) text.remove_suffix(blank.size());
    }
  }
  return text;
}

std::vector<std::string_view> split(std::string_view line, char separator) {
  const std::string_view separators = separator == blanks ? " \t" : std::string_view(&separator, 1);
  std::vector<std::string_view> cells;
  while (!line.empty() && cells.size() < most_cells) {
    if (separator == blanks) line = trim(line);
    const std::size_t length = cell_length(line, separators);
    std::string_view cell = trim(line.substr(0, length));
    if (cell.size() >= 2 && cell.front() == cell.back() && (cell[0] == '"' || cell[0] == '\'')) {
      cell = trim(cell.substr(1, cell.size() - 2));
    }
    cells.push_back(cell);
    line.remove_prefix(std::min(length + 1, line.size()));
  }
  while (line.empty() && !cells.empty() && cells.back().empty()) cells.pop_back();
  return cells;
}

bool is_unit(std::string_view text) {
  constexpr std::string_view signs = " ()[]/*^.-%123\xC2\xB0\xB2\xB3\xB5\xB7";  // With ° ² ³ µ ·
  if (text.empty() || (text != "1" && read_number(text))) return false;
  for (std::size_t at = 0; (at = text.find_first_not_of(signs, at)) != text.npos;) {
    const std::string_view word = text.substr(at, text.find_first_of(signs, at) - at);
    if (!is_unit_word(word)) return false;
    at += word.size();
  }
  return true;
}

std::string_view without_unit(std::string_view title) {
  if (title.ends_with(')') || title.ends_with(']')) {
    return trim(title.substr(0, title.find_first_of("([")));
  }
  const std::string_view word = title.substr(0, title.find_first_of(" \t/"));
  std::string_view rest = trim(title.substr(word.size()));
  if (rest.starts_with("in ")) rest.remove_prefix(3);
  const bool has_letters = rest.find_first_not_of(" -.123") != rest.npos;
  return has_letters && is_unit(rest) ? word : title;
}

std::optional<Number> read_number(std::string_view cell) {
  std::string_view text = cell;
  if (text.starts_with('(') && text.ends_with(')')) text = trim(text.substr(1, text.size() - 2));
  if (!text.ends_with('j') && !text.ends_with('i')) return read_real(cell);
  text.remove_suffix(1);
  std::size_t sign = text.find_last_of("+-");
  while (sign != text.npos && sign > 0 &&
         std::string_view("eE+").find(text[sign - 1]) != text.npos) {
    sign = text.find_last_of("+-", sign - 1);  // Older NumPy writes 1+-2j.
  }
  if (sign == text.npos) sign = 0;
  std::optional<Number> number = read_real(sign == 0 ? "0" : trim(text.substr(0, sign)));
  text.remove_prefix(sign + (text.substr(sign).starts_with("+-") ? 1 : 0));
  const std::optional<Number> imaginary = read_real(text);
  if (!number || !imaginary) return std::nullopt;
  number->imaginary = imaginary->value;
  return number;
}

}  // namespace apint::csv
