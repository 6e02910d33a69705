#include "suite/result/codec.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "libcore/errors.hpp"
#include "suite/io/text.hpp"

namespace apint::codec {

void Place::expected(std::string_view what) const {
  std::string path;
  const Place* place = this;
  for (; place->parent != nullptr; place = place->parent) {
    const std::string step =
        place->key.empty() ? std::to_string(place->position) : printable(std::string(place->key));
    path.insert(0, path.empty() ? step + ": " : step + ".");
  }
  throw InputError(fmt::format("{}: {}expected {}", place->key, path, what));
}

Json& slot(Json& object, std::string_view name) {
  const std::size_t dot = name.find('.');
  Json& first = object[std::string(name.substr(0, dot))];
  return dot == std::string_view::npos ? first : slot(first, name.substr(dot + 1));
}

const Json& find(const Json& object, std::string_view name) {
  const std::size_t dot = name.find('.');
  const Json& first = member(object, std::string(name.substr(0, dot)));
  return dot == std::string_view::npos ? first : find(first, name.substr(dot + 1));
}

double number_in(const Json& json, const Place& place) {
  if (json.is_number()) return json.get<double>();
  // Some tools save numbers as text.
  const std::string text = json.is_string() ? json.get<std::string>() : "";
  char* end = nullptr;
  const double number = std::strtod(text.c_str(), &end);
  if (text.empty() || *end != '\0' || !std::isfinite(number)) place.expected("a number");
  return number;
}

std::int64_t integer_in(const Json& json, const Place& place, double least, double most) {
  const double number = std::round(number_in(json, place));
  if (number < std::max(least, -1e18) || number > std::min(most, 1e18))
    place.expected("a number that fits a count");
  return json.is_number_integer() ? json.get<std::int64_t>() : std::llround(number);
}

std::size_t word_in(const Json& json, const Place& place, std::span<const std::string_view> words) {
  const auto word = std::find(words.begin(), words.end(),
                              lower_case(json.is_string() ? json.get<std::string>() : ""));
  if (word == words.end()) place.expected(fmt::format("one of {}", fmt::join(words, ", ")));
  return word - words.begin();
}

Json encode(const Run& run) {
  Json entry = {{"name", nullptr}, {"type", std::visit([](const auto& r) { return r.type; }, run)}};
  if (std::holds_alternative<SerialRun>(run)) {
    // So that a script can ask any run for any key, a serial one has those of parareal, unset.
    entry.update(encode(PararealRun()));
    entry["solvers"].clear();
    entry["nonlinear_evaluations"].clear();
    // The keys of later releases must follow the optional ones, which that blank run lacks.
    auto remove = [&](std::string_view key, const auto&... /*rest*/) {
      entry.erase(std::string(key));
    };
    RunBase::last_keys(base_of(run), remove);
    if (base_of(run).final_state.empty()) {  // A brief one does without most of them.
      entry["speedup"].clear();
      entry["timing"].clear();
    }
  }
  entry.update(std::visit([](const auto& r) { return encode(r); }, run), true);
  return entry;
}

void decode(const Json& json, const Place& place, Run& run) {
  constexpr std::array types{SerialRun::type, PararealRun::type};
  if (word_in(find(json, "type"), {&place, "type"}, types) == 0) {
    decode(json, place, run.emplace<SerialRun>());
  } else {
    decode(json, place, run.emplace<PararealRun>());
  }
}

}  // namespace apint::codec
