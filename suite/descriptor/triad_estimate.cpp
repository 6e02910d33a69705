#include "suite/descriptor/triad_estimate.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

#include "averages/average.hpp"
#include "libcore/errors.hpp"
#include "libcore/subnormals.hpp"

namespace apint {
namespace {

/// For each of the three modes of a triple.
constexpr std::size_t rates_per_role = 211;
constexpr std::size_t triples_per_rate = 40;

/// A twentieth of the limit, since the estimate is rough. A search for so many takes a second.
constexpr double doubtful_triads = 5e5;

void require_triad_tables(const ProblemSpec& spec, const SolverSpec& solver) {
  if (solver.nested) {
    require_triad_tables(spec, solver.nested->coarse);
    require_triad_tables(spec, solver.nested->fine);
  }
  if (!solver.averaging || solver.averaging->evaluation != Evaluation::triads) return;
  const Averaging& averaging = *solver.averaging;
  double expected = expected_triads(spec, averaging);
  if (const auto& mean = averaging.mean_correction) {
    Averaging of_mean = averaging;
    of_mean.window = mean->window;
    of_mean.samples = mean->samples;
    expected = std::max(expected, expected_triads(spec, of_mean));
  }
  if (expected < doubtful_triads && spec.modes <= spec.triads.automatic) return;
  const Problem problem = spec.build();
  const FlushSubnormals flush;
  Evaluations unused;
  make_average(problem, averaging, solver.method.averages_forward, Comm::alone(), unused);
}

}  // namespace

std::vector<double> some_rates_of(const Problem& problem) {
  std::vector<double> rates;
  for (double j = 0; problem.modes() > 0 && rates.size() < 3 * rates_per_role; ++j) {
    const double position = std::fmod(j * std::numbers::phi, 1);
    const auto mode = static_cast<std::size_t>(position * static_cast<double>(problem.modes()));
    rates.push_back(problem.frequencies[mode] / problem.epsilon);
  }
  return rates;
}

double expected_triads(const ProblemSpec& problem, const Averaging& averaging) {
  const std::vector<double>& rates = problem.some_rates;
  if (rates.empty() || !(averaging.window > 0 && averaging.cutoff >= 0 && averaging.sharpness > 0))
    return 0;
  // The width of the band hardly depends on the number of samples. That of its aliases does.
  Averaging short_rule = averaging;
  short_rule.samples = std::min<std::int64_t>(averaging.samples, 256);
  const auto samples = static_cast<double>(averaging.samples);
  const double band = pass_band(averaging_rule(short_rule, false), averaging.cutoff) *
                      static_cast<double>(short_rule.samples) / samples;
  const double turns_per_rate = averaging.window / samples / (2 * std::numbers::pi);
  double kept = 0;
  for (std::size_t i = 0; i < rates_per_role; ++i) {
    for (std::size_t j = 0; j < triples_per_rate; ++j) {
      const double a = rates[i];
      const double b = rates[rates_per_role + (i + 5 * j) % rates_per_role];
      const double c = rates[2 * rates_per_role + (7 * i + j * j) % rates_per_role];
      if (a == 0 && b == 0 && c == 0) continue;  // One evaluation of N sums those.
      const double turns = (a - b - c) * turns_per_rate;
      if (std::abs(turns - std::round(turns)) <= band) ++kept;
    }
  }
  // Three modes interact if their wavevectors add up, which holds for about 1.6 d² triples.
  return 1.6 * std::pow(problem.modes, 2) * (kept + 1) / (rates_per_role * triples_per_rate + 1);
}

std::optional<std::string> fault_of_triads(const RunSpec& run) {
  try {
    if (run.coarse) require_triad_tables(*run.problem, *run.coarse);
    require_triad_tables(*run.problem, run.fine);
  } catch (const InputError& error) {
    return error.what();
  }
  return std::nullopt;
}

}  // namespace apint
