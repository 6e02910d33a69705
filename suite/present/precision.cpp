#include "suite/present/precision.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>

#include "suite/io/result_file.hpp"

namespace apint::present {
namespace {

/// The run's error, or the accuracy of its reference if it cannot vouch for so little.
std::optional<double> vouched_error(const Json& result, const Json& run) {
  const auto error = number_at(run, "error");
  if (!error || has_diverged(run)) return std::nullopt;
  const std::string accuracy = fmt::format("references.{}.accuracy", at(run, "reference").dump());
  return std::max(*error, number_at(result, accuracy).value_or(0));
}

const Json* cheapest_run(const Json& result, const PrecisionStudy& study, double error,
                         const char* cost) {
  const Json* best = nullptr;
  for (const MethodSeries& method : study.methods) {
    for (const Json* run : method.runs) {
      const auto reached = vouched_error(result, *run);
      if (!reached || *reached > error || !number_at(*run, cost)) continue;
      if (best == nullptr || number_at(*run, cost) < number_at(*best, cost)) best = run;
    }
  }
  return best;
}

Cell plain_number_cell(std::optional<double> value) {
  return {short_number(value), value};
}

std::vector<Cell> order_row(const PrecisionStudy& study, const MethodSeries& method) {
  const auto diverged = std::count_if(method.runs.begin(), method.runs.end(),
                                      [](const Json* run) { return has_diverged(*run); });
  const bool adaptive = at(*method.runs[0], "solvers.solver.adaptive") == true;
  return {{method.group},
          {study.setting},
          plain_number_cell(static_cast<double>(method.runs.size())),
          plain_number_cell(static_cast<double>(diverged)),
          adaptive ? Cell{"adaptive"} : plain_number_cell(observed_order(method))};
}

}  // namespace

std::vector<PrecisionStudy> precision_studies(const Json& result) {
  std::vector<PrecisionStudy> studies;
  std::map<std::string, std::size_t> positions;
  for (const Json& run : at(result, "runs")) {
    if (is_parareal(run)) continue;
    const double duration = number_at(run, "duration").value_or(0);
    const std::string key =
        fmt::format("{:.10g} {}", duration, at(settings_of(result, run), "problem").dump());
    if (positions.emplace(key, studies.size()).second) {
      studies.push_back(
          {fmt::format("ε = {:.4g}, t ≤ {:.6g}", number_at(run, "epsilon").value_or(NAN), duration),
           {}});
    }
    auto& methods = studies[positions[key]].methods;
    const std::string group = text_at(run, at(run, "group").is_string() ? "group" : "name");
    auto method = std::find_if(methods.begin(), methods.end(),
                               [&](const MethodSeries& known) { return known.group == group; });
    if (method == methods.end()) method = methods.insert(method, {group, {}});
    method->runs.push_back(&run);
  }
  std::erase_if(studies, [](const PrecisionStudy& study) {
    return std::none_of(study.methods.begin(), study.methods.end(),
                        [](const MethodSeries& method) { return method.runs.size() > 1; });
  });
  const auto coarseness = [&](const Json* run) {
    const Json& solver = at(settings_of(result, *run), "solver");
    return std::pair(number_at(solver, "tolerance"), number_at(solver, "step"));
  };
  for (PrecisionStudy& study : studies) {
    for (MethodSeries& method : study.methods) {
      std::stable_sort(method.runs.begin(), method.runs.end(),
                       [&](const Json* a, const Json* b) { return coarseness(a) > coarseness(b); });
    }
  }
  return studies;
}

Point error_against(const Json& run, const char* path) {
  const bool below = at(run, "error_below_reference_accuracy") == true;
  return point_of(run, number_at(run, path), number_at(run, "error"),
                  below ? Standing::below_accuracy : Standing::good);
}

std::optional<double> observed_order(const MethodSeries& method) {
  std::vector<Point> points;
  for (auto run = method.runs.rbegin(); run != method.runs.rend() && points.size() < 3; ++run) {
    if (at(**run, "solvers.solver.adaptive") == true) return std::nullopt;
    const Point point = error_against(**run, "solvers.solver.step");
    if (point.standing == Standing::good) points.push_back(point);
  }
  return log_slope(points);
}

std::vector<Table> precision_tables(const Json& result) {
  Table orders{"orders",
               "Observed order",
               "The slope of error against step, from the three shortest steps whose errors the "
               "reference can measure.",
               {{"group", "group", false},
                {"setting", "problem", false},
                {"runs", "runs"},
                {"diverged", "diverged"},
                {"order", "order"}}};
  Table cheapest{"cheapest",
                 "The cheapest serial run for a given error",
                 "Among the runs made; nothing is interpolated.",
                 {{"setting", "problem", false},
                  {"error", "error"},
                  {"fastest", "fastest", false},
                  {"seconds", "seconds"},
                  {"fewest_evaluations", "fewest evaluations of N", false},
                  {"evaluations", "count"}}};
  for (const PrecisionStudy& study : precision_studies(result)) {
    for (const MethodSeries& method : study.methods) {
      if (method.runs.size() > 1) orders.rows.push_back(order_row(study, method));
    }
    for (const double error : {1e-1, 1e-2, 1e-3, 1e-4, 1e-5, 1e-6, 1e-8, 1e-10}) {
      std::vector<Cell> row{{study.setting}, {fmt::format("{:.0e}", error), error}};
      for (const char* cost : {"timing.wall", "nonlinear_evaluations.total"}) {
        const Json* run = cheapest_run(result, study, error, cost);
        row.push_back({run != nullptr ? text_at(*run, "name") : "none"});
        row.push_back(run != nullptr ? plain_number_cell(number_at(*run, cost)) : Cell{});
      }
      const bool reached = row[3].value || row[5].value;
      cheapest.rows.push_back(std::move(row));
      if (!reached) break;
    }
  }
  return {std::move(orders), std::move(cheapest)};
}

}  // namespace apint::present
