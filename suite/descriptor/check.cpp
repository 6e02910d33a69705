#include "suite/descriptor/check.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <set>

#include "suite/io/text.hpp"

namespace apint {
namespace {

int sharing_a_node(Placement placement) {
  return std::min(placement.ranks, placement.ranks_per_node);
}

/// "10 slices of 75, 150, 300 steps", or "of 20 to 75 steps" where they vary. `outer` counts the
/// slices that these divide.
std::string describe_slices(int slices, double length, const SolverSpec& solver, double outer = 1) {
  const std::string start = fmt::format("{} slices of ", slices);
  if (const auto& level = solver.nested) {
    return start +
           describe_slices(level->slices, length / level->slices, level->fine, outer * slices);
  }
  if (solver.method.adaptive) return start + "adaptive steps";
  std::vector<std::string> steps;
  for (const Grade& grade : solver.grades()) {
    const auto [least, mean, most] = grade.step.counts(length, outer * slices);
    steps.push_back(least == most ? fmt::format("{:.0f}", most)
                                  : fmt::format("{:.0f} to {:.0f}", least, most));
  }
  return fmt::format("{}{} steps", start, fmt::join(steps, ", "));
}

/// What was understood of each equation as text. A sweep may have too many to show them all.
std::string describe_equations(const Descriptor& descriptor) {
  constexpr std::size_t most_shown = 4;
  std::string text;
  std::set<const ProblemSpec*> seen;
  for (const RunSpec& run : descriptor.runs) {
    const auto& equation = run.problem->equation;
    if (!equation || !seen.insert(run.problem.get()).second || seen.size() > most_shown) continue;
    text += fmt::format("  the equation of {}:\n    {}\n", printable(run.name),
                        fmt::join(equation->describe(), "\n    "));
  }
  if (seen.size() > most_shown)
    text += fmt::format("  and {} more equations\n", seen.size() - most_shown);
  return text;
}

std::string describe_run(const RunSpec& run, WorkEstimate work) {
  std::string text = fmt::format(
      "  {}: {}, {} to t = {:g}; {:.2g} nonlinear evaluations, about {}\n", printable(run.name),
      run.coarse ? "parareal" : "serial", describe_slices(run.slices, run.slice_length, run.fine),
      run.duration(), work.evaluations, format_duration(work.seconds));
  for (const std::string& note : aliasing_notes(run)) text += "    note: " + note + '\n';
  return text;
}

}  // namespace

ReadContext context_for(const FullRegistry& registry, Placement placement) {
  return {.registry = registry,
          .ranks = placement.ranks,
          .bytes_per_rank = memory_available(sharing_a_node(placement))};
}

CheckReport check_descriptor(const Descriptor& descriptor, Placement placement) {
  CheckReport report{.time = time_needed(descriptor, placement.ranks),
                     .bytes_per_rank = memory_needed(descriptor, placement.ranks)};
  for (const auto& problem : problems_of(descriptor)) {
    for (const std::string& warning : problem->warnings) {
      if (std::ranges::count(report.warnings, warning) == 0) report.warnings.push_back(warning);
    }
  }
  std::string& text = report.text;
  text = fmt::format("{}: valid, with {} run(s)\n", descriptor.name, descriptor.runs.size());
  text += describe_equations(descriptor);
  report.seconds = report.time.reference_seconds;
  for (std::size_t j = 0; j < descriptor.runs.size(); ++j) {
    report.seconds += report.time.runs[j].seconds;
    text += describe_run(descriptor.runs[j], report.time.runs[j]);
  }
  if (descriptor.reference) {
    text += fmt::format("  reference solution: about {}\n",
                        format_duration(report.time.reference_seconds));
  }
  text += fmt::format("  expected on {} rank(s): time about {}, memory about {} on each",
                      placement.ranks, format_duration(report.seconds),
                      format_bytes(report.bytes_per_rank));
  if (const int sharing = sharing_a_node(placement); sharing > 1) {
    text +=
        fmt::format(", {} on a node of {}", format_bytes(sharing * report.bytes_per_rank), sharing);
  }
  text += '\n';
  return report;
}

}  // namespace apint
