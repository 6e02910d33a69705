#include "suite/descriptor/descriptor.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <set>
#include <stdexcept>

#include "integrators/methods.hpp"
#include "problems/problems.hpp"
#include "suite/io/text.hpp"

namespace apint {
namespace {

template <class Named, class Addition>
void append_named(std::vector<Named>& list, const std::vector<Addition>& additions) {
  std::set<std::string> names;
  for (const Addition& addition : additions) {
    const std::string name = lower_case(addition.name);
    if (name.empty() || !addition.make || !names.insert(name).second) {
      throw std::logic_error(
          fmt::format("cannot register \"{}\": it needs a name of its own, and a make function",
                      addition.name));
    }
    std::erase_if(list, [&](const Named& other) { return lower_case(other.name) == name; });
    list.push_back(Named{addition});
  }
}

void add_aliasing_notes(const SolverSpec& solver, double rate, std::vector<std::string>& notes) {
  if (solver.nested) {
    add_aliasing_notes(solver.nested->coarse, rate, notes);
    add_aliasing_notes(solver.nested->fine, rate, notes);
  }
  if (!solver.averaging) return;
  const auto examine = [&](const auto& average, const char* what) {
    const double needed = alias_free_samples(rate, average.window);
    if (static_cast<double>(average.samples) >= needed) return;
    notes.push_back(
        fmt::format("with {} samples, fewer than {}, the fastest oscillations in the {} of {} "
                    "alias onto resonance",
                    average.samples, needed, what, solver.method.name));
  };
  examine(*solver.averaging, "average");
  if (const auto& mean = solver.averaging->mean_correction) examine(*mean, "mean correction");
}

}  // namespace

Problem ProblemSpec::build() const {
  Problem problem = equation ? equation->problem() : type.make(parameters);
  problem.epsilon = epsilon();
  return problem;
}

std::vector<std::string> ProblemSpec::fields_named(const std::string& name) const {
  if (std::ranges::count(complex_fields, name) > 0) return {name + "_re", name + "_im"};
  if (std::ranges::count(fields, name) > 0) return {name};
  return {};
}

std::vector<std::shared_ptr<const ProblemSpec>> problems_of(const Descriptor& descriptor) {
  std::vector<std::shared_ptr<const ProblemSpec>> problems;
  std::set<const ProblemSpec*> seen;
  for (const RunSpec& run : descriptor.runs) {
    if (seen.insert(run.problem.get()).second) problems.push_back(run.problem);
  }
  return problems;
}

std::vector<std::string> aliasing_notes(const RunSpec& run) {
  std::vector<std::string> notes;
  if (run.coarse) add_aliasing_notes(*run.coarse, run.problem->fastest_rate, notes);
  add_aliasing_notes(run.fine, run.problem->fastest_rate, notes);
  return notes;
}

FullRegistry full_registry(const Registry& additions) {
  FullRegistry registry{builtin_problems(), builtin_methods()};
  append_named(registry.problems, additions.problems);
  append_named(registry.methods, additions.methods);
  return registry;
}

}  // namespace apint
