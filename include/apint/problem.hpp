#pragma once

#include <cstddef>
#include <functional>
#include <span>
#include <string>
#include <vector>

#include "apint/state.hpp"

namespace apint {

/// Overwrites `out` with N(u). The two never overlap.
using NonlinearTerm = std::function<void(ConstModes u, Modes out)>;
/// The same for N(t, u).
using TimedTerm = std::function<void(double t, ConstModes u, Modes out)>;

/// One direction of the grid. Its name is the variable in formulas for initial fields.
struct Axis {
  std::string name{};
  std::vector<double> points{};
};

/// A number that runs record along the solution, such as an energy.
struct Diagnostic {
  std::string name{};
  /// `values` are those of all fields, as Problem::to_fields gives them.
  std::function<double(double t, std::span<const double> values)> value{};
};

/// The equation u_t + L u / ε = N(u) + D u, written in the eigenbasis of L.
///
/// Field values are real. They are laid out field after field, the first axis running fastest.
/// The functions may share a workspace, so one thread at a time uses a problem and its copies.
struct Problem {
  std::vector<std::string> fields{};
  /// None for an ODE, whose fields have one value each.
  std::vector<Axis> axes{};

  /// ω in L = diag(iω), one per mode.
  std::vector<double> frequencies{};
  /// d in D = diag(d), one per mode: below 0 it decays, above 0 it grows. Empty means all 0.
  std::vector<double> damping{};
  NonlinearTerm nonlinear{};
  /// p if N is a polynomial with N(a u) = a^p N(u) for real a, otherwise 0. Triads need 2.
  int degree = 0;

  std::function<void(ConstModes u, std::span<double> values)> to_fields{};
  std::function<void(std::span<const double> values, Modes u)> from_fields{};

  /// The program sets this from the descriptor.
  double epsilon = 1;
  /// The largest |ω_i − ω_p − ω_q − …| among modes that interact. 0 lets the program bound it.
  double largest_detuning = 0;

  /// Set only if N depends on time. It is then used in place of `nonlinear`.
  TimedTerm nonlinear_at{};
  std::vector<Diagnostic> diagnostics{};

  [[nodiscard]] std::size_t modes() const { return frequencies.size(); }

  /// Values per field.
  [[nodiscard]] std::size_t points() const {
    std::size_t count = 1;
    for (const Axis& axis : axes) count *= axis.points.size();
    return count;
  }
};

}  // namespace apint
