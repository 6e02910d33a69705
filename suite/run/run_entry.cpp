#include "suite/run/run_entry.hpp"

#include <fmt/format.h>

namespace apint {
namespace {

Json nulls_for(std::initializer_list<const char*> keys) {
  Json object = Json::object();
  for (const char* key : keys) object[key] = nullptr;
  return object;
}

}  // namespace

Json blank_entry(const Bench& bench, const RunSpec& run, const Reference* reference) {
  Json entry = {{"name", run.name},           {"type", run.coarse ? "parareal" : "serial"},
                {"group", run.group},         {"epsilon", run.problem->epsilon()},
                {"slices", run.slices},       {"slice_length", run.slice_length},
                {"duration", run.duration()}, {"status", "ok"}};
  entry.update(nulls_for({"divergence", "iterations", "error", "error_below_reference_accuracy",
                          "reference", "fine_error", "history", "nonlinear_evaluations", "solvers",
                          "speedup", "timing"}));
  entry["error_below_reference_accuracy"] = false;
  entry["history"] = Json::array();
  entry["speedup"] = nulls_for({"paper_model", "measured_cost_model", "pipelined_model", "measured",
                                "measured_with_setup", "predicted", "pipelined_vs_best_serial",
                                "measured_vs_best_serial"});
  entry["timing"] = nulls_for({"wall", "setup", "coarse", "fine", "measurement", "serial_fine",
                               "predicted_wall", "prediction", "best_serial", "costs", "samples"});
  entry["timing"]["ranks"] = bench.comm.size();
  entry["timing"]["resumed"] = false;
  entry["warnings"] = run.problem->warnings;
  entry["notes"] = aliasing_notes(run);
  if (reference != nullptr) {
    entry["reference"] = reference->position();
    if (const auto time = reference->diverged_at(); time && *time <= run.duration()) {
      entry["warnings"].push_back(fmt::format(
          "the reference solution blows up by t = {:g}, so there is no error against it", *time));
    }
  }
  set_final_state(entry, bench, {});
  return entry;
}

int team_size(const Comm& comm, const SolverSpec& solver) {
  return solver.averaging ? std::min(solver.averaging->ranks, comm.size()) : 1;
}

double steps_per_slice(const SolverSpec& solver, double slice_length, const Work& work) {
  if (!solver.method.adaptive) return static_cast<double>(steps_in(slice_length, solver.step));
  return static_cast<double>(solver.averaging ? work.averaged : work.nonlinear) /
         solver.method.stages / static_cast<double>(work.solves);
}

Json solver_entry(const Solver& solver, double slice_length, const Work& work) {
  const SolverSpec& spec = solver.spec();
  const double steps = steps_per_slice(spec, slice_length, work);
  Json entry = {
      {"method", spec.method.name},
      {"adaptive", spec.method.adaptive},
      {"steps_per_slice", spec.method.adaptive ? json_number(steps) : Json(std::llround(steps))},
      {"step", json_number(slice_length / steps)},
      {"solves", work.solves},
      {"averaging", nullptr}};
  if (const auto& average = solver.average()) {
    const bool has_terms = average->evaluation == Evaluation::triads;
    entry["averaging"] = {
        {"evaluation", has_terms ? "triads" : "quadrature"},
        {"evaluations", work.averaged},
        {"terms", has_terms ? Json(average->terms) : Json()},
        {"terms_total", has_terms ? Json(average->terms_total) : Json()},
        {"samples", spec.averaging->samples},
        {"alias_free_samples",
         json_number(alias_free_samples(fastest_rate(solver.problem()), spec.averaging->window))}};
  }
  return entry;
}

bool is_below_accuracy(double error, const Reference* reference) {
  return reference != nullptr && error < reference->accuracy();
}

void set_error(Json& entry, double error, const Reference* reference) {
  if (reference == nullptr) return;
  entry["error"] = json_number(error);
  entry["error_below_reference_accuracy"] = is_below_accuracy(error, reference);
}

void set_final_state(Json& entry, const Bench& bench, ConstModes u) {
  const Problem& problem = bench.instance.problem;
  const auto points = static_cast<std::ptrdiff_t>(problem.points());
  bench.comm.on_root([&] {
    const std::vector<double> values = u.empty() ? std::vector<double>() : fields_of(problem, u);
    auto next = values.begin();
    for (const std::string& field : problem.fields) {
      entry["final_state"][field] =
          u.empty() ? Json(points, Json()) : Json(std::vector(next, next + points));
      if (!u.empty()) next += points;
    }
  });
}

void set_diverged(Json& entry, const RunSpec& run, std::optional<int> iteration, int slice) {
  const double time = (slice + 1) * run.slice_length;
  entry["status"] = "diverged";
  entry["divergence"] = {
      {"iteration", iteration ? Json(*iteration) : Json()}, {"slice", slice}, {"time", time}};
  entry["warnings"].push_back(
      fmt::format("diverged{} in slice {}, by t = {:g}",
                  iteration ? fmt::format(" in iteration {},", *iteration) : "", slice, time));
}

void set_costs(Json& entry, const CostSamples& samples) {
  entry["timing"]["costs"] = {{"fft_baseline", json_number(median(samples.fft_baseline))},
                              {"fine_step", json_number(median(samples.fine_step))},
                              {"coarse_slice", json_number(median(samples.coarse_slice))},
                              {"message", nullptr}};
  entry["timing"]["samples"] = {{"fft_baseline", samples.fft_baseline},
                                {"fine_step", samples.fine_step},
                                {"coarse_slice", samples.coarse_slice}};
}

}  // namespace apint
