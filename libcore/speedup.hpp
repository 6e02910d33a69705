#pragma once

#include <cstddef>

#include "apint/parareal.hpp"

namespace apint {

/// The size and the costs of a parareal run. Times are in seconds.
struct CostModel {
  int slices = 1;           ///< N
  double steps = 1;         ///< M, fine steps in a slice
  int iterations = 0;       ///< ν
  double fine_step = 1;     ///< τf
  double coarse_slice = 1;  ///< τc
  double message = 0;       ///< One state from rank to rank.

  [[nodiscard]] double serial_time() const { return fine_step * steps * slices; }
};

/// A message on the network that the models assume: 1 µs, plus its size at 100 Gbit/s.
double nominal_message_time(std::size_t modes);

/// These three assume a rank for each slice, and messages that take no time.
double paper_model(const CostModel& costs);
double measured_cost_model(const CostModel& costs);
double pipelined_model(const CostModel& costs);

/// How the driver is run.
struct Deployment {
  int ranks = 1;
  Schedule schedule = Schedule::pipelined;
  int team_size = 1;
  bool pauses = false;          ///< For checkpoints.
  bool awaits_verdict = false;  ///< For a tolerance.
};

/// The driver's wall time, found by playing its schedule through with these costs.
double predicted_wall(const CostModel& costs, const Deployment& deployment);

}  // namespace apint
