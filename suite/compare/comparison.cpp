#include "suite/compare/comparison.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>

#include "libcore/errors.hpp"
#include "suite/compare/rules.hpp"
#include "suite/io/text.hpp"

namespace apint {
namespace gate {
namespace {

namespace fs = std::filesystem;

using ResultsByName = std::map<std::string, ResultFile>;

ResultsByName results_by_name(const fs::path& path) {
  ResultsByName results;
  for (ResultFile& result : read_results({path})) {
    const std::string name = text_at(result.json, "name");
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
  return {what, Verdict::regression, {}, {}, {}, "missing from the new results"};
}

Finding added(const char* what) {
  return {what, Verdict::changed, {}, {}, {}, "not in the baseline"};
}

/// Keys that say how to present a result, or what to measure besides, do not change a solution.
bool changes_solution(const Finding& change) {
  return change.quantity.starts_with("descriptor.problem");
}

void require_comparable_seconds(const ResultFile& baseline, const ResultFile& candidate) {
  const bool same_ranks =
      at(baseline.json, "provenance.ranks") == at(candidate.json, "provenance.ranks");
  if (same_machine(baseline.json, candidate.json) && same_ranks) return;
  throw InputError(
      fmt::format("{} and {} come from different {}, so their seconds cannot be judged; leave out "
                  "--seconds-tolerance",
                  baseline.source, candidate.source, same_ranks ? "machines" : "numbers of ranks"));
}

void compare_pair(const ResultFile& old_file, const ResultFile& new_file, Comparison& comparison) {
  const Thresholds& thresholds = comparison.thresholds;
  if (thresholds.seconds) require_comparable_seconds(old_file, new_file);
  const Json& baseline = old_file.json;
  const Json& candidate = new_file.json;
  const std::string name = text_at(baseline, "name");
  Findings whole = descriptor_changes(baseline, candidate);
  const bool same_problem = std::none_of(whole.begin(), whole.end(), changes_solution);
  if (!thresholds.deterministic_only && !same_machine(baseline, candidate)) {
    whole.push_back({"provenance.machine",
                     Verdict::changed,
                     {},
                     {},
                     {},
                     "different machines: ratios of costs are judged, seconds are not"});
  }
  if (!whole.empty()) comparison.subjects.push_back({name, std::nullopt, std::move(whole)});

  std::map<std::string, const Json*> unmatched;
  for (const Json& run : at(candidate, "runs")) unmatched[text_at(run, "name")] = &run;
  for (const Json& before : at(baseline, "runs")) {
    Subject& subject = comparison.subjects.emplace_back(Subject{name, text_at(before, "name")});
    const auto match = unmatched.extract(*subject.run);
    if (!match) {
      subject.findings = {missing("run")};
      continue;
    }
    const Json& after = *match.mapped();
    subject.findings = descriptor_changes(baseline, before, candidate, after);
    const RunPair runs{baseline, candidate,  before,
                       after,    thresholds, same_problem && subject.findings.empty()};
    compare_deterministic(runs, subject.findings);
    const bool diverged = at(before, "status") == "diverged" || at(after, "status") == "diverged";
    if (!thresholds.deterministic_only && !diverged) compare_costs(runs, subject.findings);
  }
  for (const auto& entry : unmatched) {
    comparison.subjects.push_back({name, entry.first, {added("run")}});
  }
}

void compare_by_name(const ResultsByName& old_results, const ResultsByName& new_results,
                     bool whole_folders, Comparison& comparison) {
  bool any_pair = false;
  for (const auto& [name, result] : old_results) {
    if (const auto match = new_results.find(name); match != new_results.end()) {
      compare_pair(result, match->second, comparison);
      any_pair = true;
    } else if (whole_folders) {
      comparison.subjects.push_back({name, std::nullopt, {missing("result")}});
    }
  }
  if (!any_pair) {
    throw InputError(fmt::format("nothing to compare: no result in {} has the name of one in {}",
                                 comparison.candidate, comparison.baseline));
  }
  for (const auto& entry : new_results) {
    if (whole_folders && !old_results.contains(entry.first)) {
      comparison.subjects.push_back({entry.first, std::nullopt, {added("result")}});
    }
  }
}

/// True if a number was judged, or a status that leaves no numbers.
bool judged_anything(const Subject& subject) {
  return std::any_of(subject.findings.begin(), subject.findings.end(), [](const Finding& finding) {
    return finding.limit || finding.verdict >= Verdict::improved ||
           (finding.quantity == "status" && finding.note == "diverged");
  });
}

}  // namespace
}  // namespace gate

std::size_t Subject::count(Verdict verdict) const {
  return std::count_if(findings.begin(), findings.end(),
                       [&](const Finding& finding) { return finding.verdict == verdict; });
}

std::size_t Comparison::count(Verdict verdict) const {
  std::size_t total = 0;
  for (const Subject& subject : subjects) total += subject.count(verdict);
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
  if (std::none_of(comparison.subjects.begin(), comparison.subjects.end(), gate::judged_anything)) {
    throw InputError(
        fmt::format("{}: nothing to compare: no run there has numbers", comparison.baseline));
  }
  return comparison;
}

}  // namespace apint
