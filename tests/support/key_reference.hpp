#pragma once

/// The descriptor's JSON schema and the manual's tables, made from the declarations of the keys.

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cctype>
#include <regex>

#include "suite/descriptor/problem_keys.hpp"
#include "suite/descriptor/run_keys.hpp"

namespace apint::key_reference {

/// The three parts of a descriptor differ in when a required key may be left out: a sweep can
/// supply those of a run, and a run those of a problem.
struct Outlines {
  Outline top, run, problem;
};

inline Outlines outlines_of(const FullRegistry& registry) {
  Descriptor descriptor;
  ProblemDraft problem;
  RunSpec run;
  const auto spec = std::make_shared<ProblemSpec>();
  spec->parameters = {{"epsilon", 1}};
  run.problem = spec;
  return {Keys::outline("descriptor",
                        [&](Keys& keys) { declare_descriptor(keys, {registry}, descriptor); }),
          Keys::outline("run", [&](Keys& keys) { declare_run(keys, registry, run); }),
          Keys::outline("problem", [&](Keys& keys) { declare_problem(keys, registry, problem); })};
}

/// Matches any of the words, in any letter case.
inline std::string pattern_of(const std::vector<std::string>& words) {
  std::string pattern;
  for (const std::string& word : words) {
    if (!pattern.empty()) pattern += '|';
    for (const char c : word) {
      pattern +=
          std::isalpha(c) != 0 ? fmt::format("[{}{:c}]", c, std::toupper(c)) : std::string(1, c);
    }
  }
  return "^ *(" + pattern + ") *$";
}

inline Json property_of(const KeyOutline& entry) {
  Json shape = entry.shape;
  if (shape.contains("enum")) {
    shape["pattern"] = pattern_of(shape["enum"]);
    shape["examples"] = shape["enum"];
    shape.erase("enum");
  }
  if (shape.contains("type")) {
    if (shape["type"].is_string()) shape["type"] = Json::array({shape["type"]});
    shape["type"].push_back("null");
  }
  std::string help = std::regex_replace(entry.key.help, std::regex(R"(\[(.*?)\]\(.*?\))"), "$1");
  if (!entry.key.by_default.empty()) {
    shape.erase("default");
    help += "; by default " + entry.key.by_default;
  }
  Json property = help.empty() ? Json::object() : Json{{"description", help}};
  property.update(shape);
  return property;
}

inline const KeyOutline* find_key(const SectionOutline& section, const std::string& name) {
  const auto found = std::find_if(section.keys.begin(), section.keys.end(),
                                  [&](const KeyOutline& entry) { return entry.key.name == name; });
  return found == section.keys.end() ? nullptr : &*found;
}

/// Holds for objects that choose one of `values`, if only by default.
inline Json chooses(const KeyOutline& choice, const std::vector<std::string>& values) {
  const std::string& name = choice.key.name;
  Json test{{"properties", {{name, {{"pattern", pattern_of(values)}}}}}};
  if (std::count(values.begin(), values.end(), text_member(choice.shape, "default")) == 0) {
    test["properties"][name]["type"] = "string";
    test["required"] = Json::array({name});
  }
  return test;
}

inline Json given(const std::vector<std::string>& names) {
  Json test{{"required", names}};
  for (const std::string& name : names) test["properties"][name] = {{"not", {{"type", "null"}}}};
  return test;
}

/// The types and limits of a section's keys, and which of them each choice allows.
inline Json shape_of(const SectionOutline& section) {
  Json shape{{"type", Json::array({"object", "null"})}, {"additionalProperties", false}};
  std::map<std::string, int> declarations;
  for (const KeyOutline& entry : section.keys) ++declarations[entry.key.name];
  for (const KeyOutline& entry : section.keys) {
    Json property = property_of(entry);
    // The shape of a key that branches declare differently stands in their rules.
    if (declarations[entry.key.name] > 1) {
      property = {{"description", property.value("description", "")}};
    }
    shape["properties"].emplace(entry.key.name, std::move(property));
  }
  for (const KeyOutline& choice : section.keys) {
    std::map<std::string, std::vector<std::string>> values_by_rule;
    for (const std::string value : member(choice.shape, "enum")) {
      Json rule = Json::object();
      for (const KeyOutline& entry : section.keys) {
        if (entry.branch.key != choice.key.name) continue;
        const auto& values = entry.branch.values;
        if (std::count(values.begin(), values.end(), value) == 0) {
          rule.emplace(entry.key.name, Json{{"type", "null"}});
        } else {
          rule[entry.key.name] = declarations[entry.key.name] > 1 ? property_of(entry) : Json(true);
          if (rule[entry.key.name].is_object()) rule[entry.key.name].erase("description");
        }
      }
      if (!rule.empty()) values_by_rule[rule.dump()].push_back(value);
    }
    for (const auto& [rule, values] : values_by_rule) {
      shape["allOf"].push_back(
          {{"if", chooses(choice, values)}, {"then", {{"properties", Json::parse(rule)}}}});
    }
  }
  return shape;
}

/// What a section requires. Inner objects must meet "`prefix` + their section", if there is a
/// prefix.
inline Json requirements_of(const SectionOutline& section, const std::string& prefix) {
  Json rules = Json::array();
  for (const KeyOutline& entry : section.keys) {
    const KeyOutline* choice = find_key(section, entry.branch.key);
    if (entry.is_required && entry.branch.key.empty()) rules.push_back(given({entry.key.name}));
    if (entry.is_required && choice != nullptr) {
      rules.push_back(
          {{"if", chooses(*choice, entry.branch.values)}, {"then", given({entry.key.name})}});
    }
    const std::string inner = text_member(entry.shape, "$ref");
    if (prefix.empty() || inner.empty() || inner.ends_with("/problem")) continue;
    const std::string target = "#/definitions/" + prefix + inner.substr(inner.rfind('/') + 1);
    rules.push_back({{"properties", {{entry.key.name, {{"$ref", target}}}}}});
  }
  for (const auto& [count, names] : section.needs) {
    Json ways = Json::array();
    for (unsigned subset = 0; subset < 1U << names.size(); ++subset) {
      std::vector<std::string> chosen;
      for (std::size_t j = 0; j < names.size(); ++j) {
        if ((subset >> j & 1U) != 0) chosen.push_back(names[j]);
      }
      if (chosen.size() == count) ways.push_back(given(chosen));
    }
    rules.push_back({{"anyOf", ways}});
  }
  return rules;
}

inline Json schema_of(const Outlines& outlines) {
  const auto unless_swept = [](const Json& rule) {
    return Json{{"if", {{"properties", {{"sweep", {{"type", "null"}}}}}}}, {"then", rule}};
  };
  Json definitions;
  for (const auto& [name, section] : outlines.top) {
    definitions[name] = shape_of(section);
    for (const Json& rule : requirements_of(section, ""))
      definitions[name]["allOf"].push_back(rule);
  }
  for (const auto& [name, section] : outlines.problem) definitions[name] = shape_of(section);
  for (const auto& [name, section] : outlines.run) {
    definitions[name] = shape_of(section);
    const Json rules = requirements_of(section, "complete_");
    definitions["complete_" + name] = rules.empty() ? Json(true) : Json{{"allOf", rules}};
  }
  Json schema{{"$schema", "http://json-schema.org/draft-07/schema#"},
              {"title", "apint descriptor"},
              {"description",
               "Generated from the program's declarations, for the built-in problems and methods. "
               "Any number may be a formula in quotes, and null stands for an absent key. `apint "
               "check` also tests formulas and what keys mean together."}};
  schema.update(definitions["descriptor"]);
  definitions.erase("descriptor");
  const Json complete = unless_swept({{"$ref", "#/definitions/complete_run"}});
  const Json runs{{"items", complete}, {"if", {{"type", "object"}}}, {"then", complete}};
  schema["allOf"].push_back(unless_swept({{"properties", {{"runs", runs}}}}));
  schema["definitions"] = definitions;
  return schema;
}

inline std::string default_of(const KeyOutline& entry) {
  const Json& value = member(entry.shape, "default");
  if (!entry.key.by_default.empty()) return entry.key.by_default;
  if (value.is_number()) return fmt::format("{:g}", value.get<double>());
  if (value.is_null()) return entry.is_required ? "required" : "";
  return "`" + (value.is_string() ? value.get<std::string>() : value.dump()) + "`";
}

/// Keys without help are left out, and one that several branches declare alike has one row.
inline std::string table_of(const SectionOutline& section) {
  std::string table = "| key | default | meaning |\n|---|---|---|\n";
  for (const KeyOutline& entry : section.keys) {
    const auto alike = [&](const KeyOutline& other) {
      return other.key.name == entry.key.name && other.key.help == entry.key.help &&
             default_of(other) == default_of(entry);
    };
    if (entry.key.help.empty() ||
        &*std::find_if(section.keys.begin(), section.keys.end(), alike) != &entry)
      continue;
    std::vector<std::string> values;
    for (const KeyOutline& other : section.keys) {
      if (alike(other))
        values.insert(values.end(), other.branch.values.begin(), other.branch.values.end());
    }
    const KeyOutline* choice = find_key(section, entry.branch.key);
    std::string meaning = entry.key.help;
    if (!values.empty() && (choice == nullptr || values.size() < choice->shape["enum"].size())) {
      meaning.insert(0, entry.branch.phrase.empty()
                            ? fmt::format("only `{}`: ", fmt::join(values, "`, `"))
                            : fmt::format("only {}: ", entry.branch.phrase));
    }
    if (entry.shape.contains("enum")) {
      meaning += fmt::format(
          ": `{}`", fmt::join(entry.shape["enum"].get<std::vector<std::string>>(), "`, `"));
    }
    table += fmt::format("| `{}` | {} | {} |\n", entry.key.name, default_of(entry), meaning);
  }
  return table;
}

/// The page with a fresh table between each "<!-- keys: SECTION -->" and "<!-- end -->".
inline std::string with_tables(std::string page, Outlines outlines) {
  outlines.top.merge(outlines.run);
  outlines.top.merge(outlines.problem);
  const std::string opening = "<!-- keys: ";
  for (auto at = page.find(opening); at != std::string::npos; at = page.find(opening, at + 1)) {
    const std::size_t name = at + opening.size();
    const std::size_t start = page.find('\n', at) + 1;
    page.replace(start, page.find("<!-- end -->", at) - start,
                 table_of(outlines.top.at(page.substr(name, page.find(' ', name) - name))));
  }
  return page;
}

}  // namespace apint::key_reference
