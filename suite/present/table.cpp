#include "suite/present/table.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <numeric>

#include "suite/io/text.hpp"

namespace apint::present {
namespace {

using Positions = std::vector<std::size_t>;
constexpr std::size_t column_gap = 2;

bool starts_character(char byte) {
  return (static_cast<unsigned char>(byte) & 0xC0U) != 0x80U;
}

std::string shown_cell(const Cell& cell) {
  return printable(cell.text) + (cell.below_accuracy ? "*" : "");
}

std::string full_note(const Table& table) {
  for (const auto& row : table.rows) {
    if (std::any_of(row.begin(), row.end(), [](const Cell& cell) { return cell.below_accuracy; })) {
      return table.note + (table.note.empty() ? "" : " ") +
             "* Below the accuracy of the reference: too small to measure.";
    }
  }
  return table.note;
}

/// The width of each column, with the widest text narrowed while the table exceeds `room`.
Positions column_widths(const Table& table, std::size_t room) {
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
    for (const auto& row : table.rows) width = std::max(width, text_width(shown_cell(row[j])));
    widths.push_back(std::min<std::size_t>(width, 60));
  }
  Positions narrowed = widths;
  while (std::accumulate(narrowed.begin(), narrowed.end(), column_gap * (widths.size() - 1)) >
         room) {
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

/// The columns of each part of a table that is too wide. Every part repeats the first.
std::vector<Positions> column_parts(const Positions& widths, std::size_t room) {
  std::vector<Positions> parts{{0}};
  std::size_t used = widths[0];
  for (std::size_t j = 1; j < widths.size(); ++j) {
    if (used + column_gap + widths[j] > room && parts.back().size() > 1) {
      parts.push_back({0});
      used = widths[0];
    }
    parts.back().push_back(j);
    used += column_gap + widths[j];
  }
  return parts;
}

bool is_blank_in(const std::vector<Cell>& row, const Positions& part) {
  return std::all_of(part.begin() + 1, part.end(),
                     [&](std::size_t j) { return row[j].text.empty(); });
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
    cells.push_back(wrapped_lines(shown_cell(row[j]), widths[j]));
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

std::string csv_text(const std::string& text) {
  // A spreadsheet runs a cell that starts like a formula, unless an apostrophe stands first.
  const std::size_t first = text.find_first_not_of(" \t\r\n");
  const bool is_formula = first != std::string::npos && text.find_first_of("=+-@") == first;
  std::string out = is_formula ? "'" : "";
  for (const char c : text) out += c == '"' ? std::string("\"\"") : std::string(1, c);
  return out.find_first_of("\",;\t\r\n") == std::string::npos ? out : '"' + out + '"';
}

std::string latex_character(const std::string& character) {
  static constexpr std::pair<std::string_view, std::string_view> names[] = {
      {"\\", "\\textbackslash{}"},
      {"^", "\\textasciicircum{}"},
      {"~", "\\textasciitilde{}"},
      {"`", "\\textasciigrave{}"},
      {"\"", "\\textquotedbl{}"},
      {"'", "\\textquotesingle{}"},
      {"<", "\\textless{}"},
      {">", "\\textgreater{}"},
      {"|", "\\textbar{}"},
      {"[", "{[}"},
      {"*", "{*}"},
      {"ε", "$\\varepsilon$"},
      {"Δ", "$\\Delta$"},
      {"τ", "$\\tau$"},
      {"ν", "$\\nu$"},
      {"μ", "$\\mu$"},
      {"π", "$\\pi$"},
      {"ω", "$\\omega$"},
      {"λ", "$\\lambda$"},
      {"α", "$\\alpha$"},
      {"β", "$\\beta$"},
      {"η", "$\\eta$"},
      {"≈", "$\\approx$"},
      {"≤", "$\\le$"},
      {"≥", "$\\ge$"},
      {"√", "$\\surd$"},
      {"−", "$-$"},
      {"∞", "$\\infty$"},
      {"–", "--"},
      {"—", "---"},
      {"“", "``"},
      {"”", "''"},
      {"’", "'"}};
  for (const auto& name : names) {
    if (name.first == character) return std::string(name.second);
  }
  if (character.size() == 1) {
    return character.find_first_of("#$%&_{}") == 0 ? "\\" + character : character;
  }
  unsigned code = static_cast<unsigned char>(character[0]) & (0xFFU >> (character.size() + 1));
  for (const char c : character.substr(1)) code = code << 6U | (static_cast<unsigned>(c) & 0x3FU);
  // pdfLaTeX knows Latin-1, and stops at a character that it does not know.
  return code >= 0xA0 && code <= 0xFF ? character : fmt::format("{{[}}U+{:04X}]", code);
}

}  // namespace

std::size_t text_width(std::string_view text) {
  return static_cast<std::size_t>(std::count_if(text.begin(), text.end(), starts_character));
}

std::vector<std::string> wrapped_lines(std::string_view text, std::size_t width) {
  std::vector<std::string> lines;
  while (!text.empty()) {
    std::size_t end = 0;
    for (std::size_t count = 0; end < text.size(); ++end) {
      if (starts_character(text[end]) && ++count > std::max<std::size_t>(width, 1)) break;
    }
    const std::size_t space = end < text.size() ? text.rfind(' ', end) : std::string_view::npos;
    const bool at_space = space != std::string_view::npos && space > 0;
    lines.emplace_back(text.substr(0, at_space ? space : end));
    text.remove_prefix(at_space ? space + 1 : end);
  }
  return lines;
}

std::string short_number(std::optional<double> value) {
  if (!value || !std::isfinite(*value)) return "null";
  const double size = std::abs(*value);
  if (size < 1e12 && *value == std::round(*value)) return fmt::format("{:.0f}", *value);
  if (size < 1e-3 || size >= 1e4) return fmt::format("{:.2e}", *value);
  return fmt::format("{:.{}g}", *value, size >= 100 ? 4 : 3);
}

std::string terminal_table(const Table& table) {
  constexpr std::size_t room = 100;
  std::string out;
  for (const auto& line : wrapped_lines(printable(table.title), room)) out += line + '\n';
  const Positions widths = column_widths(table, room);
  for (const Positions& part : column_parts(widths, room)) {
    out += terminal_row(table, heading_cells(table), part, widths);
    for (const std::size_t j : part) out += std::string(widths[j], '-') + "  ";
    out.replace(out.size() - column_gap, column_gap, "\n");
    for (const auto& row : table.rows) {
      if (part.size() > 1 && part[1] > 1 && is_blank_in(row, part)) continue;
      out += terminal_row(table, row, part, widths);
    }
  }
  for (const auto& line : wrapped_lines(printable(full_note(table)), room)) out += line + '\n';
  return out;
}

std::string markdown_text(std::string_view text) {
  std::string out;
  for (const char c : printable(text)) {
    if (std::string_view("\\`*_[]<>|$&~#!").find(c) != std::string_view::npos) out += '\\';
    out += c;
  }
  return out;
}

std::string markdown_table(const Table& table) {
  const auto line = [](const std::vector<Cell>& row) {
    std::string text = "|";
    for (const Cell& cell : row) text += " " + markdown_text(shown_cell(cell)) + " |";
    return text + '\n';
  };
  std::string out = "### " + markdown_text(table.title) + "\n\n" + line(heading_cells(table)) + "|";
  for (const Column& column : table.columns) out += column.numeric ? "--:|" : "---|";
  out += '\n';
  for (const auto& row : table.rows) out += line(row);
  const std::string note = full_note(table);
  return out + (note.empty() ? "\n" : "\n" + markdown_text(note) + "\n\n");
}

std::string html_text(std::string_view text) {
  std::string out;
  for (const char c : printable(text)) {
    switch (c) {
      case '&':
        out += "&amp;";
        break;
      case '<':
        out += "&lt;";
        break;
      case '>':
        out += "&gt;";
        break;
      case '"':
        out += "&quot;";
        break;
      default:
        out += c;
    }
  }
  return out;
}

std::string html_table(const Table& table) {
  const auto line = [&](const std::vector<Cell>& row, const char* tag) {
    std::string text = "<tr>";
    for (std::size_t j = 0; j < row.size(); ++j) {
      text += fmt::format("<{0}{1}>{2}</{0}>", tag, table.columns[j].numeric ? " class=n" : "",
                          html_text(shown_cell(row[j])));
    }
    return text + "</tr>\n";
  };
  std::string out = fmt::format(
      "<h3>{0}</h3>\n<div class=scroll tabindex=0 role=region aria-label=\"{0}\"><table>\n"
      "<thead>{1}</thead>\n<tbody>\n",
      html_text(table.title), line(heading_cells(table), "th"));
  for (const auto& row : table.rows) out += line(row, "td");
  out += "</tbody></table></div>\n";
  const std::string note = full_note(table);
  return note.empty() ? out : out + "<p class=note>" + html_text(note) + "</p>\n";
}

std::string latex_text(std::string_view text) {
  const std::string plain = printable(text);
  std::string out;
  for (std::size_t start = 0; start < plain.size();) {
    std::size_t end = start + 1;
    while (end < plain.size() && end < start + 4 && !starts_character(plain[end])) ++end;
    out += latex_character(plain.substr(start, end - start));
    const bool doubled = end < plain.size() && plain[end] == plain[start];
    if (doubled && (plain[start] == '-' || plain[start] == ',')) out += "{}";  // No ligature.
    start = end;
  }
  return out;
}

std::string latex_table(const Table& table) {
  constexpr std::size_t room = 140;  // Characters of small type across a landscape page.
  const Positions widths = column_widths(table, room);
  std::string out;
  for (const Positions& part : column_parts(widths, room)) {
    const auto line = [&](const std::vector<Cell>& row) {
      std::string text;
      for (const std::size_t j : part) {
        text += (j == 0 ? "" : " & ") + latex_text(shown_cell(row[j]));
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
  std::vector<bool> flagged(table.columns.size());
  for (const auto& row : table.rows) {
    for (std::size_t j = 0; j < row.size(); ++j) flagged[j] = flagged[j] || row[j].below_accuracy;
  }
  std::string out;
  for (std::size_t j = 0; j < table.columns.size(); ++j) {
    out += (j == 0 ? "" : ",") + csv_text(table.columns[j].key);
    if (flagged[j]) out += "," + csv_text(table.columns[j].key + "_below_reference_accuracy");
  }
  for (const auto& row : table.rows) {
    for (std::size_t j = 0; j < row.size(); ++j) {
      out += j == 0 ? '\n' : ',';
      out += row[j].value ? fmt::format("{}", *row[j].value) : csv_text(row[j].text);
      if (flagged[j]) out += row[j].below_accuracy ? ",true" : ",false";
    }
  }
  return out + '\n';
}

}  // namespace apint::present
