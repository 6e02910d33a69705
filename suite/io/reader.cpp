#include "suite/io/reader.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "libcore/errors.hpp"
#include "suite/io/text.hpp"

namespace apint {
namespace {

const Json& absent_value() {
  static const Json null;
  return null;
}

std::string describe_range(Range range, bool whole) {
  const bool has_least = range.least > std::numeric_limits<double>::lowest();
  const bool has_most = range.most < std::numeric_limits<double>::max();
  std::string text = whole ? "a whole number" : "a number";
  if (has_least) {
    text += fmt::format(" {} {}", range.least_allowed ? "of at least" : "above", range.least);
  }
  if (has_most) text += fmt::format(" {} at most {}", has_least ? "and" : "of", range.most);
  return text;
}

}  // namespace

ObjectReader::ObjectReader(const Json& object, Place place, Faults& faults, Variables variables)
    : object_(&object),
      place_(std::move(place)),
      faults_(&faults),
      variables_(std::move(variables)),
      is_misfit_(!object.is_object() && !object.is_null()) {
  if (is_misfit_) faults.add(place_, "expected an object, found " + quoted(object));
}

const Json& ObjectReader::raw(const std::string& key) {
  if (std::find(asked_.begin(), asked_.end(), key) == asked_.end()) {
    asked_.push_back(key);
  }
  const auto entry = object_->find(key);
  return entry == object_->end() ? absent_value() : *entry;
}

bool ObjectReader::has(const std::string& key) {
  return !raw(key).is_null();
}

void ObjectReader::fault(const std::string& key, const std::string& message) {
  if (!is_misfit_) faults_->add(place_.key(key), message);
}

void ObjectReader::expected(const std::string& key, const std::string& what) {
  fault(key, has(key) ? fmt::format("expected {}, found {}", what, quoted(raw(key)))
                      : "is missing; expected " + what);
}

void ObjectReader::keep(const std::string& key, Json resolved) {
  resolved_[key] = std::move(resolved);
}

double ObjectReader::checked_number(const std::string& key, Range range, bool whole,
                                    std::optional<double> fallback) {
  constexpr double bad = std::numeric_limits<double>::quiet_NaN();
  const Json& given = raw(key);
  if (given.is_null() && fallback) return *fallback;
  double value = given.is_number() ? given.get<double>() : bad;
  if (given.is_string()) {
    try {
      value = Formula(given.get<std::string>(), variables_)();
    } catch (const InputError& error) {
      fault(key, fmt::format("cannot read {} as a number: {}", quoted(given), error.what()));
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
  if (above && value <= range.most && (!whole || value == std::round(value))) return value;
  if (given.is_string()) {
    fault(key, fmt::format("expected {}, found {} = {}", describe_range(range, whole),
                           quoted(given), value));
  } else {
    expected(key, describe_range(range, whole));
  }
  return bad;
}

double ObjectReader::number(const std::string& key, Range range, std::optional<double> fallback) {
  const double value = checked_number(key, range, false, fallback);
  keep(key, value);
  return value;
}

std::optional<double> ObjectReader::optional_number(const std::string& key, Range range) {
  return has(key) ? std::optional(number(key, range)) : std::nullopt;
}

std::int64_t ObjectReader::integer(const std::string& key, std::int64_t least, std::int64_t most,
                                   std::optional<std::int64_t> fallback) {
  const double read =
      checked_number(key, {static_cast<double>(least), static_cast<double>(most)}, true,
                     fallback ? std::optional(static_cast<double>(*fallback)) : std::nullopt);
  const std::int64_t value = std::isnan(read) ? least : static_cast<std::int64_t>(read);
  keep(key, value);
  return value;
}

bool ObjectReader::boolean(const std::string& key, bool fallback) {
  const Json& given = raw(key);
  if (!given.is_null() && !given.is_boolean()) expected(key, "true or false");
  const bool value = given.is_boolean() ? given.get<bool>() : fallback;
  keep(key, value);
  return value;
}

std::string ObjectReader::text(const std::string& key, const std::optional<std::string>& fallback) {
  const Json& given = raw(key);
  if (!given.is_string() && !(given.is_null() && fallback)) expected(key, "text in quotes");
  std::string value = given.is_string() ? given.get<std::string>() : fallback.value_or("");
  keep(key, value);
  return value;
}

std::string ObjectReader::choice(const std::string& key, const std::vector<std::string>& choices,
                                 const std::optional<std::string>& fallback) {
  const Json& given = raw(key);
  if (given.is_null() && fallback) {
    keep(key, *fallback);
    return *fallback;
  }
  std::string hint;
  if (given.is_string()) {
    std::string typed = lower_case(given.get<std::string>());
    typed.erase(typed.find_last_not_of(' ') + 1);
    typed.erase(0, typed.find_first_not_of(' '));
    for (const std::string& known : choices) {
      if (lower_case(known) != typed) continue;
      keep(key, known);
      return known;
    }
    if (nearest_spelling(typed, choices)) hint = suggestion(typed, choices);
  }
  const std::string wanted = fmt::format("one of {}", fmt::join(choices, ", "));
  if (hint.empty()) {
    expected(key, wanted);
  } else {
    fault(key, fmt::format("expected {}, found {}{}", wanted, quoted(given), hint));
  }
  return {};
}

ObjectReader ObjectReader::object(const std::string& key) {
  return {raw(key), place_.key(key), *faults_, variables_};
}

std::vector<ObjectReader> ObjectReader::objects(const std::string& key) {
  const Json& list = raw(key);
  std::vector<ObjectReader> readers;
  if (list.is_array()) {
    for (std::size_t j = 0; j < list.size(); ++j) {
      readers.emplace_back(list[j], place_.key(key).index(j), *faults_, variables_);
    }
  } else if (!list.is_null()) {
    expected(key, "a list of objects");
  }
  return readers;
}

Json ObjectReader::finish() {
  if (object_->is_object()) {
    for (const auto& entry : object_->items()) {
      if (std::find(asked_.begin(), asked_.end(), entry.key()) == asked_.end()) {
        fault(entry.key(), "is not a known key" + suggestion(entry.key(), asked_));
      }
    }
  }
  return std::move(resolved_);
}

}  // namespace apint
