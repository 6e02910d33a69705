#include "suite/io/document.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <sstream>
#include <vector>

#include "libcore/errors.hpp"
#include "suite/io/files.hpp"
#include "suite/io/text.hpp"
#include "suite/limits.hpp"

namespace apint {
namespace {

/// Follows the parser through a text: notes the line of each key, and refuses repeated keys and
/// deep nesting before a tree is built.
class KeyScanner : public nlohmann::json_sax<Json> {
 public:
  KeyScanner(const std::string& text, Document& document)
      : text_(text), stream_(text), document_(document) {}

  void scan() {
    Json::sax_parse(stream_, this, Json::input_format_t::json, true, true);
    if (!repeats_.empty()) throw InputError(fmt::format("{}", fmt::join(repeats_, "\n")));
  }

  bool null() override { return value(); }
  bool boolean(bool /*value*/) override { return value(); }
  bool number_integer(number_integer_t /*value*/) override { return value(); }
  bool number_unsigned(number_unsigned_t /*value*/) override { return value(); }
  bool number_float(number_float_t /*value*/, const string_t& /*text*/) override { return value(); }
  bool string(string_t& /*value*/) override { return value(); }
  bool binary(binary_t& /*value*/) override { return value(); }
  bool start_object(std::size_t /*size*/) override { return open(true); }
  bool start_array(std::size_t /*size*/) override { return open(false); }
  bool end_object() override { return close(); }
  bool end_array() override { return close(); }

  bool key(string_t& name) override {
    Level& level = levels_.back();
    level.key = name;
    if (++level.count > limits::keys_in_object) {
      fail(fmt::format("an object has more than {} keys, the limit", limits::keys_in_object));
    }
    const auto [place, is_new] = document_.lines.emplace(pointer().to_string(), line());
    if (!is_new && repeats_.size() < 20) {
      repeats_.push_back(
          fmt::format("{}:{}: the key \"{}\" is repeated; it first stands on line {}",
                      document_.source, line(), printable(name), place->second));
    }
    return true;
  }

  bool parse_error(std::size_t position, const std::string& /*token*/,
                   const Json::exception& error) override {
    const std::size_t at = std::min(position == 0 ? 0 : position - 1, text_.size());
    const std::string_view before = std::string_view(text_).substr(0, at);
    const std::string_view what = error.what();
    std::string cause = printable(what.substr(what.find(error.id == 101 ? ": " : "] ") + 2, 200));
    if (at < text_.size() && (text_[at] == ']' || text_[at] == '}') && follows_comma(what)) {
      cause = fmt::format("a trailing comma stands before this '{}'; remove it", text_[at]);
    } else if (text_.find_first_not_of(" \t\n") == std::string::npos) {
      cause = "the file is empty; expected a JSON object";
    } else if (text_.compare(at, 2, "\xE2\x80") == 0) {
      cause = "a typographic quote or dash stands here; JSON needs the plain \" or -";
    }
    throw InputError(fmt::format("{}:{}:{}: {}", document_.source,
                                 1 + std::count(before.begin(), before.end(), '\n'),
                                 at - (before.rfind('\n') + 1) + 1, cause));
  }

 private:
  struct Level {
    bool is_object;
    std::size_t count = 0;
    std::string key{};
  };

  /// A closing bracket came where only a comma can have asked for another entry.
  [[nodiscard]] bool follows_comma(std::string_view what) const {
    if (levels_.empty() || levels_.back().count == 0) return false;
    return what.find(levels_.back().is_object ? "expected string literal" : "or a literal") !=
           std::string_view::npos;
  }

  bool value() {
    if (!levels_.empty() && !levels_.back().is_object) ++levels_.back().count;
    return true;
  }

  bool open(bool is_object) {
    value();
    if (levels_.size() == limits::nesting) {
      fail(fmt::format("the nesting is deeper than {} levels, the limit", limits::nesting));
    }
    levels_.push_back({is_object});
    return true;
  }

  bool close() {
    levels_.pop_back();
    return true;
  }

  [[nodiscard]] Json::json_pointer pointer() const {
    Json::json_pointer path;
    for (const Level& level : levels_) {
      path.push_back(level.is_object ? level.key : std::to_string(level.count - 1));
    }
    return path;
  }

  int line() {
    const std::streamoff reached = stream_.rdbuf()->pubseekoff(0, std::ios::cur, std::ios::in);
    line_ += static_cast<int>(std::count(text_.begin() + counted_, text_.begin() + reached, '\n'));
    counted_ = reached;
    return line_;
  }

  [[noreturn]] void fail(const std::string& cause) {
    throw InputError(fmt::format("{}:{}: {}", document_.source, line(), cause));
  }

  const std::string& text_;
  std::istringstream stream_;
  Document& document_;
  std::vector<Level> levels_;
  std::vector<std::string> repeats_;
  std::streamoff counted_ = 0;
  int line_ = 1;
};

void append_json(const Json& json, std::size_t indent, std::string& out) {
  const auto plain = [](const Json& value) {
    return value.dump(-1, ' ', false, Json::error_handler_t::replace);
  };
  const auto is_short = [](const Json& value) {
    return !value.is_structured() && !value.is_string();
  };
  if (!json.is_structured() || std::all_of(json.begin(), json.end(), is_short)) {
    out += plain(json);
    return;
  }
  out += json.is_object() ? '{' : '[';
  for (auto entry = json.begin(); entry != json.end(); ++entry) {
    out += entry == json.begin() ? "\n" : ",\n";
    out.append(indent + 2, ' ');
    if (json.is_object()) out += plain(entry.key()) + ": ";
    append_json(*entry, indent + 2, out);
  }
  out += '\n';
  out.append(indent, ' ');
  out += json.is_object() ? '}' : ']';
}

}  // namespace

Document parse_document(std::string_view bytes, std::string source) {
  Document document{std::move(source), {}, {}};
  const std::string text = decode_text(bytes, document.source, LegacyText::refuse);
  if (const auto zero = text.find('\0'); zero != std::string::npos) {
    // The parser would take it for the end of the file.
    throw InputError(fmt::format("{}: byte {} is zero; expected JSON text", document.source, zero));
  }
  KeyScanner(text, document).scan();
  document.root = Json::parse(text, nullptr, true, true);
  return document;
}

Document read_document(const std::filesystem::path& path) {
  return parse_document(read_file(path, limits::file_bytes), path.string());
}

std::string format_json(const Json& json) {
  std::string text;
  append_json(json, 0, text);
  return text + '\n';
}

}  // namespace apint
