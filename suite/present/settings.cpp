#include "suite/present/settings.hpp"

#include <algorithm>

namespace apint {
namespace {

Number largest(const Json& value) {
  Number most;
  for (const Json& entry : value) {  // A number is a range of one.
    if (entry.is_number()) most = std::max(most, Number(entry.get<double>()));
  }
  return most;
}

std::string text_in(const Json& value) {
  return value.is_string() ? value.get<std::string>() : "";
}

SolverSettings solver_settings(const Json& solver) {
  return {largest(member(solver, "step")), largest(member(solver, "tolerance")),
          largest(member(member(solver, "averaging"), "cutoff"))};
}

}  // namespace

Settings::Settings(const Result& result)
    : description(text_in(member(*result.descriptor, "description"))) {
  static const Json none = Json::object();
  std::map<std::string, const Json*> entries;
  for (const Json& entry : member(*result.descriptor, "runs")) {
    entries[text_in(member(entry, "name"))] = &entry;
  }
  for (const Run& run : result.runs) {
    const std::string& name = base_of(run).name;
    const Json& entry = *entries.try_emplace(name, &none).first->second;
    const Json& problem = member(entry.contains("problem") ? entry : *result.descriptor, "problem");
    runs.emplace(
        name,
        RunSettings{&entry, &problem, text_in(member(problem, "type")),
                    solver_settings(member(entry, "coarse")),
                    solver_settings(member(entry, entry.contains("fine") ? "fine" : "solver"))});
  }
}

}  // namespace apint
