#include <algorithm>

#include "suite/compare/rules.hpp"

namespace apint::gate {

void compare_counts(const RunPair& runs, Findings& findings) {
  const PararealRun& a = runs.before.run;
  const PararealRun& b = runs.after.run;
  const auto count = [&](const std::string& quantity, Number before, Number after,
                         double tolerance) {
    if (!before || !after) return;
    findings.push_back(judge_lower(quantity, *before, *after, *before / (1 + tolerance),
                                   *before * (1 + tolerance)));
  };
  const double exact = runs.thresholds.count;
  // One step accepted or refused by rounding changes all later steps of an adaptive method.
  const double tolerance = std::max(exact, a.coarse.adaptive || a.fine.adaptive ? 0.05 : 0);
  count("iterations", a.iterations, b.iterations, 0);
  count("nonlinear_evaluations.total", a.evaluations, b.evaluations, tolerance);
  count("nonlinear_evaluations.coarse", a.coarse_evaluations, b.coarse_evaluations, tolerance);
  count("nonlinear_evaluations.fine", a.fine_evaluations, b.fine_evaluations, tolerance);
  const auto solver = [&](const std::string& name, const SolverSummary& before,
                          const SolverSummary& after, Number cutoff) {
    count(name + ".solves", before.solves, after.solves, exact);
    if (!before.averaging || !after.averaging) return;
    count(name + ".averaging.evaluations", before.averaging->evaluations,
          after.averaging->evaluations, tolerance);
    // A cutoff at rounding level keeps other triads on another processor.
    if (cutoff >= 1e-12) {
      count(name + ".averaging.terms", before.averaging->terms, after.averaging->terms,
            std::max(exact, 0.01));
    }
  };
  const bool is_serial = std::holds_alternative<SerialRun>(runs.before.entry);
  solver("solvers.coarse", a.coarse, b.coarse, runs.before.settings.coarse.cutoff);
  solver(is_serial ? "solvers.solver" : "solvers.fine", a.fine, b.fine,
         runs.before.settings.fine.cutoff);
  if (a.speedup.paper_model && b.speedup.paper_model) {
    findings.push_back(judge_higher("speedup.paper_model", *a.speedup.paper_model,
                                    *b.speedup.paper_model, 1 + std::max(tolerance, 1e-9)));
  }
}

}  // namespace apint::gate
