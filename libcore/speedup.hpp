#pragma once

#include <cstddef>
#include <vector>

#include "libcore/driver/cost_model.hpp"

namespace apint {

/// The size and the costs of a parareal run, for the formulas. Times are in seconds.
struct SpeedupTerms {
  int slices = 1;           ///< N
  double steps = 1;         ///< M, steps of the serial fine solver in the mean slice
  int iterations = 0;       ///< ν
  double fine_step = 1;     ///< τf
  double coarse_slice = 1;  ///< τc
  double message = 0;       ///< One state from rank to rank.
  /// The cost of the dearest fine solve in iterations 1, 2, …, over M τf. The last holds from there
  /// on.
  std::vector<double> fine_shares{1};
  double peak = 1;  ///< The steps in the dearest slice of the serial fine solver, over M.

  [[nodiscard]] double serial_time() const { return fine_step * steps * slices; }
};

/// A message on the network that the models assume: 1 µs, plus its size at 100 Gbit/s.
double nominal_message_time(std::size_t modes);

/// These three assume a rank for each slice, so that the dearest sets the pace, no lanes, and
/// messages that take no time. The paper's formula knows nothing of grades or levels.
double paper_model(const SpeedupTerms& costs);
double measured_cost_model(const SpeedupTerms& costs);
double pipelined_model(const SpeedupTerms& costs);

}  // namespace apint
