#pragma once

/// The one speedup to quote: over the fastest serial method that is as accurate, with set-up.

#include <optional>
#include <string>

#include "suite/present/table.hpp"
#include "suite/result/result.hpp"

namespace apint::present {

struct Net {
  enum class Kind { measured, simulated, modelled };
  Kind kind;
  double speedup;
  std::int64_t ranks;
  Number seconds;                      ///< Parareal's, with its set-up.
  std::optional<Sampling> sampling{};  ///< If it was measured.
};

std::optional<Net> measured_net(const PararealRun& run);
std::optional<Net> simulated_net(const PararealRun& run, const SimulatedRow& row);
/// On the best number of ranks: simulated if the run was, and otherwise modelled.
std::optional<Net> cluster_net(const PararealRun& run);
inline Number speedup_of(const std::optional<Net>& net) {
  return net ? Number(net->speedup) : std::nullopt;
}

const char* kind_text(Net::Kind kind);
/// Such as "measured on 2 ranks".
std::string how_found(const Net& net);
/// A measured speedup comes with its interval, or says that it has too few samples for one.
Cell net_cell(const std::optional<Net>& net);
/// The parallel efficiency: the net speedup over the number of ranks.
Cell efficiency_cell(const std::optional<Net>& net);

}  // namespace apint::present
