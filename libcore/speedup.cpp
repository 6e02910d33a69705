#include "libcore/speedup.hpp"

namespace apint {
namespace {

/// The fine solves of one slice, in all iterations.
double fine_time(const SpeedupTerms& costs) {
  const auto grades = static_cast<int>(costs.fine_shares.size());
  double shares = 0;
  for (int k = 1; k <= costs.iterations; ++k) shares += costs.fine_shares[grade_of(k, grades)];
  return shares * costs.fine_step * costs.steps;
}

}  // namespace

double nominal_message_time(std::size_t modes) {
  return 1e-6 + static_cast<double>(modes * sizeof(Complex)) * 8 / 100e9;
}

double paper_model(const SpeedupTerms& costs) {
  return measured_cost_model({.slices = costs.slices,
                              .steps = costs.steps,
                              .iterations = costs.iterations,
                              .fine_shares = {costs.peak}});
}

double measured_cost_model(const SpeedupTerms& costs) {
  const double sweep = costs.coarse_slice * costs.slices;
  return costs.serial_time() /
         (fine_time(costs) + costs.iterations * (sweep + costs.coarse_slice) + sweep);
}

double pipelined_model(const SpeedupTerms& costs) {
  const double sweep = costs.coarse_slice * costs.slices;
  return costs.serial_time() / (sweep + fine_time(costs) + costs.iterations * costs.coarse_slice);
}

}  // namespace apint
