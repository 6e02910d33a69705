#pragma once

#include "suite/run/best_serial.hpp"

namespace apint {

/// Times a finished parareal run and its best serial method in turn, each from its set-up on and
/// with nothing watching. Without a number of `repeats`, as often as fits in a few seconds. Where
/// that is once, the times that they already have are the one sample.
/// Collective. `winner` is needed on rank 0 alone, and only rank 0 gets the times.
Repeats time_repeats(const Comm& comm, const InitialValueProblem& ivp, const FinishedRun& finished,
                     const SerialWinner& winner, std::optional<int> repeats, Checkpoint& checkpoint,
                     Progress& progress);

}  // namespace apint
