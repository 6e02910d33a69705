#include "suite/compare/comparison.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>

#include "libcore/errors.hpp"
#include "suite/compare/rules.hpp"
#include "suite/io/text.hpp"

#include "suite/result/file.hpp"

namespace apint {
namespace gate {
namespace {

namespace fs = std::filesystem;

using ResultsByName = std::map<std::string, Result>;

ResultsByName results_by_name(const fs::path& path) {
  ResultsByName results;
  for (Result& result : load_results({path})) {
    const std::string name = result.name;
    if (const auto other = results.find(name); other != results.end()) {
      throw InputError(fmt::format("{} and {} are both named \"{}\"; compare them as files",
                                   other->second.source, result.source, printable(name)));
    }
    results.emplace(name, std::move(result));
  }
  if (results.empty()) {
    throw InputError(
        fmt::format("{}: nothing to compare: the folder holds no results", path.string()));
  }
  return results;
}

Finding missing(const char* what) {
  return remark(what, GateVerdict::regression, "missing from the new results");
}

Finding added(const char* what) {
  return remark(what, GateVerdict::changed, "not in the baseline");
}

ComparedRun compared_run(const Result& result, const Settings& settings, const Run& entry) {
  ComparedRun compared{result, entry, settings.runs.at(base_of(entry).name), {}};
  if (const auto* serial = std::get_if<SerialRun>(&entry)) {
    static_cast<RunBase&>(compared.run) = base_of(entry);
    compared.run.fine = serial->solver;
  } else {
    compared.run = std::get<PararealRun>(entry);
  }
  return compared;
}

Findings compare_runs(const ComparedRun& before, const ComparedRun& after,
                      const Thresholds& thresholds) {
  const Json& old_problem = before.settings.problem;
  const Json& new_problem = after.settings.problem;
  Findings findings =
      descriptor_changes(*before.settings.entry, *after.settings.entry, old_problem, new_problem);
  const bool same_problem =
      descriptor_changes(old_problem, new_problem, old_problem, new_problem).empty();
  const double duration = before.run.duration.value_or(0);
  const bool same_duration =
      std::abs(after.run.duration.value_or(duration) - duration) <= 1e-12 * duration;
  const RunPair runs{before, after, thresholds, same_problem && findings.empty(),
                     same_problem && same_duration};
  compare_status(runs, findings);
  const bool is_as_accurate = compare_accuracy(runs, findings);
  if (std::max(runs.before.run.status, runs.after.run.status) == Status::diverged) return findings;
  Findings work;
  compare_counts(runs, work);
  if (!thresholds.deterministic_only) compare_costs(runs, work);
  for (Finding& finding : work) {
    if (finding.verdict == GateVerdict::improved && !is_as_accurate) {
      finding.verdict = GateVerdict::changed;
      finding.note = "no improvement, since the answer is not shown to be as accurate";
    }
    findings.push_back(std::move(finding));
  }
  return findings;
}

void compare_pair(const Result& baseline, const Result& candidate, Comparison& comparison) {
  const Thresholds& thresholds = comparison.thresholds;
  const bool alike = like_machines(baseline.provenance, candidate.provenance);
  if (thresholds.seconds && !(alike && baseline.provenance.ranks == candidate.provenance.ranks)) {
    throw InputError(fmt::format(
        "{} and {} come from different {}, so their seconds cannot be judged; leave out "
        "--seconds-tolerance",
        baseline.source, candidate.source, alike ? "numbers of ranks" : "machines"));
  }
  const std::string& name = baseline.name;
  Findings whole = descriptor_changes(*baseline.descriptor, *candidate.descriptor,
                                      member(*baseline.descriptor, "problem"),
                                      member(*candidate.descriptor, "problem"));
  if (!thresholds.deterministic_only && !alike) {
    whole.push_back(remark("provenance.machine", GateVerdict::changed,
                           "different machines: ratios of costs are judged, seconds are not"));
  }
  if (!whole.empty()) comparison.groups.push_back({name, std::nullopt, std::move(whole)});

  const Settings old_settings(baseline);
  const Settings new_settings(candidate);
  std::map<std::string, const Run*> unmatched;
  for (const Run& run : candidate.runs) unmatched[base_of(run).name] = &run;
  for (const Run& run : baseline.runs) {
    FindingGroup& group =
        comparison.groups.emplace_back(FindingGroup{name, base_of(run).name, {missing("run")}});
    const auto match = unmatched.extract(*group.run);
    if (!match) continue;
    const ComparedRun before = compared_run(baseline, old_settings, run);
    const ComparedRun after = compared_run(candidate, new_settings, *match.mapped());
    group.findings = compare_runs(before, after, thresholds);
    group.errors = fmt::format("baseline: {}; new: {}", error_phrase(quoted_error(before.run)),
                               error_phrase(quoted_error(after.run)));
    group.diverged = before.run.status == Status::diverged;
  }
  for (const auto& entry : unmatched)
    comparison.groups.push_back({name, entry.first, {added("run")}});
}

void compare_by_name(const ResultsByName& old_results, const ResultsByName& new_results,
                     bool whole_folders, Comparison& comparison) {
  bool any_pair = false;
  for (const auto& [name, result] : old_results) {
    if (const auto match = new_results.find(name); match != new_results.end()) {
      compare_pair(result, match->second, comparison);
      any_pair = true;
    } else if (whole_folders) {
      comparison.groups.push_back({name, std::nullopt, {missing("result")}});
    }
  }
  if (!any_pair) {
    throw InputError(fmt::format("nothing to compare: no result in {} has the name of one in {}",
                                 comparison.candidate, comparison.baseline));
  }
  for (const auto& entry : new_results) {
    if (whole_folders && !old_results.contains(entry.first)) {
      comparison.groups.push_back({entry.first, std::nullopt, {added("result")}});
    }
  }
}

/// Throws if nothing was judged. A run that diverged in the baseline counts: its status was.
Comparison not_empty(Comparison comparison) {
  for (const FindingGroup& group : comparison.groups) {
    for (const Finding& finding : group.findings) {
      if (group.diverged || finding.limit || finding.verdict >= GateVerdict::improved)
        return comparison;
    }
  }
  throw InputError(
      fmt::format("{}: nothing to compare: no run there has numbers", comparison.baseline));
}

}  // namespace
}  // namespace gate

std::size_t FindingGroup::count(GateVerdict verdict) const {
  return static_cast<std::size_t>(std::ranges::count(findings, verdict, &Finding::verdict));
}

std::size_t Comparison::count(GateVerdict verdict) const {
  std::size_t total = 0;
  for (const FindingGroup& group : groups) total += group.count(verdict);
  return total;
}

Comparison compare_results(const std::filesystem::path& baseline,
                           const std::filesystem::path& candidate, const Thresholds& thresholds) {
  Comparison comparison{baseline.string(), candidate.string(), thresholds};
  const gate::ResultsByName old_results = gate::results_by_name(baseline);
  const gate::ResultsByName new_results = gate::results_by_name(candidate);
  const bool old_is_folder = std::filesystem::is_directory(baseline);
  const bool new_is_folder = std::filesystem::is_directory(candidate);
  if (old_is_folder || new_is_folder) {
    gate::compare_by_name(old_results, new_results, old_is_folder && new_is_folder, comparison);
  } else {
    gate::compare_pair(old_results.begin()->second, new_results.begin()->second, comparison);
  }
  return gate::not_empty(std::move(comparison));
}

Comparison compare_results(const Result& baseline, const Result& candidate,
                           const Thresholds& thresholds) {
  Comparison comparison{baseline.source, candidate.source, thresholds};
  gate::compare_pair(baseline, candidate, comparison);
  return gate::not_empty(std::move(comparison));
}

}  // namespace apint
