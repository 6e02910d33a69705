#include "suite/io/text.hpp"

#include <fmt/format.h>
#include <iconv.h>

#include <algorithm>
#include <cstdint>
#include <memory>
#include <utility>

#include "libcore/errors.hpp"

namespace apint {
namespace {

using namespace std::string_view_literals;

struct Conversion {
  std::string text;  ///< As far as the bytes were valid.
  bool complete;
};

Conversion convert_to_utf8(std::string_view bytes, const char* encoding) {
  iconv_t opened = iconv_open("UTF-8", encoding);
  if (reinterpret_cast<std::intptr_t>(opened) == -1) {
    throw std::runtime_error(fmt::format("this system cannot convert text from {}", encoding));
  }
  const std::unique_ptr<void, int (*)(iconv_t)> converter(opened, iconv_close);
  std::string input(bytes);
  std::string text((encoding == "UTF-8"sv ? 1 : 3) * bytes.size() + 4, '\0');
  char* in = input.data();
  char* out = text.data();
  std::size_t in_left = input.size();
  std::size_t out_left = text.size();
  iconv(converter.get(), &in, &in_left, &out, &out_left);
  text.resize(text.size() - out_left);
  return {std::move(text), in_left == 0};
}

/// The encoding that a byte-order mark gives, or the zero bytes of the first two characters.
const char* encoding_of(std::string_view bytes) {
  if (bytes.starts_with("\xFF\xFE\0\0"sv)) return "UTF-32LE";
  if (bytes.starts_with("\0\0\xFE\xFF"sv)) return "UTF-32BE";
  if (bytes.starts_with("\xFF\xFE")) return "UTF-16LE";
  if (bytes.starts_with("\xFE\xFF")) return "UTF-16BE";
  if (bytes.size() >= 4) {
    if (bytes[0] != 0 && bytes[1] == 0 && bytes[2] != 0 && bytes[3] == 0) return "UTF-16LE";
    if (bytes[0] == 0 && bytes[1] != 0 && bytes[2] == 0 && bytes[3] != 0) return "UTF-16BE";
  }
  return "UTF-8";
}

}  // namespace

std::string decode_text(std::string_view bytes, std::string_view source, LegacyText legacy) {
  const char* encoding = encoding_of(bytes);
  Conversion decoded = convert_to_utf8(bytes, encoding);
  if (!decoded.complete && encoding == "UTF-8"sv && legacy == LegacyText::windows_1252) {
    // Five bytes have no meaning in Windows-1252, but do in other code pages.
    decoded = convert_to_utf8(bytes, "CP1252");
    if (!decoded.complete) decoded = convert_to_utf8(bytes, "ISO-8859-1");
  }
  if (!decoded.complete) {
    throw InputError(fmt::format("{}:{}: the text is not valid {}; save the file as UTF-8", source,
                                 1 + std::count(decoded.text.begin(), decoded.text.end(), '\n'),
                                 encoding));
  }
  std::string_view rest = decoded.text;
  while (rest.starts_with("\xEF\xBB\xBF")) rest.remove_prefix(3);
  if (rest.ends_with('\x1A')) rest.remove_suffix(1);  // The DOS end-of-file mark.
  std::string text;
  text.reserve(rest.size());
  for (std::size_t j = 0; j < rest.size(); ++j) {
    if (rest[j] != '\r') {
      text += rest[j];
    } else if (j + 1 == rest.size() || rest[j + 1] != '\n') {
      text += '\n';
    }
  }
  return text;
}

bool is_utf8(std::string_view bytes) {
  return convert_to_utf8(bytes, "UTF-8").complete;
}

std::string lower_case(std::string_view text) {
  std::string lower(text);
  for (char& c : lower) {
    if (c >= 'A' && c <= 'Z') c = static_cast<char>(c - 'A' + 'a');
  }
  return lower;
}

std::string printable(std::string_view text) {
  std::string shown;
  for (const char c : text) {
    const auto code = static_cast<unsigned char>(c);
    if (c == '\n') {
      shown += "\\n";
    } else if (code < 0x20 || code == 0x7F) {
      shown += fmt::format("\\x{:02x}", code);
    } else {
      shown += c;
    }
  }
  return shown;
}

std::string suggestion(std::string_view word, std::span<const std::string> known) {
  return printable(spelling_hint(word, known));
}

}  // namespace apint
