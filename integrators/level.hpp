#pragma once

#include <optional>

#include "integrators/solver.hpp"
#include "libcore/driver.hpp"

namespace apint {

/// The two solvers of one level of parareal, set up on the ranks that will run it.
class Level {
 public:
  /// Collective, as are its failures. The communicator and the problem must outlive it.
  Level(const Comm& comm, const Problem& problem, SolverSpec coarse, SolverSpec fine, int slices,
        double slice_length);
  Level(const Level&) = delete;
  Level& operator=(const Level&) = delete;
  ~Level() = default;

  /// For a Driver, which this must outlive.
  [[nodiscard]] const Solvers& solvers() const { return solvers_; }

  [[nodiscard]] const Solver& coarse() const { return *coarse_; }
  [[nodiscard]] const Solver& fine() const { return *fine_; }
  /// The ranks that share this one's coarse solver.
  [[nodiscard]] const Comm& coarse_group() const { return coarse_group_; }
  [[nodiscard]] int slices() const { return slices_; }
  [[nodiscard]] double slice_length() const { return solvers_.slice_length; }

  /// The fine solver of the innermost level, whose last grade is the serial fine solver.
  [[nodiscard]] const Solver& innermost() const;
  /// Its steps across the mean slice of this level; for an adaptive method, the fewest allowed.
  [[nodiscard]] double serial_steps() const;
  [[nodiscard]] Propagator serial_fine() const;

 private:
  [[nodiscard]] Advance through_inner_slices() const;

  int slices_;
  Comm coarse_group_, fine_group_;
  std::optional<Solver> coarse_, fine_;
  Solvers solvers_;
};

/// Parareal as a solver. Each solve starts afresh from its own coarse sweep.
class InnerLevel {
 public:
  /// For slices of `length`. All ranks of `group` make the same calls.
  InnerLevel(const Comm& group, const Problem& problem, const Nested& nested, bool lanes,
             double length);

  /// Adds this rank's evaluations, on all levels from here inwards, to `counted`.
  void cross(const Crossing& crossing, Evaluations& counted);

  [[nodiscard]] const Level& level() const { return level_; }
  [[nodiscard]] CostModel cost_model() const { return driver_.cost_model(); }

 private:
  Level level_;
  Driver driver_;
};

/// The mean steps of a solver's last grade in one of so many slices. For parareal as a solver they
/// are those of its innermost fine solver.
double mean_steps(const SolverSpec& solver, double slice_length, double slices);

/// How the steps of the two solvers vary over the slices. `width` is that of the fine solver.
Loads loads_of(const SolverSpec& coarse, const SolverSpec& fine, double slice_length, int slices,
               int width);

}  // namespace apint
