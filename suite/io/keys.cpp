#include "suite/io/keys.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <utility>

#include "formulas/formula.hpp"
#include "libcore/errors.hpp"
#include "suite/io/text.hpp"

namespace apint {
namespace {

constexpr double bad = std::numeric_limits<double>::quiet_NaN();

bool among(const std::vector<std::string>& words, const std::string& word) {
  return std::find(words.begin(), words.end(), word) != words.end();
}

std::string describe(Range range, bool whole) {
  std::string text = whole ? "a whole number" : "a number";
  const bool has_least = range.least > Range{}.least;
  if (has_least) {
    text += fmt::format(" {} {}", range.least_allowed ? "of at least" : "above", range.least);
  }
  if (range.most < Range{}.most) {
    text += fmt::format(" {} {} {}", has_least ? "and" : "of",
                        range.most_allowed ? "at most" : "below", range.most);
  }
  return text;
}

template <class T>
Json with_default(Json shape, const std::optional<T>& fallback) {
  if (fallback) shape["default"] = *fallback;
  return shape;
}

Json number_shape(Range range, bool whole) {
  Json shape{{"type", Json::array({whole ? "integer" : "number", "string"})}};
  if (range.least > Range{}.least) {
    shape[range.least_allowed ? "minimum" : "exclusiveMinimum"] = range.least;
  }
  if (range.most < Range{}.most) {
    shape[range.most_allowed ? "maximum" : "exclusiveMaximum"] = range.most;
  }
  return shape;
}

Json numbers_shape(Range range, std::optional<double> fallback) {
  Json shape = with_default(number_shape(range, false), fallback);
  shape["type"].push_back("array");
  shape["items"] = number_shape(range, false);
  shape["minItems"] = 1;
  return shape;
}

}  // namespace

Keys::Keys(const Json& object, Place place, Faults& faults, const Keys* outer)
    : object_(&object), place_(std::move(place)), faults_(&faults) {
  if (outer == nullptr) return;
  variables_ = outer->variables_;
  choices_ = outer->choices_;
  outline_ = outer->outline_;
}

Json Keys::read(const Json& object, const Place& place, Faults& faults,
                const Declaration& declare) {
  return Keys(object, place, faults, nullptr).run(declare);
}

Json Keys::run(const Declaration& declare) {
  if (!object_->is_object() && !object_->is_null()) {
    faults_->add(place_, "expected an object, found " + quoted(*object_));
    return {};
  }
  declare(*this);
  for (const auto& entry : object_->items()) {
    if (entry.value().is_null() || among(asked_, entry.key()) || among(faulty_, entry.key()))
      continue;
    fault(entry.key(), "is not a known key" +
                           (nearest_spelling(entry.key(), asked_) ? "" : deciding_choice_) +
                           suggestion(entry.key(), asked_));
  }
  return std::move(resolved_);
}

Outline Keys::outline(const std::string& section, const Declaration& declare) {
  Outline outline;
  const Document nothing{};
  Faults ignored(nothing);
  Keys keys(nothing.root, {}, ignored, nullptr);
  keys.outline_ = &outline;
  keys.outline_section(section, declare);
  return outline;
}

void Keys::outline_section(const std::string& section, const Declaration& declare) {
  const auto [entry, is_new] = outline_->try_emplace(section);
  if (!is_new) return;
  Keys inner(*object_, place_, *faults_, this);
  inner.section_ = &entry->second;
  declare(inner);
}

const Json& Keys::ask(const Key& key, bool is_required, const std::function<Json()>& shape) {
  if (!among(asked_, key.name)) asked_.push_back(key.name);
  if (section_ != nullptr) {
    const auto same = [&](const KeyOutline& other) {
      return other.key.name == key.name && other.branch.values == branch_.values;
    };
    if (std::none_of(section_->keys.begin(), section_->keys.end(), same)) {
      section_->keys.push_back({key, shape(), is_required, branch_});
    }
  }
  return member(*object_, key.name);
}

void Keys::when(const Branch& branch, const std::function<void()>& declare) {
  const std::string chosen = choices_[branch.key];
  if (!is_outlining() && !chosen.empty() && !among(branch.values, chosen)) {
    deciding_choice_ = fmt::format(" where \"{}\" is {}", branch.key, chosen);
    return;
  }
  const Branch outer = std::exchange(branch_, branch);
  const bool was_unsure = std::exchange(is_unsure_, is_unsure_ || chosen.empty());
  declare();
  is_unsure_ = was_unsure;
  branch_ = outer;
}

bool Keys::needs(std::size_t count, const std::vector<std::string>& names) {
  if (section_ != nullptr) section_->needs.emplace_back(count, names);
  const auto is_given = [&](const std::string& name) { return has(name); };
  if (std::cmp_greater_equal(std::count_if(names.begin(), names.end(), is_given), count))
    return true;
  fault(*std::find_if_not(names.begin(), names.end(), is_given),
        names.size() == 1 ? "is missing"
                          : fmt::format("is missing; expected at least {} of \"{}\"", count,
                                        fmt::join(names, "\", \"")));
  return false;
}

bool Keys::has(const std::string& name) const {
  return !member(*object_, name).is_null();
}

bool Keys::is_good(const std::string& name) const {
  return has(name) && !among(faulty_, name);
}

void Keys::fault(const std::string& name, const std::string& message) {
  faulty_.push_back(name);
  if (has(name) || !is_unsure_) faults_->add(place_.key(name), message);
}

void Keys::expected(const std::string& name, const std::string& what) {
  fault(name, has(name) ? fmt::format("expected {}, found {}", what, quoted(member(*object_, name)))
                        : "is missing; expected " + what);
}

void Keys::pass_over_the_rest() {
  for (const auto& entry : object_->items()) asked_.push_back(entry.key());
}

void Keys::keep(const std::string& name, Json resolved) {
  if (resolved.is_null()) {
    resolved_.erase(name);
  } else {
    resolved_[name] = std::move(resolved);
  }
}

double Keys::checked(const std::string& name, const Json& given, Range range, bool whole,
                     const std::string& entry) {
  double value = given.is_number() ? given.get<double>() : bad;
  if (given.is_string()) {
    try {
      value = Formula(given.get<std::string>(), variables_)();
    } catch (const InputError& error) {
      fault(name,
            fmt::format("{}cannot read {} as a number: {}", entry, quoted(given), error.what()));
      return bad;
    }
    // A variable that is NaN has its own fault, which explains this one.
    const auto is_bad = [](const auto& variable) { return std::isnan(variable.second); };
    if (std::isnan(value) && std::any_of(variables_.begin(), variables_.end(), is_bad)) return bad;
    if (whole && std::abs(value - std::round(value)) <= 1e-13 * std::abs(value)) {
      value = std::round(value);
    }
  }
  const bool above = range.least_allowed ? value >= range.least : value > range.least;
  const bool below = range.most_allowed ? value <= range.most : value < range.most;
  if (above && below && (!whole || value == std::round(value))) return value;
  fault(name, !has(name) ? "is missing; expected " + describe(range, whole)
                         : fmt::format("{}expected {}, found {}{}", entry, describe(range, whole),
                                       quoted(given),
                                       given.is_string() ? fmt::format(" = {}", value) : ""));
  return bad;
}

double Keys::scalar(const Key& key, Range range, bool whole, std::optional<double> fallback) {
  const Json& given =
      ask(key, !fallback, [&] { return with_default(number_shape(range, whole), fallback); });
  return given.is_null() && fallback ? *fallback : checked(key.name, given, range, whole);
}

double Keys::number(const Key& key, Range range, std::optional<double> fallback) {
  const double value = scalar(key, range, false, fallback);
  keep(key.name, value);
  return value;
}

std::optional<double> Keys::optional_number(const Key& key, Range range) {
  if (ask(key, false, [&] { return number_shape(range, false); }).is_null()) return std::nullopt;
  return number(key, range);
}

std::vector<double> Keys::numbers(const Key& key, Range range, std::optional<double> fallback) {
  const Json& given = ask(key, !fallback, [&] { return numbers_shape(range, fallback); });
  if (!given.is_array() || given.empty()) return {number(key, range, fallback)};
  std::vector<double> values;
  for (const Json& entry : given) {
    values.push_back(
        checked(key.name, entry, range, false, fmt::format("entry {}: ", values.size() + 1)));
  }
  keep(key.name, values);
  return values;
}

/// Nothing if the value is no text, or can be read without t. Throws if it cannot be read with t.
std::optional<FormulaInTime> Keys::in_time(const Json& given) const {
  if (!given.is_string() || variables_.contains("t")) return std::nullopt;
  const auto text = given.get<std::string>();
  try {
    (void)Formula(text, variables_);
    return std::nullopt;
  } catch (const InputError&) {
    Variables with_time = variables_;
    with_time["t"] = 0;
    return FormulaInTime{text, [formula = Formula(text, with_time)](double t) mutable {
                           formula.variable("t") = t;
                           return formula();
                         }};
  }
}

std::vector<std::variant<double, FormulaInTime>> Keys::numbers_in_time(const Key& key, Range range,
                                                                       double fallback) {
  const Json& given = ask(key, false, [&] { return numbers_shape(range, fallback); });
  if (given.is_null()) return {number(key, range, fallback)};
  const bool is_list = given.is_array() && !given.empty();
  std::vector<std::variant<double, FormulaInTime>> values;
  Json resolved = is_list ? given : Json::array({given});
  for (Json& entry : resolved) {
    const std::string which = is_list ? fmt::format("entry {}: ", values.size() + 1) : "";
    try {
      if (std::optional<FormulaInTime> formula = in_time(entry)) {
        values.emplace_back(std::move(*formula));
      } else {
        entry =
            std::get<double>(values.emplace_back(checked(key.name, entry, range, false, which)));
      }
    } catch (const InputError& error) {
      fault(key.name, fmt::format("{}cannot read {} as a number or a formula in t: {}", which,
                                  quoted(entry), error.what()));
      values.emplace_back(bad);
    }
  }
  keep(key.name, is_list ? resolved : resolved[0]);
  return values;
}

std::int64_t Keys::integer(const Key& key, std::int64_t least, std::int64_t most,
                           std::optional<std::int64_t> fallback) {
  const double read =
      scalar(key, {static_cast<double>(least), static_cast<double>(most)}, true, fallback);
  const std::int64_t value = std::isnan(read) ? least : static_cast<std::int64_t>(read);
  keep(key.name, value);
  return value;
}

bool Keys::boolean(const Key& key, bool fallback) {
  const Json& given = ask(key, false, [&] {
    return Json{{"type", "boolean"}, {"default", fallback}};
  });
  if (!given.is_null() && !given.is_boolean()) expected(key.name, "true or false");
  const bool value = given.is_boolean() ? given.get<bool>() : fallback;
  keep(key.name, value);
  return value;
}

bool Keys::flag(const Key& key) {
  const bool value = boolean(key, false);
  if (!value) keep(key.name, nullptr);
  return value;
}

std::string Keys::text(const Key& key, const std::optional<std::string>& fallback) {
  const Json& given = ask(key, !fallback, [&] {
    return with_default(Json{{"type", "string"}}, fallback);
  });
  if (!given.is_string() && !(given.is_null() && fallback)) expected(key.name, "text in quotes");
  std::string value = given.is_string() ? given.get<std::string>() : fallback.value_or("");
  keep(key.name, value);
  return value;
}

std::optional<std::string> Keys::optional_text(const Key& key) {
  return custom(key, R"({"type": "string"})").is_null() ? std::nullopt : std::optional(text(key));
}

std::vector<std::string> Keys::texts(const Key& key) {
  const Json& given = custom(key, R"({"type": "array", "items": {"type": "string"}})");
  if (given.is_null()) return {};
  if (!given.is_array() ||
      !std::all_of(given.begin(), given.end(), [](const Json& v) { return v.is_string(); })) {
    expected(key.name, "a list of names in quotes");
    return {};
  }
  keep(key.name, given);
  return given.get<std::vector<std::string>>();
}

std::string Keys::choice(const Key& key, const std::vector<std::string>& choices,
                         const std::optional<std::string>& fallback) {
  const Json& given = ask(key, !fallback, [&] {
    return with_default(Json{{"type", "string"}, {"enum", choices}}, fallback);
  });
  std::string typed = given.is_string() ? lower_case(given.get<std::string>()) : "";
  typed.erase(typed.find_last_not_of(' ') + 1);
  typed.erase(0, typed.find_first_not_of(' '));
  std::string& chosen = choices_[key.name] = given.is_null() ? fallback.value_or("") : "";
  for (const std::string& known : choices) {
    if (lower_case(known) == typed) chosen = known;
  }
  const std::string wanted = fmt::format("one of {}", fmt::join(choices, ", "));
  if (chosen.empty() && given.is_string() && nearest_spelling(typed, choices)) {
    fault(key.name, fmt::format("expected {}, found {}{}", wanted, quoted(given),
                                suggestion(typed, choices)));
  } else if (chosen.empty()) {
    expected(key.name, wanted);
  }
  keep(key.name, chosen);
  return chosen;
}

std::size_t Keys::position(const Key& key, const std::vector<std::string>& names) {
  const auto found = std::find(names.begin(), names.end(), choice(key, names, names.front()));
  return found == names.end() ? 0 : static_cast<std::size_t>(found - names.begin());
}

void Keys::object(const Key& key, const std::string& section, Presence presence,
                  const Declaration& declare) {
  const Json& given = ask(key, presence == Presence::required, [&] {
    return Json{{"$ref", "#/definitions/" + section}};
  });
  if (is_outlining()) {
    outline_section(section, declare);
  } else if (!given.is_null() || presence == Presence::implied) {
    keep(key.name, Keys(given, place_.key(key.name), *faults_, this).run(declare));
  } else if (presence == Presence::required) {
    expected(key.name, "an object: " + key.help);
  }
}

bool Keys::boolean_or_object(const Key& key, const std::string& section, bool fallback,
                             const Declaration& declare) {
  const Json& given = ask(key, false, [&] {
    return Json{{"type", Json::array({"boolean", "object"})},
                {"default", fallback},
                {"if", {{"type", "object"}}},
                {"then", {{"$ref", "#/definitions/" + section}}}};
  });
  if (given.is_object() || is_outlining()) {
    object(key, section, Presence::optional, declare);
    return true;
  }
  if (given.is_null() || given.is_boolean()) return boolean(key, fallback);
  expected(key.name, "true or false, or an object");
  return fallback;
}

void Keys::objects(const Key& key, const std::string& section, Presence presence,
                   const Declaration& declare) {
  const bool is_required = presence == Presence::required;
  const Json& given = ask(key, is_required, [&] {
    return Json{{"type", "array"},
                {"items", {{"$ref", "#/definitions/" + section}}},
                {"minItems", is_required ? 1 : 0}};
  });
  if (is_outlining()) outline_section(section, declare);
  if (!given.is_array() && !given.is_null()) return expected(key.name, "a list of objects");
  if (is_required && given.empty()) fault(key.name, "expected a list of at least one object");
  Json list = Json::array();
  for (std::size_t j = 0; j < given.size(); ++j) {
    list.push_back(Keys(given[j], place_.key(key.name).index(j), *faults_, this).run(declare));
  }
  if (!list.empty() || presence == Presence::implied) keep(key.name, std::move(list));
}

void Keys::entries(const Key& key, const std::function<void(Keys&, const Key&)>& declare) {
  const Json& given = custom(
      key, R"({"type": "object", "additionalProperties": {"type": ["string", "number", "null"]}})");
  if (given.is_null()) return;
  Json resolved = Keys(given, place_.key(key.name), *faults_, this).run([&](Keys& inner) {
    for (const auto& entry : given.items()) {
      if (!entry.value().is_null()) declare(inner, {entry.key(), ""});
    }
  });
  if (!resolved.empty()) keep(key.name, std::move(resolved));
}

const Json& Keys::custom(const Key& key, const std::string& shape) {
  return ask(key, false, [&] { return Json::parse(shape); });
}

}  // namespace apint
