#include "libcore/errors.hpp"
#include "python/bridge/bridge.hpp"
#include "suite/compare/comparison.hpp"
#include "suite/descriptor/bundled.hpp"
#include "suite/descriptor/check.hpp"
#include "suite/descriptor/load.hpp"
#include "suite/io/document.hpp"
#include "suite/result/file.hpp"
#include "suite/run/build_info.hpp"
#include "suite/tune/tune.hpp"

namespace apint::bridge {
namespace {

bool is_json(const std::string& argument) {
  return argument.starts_with('{');
}

/// The library reports bad input to all ranks as a SharedFailure, even if there is one rank.
auto alone(const auto& work) {
  try {
    return work();
  } catch (const SharedFailure& failure) {
    if (failure.is_bad_input()) throw InputError(failure.what());
    throw;
  }
}

Document open_document(const std::string& argument) {
  if (is_json(argument)) return parse_document(argument, "result");
  if (!std::filesystem::is_regular_file(argument)) {
    for (const BundledExperiment& experiment : bundled_experiments()) {
      if (experiment.name == argument) return parse_document(experiment.text, argument);
    }
  }
  return read_document(argument);
}

}  // namespace

std::string version() {
  return std::string(build_info().version);
}

std::optional<std::string> result_text(const std::string& argument) {
  const Document document = open_document(argument);
  if (!document.root.contains("descriptor")) return {};
  return format_result(result_from(document.root, document.source));
}

std::string descriptor_text(const std::string& argument) {
  return alone([&] {
    return load_descriptor(source_of(argument, {}), full_registry({}), Comm::alone()).text;
  });
}

Described check(const std::string& descriptor, const std::vector<std::string>& settings, int ranks,
                int ranks_per_node) {
  const FullRegistry registry = full_registry({});
  const Placement placement{ranks, ranks_per_node};
  const Descriptor checked =
      load_descriptor(source_of(descriptor, settings), context_for(registry, placement));
  const CheckReport report = check_descriptor(checked, placement);
  Json runs = Json::object();
  for (std::size_t j = 0; j < checked.runs.size(); ++j) {
    runs[checked.runs[j].name] = report.time.runs[j].seconds;
  }
  const Json numbers{{"name", checked.name},
                     {"seconds", report.seconds},
                     {"bytes_per_rank", report.bytes_per_rank},
                     {"run_seconds", runs},
                     {"warnings", report.warnings}};
  return {format_json(numbers), report.text};
}

Described tune(const std::string& descriptor, const std::vector<std::string>& settings,
               const TuningRequest& request, const Callbacks& callbacks) {
  const FullRegistry registry = full_registry({});
  const TuningGoal goal{.ranks = request.ranks,
                        .error = request.error,
                        .seconds = request.seconds,
                        .against_reference = request.against_reference,
                        .averaging = !request.without.contains("averaging"),
                        .grading = !request.without.contains("grading"),
                        .lanes = !request.without.contains("lanes")};
  Progress progress(callbacks);
  const Tuned tuned = alone([&] {
    return apint::tune(load_descriptor(source_of(descriptor, settings), registry, Comm::alone()),
                       request.run, registry, goal, progress);
  });
  return {format_json(tuned.descriptor), tuned.summary};
}

Described compare(const std::string& baseline, const std::string& candidate, bool deterministic,
                  const std::map<std::string, double>& tolerances) {
  Thresholds thresholds{.deterministic_only = deterministic};
  const auto take = [&](const std::string& name, auto& threshold) {
    if (tolerances.contains(name)) threshold = tolerances.at(name);
  };
  take("error_tolerance", thresholds.error);
  take("error_floor", thresholds.error_floor);
  take("state_tolerance", thresholds.state);
  take("count_tolerance", thresholds.count);
  take("cost_tolerance", thresholds.cost);
  take("seconds_tolerance", thresholds.seconds);
  const Comparison comparison =
      is_json(baseline) ? compare_results(result_from(Json::parse(baseline), "baseline"),
                                          result_from(Json::parse(candidate), "new"), thresholds)
                        : compare_results(baseline, candidate, thresholds);
  return {comparison_json(comparison), comparison_text(comparison, false)};
}

}  // namespace apint::bridge
