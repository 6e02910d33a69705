#pragma once

#include <map>
#include <optional>
#include <vector>

#include "suite/run/bench.hpp"

namespace apint {

/// The converged solution of one problem, at the slice ends of all its runs. It is computed in one
/// pass, and each state is stored on the rank that holds the slice.
class Reference {
 public:
  /// Collective. `position` is its place in the result's "references".
  Reference(const Bench& bench, std::size_t position);

  /// The error of u at the end of a slice that this rank holds. NaN past a blow-up.
  [[nodiscard]] double error(double slice_length, int slice, ConstModes u) const;

  [[nodiscard]] std::size_t position() const { return position_; }
  /// The estimate of its own error.
  [[nodiscard]] double accuracy() const { return accuracy_; }
  [[nodiscard]] bool is_stiff() const { return is_stiff_; }
  [[nodiscard]] std::optional<double> diverged_at() const;

 private:
  struct Grid {
    Grid(const Bench& bench, std::size_t number, int slices, bool restore);
    Trajectory states;
    Journal::Entry entry;
  };
  /// A slice end of some run.
  struct Stop {
    double time;
    Trajectory* states;
    int slice;
  };

  void compute();
  bool integrate(const std::optional<ReferenceStage>& saved);
  ReferenceSummary summary(double difference, double seconds);
  [[nodiscard]] double step() const;

  const Bench& bench_;
  std::size_t position_;
  bool is_stiff_;
  std::map<double, Grid> grids_;  ///< By slice length.
  std::vector<Stop> stops_;
  double checked_until_ = 0;
  int halvings_ = 0;
  double accuracy_ = 0;
  std::size_t stops_reached_ = 0;
};

}  // namespace apint
