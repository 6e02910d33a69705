#pragma once

#include <cstdint>
#include <memory>
#include <optional>

#include "apint/program.hpp"
#include "integrators/averaging.hpp"
#include "libcore/comm.hpp"
#include "libcore/work.hpp"

namespace apint {

/// Finding triads takes 2d² evaluations of N for d modes, about a minute at this limit.
inline constexpr std::size_t most_modes_for_triads = 1600;

/// A method with its settings.
struct SolverSpec {
  Method method{};
  double step = 0;  ///< The longest allowed.
  double tolerance = 1e-10;
  std::optional<Averaging> averaging{};
};

/// The least m for which length/m ≤ step, allowing for rounding.
std::int64_t steps_in(double length, double step);

/// False if the average is sure to be evaluated by quadrature.
bool may_use_triads(int degree, std::size_t modes, const Averaging& averaging);

/// How an average is evaluated.
struct AverageInUse {
  Evaluation evaluation = Evaluation::quadrature;
  std::size_t terms = 0, terms_total = 0;
};

/// A method set up for a problem: it makes propagators, which share one nonlinear term or average
/// and count its evaluations. The problem and the team must outlive it, and it its propagators.
class Solver {
 public:
  /// The ranks of `team` share the samples of a quadrature. They must then make the same calls.
  Solver(const Problem& problem, SolverSpec spec, const Comm& team);
  Solver(const Problem& problem, SolverSpec spec)
      : Solver(problem, std::move(spec), Comm::alone()) {}

  /// Advances by `length`, in the fewest steps that the spec allows.
  [[nodiscard]] Propagator propagator(double length) const;
  [[nodiscard]] Propagator propagator(double length, std::int64_t steps) const;

  [[nodiscard]] const Problem& problem() const { return *problem_; }
  [[nodiscard]] const SolverSpec& spec() const { return spec_; }
  [[nodiscard]] const std::optional<AverageInUse>& average() const { return average_; }
  [[nodiscard]] const Evaluations& evaluations() const { return *evaluations_; }

 private:
  const Problem* problem_;
  SolverSpec spec_;
  std::unique_ptr<Evaluations> evaluations_ = std::make_unique<Evaluations>();
  NonlinearTerm term_;
  std::optional<AverageInUse> average_;
};

}  // namespace apint
