#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "averages/average.hpp"
#include "integrators/integrator.hpp"
#include "integrators/step_size.hpp"
#include "libcore/slice_solver.hpp"

namespace apint {

class InnerLevel;
class LaneTerm;
struct Nested;

/// How finely a solver works in one iteration.
struct Grade {
  StepSize step{};
  double tolerance = 1e-10;
};

/// A method with its settings.
struct SolverSpec {
  Integrator method{};
  StepSize step{};
  double tolerance = 1e-10;
  std::optional<Averaging> averaging{};
  /// For iterations 1, 2, … of a graded solver. `step` and `tolerance` hold from the next one on.
  std::vector<Grade> earlier{};
  /// Cross several slices at once where the problem and the method allow it.
  bool lanes = false;
  /// Set if the method is parareal itself.
  std::shared_ptr<const Nested> nested{};

  /// All of them, from that of iteration 1.
  [[nodiscard]] std::vector<Grade> grades() const {
    std::vector<Grade> all = earlier;
    all.push_back({step, tolerance});
    return all;
  }
};

/// A level of parareal whose slices divide the slice that it is given.
struct Nested {
  int slices = 1, iterations = 0;
  SolverSpec coarse{}, fine{};
};

/// The most levels of parareal in a run, the outer one included.
inline constexpr int most_levels = 8;

/// Parareal as a solver for slices of that length.
SolverSpec nested_solver(Nested nested, double slice_length);

/// The solver itself, or the fine solver of its innermost level.
const SolverSpec& innermost(const SolverSpec& solver);

/// A method set up for a problem. What it makes shares one nonlinear term or average, and counts
/// its evaluations. The problem and the group must outlive it, and it all that it makes,
/// without being moved.
class Solver {
 public:
  /// The ranks of `group` share the samples of a quadrature, or the slices of an inner level. They
  /// must then make the same calls, this one too.
  /// Throws InputError for a method that does not know the time, if N depends on it.
  Solver(const Problem& problem, SolverSpec spec, const Comm& group);
  Solver(const Problem& problem, SolverSpec spec)
      : Solver(problem, std::move(spec), Comm::alone()) {}

  /// For slices of `length`: graded and in lanes as the spec says, each grade in the fewest steps
  /// that it allows.
  [[nodiscard]] SliceSolver slice_solver(double length) const;
  /// The last grade alone, in so many steps.
  [[nodiscard]] SliceSolver slice_solver(double length, std::int64_t steps) const;

  /// The last grade for one state at a time, never in lanes.
  [[nodiscard]] Advance one_at_a_time(double length) const;
  /// The same, where slice n starts at the time n · `length`.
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
  /// Null unless the method is parareal.
  [[nodiscard]] const InnerLevel* inner() const { return inner_.get(); }

 private:
  void choose_lane_term();
  [[nodiscard]] Advance by_inner_level(double length) const;
  [[nodiscard]] Advance make(double length, const Grade& grade, bool lanes) const;
  [[nodiscard]] Advance in_steps(double length, std::int64_t steps, double tolerance) const;

  const Problem* problem_;
  SolverSpec spec_;
  std::unique_ptr<Evaluations> evaluations_ = std::make_unique<Evaluations>();
  std::optional<Average> average_;
  std::shared_ptr<LaneTerm> lane_term_;
  std::shared_ptr<InnerLevel> inner_;
  std::string why_no_lanes_;
};

}  // namespace apint
