#include "suite/present/headline.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <set>

namespace apint::present {
namespace {

/// A run with a larger error is not held up as a speedup.
constexpr double largest_error = 1e-2;

/// Some results state only the times that make a net speedup.
std::optional<Net> net_of(const PararealRun& run, Net::Kind kind, Count ranks, Number seconds,
                          Number stated = {}) {
  const double speedup =
      stated.value_or(best_serial_seconds(run).value_or(NAN) / seconds.value_or(NAN));
  return std::isfinite(speedup) && ranks ? std::optional(Net{kind, speedup, *ranks, seconds})
                                         : std::nullopt;
}

/// Results on the paper and on speedup lead, if there are any. A study of many runs never does.
std::vector<const Experiment*> leading(const Experiments& experiments) {
  std::vector<const Experiment*> found;
  for (const Experiment& experiment : experiments) {
    if (std::ranges::count(experiment.declared.figures, DeclaredFigure::Type::curves,
                           &DeclaredFigure::type) == 0) {
      found.push_back(&experiment);
    }
  }
  const auto is_aside = [](const Experiment* experiment) {
    return experiment->declared.topic != Topic::paper &&
           experiment->declared.topic != Topic::speedup;
  };
  if (!std::ranges::all_of(found, is_aside)) std::erase_if(found, is_aside);
  return found;
}

/// Takes the place of its like if it is faster, or simulated where that is only modelled.
void keep_if_best(const Headline& candidate, HeadlineGroup& group) {
  const auto merit = [](const Headline& line) {
    return std::pair(line.net.kind == Net::Kind::simulated, line.net.speedup);
  };
  const auto like = std::ranges::find_if(group, [&](const Headline& other) {
    return other.method() == candidate.method() && other.is_measured() == candidate.is_measured();
  });
  if (like == group.end()) {
    group.push_back(candidate);
  } else if (merit(candidate) > merit(*like)) {
    *like = candidate;
  }
}

HeadlineGroup headlines_on(const Experiment& host, const RunBase& task,
                           const std::vector<const Experiment*>& experiments) {
  HeadlineGroup group;
  for (const Experiment* experiment : experiments) {
    for (const Run& entry : experiment->runs) {
      const auto* run = std::get_if<PararealRun>(&entry);
      if (run == nullptr || run->status != Status::ok || run->error.value_or(1) > largest_error ||
          !same_problem_and_interval(host, task, *experiment, *run))
        continue;
      for (const auto& net : {measured_net(*run), cluster_net(*run)}) {
        if (net) keep_if_best({experiment, &entry, *net}, group);
      }
    }
  }
  std::ranges::stable_sort(group, std::greater(), [](const Headline& line) {
    return std::pair(line.is_measured(), line.net.speedup);
  });
  return group;
}

}  // namespace

const char* kind_text(Net::Kind kind) {
  return std::array{"measured", "simulated", "modelled"}.at(static_cast<std::size_t>(kind));
}

std::string how_found(const Net& net) {
  return fmt::format("{} on {} rank{}", kind_text(net.kind), net.ranks, net.ranks == 1 ? "" : "s");
}

std::optional<Net> measured_net(const PararealRun& run) {
  if (run.resumed) return std::nullopt;
  return net_of(run, Net::Kind::measured, run.ranks, whole_seconds(run.wall, run.setup),
                run.speedup.net);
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

std::string Headline::method() const {
  const AverageSummary* average = average_of(*entry);
  return average != nullptr ? fmt::format("parareal by {}", word_for(average->evaluation))
                            : "standard parareal";
}

std::vector<HeadlineGroup> headline_groups(const Experiments& experiments) {
  const std::vector<const Experiment*> entered = leading(experiments);
  std::vector<HeadlineGroup> groups;
  for (const Experiment* host : entered) {
    const auto runs = runs_of<PararealRun>(*host);
    const auto is_held = [&](const HeadlineGroup& group) {
      return same_problem_and_interval(*host, *runs.front(), *group.front().experiment,
                                       group.front().run());
    };
    if (runs.empty() || std::ranges::any_of(groups, is_held)) continue;
    if (HeadlineGroup group = headlines_on(*host, *runs.front(), entered); !group.empty())
      groups.push_back(std::move(group));
  }
  std::ranges::stable_sort(groups, std::greater(), [](const HeadlineGroup& group) {
    std::set<const Experiment*> results;
    for (const Headline& line : group) results.insert(line.experiment);
    return std::pair(results.size(), group.size());
  });
  return groups;
}

Table headline_table(const std::vector<HeadlineGroup>& groups) {
  Table table{
      "headline", "Net speedup",
      "Net speedup: over the fastest serial method that is as accurate, with set-up; below 1, "
      "serial is faster. Each row is the best run of its kind with an error of at most 0.01. "
      "Asymptotic parareal averages by triads or by quadrature. The paper's formula is a model "
      "over "
      "the run's own fine solver, with a rank for each slice and a coarse slice as cheap as a fine "
      "step.",
      4};
  for (const HeadlineGroup& group : groups) {
    for (const Headline& line : group) {
      const PararealRun& run = line.run();
      table.add_row("problem", problem_text(*line.experiment, {line.entry}));
      table.put_text("method", line.method());
      table.put("error", "error", error_cell(run));
      table.put("net", "net speedup", number_cell(line.net.speedup));
      table.put_text("kind", kind_text(line.net.kind));
      table.put("ranks", "on ranks", number_cell(line.net.ranks));
      table.put("paper_model", "paper's formula", number_cell(run.speedup.paper_model));
      table.put_text("experiment", line.experiment->name);
      table.put_text("run", run.name);
    }
  }
  return table;
}

Figure time_figure(const HeadlineGroup& group, const Experiment& host,
                   const PrecisionStudy& study) {
  Panel panel{{"wall time with set-up (s)", true}, {"error against the reference", true}};
  Curve best_serial{"fastest serial method for a run's error", {}, Stroke::marks};
  for (const Headline& line : group) {
    const PararealRun& run = line.run();
    const bool is_alike =
        line.experiment == &host || like_machines(line.experiment->provenance, host.provenance);
    panel.curves.push_back({fmt::format("{}, {}: net {}", line.method(), how_found(line.net),
                                        number_cell(line.net.speedup).text),
                            {error_against(run, line.net.seconds)},
                            line.is_measured() ? Stroke::marks : Stroke::hollow_marks,
                            is_alike ? "" : "another machine",
                            line.method()});
    if (!run.best_serial) continue;
    const Number error = run.best_serial->error;
    best_serial.points.push_back({best_serial_seconds(run), error,
                                  is_below_accuracy(*line.experiment, run, error)
                                      ? PointStatus::below_accuracy
                                      : PointStatus::good});
  }
  std::ranges::stable_sort(panel.curves, {}, &Curve::family);
  panel.curves.push_back(std::move(best_serial));
  for (const MethodSeries& method : study.methods) {
    Curve& curve = panel.curves.emplace_back(study.methods.size() > methods_in_figure
                                                 ? Curve{"serial methods", {}, Stroke::background}
                                                 : Curve{"serial " + method.group});
    for (const SerialRun* run : method.runs)
      curve.points.push_back(error_against(*run, whole_seconds(run->wall, run->setup)));
  }
  const Headline& first = group.front();
  return {time_figure_name,
          "Error against wall time",
          study.runs.empty() ? problem_text(*first.experiment, {first.entry}, true)
                             : problem_text(host, study.runs, true),
          "Left is faster, and lower is more accurate. Hollow single marks are simulated or "
          "modelled; all else is measured. Errors are in time alone.",
          {std::move(panel)}};
}

}  // namespace apint::present
