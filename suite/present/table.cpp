#include "suite/present/table.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <numeric>

#include "suite/io/markup.hpp"
#include "suite/io/text.hpp"

namespace apint::present {
namespace {

using Positions = std::vector<std::size_t>;
constexpr std::size_t column_gap = 2;
constexpr std::size_t terminal_width = 100;

struct Footnote {
  Mark mark;
  const char *sign, *meaning, *csv_suffix;
};
constexpr std::array<Footnote, 2> footnotes{
    {{Mark::below_accuracy, "*", "Below the accuracy of the reference: too small to measure.",
      "_below_reference_accuracy"},
     {Mark::against_fine, "†", "Against the fine solution, whose own error is unknown.",
      "_against_fine_solution"}}};

bool has_mark(const Table& table, std::size_t column, Mark mark) {
  return std::ranges::any_of(table.rows, [&](const auto& row) { return row[column].mark == mark; });
}

/// The width of each column, with the widest text narrowed while the table exceeds `max_width`.
Positions column_widths(const Table& table, std::size_t max_width) {
  constexpr std::size_t narrowest_text = 22;
  Positions widths;
  for (std::size_t j = 0; j < table.columns.size(); ++j) {
    const std::string& heading = table.columns[j].heading;
    std::size_t width = std::min<std::size_t>(text_width(heading), 8);
    for (std::size_t start = 0; start < heading.size();) {
      const std::size_t end = std::min(heading.find(' ', start), heading.size());
      width = std::max(width, text_width(heading.substr(start, end - start)));
      start = end + 1;
    }
    for (const auto& row : table.rows) width = std::max(width, text_width(shown(row[j])));
    widths.push_back(std::min<std::size_t>(width, 60));
  }
  Positions narrowed = widths;
  while (std::accumulate(narrowed.begin(), narrowed.end(), column_gap * (widths.size() - 1)) >
         max_width) {
    std::size_t& widest = *std::max_element(narrowed.begin(), narrowed.end());
    if (widest > narrowest_text) {
      --widest;
      continue;
    }
    // It needs several parts anyway, so names may as well stay whole.
    narrowed[0] = std::min<std::size_t>(widths[0], 44);
    break;
  }
  return narrowed;
}

/// The columns of each part of a table that is too wide.
std::vector<Positions> column_parts(const Table& table, const Positions& widths,
                                    std::size_t max_width) {
  std::vector<Positions> parts(1);
  for (std::size_t j = 0; j < widths.size(); ++j) {
    std::size_t used = widths[j];
    for (const std::size_t before : parts.back()) used += widths[before] + column_gap;
    if (used > max_width && parts.back().size() > table.leading) {
      parts.emplace_back(table.leading);
      std::iota(parts.back().begin(), parts.back().end(), 0);
    }
    parts.back().push_back(j);
  }
  return parts;
}

std::vector<Cell> heading_cells(const Table& table) {
  std::vector<Cell> cells;
  cells.reserve(table.columns.size());
  for (const Column& column : table.columns) cells.push_back({column.heading});
  return cells;
}

std::string terminal_row(const Table& table, const std::vector<Cell>& row, const Positions& part,
                         const Positions& widths) {
  std::vector<std::vector<std::string>> cells;
  std::size_t height = 1;
  for (const std::size_t j : part) {
    cells.push_back(wrapped_lines(shown(row[j]), widths[j]));
    height = std::max(height, cells.back().size());
  }
  std::string out;
  for (std::size_t line = 0; line < height; ++line) {
    std::string text;
    for (std::size_t c = 0; c < part.size(); ++c) {
      const std::string piece = line < cells[c].size() ? cells[c][line] : "";
      const std::string padding(widths[part[c]] - text_width(piece), ' ');
      text += table.columns[part[c]].numeric ? padding + piece : piece + padding;
      text.append(column_gap, ' ');
    }
    out += text.substr(0, text.find_last_not_of(' ') + 1) + '\n';
  }
  return out;
}

/// The power of ten of the last digit to show. That leaves one to three digits.
int last_digit(double value, const Sampling& sampling) {
  const double size = std::abs(value);
  const auto& interval = sampling.interval;
  const double doubt = interval ? ((*interval)[1] - (*interval)[0]) / 2 : size / 10;
  const double unit = std::fmin(std::fmax(doubt, size / 100), size);
  return unit > 0 ? static_cast<int>(std::floor(std::log10(unit))) : 0;
}

/// `round` makes a whole number.
std::string rounded_text(double value, int digit, const auto& round) {
  const double unit = std::pow(10.0, digit);
  return fmt::format("{:.{}f}", round(value / unit) * unit, std::max(0, -digit));
}

struct CsvColumn {
  Since since;
  std::vector<std::string> lines;  ///< The key, and then the text of each row.
};

/// A column of a table as CSV columns: its values, and then its marks and samplings if it has any.
void add_csv_columns(const Table& table, std::size_t j, std::vector<CsvColumn>& columns) {
  const Column& column = table.columns[j];
  const auto add = [&](const char* suffix, Since since, const auto& text) {
    CsvColumn added{std::max(since, column.since), {csv_text(column.key + suffix)}};
    for (const auto& row : table.rows) added.lines.push_back(text(row[j]));
    columns.push_back(std::move(added));
  };
  add("", Since::v1_1, [](const Cell& cell) {
    return cell.value ? fmt::to_string(*cell.value) : csv_text(cell.text);
  });
  for (const Footnote& footnote : footnotes) {
    if (!has_mark(table, j, footnote.mark)) continue;
    add(footnote.csv_suffix, Since::v1_1,
        [&](const Cell& cell) { return fmt::to_string(cell.mark == footnote.mark); });
  }
  if (std::ranges::none_of(table.rows, [&](const auto& row) { return bool(row[j].sampling); }))
    return;
  for (const std::size_t end : {0U, 1U}) {
    add(end == 0 ? "_low" : "_high", Since::v1_2, [&](const Cell& cell) {
      const auto interval = cell.sampling.value_or(Sampling{}).interval;
      return interval ? fmt::to_string(interval->at(end)) : "";
    });
  }
  add("_samples", Since::v1_2,
      [](const Cell& cell) { return cell.sampling ? fmt::to_string(cell.sampling->samples) : ""; });
}

}  // namespace

Cell number_cell(std::optional<double> value) {
  if (!value || !std::isfinite(*value)) return {.mark = Mark::missing};
  const double size = std::abs(*value);
  if (size < 1e12 && *value == std::round(*value)) return {fmt::format("{:.0f}", *value), value};
  if (size < 1e-3 || size >= 1e4) return {fmt::format("{:.2e}", *value), value};
  return {size >= 100 ? fmt::format("{:.0f}", *value) : fmt::format("{:.3g}", *value), value};
}

std::string sampled_number(double value, const Sampling& sampling) {
  return rounded_text(value, last_digit(value, sampling), [](double x) { return std::round(x); });
}

std::string sampling_text(double value, const Sampling& sampling) {
  if (!sampling.interval)
    return sampling.samples == 1 ? "one sample" : fmt::format("{} samples", sampling.samples);
  // The ends are rounded outwards, unless they are round already but for their last bits.
  const int digit = last_digit(value, sampling);
  const auto [low, high] = *sampling.interval;
  return rounded_text(low, digit, [](double x) { return std::floor(x + 1e-9); }) + " to " +
         rounded_text(high, digit, [](double x) { return std::ceil(x - 1e-9); });
}

Cell sampled_cell(double value, const Sampling& sampling) {
  return {fmt::format("{} ({})", sampled_number(value, sampling), sampling_text(value, sampling)),
          value, Mark::none, sampling};
}

std::string shown(const Cell& cell) {
  if (cell.mark == Mark::missing) return "–";
  const auto* const footnote = std::ranges::find(footnotes, cell.mark, &Footnote::mark);
  return printable(cell.text) + (footnote == footnotes.end() ? "" : footnote->sign);
}

void Table::add_row(const std::string& column, std::string name) {
  rows.emplace_back(columns.size());
  put_text(column, std::move(name));
}

void Table::put(const Column& column, Cell cell) {
  const auto position = static_cast<std::size_t>(
      std::ranges::find(columns, column.key, &Column::key) - columns.begin());
  if (position == columns.size()) {
    columns.push_back(column);
    for (auto& row : rows) row.emplace_back();
  }
  rows.back()[position] = std::move(cell);
}

std::string full_note(const Table& table) {
  std::string note = table.note;
  for (const Footnote& footnote : footnotes) {
    bool used = false;
    for (std::size_t j = 0; j < table.columns.size(); ++j)
      used = used || has_mark(table, j, footnote.mark);
    if (used)
      note += fmt::format("{}{} {}", note.empty() ? "" : " ", footnote.sign, footnote.meaning);
  }
  return note;
}

std::string terminal_text(const std::string& text) {
  std::string out;
  for (const auto& line : wrapped_lines(printable(text), terminal_width)) out += line + '\n';
  return out;
}

std::string terminal_table(const Table& table) {
  std::string out = terminal_text(table.title);
  const Positions widths = column_widths(table, terminal_width);
  std::vector<Cell> rule;
  for (const std::size_t width : widths) rule.push_back({std::string(width, '-')});
  for (const Positions& part : column_parts(table, widths, terminal_width)) {
    out += terminal_row(table, heading_cells(table), part, widths);
    out += terminal_row(table, rule, part, widths);
    for (const auto& row : table.rows) out += terminal_row(table, row, part, widths);
  }
  return out + terminal_text(full_note(table));
}

std::string markdown_table(const Table& table) {
  const auto line = [](const std::vector<Cell>& row) {
    std::string text = "|";
    for (const Cell& cell : row) text += " " + markdown_text(shown(cell)) + " |";
    return text + '\n';
  };
  std::string out = "### " + markdown_text(table.title) + "\n\n" + line(heading_cells(table)) + "|";
  for (const Column& column : table.columns) out += column.numeric ? "--:|" : "---|";
  out += '\n';
  for (const auto& row : table.rows) out += line(row);
  const std::string note = full_note(table);
  return out + (note.empty() ? "\n" : "\n" + markdown_text(note) + "\n\n");
}

std::string html_table(const Table& table) {
  const auto line = [&](const std::vector<Cell>& row, const char* tag) {
    std::string text = "<tr>";
    for (std::size_t j = 0; j < row.size(); ++j) {
      text += fmt::format("<{0}{1}>{2}</{0}>", tag, table.columns[j].numeric ? " class=n" : "",
                          html_text(shown(row[j])));
    }
    return text + "</tr>\n";
  };
  std::string out = fmt::format(
      "<h4>{0}</h4>\n<div class=scroll tabindex=0 role=region aria-label=\"{0}\"><table>\n"
      "<thead>{1}</thead>\n<tbody>\n",
      html_text(table.title), line(heading_cells(table), "th"));
  for (const auto& row : table.rows) out += line(row, "td");
  out += "</tbody></table></div>\n";
  const std::string note = full_note(table);
  return note.empty() ? out : out + "<p class=note>" + html_text(note) + "</p>\n";
}

std::string latex_table(const Table& table) {
  constexpr std::size_t max_width = 140;  // Characters of small type across a landscape page.
  const Positions widths = column_widths(table, max_width);
  std::string out;
  for (const Positions& part : column_parts(table, widths, max_width)) {
    const auto line = [&](const std::vector<Cell>& row) {
      std::string text;
      for (const std::size_t j : part) {
        text += (j == 0 ? "" : " & ") + latex_text(shown(row[j]));
      }
      return text + " \\\\\n";
    };
    out += "\\begin{longtable}{";
    for (const std::size_t j : part) {
      out += fmt::format(">{{\\ragged{}\\arraybackslash}}p{{{:.1f}em}}",
                         table.columns[j].numeric ? "left" : "right",
                         0.52 * static_cast<double>(widths[j]) + 0.7);
    }
    out += fmt::format("}}\n\\caption{{{}}} \\\\\n\\toprule\n{}\\midrule\n\\endhead\n",
                       latex_text(table.title), line(heading_cells(table)));
    for (const auto& row : table.rows) out += line(row);
    out += "\\bottomrule\n\\end{longtable}\n";
  }
  return out + latex_text(full_note(table)) + "\n\n";
}

std::string csv_table(const Table& table) {
  std::vector<CsvColumn> columns;
  for (std::size_t j = 0; j < table.columns.size(); ++j) add_csv_columns(table, j, columns);
  std::ranges::stable_sort(columns, {}, &CsvColumn::since);
  std::string out;
  for (std::size_t line = 0; line <= table.rows.size(); ++line) {
    for (std::size_t j = 0; j < columns.size(); ++j)
      out += (j == 0 ? "" : ",") + columns[j].lines[line];
    out += '\n';
  }
  return out;
}

}  // namespace apint::present
