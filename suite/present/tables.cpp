#include "suite/present/tables.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <set>

#include "suite/io/result_file.hpp"
#include "suite/io/text.hpp"
#include "suite/present/claims.hpp"
#include "suite/present/declarations.hpp"
#include "suite/present/precision.hpp"
#include "suite/present/query.hpp"

namespace apint::present {
namespace {

using RunList = std::vector<const Json*>;

/// A column that shows the value at a path of each run.
struct PathColumn {
  const char* path;
  const char* heading;
  bool parareal_only = false;
  bool numeric = true;
};

Cell run_number_cell(const Json& run, std::optional<double> value) {
  if (!value && has_diverged(run)) return {"diverged"};
  return {short_number(value), value};
}

Cell run_error_cell(const Json& run, std::optional<double> error, bool below_accuracy) {
  if (!error) return run_number_cell(run, error);
  return {*error == 0 ? "0" : fmt::format("{:.2e}", *error), error, below_accuracy};
}

std::string status_in_full(const Json& run) {
  std::string status = text_at(run, "status");
  if (const auto time = number_at(run, "divergence.time")) {
    status += " at t=" + short_number(time);
  }
  if (const auto iteration = number_at(run, "divergence.iteration")) {
    status += ", k=" + short_number(iteration);
  }
  return at(run, "timing.resumed") == true ? status + ", resumed" : status;
}

std::string solver_name(const Json& solver) {
  const std::string method = text_at(solver, "method");
  return at(solver, "averaging").is_object() && method != "hmm" ? "averaged " + method : method;
}

Cell path_cell(const Json& run, const PathColumn& column) {
  const std::string_view path = column.path;
  if (column.parareal_only && !is_parareal(run)) return {};
  if (path == "status") return {status_in_full(run)};
  if (path == "method") {
    if (!is_parareal(run)) return {solver_name(at(run, "solvers.solver"))};
    return {solver_name(at(run, "solvers.coarse")) + "/" + solver_name(at(run, "solvers.fine"))};
  }
  if (path.starts_with("solvers.coarse.averaging") &&
      !at(run, "solvers.coarse.averaging").is_object()) {
    return {};
  }
  if (path == "coarse_in_fine_steps") {
    const auto coarse = number_at(run, "timing.costs.coarse_slice");
    const auto fine = number_at(run, "timing.costs.fine_step");
    return run_number_cell(run,
                           coarse && fine > 0.0 ? std::optional(*coarse / *fine) : std::nullopt);
  }
  if (path.ends_with("error")) {
    return run_error_cell(run, number_at(run, path),
                          path == "error" && at(run, "error_below_reference_accuracy") == true);
  }
  if (path == "timing.wall") {
    // The time of a run that was cut short, or put together from parts, is not that of a solve.
    Cell cell = run_number_cell(run, has_diverged(run) ? std::nullopt : number_at(run, path));
    if (at(run, "timing.resumed") == true) cell.text += " resumed";
    return cell;
  }
  if (!column.numeric && at(run, path).is_string()) return {text_at(run, path)};
  return run_number_cell(run, number_at(run, path));
}

Table path_table(Table table, const RunList& runs, const std::vector<PathColumn>& columns) {
  table.columns.push_back({"run", "run", false});
  for (const PathColumn& column : columns) {
    table.columns.push_back({column.path, column.heading, column.numeric});
  }
  for (const Json* run : runs) {
    table.rows.push_back({{text_at(*run, "name")}});
    for (const PathColumn& column : columns) table.rows.back().push_back(path_cell(*run, column));
  }
  return table;
}

Table history_table(const RunList& runs, const std::string& key, const std::string& title) {
  Table table{key, title, "", {{"run", "run", false}}};
  std::size_t count = 0;
  bool has_values = false;
  for (const Json* run : runs) {
    const Json& history = at(*run, "history");
    const bool ends_early = has_diverged(*run) && (history.empty() || !history.is_array() ||
                                                   number_at(history.back(), key));
    count = std::max(count, history.size() + (ends_early ? 1 : 0));
    for (const Json& entry : history) has_values = has_values || number_at(entry, key);
  }
  if (!has_values) return table;
  for (std::size_t k = 0; k < count; ++k) {
    table.columns.push_back({fmt::format("k{}", k), fmt::format("k = {}", k)});
  }
  for (const Json* run : runs) {
    std::vector<Cell> row{{text_at(*run, "name")}};
    for (std::size_t k = 0; k < count; ++k) {
      const Json& entry = at(*run, fmt::format("history.{}", k));
      const auto value = number_at(entry, key);
      const bool below =
          key == "error_vs_reference" && at(entry, "below_reference_accuracy") == true;
      const bool blown_up =
          has_diverged(*run) && static_cast<double>(k) >= number_at(*run, "divergence.iteration");
      if (value || blown_up) {
        row.push_back(run_error_cell(*run, value, below));
      } else {
        row.push_back({entry.is_null() ? "" : "null"});
      }
    }
    table.rows.push_back(std::move(row));
  }
  return table;
}

Table prediction_table(const RunList& runs) {
  Table table{"prediction",
              "Predicted speedup by number of ranks (modelled, from the measured costs)",
              "",
              {{"run", "run", false}}};
  std::set<double> counts;
  for (const Json* run : runs) {
    for (const Json& entry : at(*run, "timing.prediction")) {
      const auto ranks = number_at(entry, "ranks");
      if (ranks && ranks != number_at(*run, "slices")) counts.insert(*ranks);
    }
  }
  for (const double ranks : counts) {
    table.columns.push_back({"ranks_" + short_number(ranks), short_number(ranks)});
  }
  table.columns.push_back({"rank_per_slice", "one per slice"});
  for (const Json* run : runs) {
    const auto speedup_on = [&](std::optional<double> ranks) {
      for (const Json& entry : at(*run, "timing.prediction")) {
        if (number_at(entry, "ranks") == ranks) {
          return run_number_cell(*run, number_at(entry, "speedup"));
        }
      }
      return Cell{};
    };
    std::vector<Cell> row{{text_at(*run, "name")}};
    for (const double ranks : counts) row.push_back(speedup_on(ranks));
    row.push_back(speedup_on(number_at(*run, "slices")));
    if (row.back().text.empty()) row.back() = run_number_cell(*run, std::nullopt);
    table.rows.push_back(std::move(row));
  }
  return table;
}

Table simulation_table(const RunList& runs) {
  Table table{"simulation",
              "Speedup on a simulated cluster",
              "Charged: computation costs what it measured natively. Timed: it is timed inside "
              "the simulation.",
              {{"run", "run", false},
               {"ranks", "ranks"},
               {"charged", "simulated, charged"},
               {"timed", "simulated, timed"},
               {"charged_with_setup", "simulated, charged, with set-up"},
               {"charged_vs_best_serial", "simulated, charged, vs best serial"},
               {"predicted", "modelled"}}};
  for (const Json* run : runs) {
    for (const Json& entry : at(*run, "simulation.rows")) {
      table.rows.push_back({{text_at(*run, "name")}});
      for (std::size_t j = 1; j < table.columns.size(); ++j) {
        table.rows.back().push_back(run_number_cell(*run, number_at(entry, table.columns[j].key)));
      }
    }
  }
  return table;
}

Table reference_table(const Json& result) {
  Table table{"references",
              "Reference solutions",
              "",
              {{"method", "method", false},
               {"status", "status", false},
               {"epsilon", "ε"},
               {"duration", "duration"},
               {"accuracy", "accuracy"},
               {"checked_until", "checked until"},
               {"timing.wall", "seconds"}}};
  for (const Json& reference : at(result, "references")) {
    table.rows.push_back({{text_at(reference, "method")}, {text_at(reference, "status")}});
    for (std::size_t j = 2; j < table.columns.size(); ++j) {
      table.rows.back().push_back(
          run_number_cell(reference, number_at(reference, table.columns[j].key)));
    }
  }
  return table;
}

void add_error_tables(const RunList& all, const RunList& parareal, std::vector<Table>& tables) {
  tables.push_back(path_table({"runs", "Runs",
                               "Errors are against the reference. For parareal the method is "
                               "coarse/fine, and iterating cannot go below the fine error."},
                              all,
                              {{"method", "method", false, false},
                               {"status", "status", false, false},
                               {"slices", "slices"},
                               {"slice_length", "ΔT"},
                               {"iterations", "k", true},
                               {"error", "error"},
                               {"fine_error", "fine error", true}}));
  tables.push_back(history_table(parareal, "error_vs_fine",
                                 "Error against the serial fine solution, by iteration"));
  const bool has_fine = !tables.back().rows.empty();
  tables.push_back(
      history_table(parareal, "error_vs_reference", "Error against the reference, by iteration"));
  if (!has_fine) tables.push_back(history_table(parareal, "update", "Update, by iteration"));
}

void add_cost_tables(const RunList& all, const RunList& parareal, std::vector<Table>& tables) {
  tables.push_back(path_table({"evaluations", "Evaluations of the nonlinear term"}, all,
                              {{"status", "status", false, false},
                               {"nonlinear_evaluations.total", "total"},
                               {"nonlinear_evaluations.coarse", "coarse", true},
                               {"nonlinear_evaluations.fine", "fine", true}}));
  tables.push_back(path_table(
      {"timing", "Seconds by phase", "Wall time leaves out set-up and the measuring of errors."},
      all,
      {{"timing.ranks", "ranks"},
       {"timing.wall", "wall, measured"},
       {"timing.predicted_wall", "wall, predicted", true},
       {"timing.coarse", "coarse", true},
       {"timing.fine", "fine", true},
       {"timing.setup", "set-up"},
       {"timing.serial_fine", "serial fine", true}}));
  tables.push_back(path_table({"coarse", "The cost of a coarse slice",
                               "The paper's formula takes a coarse slice to cost one fine step."},
                              parareal,
                              {{"timing.costs.fine_step", "fine step, s"},
                               {"coarse_in_fine_steps", "coarse slice in fine steps"},
                               {"solvers.coarse.averaging.evaluation", "average by", true, false},
                               {"solvers.coarse.averaging.samples", "samples"},
                               {"solvers.coarse.averaging.terms", "terms kept"},
                               {"solvers.coarse.averaging.terms_total", "of"},
                               {"timing.setup", "set-up, s"}}));
}

void add_speedup_tables(const RunList& parareal, std::vector<Table>& tables) {
  RunList searched;
  std::copy_if(parareal.begin(), parareal.end(), std::back_inserter(searched),
               [](const Json* run) { return at(*run, "timing.best_serial").is_object(); });
  tables.push_back(prediction_table(parareal));
  tables.push_back(simulation_table(parareal));
  tables.push_back(
      path_table({"best_serial", "The fastest serial method found that is as accurate"},
                 searched.empty() ? searched : parareal,
                 {{"error", "parareal error"},
                  {"timing.best_serial.method", "method", true, false},
                  {"timing.best_serial.step", "step"},
                  {"timing.best_serial.error", "error"},
                  {"timing.best_serial.seconds", "seconds"}}));
  tables.push_back(path_table(
      {"speedups", "Speedup",
       "The first four are over the serial fine solver; below 1, serial is faster. The models "
       "assume a rank for each slice: paper_model counts a coarse slice as one fine step, "
       "measured_cost_model uses their measured costs, and pipelined_model also overlaps the "
       "sweeps. The last two are the pipelined and the measured speedup over the fastest serial "
       "method that is as accurate."},
      parareal,
      {{"speedup.paper_model", "modelled: paper"},
       {"speedup.measured_cost_model", "modelled: measured cost"},
       {"speedup.pipelined_model", "modelled: pipelined"},
       {"speedup.measured", "measured"},
       {"timing.ranks", "on ranks"},
       {"speedup.pipelined_vs_best_serial", "modelled vs best serial"},
       {"speedup.measured_vs_best_serial", "measured vs best serial"}}));
}

}  // namespace

std::vector<Table> result_tables(const Json& result) {
  RunList all;
  RunList parareal;
  for (const Json& run : at(result, "runs")) {
    all.push_back(&run);
    if (is_parareal(run)) parareal.push_back(&run);
  }
  std::vector<Table> tables;
  add_error_tables(all, parareal, tables);
  tables.push_back(reference_table(result));
  add_cost_tables(all, parareal, tables);
  add_speedup_tables(parareal, tables);
  for (Table& table : precision_tables(result)) tables.push_back(std::move(table));
  std::erase_if(tables, [](const Table& table) { return table.rows.empty(); });
  return tables;
}

std::string terminal_tables(const Json& result) {
  const std::string name = text_at(result, "name");
  std::string out;
  for (const std::string& line : wrapped_lines("== " + printable(name) + " ==", 100)) {
    out += line + '\n';
  }
  for (const Table& table : result_tables(result)) out += '\n' + terminal_table(table);
  std::vector<JudgedClaim> claims;
  const Json declared = declarations_of(at(result, "descriptor"), name);
  for (const Json& claim : at(declared, "claims")) {
    const Json& terms = at(claim, "terms");
    const auto is_foreign = [](const Json& term) { return term.contains("result"); };
    if (std::none_of(terms.begin(), terms.end(), is_foreign)) {
      claims.push_back(judge_claim(claim, name, {&result}));
    }
  }
  if (!claims.empty()) out += '\n' + terminal_table(claims_table(claims, true));
  return out + '\n';
}

}  // namespace apint::present
