#include "suite/present/summary.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <map>

#include "suite/present/net.hpp"
#include "suite/present/result_tables.hpp"

namespace apint::present {
namespace {

constexpr std::size_t most_remarks = 6;

/// Each warning or note once, with the runs that have it.
std::string remarks_text(const Result& result, const char* kind,
                         std::vector<std::string> RunBase::*texts) {
  Named<std::vector<std::string>> remarks;
  for (const Run& run : result.runs) {
    for (const std::string& text : base_of(run).*texts) {
      auto known =
          std::ranges::find_if(remarks, [&](const auto& entry) { return entry.first == text; });
      if (known == remarks.end()) known = remarks.insert(known, {text, {}});
      known->second.push_back(base_of(run).name);
    }
  }
  std::string out;
  for (std::size_t j = 0; j < std::min(remarks.size(), most_remarks); ++j) {
    const auto& [text, runs] = remarks[j];
    out += terminal_text(
        fmt::format("{}, {}{}: {}", kind, runs.front(),
                    runs.size() > 1 ? fmt::format(" and {} more", runs.size() - 1) : "", text));
  }
  if (remarks.size() > most_remarks)
    out += fmt::format("The result has {} more.\n", remarks.size() - most_remarks);
  return out;
}

}  // namespace

Table summary_table(const Result& result) {
  Table table{"summary", "Summary", "Errors are in time alone. Seconds include set-up.", 2};
  const bool all_ok = std::ranges::all_of(result.runs, [](const Run& run) {
    return base_of(run).status == Status::ok && !base_of(run).resumed;
  });
  bool lacks_best_serial = false;
  for (const Run& entry : result.runs) {
    const RunBase& run = base_of(entry);
    const auto* parareal = std::get_if<PararealRun>(&entry);
    const Number seconds = has_diverged(run) ? std::nullopt : whole_seconds(run.wall, run.setup);
    table.add_row("run", run.name);
    table.put("error", "error", parareal != nullptr ? error_cell(*parareal) : error_cell(run));
    if (!all_ok) table.put_text("status", status_in_full(run));
    table.put("seconds", "seconds", number_cell(seconds));
    if (parareal == nullptr || has_diverged(run)) continue;
    table.put("net", "NET speedup, measured", net_cell(measured_net(*parareal)));
    table.put("ranks", "on ranks", number_cell(run.ranks));
    if (const auto cluster = cluster_net(*parareal)) {
      const std::string kind = kind_text(cluster->kind);
      table.put("net_" + kind, "net on a cluster, " + kind, number_cell(cluster->speedup));
      table.put("ranks_" + kind, "on ranks", number_cell(cluster->ranks));
    }
    table.put("paper_model", "paper's formula, modelled",
              number_cell(parareal->speedup.paper_model));
    lacks_best_serial = lacks_best_serial || !parareal->best_serial;
  }
  if (!runs_of<PararealRun>(result).empty()) {
    table.note +=
        " Quote the net speedup: it is over the fastest serial method that is as accurate, "
        "and below 1 serial is faster. Its 90% interval is in brackets.";
  }
  if (lacks_best_serial)
    table.note +=
        R"( It needs "reference", "serial_fine" and "best_serial", and a serial method that reaches the error.)";
  return table;
}

std::string verdict_counts(const std::vector<JudgedClaim>& claims) {
  std::map<ClaimVerdict, int> counts;
  for (const JudgedClaim& judged : claims) ++counts[judged.verdict];
  std::vector<std::string> parts;
  parts.reserve(counts.size());
  for (const auto& [verdict, count] : counts)
    parts.push_back(fmt::format("{} {}", count, verdict_text(verdict)));
  return parts.empty() ? "" : fmt::format("Claims: {}.", fmt::join(parts, ", "));
}

std::string terminal_summary(const Result& result, WithWarnings warnings) {
  const Experiment experiment(result);
  Table table = summary_table(experiment);
  table.title = fmt::format("== {} ==", result.name);
  return (table.rows.empty() ? "" : terminal_table(table)) +
         (warnings == WithWarnings::yes ? remarks_text(result, "Warning", &RunBase::warnings)
                                        : "") +
         remarks_text(result, "Note", &RunBase::notes) +
         terminal_text(verdict_counts(judge_claims({&experiment, 1})));
}

}  // namespace apint::present
