#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "libcore/errors.hpp"
#include "suite/compare/rules.hpp"
#include "suite/io/reader.hpp"
#include "suite/io/text.hpp"

namespace apint::gate {
namespace {

/// The numbers that a formula in this part of a descriptor may name.
Variables formula_variables(const Json& result, const Json& entry) {
  Variables variables;
  for (const Json* problem : {&at(result, "descriptor.problem"), &at(entry, "problem")}) {
    if (!problem->is_object()) continue;
    for (const auto& item : problem->items()) {
      if (const auto value = number_at(item.value(), "")) variables[item.key()] = *value;
    }
  }
  if (const auto length = number_at(entry, "slice_length")) variables["slice_length"] = *length;
  return variables;
}

std::optional<double> evaluated(const Json& value, const Variables& variables) {
  if (!value.is_string()) return number_at(value, "");
  try {
    return Formula(value.get<std::string>(), variables)();
  } catch (const InputError&) {
    return std::nullopt;
  }
}

const Json& member(const Json& object, const std::string& key) {
  static const Json null;
  const auto entry = object.find(key);
  return entry == object.end() ? null : *entry;
}

/// Walks two descriptors. Spelling does not count: key order, letter case, 64.0, "1/2500".
struct DescriptorWalk {
  Variables old_variables, new_variables;
  Findings findings{};

  [[nodiscard]] bool alike(const Json& a, const Json& b) const {
    if (a == b) return true;
    if (a.is_array() && b.is_array()) {
      return std::equal(a.begin(), a.end(), b.begin(), b.end(),
                        [&](const Json& x, const Json& y) { return alike(x, y); });
    }
    if (a.is_object() && b.is_object()) {
      DescriptorWalk inner{old_variables, new_variables};
      inner.walk(a, b, "");
      return inner.findings.empty();
    }
    if (a.is_string() && b.is_string() &&
        lower_case(text_at(a, "")) == lower_case(text_at(b, ""))) {
      return true;
    }
    const auto x = evaluated(a, old_variables);
    const auto y = evaluated(b, new_variables);
    return x && y && std::abs(*x - *y) <= 1e-13 * std::abs(*x);  // A default may come from pow().
  }

  void walk(const Json& a, const Json& b, const std::string& path) {
    if (a.is_object() && b.is_object()) {
      const auto visit = [&](const std::string& key) {
        if (path == "descriptor" && key == "runs") return;
        walk(member(a, key), member(b, key), path + "." + key);
      };
      for (const auto& item : a.items()) visit(item.key());
      for (const auto& item : b.items()) {
        if (!a.contains(item.key())) visit(item.key());
      }
    } else if (!alike(a, b)) {
      std::string note = "the descriptor changed";
      if (a.is_array() && b.is_array()) {
        note += " in this list";
      } else if (!a.is_number() || !b.is_number()) {
        note += fmt::format(": {} became {}", quoted(a), quoted(b));
      }
      findings.push_back({path, Verdict::changed, number_at(a, ""), number_at(b, ""), {}, note});
    }
  }
};

}  // namespace

Findings descriptor_changes(const Json& baseline, const Json& candidate) {
  DescriptorWalk walk{formula_variables(baseline, {}), formula_variables(candidate, {})};
  walk.walk(at(baseline, "descriptor"), at(candidate, "descriptor"), "descriptor");
  return walk.findings;
}

Findings descriptor_changes(const Json& baseline, const Json& before, const Json& candidate,
                            const Json& after) {
  const Json& old_entry = descriptor_of(baseline, before);
  const Json& new_entry = descriptor_of(candidate, after);
  DescriptorWalk walk{formula_variables(baseline, old_entry),
                      formula_variables(candidate, new_entry)};
  walk.walk(old_entry, new_entry, "descriptor");
  return walk.findings;
}

}  // namespace apint::gate
