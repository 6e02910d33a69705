#include "suite/run/checkpoint_identity.hpp"

#include "libcore/linear.hpp"
#include "libcore/symbols.hpp"
#include "suite/descriptor/initial.hpp"
#include "suite/descriptor/kept_formulas.hpp"

namespace apint {
namespace {

constexpr double rounding = 1e-9;

/// A few numbers that change with the code of an equation, which the descriptor does not show.
std::vector<double> signature_of(const ProblemSpec& spec, const Problem& problem) {
  std::vector<double> fields(problem.fields.size() * problem.points());
  for (std::size_t j = 0; j < fields.size(); ++j)
    fields[j] = 1.5 + std::cos(static_cast<double>(j * j % 1009));
  const State u = state_of(problem, fields);
  State slope(u.size());
  evaluate_term(problem, 1, u, slope);
  const auto digest = [](std::span<const double> values) {
    double sum = 0;
    for (std::size_t j = 0; j < values.size(); ++j)
      sum += std::abs(values[j]) * static_cast<double>(1 + j % 7);
    return sum;
  };
  return {digest(problem.frequencies), digest(problem.damping), digest(parts_of(slope)),
          digest(initial_values(spec, problem))};
}

/// For each field of the initial state, of A u and of N: a sum of its values with irregular
/// weights, and then the largest value of any field. u and the time have the sizes of the problem's
/// own.
void append_projections(const ProblemSpec& spec, const Problem& problem, double duration,
                        Numbers& numbers) {
  const auto pattern = [](std::size_t j) {
    return 1.5 + std::cos(static_cast<double>(j * j % 1009));
  };
  const auto append = [&](std::span<const double> values) {
    for (std::size_t start = 0; start < values.size(); start += problem.points()) {
      double sum = 0;
      for (std::size_t j = start; j < start + problem.points(); ++j)
        sum += values[j] * (pattern(3 * j + 1) - 1.4);
      numbers.push_back(sum / static_cast<double>(problem.points()));
      numbers.push_back(max_norm(values));
    }
  };
  std::vector<double> fields = initial_values(spec, problem);
  append(fields);
  const double size = max_norm(fields) > 0 ? max_norm(fields) : 1;
  for (std::size_t j = 0; j < fields.size(); ++j) fields[j] += 0.1 * size * pattern(j);
  const State u = state_of(problem, fields);
  State slope(u.size());
  for (std::size_t j = 0; j < u.size(); ++j) slope[j] = eigenvalue(problem, j) * u[j];
  append(fields_of(problem, slope));
  evaluate_term(problem, 0.371 * duration, u, slope);
  append(fields_of(problem, slope));
}

}  // namespace

Json essentials(const Descriptor& descriptor) {
  Json json = without_kept_formulas(Json::parse(descriptor.text));
  for (const char* key : {"description", "topic", "figures", "claims", "tuning", "repeats"})
    json.erase(key);
  for (Json& run : json["runs"]) {
    for (const char* key : {"group", "headline"}) run.erase(key);
  }
  return json;
}

void identify(SavedWork& work, const Descriptor& descriptor) {
  work.descriptor = std::make_shared<const Json>(essentials(descriptor));
  work.signed_on_fields = true;
  for (const auto& spec : problems_of(descriptor)) {
    const Problem problem = spec->build();
    const RunSpec& first = *std::ranges::find(descriptor.runs, spec, &RunSpec::problem);
    for (const double number : signature_of(*spec, problem)) work.signatures.push_back(number);
    append_projections(*spec, problem, first.duration(), work.projections);
  }
}

/// The signatures are four numbers for each problem. In a checkpoint of version 1.0 the
/// third, that of N, was taken on modes that belong to no real fields, so it is left out.
bool have_same_equations(const SavedWork& saved, const SavedWork& ours) {
  if (saved.signatures.size() != ours.signatures.size()) return false;
  for (std::size_t j = 0; j < ours.signatures.size(); ++j) {
    if (j % 4 == 2 && !saved.signed_on_fields) continue;
    const double a = saved.signatures[j];
    if (std::abs(a - ours.signatures[j]) > rounding * std::abs(a)) return false;
  }
  if (saved.projections.empty()) return true;  // Version 1.1 and before have none.
  if (saved.projections.size() != ours.projections.size()) return false;
  for (std::size_t j = 0; j < ours.projections.size(); j += 2) {
    if (std::abs(saved.projections[j] - ours.projections[j]) > rounding * ours.projections[j + 1])
      return false;
  }
  return true;
}

}  // namespace apint
