#include "suite/descriptor/kept_formulas.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>

#include "formulas/syntax.hpp"

namespace apint {
namespace {

constexpr const char* kept_key = "formulas";
/// It is resolved as the problem's own epsilon.
constexpr const char* epsilon_as_parameter = "parameters.epsilon";

/// By the dotted path of the key.
using Entries = std::map<std::string, Json>;

void add_entry(const std::string& path, const Json& formula, const Json& value, Entries& entries) {
  if (!formula.is_string() || !value.is_number()) return;
  const std::vector<std::string> names = formulas::names_in(formula.get<std::string>());
  if (std::ranges::all_of(names, [](const std::string& name) { return name == "pi"; })) return;
  entries[path] = {{"formula", formula}, {"value", value}};
}

void collect(const std::string& path, const Json& given, const Json& resolved, Entries& entries) {
  add_entry(path, given, resolved, entries);
  const std::string prefix = path.empty() ? "" : path + ".";
  if (given.is_object()) {
    for (const auto& item : given.items()) {
      collect(prefix + item.key(), item.value(), member(resolved, item.key()), entries);
    }
  } else if (given.is_array() && resolved.is_array() && given.size() == resolved.size()) {
    for (std::size_t j = 0; j < given.size(); ++j) {
      if (!given[j].is_number())
        collect(prefix + std::to_string(j), given[j], resolved[j], entries);
    }
  }
}

/// Null if there is none.
Json* find_path(Json& holder, const std::string& path) {
  const std::string step = path.substr(0, path.find('.'));
  Json* next = holder.is_object() && holder.contains(step) ? &holder[step] : nullptr;
  for (std::size_t j = 0; holder.is_array() && j < holder.size(); ++j) {
    if (std::to_string(j) == step) next = &holder[j];
  }
  return next == nullptr || step == path ? next : find_path(*next, path.substr(step.size() + 1));
}

/// Anything else is left for the reader to refuse.
bool is_well_formed(const Json& kept) {
  return kept.is_object() && std::all_of(kept.begin(), kept.end(), [](const Json& entry) {
           return member(entry, "formula").is_string() && member(entry, "value").is_number();
         });
}

void restore(Json& holder) {
  const Json kept = member(holder, kept_key);
  if (!is_well_formed(kept)) return;
  holder.erase(kept_key);
  for (const auto& item : kept.items()) {
    const bool is_epsilon = item.key() == epsilon_as_parameter;
    Json* number = find_path(holder, is_epsilon ? "epsilon" : item.key());
    if (number == nullptr || *number != item.value()["value"]) continue;
    if (!is_epsilon) {
      *number = item.value()["formula"];
    } else if (member(holder, "parameters").is_object()) {
      holder.erase("epsilon");
      holder["parameters"]["epsilon"] = item.value()["formula"];
    }
  }
}

/// Calls `visit` for each problem and each run.
void for_each_holder(Json& descriptor, void (*visit)(Json&)) {
  if (member(descriptor, "problem").is_object()) visit(descriptor["problem"]);
  if (!member(descriptor, "runs").is_array()) return;
  for (Json& run : descriptor["runs"]) {
    if (member(run, "problem").is_object()) visit(run["problem"]);
    if (run.is_object()) visit(run);
  }
}

}  // namespace

void declare_kept_formulas(Keys& keys) {
  const Json& given = keys.custom(
      {kept_key,
       "written by the program: the [formulas](#formulas-in-a-result) behind the numbers here"},
      R"({"type": "object", "additionalProperties": {"type": "object",
          "properties": {"formula": {"type": "string"}, "value": {"type": "number"}},
          "required": ["formula", "value"]}})");
  if (given.is_null() || is_well_formed(given)) return;
  keys.fault(kept_key, R"(expected a "formula" and a "value" for each key, as a result has them)");
}

Json formulas_of_problem(const Json& given, const Json& resolved) {
  Entries entries;
  collect("", given, resolved, entries);
  add_entry(epsilon_as_parameter, member(member(given, "parameters"), "epsilon"),
            member(resolved, "epsilon"), entries);
  return entries.empty() ? Json() : Json(entries);
}

Json formulas_of_run(const Json& given, const Json& resolved, const Json& parameters) {
  Entries entries;
  collect("", given, resolved, entries);
  // The resolved run has no duration, so the key that was found from it takes the formula.
  const auto text_of = [&](const char* key) {
    const Json& value = member(given, key);
    return value.is_string() ? value.get<std::string>() : value.dump();
  };
  if (!member(given, "duration").is_null()) {
    const bool has_length = !member(given, "slice_length").is_null();
    const std::string ratio = fmt::format("({})/({})", text_of("duration"),
                                          text_of(has_length ? "slice_length" : "slices"));
    if (!has_length) {
      add_entry("slice_length", ratio, member(resolved, "slice_length"), entries);
    } else if (member(given, "slices").is_null()) {
      add_entry("slices", "rint(" + ratio + ")", member(resolved, "slices"), entries);
    }
  }
  for (const auto& entry : entries) {
    for (const std::string& name : formulas::names_in(text_member(entry.second, "formula"))) {
      if (parameters.contains(name)) return entries;
    }
  }
  return {};
}

Json with_formulas_restored(Json descriptor) {
  for_each_holder(descriptor, restore);
  return descriptor;
}

Json without_kept_formulas(Json descriptor) {
  for_each_holder(descriptor, [](Json& holder) { holder.erase(kept_key); });
  return descriptor;
}

void forget_formulas(Json& holder, const std::string& path) {
  constexpr std::string_view prefix = "problem.";
  if (path.starts_with(prefix) && member(holder, "problem").is_object()) {
    return forget_formulas(holder["problem"], path.substr(prefix.size()));
  }
  const Json kept = member(holder, kept_key);
  if (!kept.is_object()) return;
  for (const auto& item : kept.items()) {
    if ((item.key() + ".").starts_with(path + ".")) holder[kept_key].erase(item.key());
  }
}

}  // namespace apint
