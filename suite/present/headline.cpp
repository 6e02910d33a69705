#include "suite/present/headline.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <set>
#include <tuple>

namespace apint::present {
namespace {

/// A run with a larger error is a headline only if it is declared one.
constexpr double largest_error = 1e-2;

constexpr const char* net_note =
    "Net speedup: over the fastest serial method that is as accurate, with set-up; below 1, serial "
    "is faster. A measured one has its 90% interval in brackets. Efficiency is net over ranks.";

const Json& descriptor_entry(const Experiment& experiment, const Run& run) {
  return *experiment.settings.runs.at(base_of(run).name).entry;
}

bool is_declared(const Experiment& experiment, const Run& run) {
  return base_of(run).headline || member(descriptor_entry(experiment, run), "headline") == true;
}

bool has_accurate_speedup(const Run& entry) {
  const auto* run = std::get_if<PararealRun>(&entry);
  return run != nullptr && run->status == Status::ok && run->error.value_or(1) <= largest_error &&
         (measured_net(*run) || cluster_net(*run));
}

void add_headlines(const Experiment& experiment, const Run& entry, std::vector<Headline>& lines) {
  const std::size_t before = lines.size();
  if (const auto* run = std::get_if<PararealRun>(&entry); run != nullptr && !has_diverged(*run)) {
    for (const auto& net : {measured_net(*run), cluster_net(*run)}) {
      if (net) lines.push_back({&experiment, &entry, net});
    }
  }
  if (lines.size() == before) lines.push_back({&experiment, &entry, std::nullopt});
}

std::vector<Headline> chosen_headlines(const Experiments& experiments) {
  std::vector<Headline> lines;
  for (const Experiment& experiment : experiments) {
    for (const Run& run : experiment.runs) {
      if (is_declared(experiment, run)) add_headlines(experiment, run, lines);
    }
  }
  if (!lines.empty()) return lines;
  for (const Experiment& experiment : experiments) {
    const auto first = std::ranges::find_if(experiment.runs, has_accurate_speedup);
    if (first != experiment.runs.end()) add_headlines(experiment, *first, lines);
  }
  return lines;
}

/// The result of a simulation is a copy of another result. Where both are given, the run shows
/// once: measured as in the original, and simulated in place of modelled.
bool is_replaced_by(const Headline& line, const Headline& other) {
  if (!line.net || !other.net ||
      descriptor_entry(*line.experiment, *line.entry) !=
          descriptor_entry(*other.experiment, *other.entry))
    return false;
  if (line.is(Net::Kind::modelled)) return other.is(Net::Kind::simulated);
  return line.is(Net::Kind::measured) && other.is(Net::Kind::measured) && line.run().simulation &&
         !other.run().simulation;
}

HeadlineGroup in_order(const HeadlineGroup& group) {
  HeadlineGroup kept;
  for (const Headline& line : group) {
    const auto replaces = [&](const Headline& other) { return is_replaced_by(line, other); };
    if (std::ranges::none_of(group, replaces)) kept.push_back(line);
  }
  std::ranges::stable_sort(kept, {}, [](const Headline& line) {
    const Net net = line.net.value_or(Net{});
    return std::tuple(!line.net, net.kind, -net.speedup);
  });
  return kept;
}

std::string last_date_on_machine_of(const Experiment& experiment, const Experiments& experiments) {
  std::string last;
  for (const Experiment& other : experiments) {
    if (same_machine(experiment, other)) last = std::max(last, other.provenance.date);
  }
  return last;
}

void put_speedup(Table& table, const Headline& line) {
  const RunBase& run = base_of(*line.entry);
  table.put_text("method", line.method());
  table.put("error", "error",
            std::visit([](const auto& kind) { return error_cell(kind); }, *line.entry));
  table.put("net", "net speedup", line.net ? net_cell(line.net) : cell_of(run, {}));
  table.put_text("kind", line.net ? kind_text(line.net->kind) : "");
  table.put("ranks", "ranks", line.net ? number_cell(line.net->ranks) : Cell{});
  table.put({"efficiency", "efficiency", true, Since::v1_2}, efficiency_cell(line.net));
}

}  // namespace

std::string Headline::method() const {
  if (std::holds_alternative<SerialRun>(*entry)) return "serial";
  const AverageSummary* average = average_of(*entry);
  return average != nullptr ? fmt::format("parareal by {}", word_for(average->evaluation))
                            : "standard parareal";
}

std::vector<HeadlineGroup> headline_groups(const Experiments& experiments) {
  std::vector<HeadlineGroup> groups;
  for (const Headline& line : chosen_headlines(experiments)) {
    auto group = std::ranges::find_if(groups, [&](const HeadlineGroup& known) {
      const Headline& first = known.front();
      return same_machine(*first.experiment, *line.experiment) &&
             same_problem_and_interval(*first.experiment, base_of(*first.entry), *line.experiment,
                                       base_of(*line.entry));
    });
    if (group == groups.end()) group = groups.emplace(group);
    group->push_back(line);
  }
  for (HeadlineGroup& group : groups) group = in_order(group);
  std::ranges::stable_sort(groups, std::greater(), [&](const HeadlineGroup& group) {
    const Headline& first = group.front();
    return std::tuple(first.net.has_value(),
                      last_date_on_machine_of(*first.experiment, experiments), group.size());
  });
  return groups;
}

HeadlineGroup leading_headlines(const std::vector<HeadlineGroup>& groups) {
  HeadlineGroup leading = groups.empty() ? HeadlineGroup{} : groups.front();
  std::erase_if(leading, [](const Headline& line) { return !line.net; });
  return leading;
}

Table headline_table(const std::vector<HeadlineGroup>& groups) {
  Table table{"headline", "Net speedup",
              std::string(net_note) +
                  " Asymptotic parareal averages by triads or by quadrature. The paper's formula "
                  "is a model over the run's own fine solver, with a rank for each slice and a "
                  "coarse slice as cheap as a fine step.",
              4};
  for (const HeadlineGroup& group : groups) {
    for (const Headline& line : group) {
      table.add_row("problem", problem_text(*line.experiment, {line.entry}));
      put_speedup(table, line);
      table.put("paper_model", "paper's formula",
                number_cell(line.net ? line.run().speedup.paper_model : std::nullopt));
      table.put_text("experiment", line.experiment->name);
      table.put_text("run", base_of(*line.entry).name);
      put_origin(table, line.experiment->provenance);
    }
  }
  return table;
}

std::string terminal_headlines(const std::vector<HeadlineGroup>& groups) {
  std::vector<Table> tables;
  for (const HeadlineGroup& group : groups) {
    for (const Headline& line : group) {
      const std::string title = problem_text(*line.experiment, {line.entry}) + ", on " +
                                origin_text(line.experiment->provenance);
      auto table = std::ranges::find(tables, title, &Table::title);
      if (table == tables.end()) table = tables.insert(table, {"headline", title});
      table->add_row("run", base_of(*line.entry).name);
      put_speedup(*table, line);
    }
  }
  std::string out;
  for (const Table& table : tables) out += terminal_table(table) + '\n';
  return out.empty() ? out : out + terminal_text(net_note);
}

Figure time_figure(const HeadlineGroup& leading, const Experiment& source,
                   const PrecisionStudy& study) {
  Panel panel{{"wall time with set-up (s)", true}, {"error against the reference", true}};
  Curve best_serial{"fastest serial method for a run's error", {}, Stroke::marks};
  std::set<std::pair<std::string, bool>> drawn;
  std::set<std::string> days{day_text(source.provenance)};
  for (const Headline& line : leading) {
    const bool is_measured = line.is(Net::Kind::measured);
    if (!drawn.emplace(line.method(), is_measured).second) continue;
    const PararealRun& run = line.run();
    days.insert(day_text(line.experiment->provenance));
    panel.curves.push_back({.label = fmt::format("{}, {}: net {}", line.method(),
                                                 how_found(*line.net), net_cell(line.net).text),
                            .points = {error_against(run, line.net->seconds)},
                            .stroke = is_measured ? Stroke::marks : Stroke::hollow_marks,
                            .family = line.method()});
    if (!run.best_serial) continue;
    const Number error = run.best_serial->error;
    best_serial.points.push_back({net_seconds(run).best_serial, error,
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
  const Headline& first = leading.front();
  return {time_figure_name,
          "Error against wall time",
          study.runs.empty() ? problem_text(*first.experiment, {first.entry}, true)
                             : problem_text(source, study.runs, true),
          "Left is faster, and lower is more accurate. Of each kind of parareal the fastest "
          "headline runs are shown. Hollow single marks are simulated or modelled; all else is "
          "measured. Errors are in time alone.",
          {std::move(panel)},
          fmt::format("{}, {}{}", machine_text(source.provenance), *days.begin(),
                      days.size() > 1 ? " to " + *days.rbegin() : "")};
}

}  // namespace apint::present
