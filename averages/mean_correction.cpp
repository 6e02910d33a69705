#include "averages/mean_correction.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <utility>

#include "libcore/errors.hpp"
#include "libcore/fields.hpp"
#include "libcore/linear.hpp"

namespace apint {

using simd::mul;

MeanCorrected::MeanCorrected(const Problem& problem, WindowedTerm average, WindowedTerm mean)
    : average_(std::move(average.term)),
      mean_(std::move(mean.term)),
      inverse_(problem.modes()),
      mean_damping_(inverse_),
      shift_rate_(inverse_),
      y_(inverse_),
      b_(inverse_),
      u_(inverse_),
      slope_(inverse_) {
  std::vector<double> rates = problem.frequencies;
  for (double& rate : rates) rate /= problem.epsilon;
  const State left_by_average = window_response(average.rule, rates);
  const State left_by_mean = window_response(mean.rule, rates);
  for (std::size_t j = 0; j < rates.size(); ++j) {
    if (rates[j] == 0) continue;
    const Complex lambda(0, rates[j]);
    inverse_.modes()[j] = 1.0 / lambda;
    mean_damping_.modes()[j] = damping_of(problem, j) * std::conj(left_by_mean[j]);
    shift_rate_.modes()[j] = damping_of(problem, j) - left_by_average[j] * lambda;
  }
}

void MeanCorrected::find_shift(double t) {
  mean_(t, y_.modes(), b_.modes());
  b_.assign([](auto inverse, auto n, auto d, auto y) { return mul(inverse, n + mul(d, y)); },
            inverse_, b_, mean_damping_, y_);
}

void MeanCorrected::evaluate(double t, ConstModes y, Modes out) {
  y_.copy_from(y);
  find_shift(t);
  y_ += b_;
  average_(t, y_.modes(), slope_.modes());
  slope_.assign([](auto n, auto rate, auto b) { return n + mul(rate, b); }, slope_, shift_rate_,
                b_);
  slope_.copy_to(out);
}

void MeanCorrected::enter(double t, Modes u) {
  constexpr int most_iterations = 200;
  constexpr double settled = 1e-13;
  const double size = max_norm(parts_of(u));
  if (!std::isfinite(size)) return;
  u_.copy_from(u);
  y_.copy_from(u);
  double change = 0;
  for (int iteration = 0; iteration < most_iterations && std::isfinite(change); ++iteration) {
    // y ← u − b(y)
    find_shift(t);
    slope_.assign([](auto v, auto b, auto y) { return v - b - y; }, u_, b_, y_);
    y_ += slope_;
    change = max_norm(parts_of(slope_.modes()));
    if (std::isfinite(change) && change <= settled * worse(size, max_norm(parts_of(b_.modes())))) {
      y_.copy_to(u);
      return;
    }
  }
  if (t == 0) {
    throw InputError(
        "the mean correction does not settle on the initial state. It needs oscillations that are "
        "much faster than the nonlinear term and the damping: lengthen its window, take a smaller "
        "epsilon or amplitude, or leave out \"mean_correction\"");
  }
  std::ranges::fill(u, std::numeric_limits<double>::quiet_NaN());
}

void MeanCorrected::leave(double t, Modes y) {
  y_.copy_from(y);
  find_shift(t);
  y_ += b_;
  y_.copy_to(y);
}

}  // namespace apint
