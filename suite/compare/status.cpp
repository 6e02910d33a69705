#include <fmt/format.h>

#include <algorithm>

#include "suite/compare/rules.hpp"
#include "suite/result/file.hpp"

namespace apint::gate {
namespace {

bool holds_number(const Json& json) {
  return json.is_number() ||
         (json.is_structured() && std::any_of(json.begin(), json.end(), holds_number));
}

/// Reports the outermost places where `a` has numbers and `b` has none. Lists may be shorter.
void find_lost(const Json& a, const Json& b, const std::string& path, Findings& findings) {
  if (!holds_number(a)) return;
  if (a.is_number() ? !b.is_number() : a.type() != b.type() || !holds_number(b)) {
    findings.push_back(lost(path, a.is_number() ? Number(a.get<double>()) : std::nullopt));
  } else if (a.is_object()) {
    for (const auto& item : a.items()) {
      find_lost(item.value(), member(b, item.key()), path + (path.empty() ? "" : ".") + item.key(),
                findings);
    }
  } else if (a.is_array()) {
    const std::size_t known = findings.size();
    for (std::size_t j = 0; j < std::min(a.size(), b.size()) && findings.size() == known; ++j) {
      if (!b[j].is_number()) find_lost(a[j], b[j], fmt::format("{}.{}", path, j), findings);
    }
  }
}

/// Clears the values that a sound run may lack although the baseline has them.
template <class Kind>
void clear_optional_values(const RunPair& runs, Kind& run) {
  if (run.costs) run.costs->message.reset();
  if (!runs.same_descriptor) run.record.reset();
  if (member(*runs.after.result.descriptor, "brief") == true) {
    run.grid.clear();
    run.final_state.clear();
    run.samples.reset();
  }
  const auto clear_options = [&](SolverSummary& solver) {
    solver.lanes.reset();
    if (!runs.same_descriptor) solver = {.steps_per_slice = solver.steps_per_slice};
  };
  if constexpr (std::is_same_v<Kind, SerialRun>) {
    clear_options(run.solver);
  } else {
    clear_options(run.coarse);
    clear_options(run.fine);
    if (run.best_serial)
      run.best_serial = {.error = run.best_serial->error, .seconds = run.best_serial->seconds};
    run.prediction.reset();
    run.in_run.reset();
    run.net_interval.reset();
    run.repeats.reset();
    Speedups& s = run.speedup;
    if (runs.after.run.resumed)
      s.net = s.measured = s.measured_with_setup = s.measured_vs_best_serial = std::nullopt;
  }
}

}  // namespace

void compare_status(const RunPair& runs, Findings& findings) {
  const Status was = runs.before.run.status;
  const Status is = runs.after.run.status;
  findings.push_back(
      was == is ? remark("status", GateVerdict::same, std::string(word_for(is)))
                : remark("status", is > was ? GateVerdict::regression : GateVerdict::improved,
                         fmt::format(R"("{}" became "{}")", word_for(was), word_for(is))));
  if (was == Status::diverged || is == Status::diverged) return;
  Run expected = runs.before.entry;
  std::visit([&](auto& run) { clear_optional_values(runs, run); }, expected);
  find_lost(json_of(expected), json_of(runs.after.entry), "", findings);
  const auto length = static_cast<int>(runs.after.run.history.size());
  if (length > 0 && length <= runs.after.run.iterations)
    findings.push_back(lost(fmt::format("history.{}", length), {}));
}

}  // namespace apint::gate
