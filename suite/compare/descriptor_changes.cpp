#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "formulas/formula.hpp"
#include "libcore/errors.hpp"
#include "suite/compare/rules.hpp"
#include "suite/io/faults.hpp"
#include "suite/io/text.hpp"

namespace apint::gate {
namespace {

/// The numbers that a formula in a part of a descriptor may name.
Variables formula_variables(const Json& problem, const Json& part) {
  Variables variables;
  for (const auto& item : problem.items()) {
    if (item.value().is_number()) variables[item.key()] = item.value().get<double>();
  }
  if (const Json& length = member(part, "slice_length"); length.is_number())
    variables["slice_length"] = length.get<double>();
  return variables;
}

Number evaluated(const Json& value, const Variables& variables = {}) {
  if (value.is_number()) return value.get<double>();
  try {
    return value.is_string() ? if_finite(Formula(value.get<std::string>(), variables)())
                             : std::nullopt;
  } catch (const InputError&) {
    return std::nullopt;
  }
}

std::string bare(const Json& text) {
  std::string letters = lower_case(text.get<std::string>());
  std::erase(letters, ' ');
  return letters;
}

std::string shown(const Json& value) {
  return value.is_null() ? "nothing" : quoted(value);
}

/// Walks two descriptors. Spelling does not count: key order, letter case, blanks, 64.0, "1/2500".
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
    if (a.is_string() && b.is_string() && bare(a) == bare(b)) return true;
    const auto x = evaluated(a, old_variables);
    const auto y = evaluated(b, new_variables);
    return x && y && std::abs(*x - *y) <= 1e-13 * std::abs(*x);  // A default may come from pow().
  }

  void walk(const Json& a, const Json& b, const std::string& path) {
    if (a.is_object() && b.is_object()) {
      const auto visit = [&](const std::string& key) {
        if (path == "descriptor" && key == "runs") return;
        // The formulas that a problem or a run keeps are only another spelling of its numbers.
        const Json& entry = a.contains(key) ? member(a, key) : member(b, key);
        if (key == "formulas" && entry.is_object()) return;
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
        note += fmt::format(": {} became {}", shown(a), shown(b));
      }
      findings.push_back({path, GateVerdict::changed, evaluated(a), evaluated(b), {}, note});
    }
  }
};

}  // namespace

Findings descriptor_changes(const Json& before, const Json& after, const Json& old_problem,
                            const Json& new_problem) {
  DescriptorWalk walk{formula_variables(old_problem, before),
                      formula_variables(new_problem, after)};
  walk.walk(before, after, "descriptor");
  return walk.findings;
}

}  // namespace apint::gate
