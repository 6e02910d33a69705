#include "suite/present/net.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>

#include "suite/result/derived.hpp"

namespace apint::present {
namespace {

/// Results of release 1.0 state only the times that make a net speedup.
std::optional<Net> net_of(const PararealRun& run, Net::Kind kind, Count ranks, Number seconds,
                          Number stated) {
  const double speedup =
      stated.value_or(best_serial_seconds(run).value_or(NAN) / seconds.value_or(NAN));
  return std::isfinite(speedup) && ranks ? std::optional(Net{kind, speedup, *ranks, seconds})
                                         : std::nullopt;
}

}  // namespace

std::optional<Net> measured_net(const PararealRun& run) {
  if (run.resumed) return std::nullopt;
  auto net =
      net_of(run, Net::Kind::measured, run.ranks, net_seconds(run).parareal, run.speedup.net);
  const std::size_t repeats = run.repeats ? run.repeats->parareal.size() : 0;
  if (net) net->sampling = Sampling{std::max<std::size_t>(repeats, 1), run.net_interval};
  return net;
}

std::optional<Net> simulated_net(const PararealRun& run, const SimulatedRow& row) {
  return net_of(run, Net::Kind::simulated, row.ranks,
                run.simulation->serial_seconds.value_or(NAN) / row.charged_with_setup.value_or(NAN),
                row.net);
}

std::optional<Net> cluster_net(const PararealRun& run) {
  std::optional<Net> best;
  for (const SimulatedRow& row : run.simulation.value_or(Simulation{}).rows) {
    if (const auto net = simulated_net(run, row); speedup_of(net) > speedup_of(best)) best = net;
  }
  return best ? best
              : net_of(run, Net::Kind::modelled, run.net_model_ranks,
                       whole_seconds(run.fastest_wall, run.setup), run.speedup.net_model);
}

const char* kind_text(Net::Kind kind) {
  return std::array{"measured", "simulated", "modelled"}.at(static_cast<std::size_t>(kind));
}

std::string how_found(const Net& net) {
  return fmt::format("{} on {} rank{}", kind_text(net.kind), net.ranks, net.ranks == 1 ? "" : "s");
}

Cell net_cell(const std::optional<Net>& net) {
  return net && net->sampling ? sampled_cell(net->speedup, *net->sampling)
                              : number_cell(speedup_of(net));
}

Cell efficiency_cell(const std::optional<Net>& net) {
  if (!net || net->ranks < 1) return number_cell({});
  const double efficiency = net->speedup / static_cast<double>(net->ranks);
  return {efficiency < 0.1 ? fmt::format("{:.2g}%", 100 * efficiency)
                           : fmt::format("{:.0f}%", 100 * efficiency),
          efficiency};
}

}  // namespace apint::present
