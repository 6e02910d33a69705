#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "apint/registry.hpp"
#include "integrators/average.hpp"
#include "libcore/slice_solver.hpp"

namespace apint {

class LaneTerm;

/// How finely a solver works in one iteration.
struct Grade {
  double step = 0;
  double tolerance = 1e-10;
};

/// A method with its settings.
struct SolverSpec {
  Method method{};
  double step = 0;  ///< The longest allowed.
  double tolerance = 1e-10;
  std::optional<Averaging> averaging{};
  /// For iterations 1, 2, … of a graded solver. `step` and `tolerance` hold from the next one on.
  std::vector<Grade> earlier{};
  /// Cross several slices at once where the problem and the method allow it.
  bool lanes = false;
};

/// The least m for which length/m ≤ step, allowing for rounding.
std::int64_t steps_in(double length, double step);

/// A method set up for a problem. What it makes shares one nonlinear term or average, and counts
/// its evaluations. The problem and the team must outlive it, and it all that it makes.
class Solver {
 public:
  /// The ranks of `team` share the samples of a quadrature. They must then make the same calls.
  /// Throws InputError for a method that does not know the time, if N depends on it.
  Solver(const Problem& problem, SolverSpec spec, const Comm& team);
  Solver(const Problem& problem, SolverSpec spec)
      : Solver(problem, std::move(spec), Comm::alone()) {}

  /// For slices of `length`: graded and in lanes as the spec says, each grade in the fewest steps
  /// that it allows.
  [[nodiscard]] SliceSolver slice_solver(double length) const;
  /// The last grade alone, in so many steps.
  [[nodiscard]] SliceSolver slice_solver(double length, std::int64_t steps) const;

  /// The last grade for one state, never in lanes. Slice n starts at the time n · `length`.
  [[nodiscard]] Propagator propagator(double length) const;
  [[nodiscard]] Propagator propagator(double length, std::int64_t steps) const;

  [[nodiscard]] const Problem& problem() const { return *problem_; }
  [[nodiscard]] const SolverSpec& spec() const { return spec_; }
  [[nodiscard]] std::optional<AverageInUse> average() const {
    return average_ ? std::optional(average_->use) : std::nullopt;
  }
  [[nodiscard]] const Evaluations& evaluations() const { return *evaluations_; }
  /// As SliceSolver::width.
  [[nodiscard]] int width() const;
  /// Empty unless the spec asks for lanes and they are not used.
  [[nodiscard]] const std::string& why_no_lanes() const { return why_no_lanes_; }

 private:
  using Advance = std::function<void(std::span<const Crossing> batch)>;

  void choose_lane_term();
  [[nodiscard]] Advance make(double length, std::int64_t steps, double tolerance, bool lanes) const;

  const Problem* problem_;
  SolverSpec spec_;
  std::unique_ptr<Evaluations> evaluations_ = std::make_unique<Evaluations>();
  std::optional<Average> average_;
  std::shared_ptr<LaneTerm> lane_term_;
  std::string why_no_lanes_;
};

}  // namespace apint
