#include "formulas/names.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <map>

#include "formulas/spelling.hpp"
#include "formulas/syntax.hpp"
#include "libcore/equation/assembly.hpp"

namespace apint::formulas {
namespace {

constexpr std::size_t longest_name = 64;

void check_sizes(const EquationText& text, std::vector<TextFault>& faults) {
  const std::size_t fields = real_fields(text).size();
  const std::size_t most = text.domain.empty() ? most_unknowns : most_fields;
  if (fields == 0 || fields > most) {
    faults.push_back({{"equations"},
                      fmt::format("{} has from 1 to {} real fields, not {}",
                                  text.domain.empty() ? "an ODE" : "a PDE", most, fields)});
  }
  if (text.domain.size() > 2) faults.push_back({{"domain"}, "there are at most two axes"});
  for (std::size_t axis = 0; axis < text.domain.size(); ++axis) {
    const auto [from, to] = text.domain[axis];
    if (to - from > 1e-100 && to - from < 1e100) continue;
    faults.push_back({{"domain", axis == 0 ? "x" : "y"},
                      fmt::format("expected a start and a larger end, less than 1e100 and more "
                                  "than 1e-100 apart, found {} and {}",
                                  from, to)});
  }
  if (!text.domain.empty() && !is_grid_size(text.grid_points, text.domain.size())) {
    faults.push_back({{"grid_points"}, "expected at least 1, and at most 2^28 points in all"});
  }
}

}  // namespace

bool is_complex(const EquationText& text, const std::string& field) {
  return std::find(text.complex.begin(), text.complex.end(), field) != text.complex.end();
}

std::vector<std::string> real_fields(const EquationText& text) {
  std::vector<std::string> fields;
  for (const auto& [name, formula] : text.equations) {
    if (is_complex(text, name)) {
      fields.insert(fields.end(), {name + "_re", name + "_im"});
    } else {
      fields.push_back(name);
    }
  }
  return fields;
}

std::vector<TextFault> faults_of_outline(const EquationText& text) {
  std::vector<TextFault> faults;
  check_sizes(text, faults);

  std::map<std::string, std::string> taken{{"t", "the time"}, {"pi", "a constant"}};
  if (!text.domain.empty()) taken["x"] = "an axis";
  if (text.domain.size() > 1) taken["y"] = "an axis";
  if (!text.complex.empty()) taken["i"] = "the imaginary unit";
  const auto claim = [&](const std::vector<std::string>& key, const std::string& name,
                         const char* what) {
    if (!is_name(key.back()) || key.back().size() > longest_name) {
      faults.push_back(
          {key, fmt::format("a name has at most {} bytes of Latin or Greek letters, digits and "
                            "underscores, and does not start with a digit",
                            longest_name)});
    } else if (const auto [entry, is_new] = taken.try_emplace(name, what); !is_new) {
      faults.push_back({key, fmt::format("\"{}\" is already {}", name, entry->second)});
    }
  };
  for (const auto& [name, value] : text.parameters)
    claim({"parameters", name}, name, "a parameter");
  std::vector<std::string> fields;
  for (const auto& [name, formula] : text.equations) {
    claim({"equations", name}, name, "a field");
    if (!is_name(name)) continue;
    fields.push_back(name);
    if (!is_complex(text, name)) continue;
    claim({"equations", name}, name + "_re", "the real part of a field");
    claim({"equations", name}, name + "_im", "the imaginary part of a field");
  }
  for (const auto& [name, formula] : text.definitions) {
    claim({"definitions", name}, name, "a definition");
  }
  for (const std::string& name : text.complex) {
    if (std::find(fields.begin(), fields.end(), name) != fields.end()) continue;
    faults.push_back({{"complex"},
                      fmt::format("{} has no equation{}",
                                  is_name(name) ? fmt::format("\"{:.64}\"", name) : "an entry",
                                  spelling_hint(name, fields))});
  }
  const std::vector<std::string> real = real_fields(text);
  for (const auto& [name, value] : text.background) {
    if (std::find(real.begin(), real.end(), name) != real.end()) continue;
    faults.push_back({{"background", name}, "is not a real field" + spelling_hint(name, real)});
  }
  return faults;
}

std::vector<std::string> warnings_of_hidden_names(const EquationText& text) {
  std::map<std::string, std::string> built_in{{"i", "the imaginary unit"},
                                              {"π", "the constant pi"}};
  if (!text.domain.empty()) built_in["kx"] = "the wavenumber in x";
  if (text.domain.size() > 1) built_in["ky"] = "the wavenumber in y";
  std::vector<std::string> warnings;
  const auto examine = [&](const std::string& name, const char* what) {
    if (!built_in.contains(name)) return;
    warnings.push_back(fmt::format("the {0} {1} hides {2}: in every formula, {1} means the {0}",
                                   what, name, built_in[name]));
  };
  for (const auto& entry : text.parameters) examine(entry.first, "parameter");
  for (const NamedFormula& field : text.equations) examine(field.name, "field");
  for (const NamedFormula& definition : text.definitions) examine(definition.name, "definition");
  return warnings;
}

}  // namespace apint::formulas
