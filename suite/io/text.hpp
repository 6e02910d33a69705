#pragma once

#include <span>
#include <string>
#include <string_view>

#include "formulas/spelling.hpp"

namespace apint {

/// What to do with bytes that are neither UTF-8 nor marked as UTF-16 or UTF-32.
enum class LegacyText { refuse, windows_1252 };

/// The bytes of a text file as UTF-8, without a byte-order mark and with "\n" ending every line.
/// Throws InputError, which starts with `source`.
std::string decode_text(std::string_view bytes, std::string_view source, LegacyText legacy);

bool is_utf8(std::string_view bytes);

/// ASCII letters in lower case.
std::string lower_case(std::string_view text);

/// Text for a terminal: control characters are written as escapes.
std::string printable(std::string_view text);

/// `; did you mean "x"?` if a known word is close, else `; expected one of a, b, c`.
std::string suggestion(std::string_view word, std::span<const std::string> known);

}  // namespace apint
