#include "suite/present/headline.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>

#include "suite/present/precision.hpp"

namespace apint::present {
namespace {

/// A run with a larger error is not held up as a speedup.
constexpr double largest_error = 1e-2;
constexpr std::size_t most_serial_curves = 5;

double rival_seconds(const BestSerial& best) {
  return best.seconds.value_or(NAN);
}

std::optional<Net> net_of(Net::Kind kind, Number speedup, Count ranks, Number seconds) {
  if (!if_finite(speedup) || !ranks || !if_finite(seconds)) return std::nullopt;
  return Net{kind, *speedup, *ranks, *seconds};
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
void enter(const Headline& entrant, Contest& contest) {
  const auto is_measured = [](const Headline& line) {
    return line.net.kind == Net::Kind::measured;
  };
  const auto merit = [](const Headline& line) {
    return std::pair(line.net.kind == Net::Kind::simulated, line.net.speedup);
  };
  const auto like = std::ranges::find_if(contest, [&](const Headline& other) {
    return other.average() == entrant.average() && is_measured(other) == is_measured(entrant);
  });
  if (like == contest.end()) {
    contest.push_back(entrant);
  } else if (merit(entrant) > merit(*like)) {
    *like = entrant;
  }
}

Contest contest_on(const Experiment& host, const RunBase& task,
                   const std::vector<const Experiment*>& experiments) {
  Contest contest;
  for (const Experiment* experiment : experiments) {
    for (const Run& entry : experiment->runs) {
      const auto* run = std::get_if<PararealRun>(&entry);
      if (run == nullptr || run->status != Status::ok || run->error.value_or(1) > largest_error ||
          !same_task(host, task, *experiment, *run))
        continue;
      for (const auto& net : {measured_net(*run), cluster_net(*run)}) {
        if (net) enter({experiment, &entry, *net}, contest);
      }
    }
  }
  std::ranges::stable_sort(contest, std::greater(), [](const Headline& line) {
    return std::pair(line.net.kind == Net::Kind::measured, line.net.speedup);
  });
  return contest;
}

}  // namespace

const char* kind_text(Net::Kind kind) {
  return std::array{"measured", "simulated", "modelled"}.at(static_cast<std::size_t>(kind));
}

std::string how_found(const Net& net) {
  return fmt::format("{} on {} rank{}", kind_text(net.kind), net.ranks, net.ranks == 1 ? "" : "s");
}

std::optional<Net> measured_net(const PararealRun& run) {
  if (!run.best_serial || !run.speedup.measured_vs_best_serial) return std::nullopt;
  const double seconds = run.wall.value_or(NAN) + run.setup.value_or(NAN);
  return net_of(Net::Kind::measured, rival_seconds(*run.best_serial) / seconds, run.ranks, seconds);
}

std::optional<Net> simulated_net(const PararealRun& run, const SimulatedRow& row) {
  if (!run.best_serial) return std::nullopt;
  const double seconds =
      run.simulation->serial_seconds.value_or(NAN) / row.charged_with_setup.value_or(NAN);
  return net_of(Net::Kind::simulated, rival_seconds(*run.best_serial) / seconds, row.ranks,
                seconds);
}

std::optional<Net> cluster_net(const PararealRun& run) {
  std::optional<Net> best;
  for (const SimulatedRow& row : run.simulation.value_or(Simulation{}).rows) {
    const auto net = simulated_net(run, row);
    if (net && (!best || net->speedup > best->speedup)) best = net;
  }
  return best;
}

std::string Headline::name() const {
  return entry == experiment->runs.data() ? experiment->name : experiment->name + "/" + run().name;
}

std::string Headline::average() const {
  const auto& averaging = run().coarse.averaging;
  return averaging ? std::string(word_for(averaging->evaluation)) : "none";
}

std::vector<Contest> contests_of(const Experiments& experiments) {
  const std::vector<const Experiment*> entered = leading(experiments);
  std::vector<Contest> contests;
  for (const Experiment* host : entered) {
    const auto runs = runs_of<PararealRun>(*host);
    const auto is_held = [&](const Contest& contest) {
      return same_task(*host, *runs.front(), *contest.front().experiment, contest.front().run());
    };
    if (runs.empty() || std::ranges::any_of(contests, is_held)) continue;
    if (Contest contest = contest_on(*host, *runs.front(), entered); !contest.empty())
      contests.push_back(std::move(contest));
  }
  std::ranges::stable_sort(contests, std::greater(), &Contest::size);
  return contests;
}

Table headline_table(const std::vector<Contest>& contests) {
  const auto equation = [](const Headline& line) {
    return equation_of(*line.experiment, line.run());
  };
  const bool one_equation =
      !contests.empty() && std::ranges::all_of(contests, [&](const Contest& contest) {
        return equation(contest.front()) == equation(contests.front().front());
      });
  Table table{
      "headline",
      one_equation ? "Net speedup for " + equation(contests.front().front()) : "Net speedup",
      "Over the fastest serial method that is as accurate, with set-up; below 1, serial is "
      "faster. Each row is the best run of its kind with an error of at most 0.01. Average "
      "\"none\" is standard parareal. The paper's formula is a model with a rank for each "
      "slice, over the run's own fine solver.",
      one_equation ? 5U : 6U};
  for (const Contest& contest : contests) {
    for (const Headline& line : contest) {
      const PararealRun& run = line.run();
      table.add_row("run", line.name());
      if (!one_equation) table.put_text("equation", equation(line));
      table.put("epsilon", "ε", number_cell(run.epsilon));
      table.put("duration", "until t", number_cell(run.duration));
      table.put_text("average", line.average());
      table.put("error", "error", error_cell(run));
      table.put("net", "net", number_cell(line.net.speedup));
      table.put_text("kind", kind_text(line.net.kind));
      table.put("ranks", "ranks", number_cell(line.net.ranks));
      table.put("paper_model", "paper's formula", number_cell(run.speedup.paper_model));
    }
  }
  return table;
}

std::optional<Figure> time_figure(const Experiment& experiment,
                                  const std::vector<Contest>& contests) {
  for (const PrecisionStudy& study : precision_studies(experiment)) {
    const auto contest = std::ranges::find_if(contests, [&](const Contest& known) {
      return same_task(experiment, base_of(*study.runs.front()), *known.front().experiment,
                       known.front().run());
    });
    if (contest == contests.end() || study.methods.size() > most_serial_curves) continue;
    Panel panel{{"wall time with set-up (s)", true}, {"error against the reference", true}};
    for (const MethodSeries& method : study.methods) {
      Curve& curve = panel.curves.emplace_back(Curve{"serial " + method.group + ", measured"});
      for (const SerialRun* run : method.runs) {
        curve.points.push_back(
            error_against(*run, if_finite(run->wall.value_or(NAN) + run->setup.value_or(0))));
      }
    }
    for (const Headline& line : *contest) {
      const bool is_alike = line.experiment == &experiment ||
                            like_machines(line.experiment->provenance, experiment.provenance);
      panel.curves.push_back(
          {fmt::format(
               "{}, {}: net {}",
               line.run().coarse.averaging ? "parareal by " + line.average() : "standard parareal",
               how_found(line.net), number_cell(line.net.speedup).text),
           {error_against(line.run(), line.net.seconds)},
           Stroke::marks,
           is_alike ? "" : "another machine"});
    }
    return Figure{time_figure_name,
                  "Error against wall time",
                  task_of(experiment, study.runs),
                  "Parareal by triads or by quadrature is the asymptotic method. Further left is "
                  "faster, and lower is more accurate. Lines are serial methods at "
                  "several steps; single marks are the best parareal run of each kind. Errors are "
                  "in time alone.",
                  {std::move(panel)}};
  }
  return std::nullopt;
}

}  // namespace apint::present
