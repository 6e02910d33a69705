#include "suite/present/result_tables.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

#include "suite/present/claims.hpp"
#include "suite/present/net.hpp"
#include "suite/present/work_precision.hpp"

namespace apint::present {
namespace {

/// A table with a row for each run of a kind, which `fill` fills in.
template <class Kind = PararealRun, class Fill>
Table run_table(const Result& result, Table table, const Fill& fill) {
  for (const Run& run : result.runs) {
    const auto add = [&]<class Found>(const Found& found) {
      if constexpr (std::is_base_of_v<Kind, Found>) {
        table.add_row("run", found.name);
        fill(table, found);
      }
    };
    std::visit(add, run);
  }
  return table;
}

template <class Kind>
constexpr bool is_parareal = std::is_same_v<Kind, PararealRun>;

std::string solver_name(const SolverSummary& solver) {
  return solver.averaging && solver.method != "hmm" ? "averaged " + solver.method : solver.method;
}

Cell checked_error(const Result& result, const RunBase& run, Number error) {
  return error_cell(run, error, is_below_accuracy(result, run, error));
}

Table runs_table(const Result& result) {
  const Table table{
      "runs", "Runs",
      "Errors are in time alone, against the reference on the same grid. For parareal "
      "the method is coarse/fine, and iterating cannot go below the fine error."};
  return run_table<RunBase>(result, table, [&]<class Kind>(Table& t, const Kind& run) {
    if constexpr (is_parareal<Kind>) {
      t.put_text("method", solver_name(run.coarse) + "/" + solver_name(run.fine));
    } else {
      t.put_text("method", solver_name(run.solver));
    }
    t.put_text("status", status_in_full(run));
    t.put("slices", "slices", number_cell(run.slices));
    t.put("slice_length", "ΔT", number_cell(run.slice_length));
    t.put("error", "error", error_cell(run, run.error, run.error_below_reference_accuracy));
    if constexpr (is_parareal<Kind>) {
      t.put("iterations", "k", cell_of(run, run.iterations));
      t.put("fine_error", "fine error", checked_error(result, run, run.fine_error));
    }
    if (run.mean_error)
      t.put("mean_error", "mean error", checked_error(result, run, run.mean_error));
  });
}

/// Without rows if no run has such a value.
Table history_table(const Result& result, const Table& blank, Number Iterate::*value) {
  bool has_values = false;
  const Table table = run_table(result, blank, [&](Table& t, const PararealRun& run) {
    const auto put = [&](int k, Cell cell) {
      t.put(fmt::format("k{}", k), fmt::format("k = {}", k), std::move(cell));
    };
    for (const Iterate& step : run.history) {
      has_values = has_values || step.*value;
      const bool below = value == &Iterate::error_vs_reference && step.below_reference_accuracy;
      put(step.iteration, step.*value ? error_cell(run, step.*value, below) : number_cell({}));
    }
    if (has_diverged(run) && run.divergence)
      put(run.divergence->iteration.value_or(0), cell_of(run, {}));
  });
  return has_values ? table : blank;
}

Table remarks_table(const Result& result) {
  Table table{"remarks", "Warnings and notes"};
  for (const auto& [kind, texts] :
       {std::pair("warning", &RunBase::warnings), {"note", &RunBase::notes}}) {
    for (const Run& run : result.runs) {
      for (const std::string& text : base_of(run).*texts) {
        table.add_row("run", base_of(run).name);
        table.put_text("kind", kind);
        table.put_text("text", text);
      }
    }
  }
  return table;
}

Table reference_table(const Result& result) {
  Table table{"references", "Reference solutions"};
  for (const ReferenceSummary& reference : result.references) {
    table.add_row("method", reference.method);
    table.put_text("status", std::string(word_for(reference.status)));
    table.put("epsilon", "ε", number_cell(reference.epsilon));
    table.put("duration", "duration", number_cell(reference.duration));
    table.put("accuracy", "accuracy", number_cell(reference.accuracy));
    table.put("checked_until", "checked until", number_cell(reference.checked_until));
    table.put("timing.wall", "seconds", number_cell(reference.wall));
  }
  return table;
}

Table evaluations_table(const Result& result) {
  const Table table{"evaluations", "Evaluations of the nonlinear term"};
  return run_table<RunBase>(result, table, []<class Kind>(Table& t, const Kind& run) {
    t.put_text("status", status_in_full(run));
    t.put("nonlinear_evaluations.total", "total", cell_of(run, run.evaluations));
    if constexpr (is_parareal<Kind>) {
      t.put("nonlinear_evaluations.coarse", "coarse", cell_of(run, run.coarse_evaluations));
      t.put("nonlinear_evaluations.fine", "fine", cell_of(run, run.fine_evaluations));
      std::vector<std::string> steps;
      for (const GradeSummary& grade : run.fine.grades)
        steps.push_back(shown(number_cell(grade.steps_per_slice)));
      if (!steps.empty())
        t.put_text("grades", fmt::to_string(fmt::join(steps, ", ")),
                   "fine steps in a slice, by iteration");
      if (run.fine.lanes) t.put("solvers.fine.lanes", "lanes", number_cell(run.fine.lanes));
    }
  });
}

Table timing_table(const Result& result) {
  const Table table{"timing", "Seconds by phase",
                    "Wall time leaves out set-up and the measuring of errors."};
  return run_table<RunBase>(result, table, []<class Kind>(Table& t, const Kind& run) {
    // The time of a run that was cut short, or put together from parts, is not that of a solve.
    Cell wall = cell_of(run, has_diverged(run) ? std::nullopt : run.wall);
    if (run.resumed) wall.text += " resumed";
    t.put("timing.ranks", "ranks", cell_of(run, run.ranks));
    t.put("timing.setup", "set-up", cell_of(run, run.setup));
    t.put("timing.wall", "wall, measured", wall);
    if constexpr (is_parareal<Kind>) {
      t.put("timing.predicted_wall", "wall, predicted", cell_of(run, run.predicted_wall));
      t.put("timing.coarse", "coarse", cell_of(run, run.coarse_seconds));
      t.put("timing.fine", "fine", cell_of(run, run.fine_seconds));
      t.put("timing.serial_fine", "serial fine", cell_of(run, run.serial_fine));
    }
  });
}

Table coarse_table(const Result& result) {
  const Table table{"coarse", "The cost of a coarse slice",
                    "The paper's formula takes a coarse slice to cost one fine step."};
  return run_table(result, table, [](Table& t, const PararealRun& run) {
    const CostMedians costs = run.costs.value_or(CostMedians{});
    const bool known = costs.coarse_slice && costs.fine_step > 0.0;
    t.put("timing.costs.fine_step", "fine step, s", cell_of(run, costs.fine_step));
    t.put("coarse_in_fine_steps", "coarse slice in fine steps",
          cell_of(run, known ? Number(*costs.coarse_slice / *costs.fine_step) : std::nullopt));
    t.put("timing.setup", "set-up, s", cell_of(run, run.setup));
    if (const auto& average = run.coarse.averaging) {
      const std::string key = "solvers.coarse.averaging.";
      t.put_text(key + "evaluation", std::string(word_for(average->evaluation)), "average by");
      t.put(key + "samples", "samples", number_cell(average->samples));
      t.put(key + "terms", "terms kept", number_cell(average->terms));
      t.put(key + "terms_total", "of", number_cell(average->terms_total));
    }
  });
}

Table prediction_table(const Result& result) {
  const Table table{"prediction",
                    "Modelled speedup over the serial fine solver, by number of ranks", "", 2};
  return run_table(result, table, [](Table& t, const PararealRun& run) {
    t.put("error", "error", error_cell(run));
    t.put("rank_per_slice", "one per slice", cell_of(run, {}));
    for (const Prediction& row : run.prediction.value_or(std::vector<Prediction>{})) {
      t.put(row.ranks == run.slices ? "rank_per_slice" : fmt::format("ranks_{}", row.ranks),
            fmt::to_string(row.ranks), cell_of(run, row.speedup));
    }
  });
}

Table simulation_table(const Result& result) {
  Table table{"simulation", "Speedup on a simulated cluster",
              "Net: charged, over the best serial method, with set-up. Efficiency: net over ranks. "
              "Charged: computation costs what it measured natively. Timed: it is timed inside "
              "the simulation.",
              3};
  for (const PararealRun* run : runs_of<PararealRun>(result)) {
    if (!run->simulation) continue;
    for (const SimulatedRow& row : run->simulation->rows) {
      table.add_row("run", run->name);
      table.put("error", "error", error_cell(*run));
      table.put("ranks", "ranks", number_cell(row.ranks));
      const auto net = simulated_net(*run, row);
      table.put("net", "net", net_cell(net));
      table.put({"efficiency", "efficiency", true, Since::v1_2}, efficiency_cell(net));
      table.put("net_slow_messages", "net, twice the latency", number_cell(row.net_slow_messages));
      table.put("charged", "charged", number_cell(row.charged));
      table.put("timed", "timed", number_cell(row.timed));
      table.put("charged_with_setup", "charged, with set-up", number_cell(row.charged_with_setup));
      table.put("charged_vs_best_serial", "charged, vs best serial",
                number_cell(row.charged_vs_best_serial));
      table.put("predicted", "modelled", number_cell(row.predicted));
    }
  }
  return table;
}

Table best_serial_table(const Result& result) {
  Table table{"best_serial", "The fastest serial method found that is as accurate"};
  for (const PararealRun* run : runs_of<PararealRun>(result)) {
    const auto& best = run->best_serial;
    if (!best) continue;
    table.add_row("run", run->name);
    table.put("error", "parareal error", error_cell(*run));
    table.put_text("timing.best_serial.method", best->method, "method");
    table.put("timing.best_serial.step", "step", number_cell(best->step));
    table.put("timing.best_serial.error", "error", checked_error(result, *run, best->error));
    table.put("timing.best_serial.seconds", "seconds", number_cell(best->seconds));
    table.put("timing.best_serial.setup", "set-up", number_cell(best->setup));
    if (best->window)
      table.put("timing.best_serial.window", "averaged, window", number_cell(best->window));
  }
  return table;
}

Table speedups_table(const Result& result) {
  const Table table{
      "speedups", "Speedup",
      "Net is over the fastest serial method that is as accurate, with set-up, and has its 90% "
      "interval in brackets. Efficiency is the measured net over the ranks. The others leave "
      "set-up out, and are over the serial fine solver unless they say otherwise. The paper's "
      "formula counts a coarse slice as one fine step, the next model uses their measured costs, "
      "and the pipelined one also overlaps the sweeps; all three assume a rank for each slice.",
      2};
  return run_table(result, table, [](Table& t, const PararealRun& run) {
    const Speedups& s = run.speedup;
    t.put("error", "error", error_cell(run));
    const auto net = measured_net(run);
    t.put("speedup.net", "NET, measured", net ? net_cell(net) : cell_of(run, {}));
    t.put("timing.ranks", "on ranks", cell_of(run, run.ranks));
    t.put({"efficiency", "efficiency", true, Since::v1_2}, efficiency_cell(net));
    t.put("speedup.net_model", "net, modelled", cell_of(run, s.net_model));
    t.put("speedup.net_model_ranks", "on ranks", cell_of(run, run.net_model_ranks));
    t.put("speedup.paper_model", "modelled: paper", cell_of(run, s.paper_model));
    t.put("speedup.measured_cost_model", "modelled: measured cost",
          cell_of(run, s.measured_cost_model));
    t.put("speedup.pipelined_model", "modelled: pipelined", cell_of(run, s.pipelined_model));
    t.put("speedup.measured", "measured", cell_of(run, s.measured));
    t.put("speedup.pipelined_vs_best_serial", "modelled vs best serial",
          cell_of(run, s.pipelined_vs_best_serial));
    t.put("speedup.measured_vs_best_serial", "measured vs best serial",
          cell_of(run, s.measured_vs_best_serial));
  });
}

}  // namespace

std::string status_in_full(const RunBase& run) {
  std::string status(word_for(run.status));
  if (run.divergence) {
    status += " at t=" + number_cell(run.divergence->time).text;
    if (run.divergence->iteration) status += fmt::format(", k={}", *run.divergence->iteration);
  }
  return run.resumed ? status + ", resumed" : status;
}

std::vector<Table> result_tables(const Experiment& experiment) {
  const Table against_fine = history_table(
      experiment, {"error_vs_fine", "Error against the serial fine solution, by iteration"},
      &Iterate::error_vs_fine);
  std::vector<Table> tables{
      remarks_table(experiment),
      runs_table(experiment),
      against_fine.rows.empty()
          ? history_table(experiment, {"update", "Update, by iteration"}, &Iterate::update)
          : against_fine,
      history_table(experiment, {"error_vs_reference", "Error against the reference, by iteration"},
                    &Iterate::error_vs_reference),
      reference_table(experiment),
      evaluations_table(experiment),
      timing_table(experiment),
      coarse_table(experiment),
      prediction_table(experiment),
      simulation_table(experiment),
      best_serial_table(experiment),
      speedups_table(experiment),
      orders_table(experiment),
      cheapest_table(experiment)};
  std::erase_if(tables, [](const Table& table) { return table.rows.empty(); });
  return tables;
}

std::string terminal_tables(const Result& result) {
  const Experiment experiment(result);
  std::string out = terminal_text("== " + result.name + " ==");
  for (const Table& table : result_tables(experiment)) out += '\n' + terminal_table(table);
  const auto claims = judge_claims({&experiment, 1});
  return out + (claims.empty() ? "\n" : '\n' + terminal_table(claims_table(claims, true)) + '\n');
}

}  // namespace apint::present
