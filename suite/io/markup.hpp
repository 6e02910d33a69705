#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace apint {

/// Plain text, written so that each format shows it and does not act on it.
std::string markdown_text(std::string_view text);
std::string html_text(std::string_view text);
std::string latex_text(std::string_view text);
std::string gnuplot_text(std::string_view text);
std::string csv_text(const std::string& text);
/// Escapes what gnuplot's SVG terminal would leave to act as XML. It escapes the rest itself.
std::string gnuplot_svg_text(std::string_view text);

/// Lines of at most `width` characters, broken at the spaces that end a `gap`, or else at any.
std::vector<std::string> wrapped_lines(std::string_view text, std::size_t width,
                                       std::string_view gap = " ");
/// The number of characters in UTF-8 text.
std::size_t text_width(std::string_view text);

}  // namespace apint
