#pragma once

#include "averages/averaging.hpp"
#include "libcore/vector.hpp"

namespace apint {

/// A sum of N over the samples of a rule.
struct WindowedTerm {
  TimedTerm term;
  const AveragingRule& rule;
};

/// Mean-corrected averaging (Andrews and Wingate, arXiv:2404.03964).
///
/// The mean C of N + D over the oscillations shifts the centre of each fast mode by b = Λ⁺ C, with
/// Λ = L/ε. Averaging about that centre gives, for y = u − b(y),
///
///     y_t = −Λ y + D y + N̄(y + b) + D b − Σ_m w_m e^(s_m Λ) Λ b.
class MeanCorrected {
 public:
  /// The rule of `mean` does not rotate back.
  MeanCorrected(const Problem& problem, WindowedTerm average, WindowedTerm mean);

  /// All of y_t but −Λ y + D y.
  void evaluate(double t, ConstModes y, Modes out);

  /// From u to y, by iteration. If that does not settle, throws InputError at t = 0, where the
  /// user chose the state. Later the run has diverged, and y is NaN.
  void enter(double t, Modes u);
  /// From y to u.
  void leave(double t, Modes y);

 private:
  /// b_ = b(y_)
  void find_shift(double t);

  TimedTerm average_, mean_;
  Vector inverse_;       ///< Λ⁺
  Vector mean_damping_;  ///< D Σ_m w′_m e^(−r_m Λ)
  Vector shift_rate_;    ///< D − Σ_m w_m e^(s_m Λ) Λ
  Vector y_, b_, u_, slope_;
};

}  // namespace apint
