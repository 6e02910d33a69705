#include "suite/io/faults.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

#include "libcore/errors.hpp"
#include "suite/io/text.hpp"

namespace apint {

std::string quoted(const Json& value) {
  if (value.is_object()) return "an object";
  if (value.is_array()) return "a list";
  const std::string text = value.dump(-1, ' ', true, Json::error_handler_t::replace);
  return text.size() <= 80 ? text : text.substr(0, 77) + "...";
}

Place Place::key(const std::string& name) const {
  return {pointer / name, label.empty() ? name : label + "." + name};
}

Place Place::index(std::size_t position) const {
  return {pointer / position, fmt::format("{}[{}]", label, position)};
}

void Faults::add(const Place& place, const std::string& message) {
  constexpr std::size_t most_faults_shown = 100;
  ++count_;
  if (messages_.size() > most_faults_shown) return;
  std::string where = document_->source;
  for (auto pointer = place.pointer; !pointer.empty(); pointer.pop_back()) {
    if (const auto line = document_->lines.find(pointer.to_string());
        line != document_->lines.end()) {
      where += fmt::format(":{}", line->second);
      break;
    }
  }
  if (!place.label.empty()) where += ": " + printable(place.label.substr(0, 300));
  std::string text = where + ": " + message;
  if (std::find(messages_.begin(), messages_.end(), text) != messages_.end()) return;
  messages_.push_back(messages_.size() < most_faults_shown ? std::move(text) : "and more faults");
}

void Faults::throw_if_any() const {
  if (!messages_.empty()) throw InputError(fmt::format("{}", fmt::join(messages_, "\n")));
}

}  // namespace apint
