#pragma once

#include <functional>
#include <random>
#include <span>
#include <vector>

#include "formulas/plain/fourier_grid.hpp"
#include "formulas/plain/graph.hpp"

namespace apint::formulas::plain {

struct Arguments {
  double time = 0;
  std::vector<Values> coordinates{}, fields{};
  /// Unless 0, the time, the coordinates, the fields, functions and operands of operators are
  /// changed in their last digits, differently for each seed. What that does to a value shows its
  /// rounding error.
  unsigned jitter_seed = 0;
};

/// Works out the steps of a graph one after another, on a grid over the domain.
class Evaluator {
 public:
  using Observer = std::function<void(StepId id, const Values& values)>;

  /// The graph outlives this.
  Evaluator(const Graph& graph, std::vector<Interval> domain, std::size_t points);

  FourierGrid& grid() { return grid_; }
  /// Those of the grid's points, moved by a share of a cell.
  [[nodiscard]] std::vector<Values> coordinates(double shift = 0) const;

  /// The values of the steps `wanted`. The observer sees those of every step on the way.
  std::vector<Values> operator()(std::span<const StepId> wanted, const Arguments& arguments,
                                 const Observer& observe = {});

 private:
  Values value_of(const Step& step, const Arguments& arguments);
  Values pointwise(const Step& step);
  Values on_grid(const Step& step);
  [[nodiscard]] double wavenumber(std::size_t j, std::size_t axis) const;
  /// 0 without jitter, and otherwise a few units of rounding at most.
  double jitter();
  /// The same in each part that the step's value has.
  Number jitter(const Step& step);

  const Graph* graph_;
  std::vector<Interval> domain_;
  std::size_t points_;
  FourierGrid grid_;
  std::vector<Values> values_;
  std::optional<std::mt19937> dice_;
};

/// max|a|, or NaN if an entry is.
double size_of(const Values& a);

inline Number at_point(const Values& values, std::size_t j) {
  return values[values.size() == 1 ? 0 : j];
}

}  // namespace apint::formulas::plain
