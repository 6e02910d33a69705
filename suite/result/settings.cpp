#include "suite/result/settings.hpp"

namespace apint {
namespace {

Numbers numbers_in(const Json& value) {
  Numbers numbers;
  for (const Json& entry : value) {  // A number is a range of one.
    if (entry.is_number()) numbers.push_back(entry.get<double>());
  }
  return numbers;
}

std::string text_in(const Json& value) {
  return value.is_string() ? value.get<std::string>() : "";
}

SolverSettings solver_settings(const Json& solver) {
  if (solver.contains("fine")) {  // Its grades do not follow the run's iterations.
    SolverSettings inner = solver_settings(member(solver, "fine"));
    for (Numbers* list : {&inner.steps, &inner.tolerances}) {
      if (!list->empty()) list->erase(list->begin(), list->end() - 1);
    }
    return inner;
  }
  const Numbers cutoff = numbers_in(member(member(solver, "averaging"), "cutoff"));
  return {numbers_in(member(solver, "step")), numbers_in(member(solver, "tolerance")),
          cutoff.empty() ? std::nullopt : Number(cutoff[0])};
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
    Json problem = member(entry.contains("problem") ? entry : *result.descriptor, "problem");
    if (problem.is_object()) problem.erase("diagnostics");
    if (problem.is_object()) problem.erase("formulas");
    runs.emplace(
        name,
        RunSettings{&entry, problem, text_in(member(problem, "type")),
                    solver_settings(member(entry, "coarse")),
                    solver_settings(member(entry, entry.contains("fine") ? "fine" : "solver"))});
  }
}

}  // namespace apint
