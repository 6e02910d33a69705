#include "suite/io/markup.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <map>

#include "suite/io/text.hpp"

namespace apint {
namespace {

bool starts_character(char byte) {
  return (static_cast<unsigned char>(byte) & 0xC0U) != 0x80U;
}

std::string latex_character(const std::string& character) {
  // clang-format off
  static const std::map<std::string, std::string> names{
      {"\\", "\\textbackslash{}"}, {"^", "\\textasciicircum{}"}, {"~", "\\textasciitilde{}"},
      {"`", "\\textasciigrave{}"}, {"\"", "\\textquotedbl{}"}, {"'", "\\textquotesingle{}"},
      {"<", "\\textless{}"}, {">", "\\textgreater{}"}, {"|", "\\textbar{}"}, {"[", "{[}"},
      {"*", "{*}"}, {"†", "\\dag{}"}, {"ε", "$\\varepsilon$"}, {"Δ", "$\\Delta$"}, {"τ", "$\\tau$"},
      {"ν", "$\\nu$"}, {"μ", "$\\mu$"}, {"π", "$\\pi$"}, {"ω", "$\\omega$"}, {"λ", "$\\lambda$"},
      {"α", "$\\alpha$"}, {"β", "$\\beta$"}, {"η", "$\\eta$"}, {"≈", "$\\approx$"}, {"≤", "$\\le$"},
      {"≥", "$\\ge$"}, {"√", "$\\surd$"}, {"−", "$-$"}, {"∞", "$\\infty$"}, {"–", "--"},
      {"—", "---"}, {"“", "``"}, {"”", "''"}, {"’", "'"}};
  // clang-format on
  if (names.contains(character)) return names.at(character);
  if (character.size() == 1) {
    return character.find_first_of("#$%&_{}") == 0 ? "\\" + character : character;
  }
  unsigned code = static_cast<unsigned char>(character[0]) & (0xFFU >> (character.size() + 1));
  for (const char c : character.substr(1)) code = code << 6U | (static_cast<unsigned>(c) & 0x3FU);
  // pdfLaTeX knows Latin-1, and stops at a character that it does not know.
  return code >= 0xA0 && code <= 0xFF ? character : fmt::format("{{[}}U+{:04X}]", code);
}

/// Printable text, with U+FFFD in place of the two characters that XML forbids.
std::string xml_characters(std::string_view text) {
  std::string out;
  for (const char c : printable(text)) {
    out += c;
    if (out.ends_with("\uFFFE") || out.ends_with("\uFFFF")) out.back() = '\xBD';
  }
  return out;
}

}  // namespace

std::size_t text_width(std::string_view text) {
  return static_cast<std::size_t>(std::count_if(text.begin(), text.end(), starts_character));
}

std::vector<std::string> wrapped_lines(std::string_view text, std::size_t width,
                                       std::string_view gap) {
  std::vector<std::string> lines;
  while (!text.empty()) {
    std::size_t end = 0;
    for (std::size_t count = 0; end < text.size(); ++end) {
      if (starts_character(text[end]) && ++count > std::max<std::size_t>(width, 1)) break;
    }
    const std::string_view head = text.substr(0, end + 1);
    const std::size_t best = head.rfind(gap);
    const std::size_t space =
        best == std::string_view::npos ? head.rfind(' ') : best + gap.size() - 1;
    const bool at_space = end < text.size() && space != std::string_view::npos && space > 0;
    lines.emplace_back(text.substr(0, at_space ? space : end));
    text.remove_prefix(at_space ? space + 1 : end);
  }
  return lines;
}

std::string markdown_text(std::string_view text) {
  std::string out;
  for (const char c : printable(text)) {
    if (std::string_view("\\`*_[]<>|$&~#!").find(c) != std::string_view::npos) out += '\\';
    out += c;
  }
  return out;
}

std::string html_text(std::string_view text) {
  std::string out;
  for (const char c : xml_characters(text)) {
    constexpr std::array entities{"&amp;", "&lt;", "&gt;", "&quot;"};
    const std::size_t position = std::string_view("&<>\"").find(c);
    out += position < entities.size() ? entities[position] : std::string(1, c);
  }
  return out;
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

std::string gnuplot_text(std::string_view text) {
  std::string out = "\"";
  for (const char c : text) {
    const bool active = std::string_view("\"\\`@$'\n").find(c) != std::string_view::npos;
    out += active ? fmt::format("\\{:04o}", static_cast<int>(c)) : std::string(1, c);
  }
  return out + '"';
}

std::string gnuplot_svg_text(std::string_view text) {
  // It passes ">" and "&#x" through, so a character reference can stand for either.
  std::string out;
  for (const char c : xml_characters(text)) {
    if (c == 'x' && out.ends_with("&#")) {
      out += "x26;#x";
    } else if (c == '>' && out.ends_with("]]")) {
      out += "&#x3e;";
    } else {
      out += c;
    }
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

}  // namespace apint
