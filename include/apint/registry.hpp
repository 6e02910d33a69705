#pragma once

/// Problems and methods that descriptors choose by name.

#include <cstdint>
#include <functional>
#include <limits>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "apint/problem.hpp"

namespace apint {

/// A number that a descriptor gives under "problem".
struct Parameter {
  std::string name{};
  /// The default. Without one the key is required.
  std::optional<double> value{};
  /// Both limits are allowed values.
  double least = std::numeric_limits<double>::lowest();
  double most = std::numeric_limits<double>::max();
  bool integer = false;
};

/// The values of a problem's parameters, and of "epsilon", by name.
using Parameters = std::map<std::string, double>;

/// Named initial fields, as formulas in the axes and the parameters. Absent fields are zero.
struct Preset {
  std::string name{};
  std::map<std::string, std::string> formulas{};
};

/// An equation that descriptors choose by "type".
struct ProblemType {
  std::string name{};
  std::string description{};
  /// A parameter named "grid_points" is taken as the number of points along each axis.
  std::vector<Parameter> parameters{};
  /// The first is the default for "initial".
  std::vector<Preset> presets{};
  /// Throws std::invalid_argument for values that do not fit together.
  std::function<Problem(const Parameters&)> make{};
};

/// What an integrator needs to build its propagator. The problem outlives the propagator.
struct MethodSetup {
  const Problem& problem;
  /// N, or its average if the descriptor asks for one. Call this, not problem.nonlinear.
  NonlinearTerm nonlinear{};
  /// A slice is `steps` steps of length `step`. For an adaptive method `step` is the longest.
  double step = 0;
  std::int64_t steps = 1;
  /// For an adaptive method: the error allowed in a step, relative to the size of u.
  double tolerance = 0;
  /// The same as `nonlinear`, at a time counted from the start of the slice. It is always set.
  TimedTerm nonlinear_at{};
};

/// An integrator that descriptors choose by "method".
struct Method {
  std::string name{};
  std::string description{};
  int order = 1;
  /// Evaluations of N in a step.
  int stages = 1;
  bool adaptive = false;
  /// True if the method always averages N, over a window that looks forward. Other methods
  /// average only on request, over a centred window.
  bool averages_forward = false;
  std::function<Propagator(const MethodSetup&)> make{};
  /// True if the method calls MethodSetup::nonlinear_at. Others are refused for a forced problem.
  bool knows_time = false;
};

struct Registry {
  std::vector<ProblemType> problems{};
  std::vector<Method> methods{};
};

}  // namespace apint
