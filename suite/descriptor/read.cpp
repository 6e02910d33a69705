#include "suite/descriptor/read.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <map>
#include <set>

#include "suite/declarations/declarations.hpp"
#include "suite/descriptor/equation_keys.hpp"
#include "suite/descriptor/estimate.hpp"
#include "suite/descriptor/kept_formulas.hpp"
#include "suite/descriptor/problem_keys.hpp"
#include "suite/descriptor/run_keys.hpp"
#include "suite/descriptor/sweep.hpp"
#include "suite/descriptor/triad_estimate.hpp"
#include "suite/io/text.hpp"
#include "suite/limits.hpp"

namespace apint {
namespace {

/// The name becomes that of a file in the output folder.
bool is_file_name(const std::string& name) {
  return !name.empty() && name.size() <= limits::name_bytes && name[0] != '.' && is_utf8(name) &&
         name.find_first_of("/\\") == std::string::npos && printable(name) == name;
}

void declare_tuning(Keys& keys) {
  const Range any = Range::not_negative();
  keys.integer({"ranks", "the ranks tuned for"}, 1, std::numeric_limits<int>::max());
  const Key against{"against", "the solution from which both errors are measured"};
  keys.choice(against, {"fine", "reference"}, "fine");
  if (!keys.has(against.name)) keys.keep(against.name, nullptr);
  keys.optional_number({"error_goal", "the error asked for"}, any);
  keys.optional_number({"error", "the error reached"}, any);
  keys.optional_number({"predicted_speedup", "modelled, with set-up, over the serial fine solver"},
                       any);
  keys.optional_number(
      {"predicted_vs_best_serial", "modelled, with set-up, over the best serial method"}, any);
  keys.boolean({"serial_is_faster", "a serial run would be faster"}, false);
}

/// Each distinct problem of the runs, by the text of a run's own keys: most runs have none, and
/// the shared ones may hold long lists.
using Problems = std::map<std::string, ProblemDraft>;

std::string problem_key(const ExpandedRun& run) {
  return member(run.json, "problem").dump();
}

Problems read_problems(const Json& shared, const std::vector<ExpandedRun>& runs,
                       const FullRegistry& registry, Faults& faults) {
  if (runs.empty()) read_problem(shared, Place().key("problem"), registry, faults);
  Problems problems;
  const std::set<std::string> used_by_runs = names_in_runs(runs);
  for (const ExpandedRun& run : runs) {
    if (problems.contains(problem_key(run))) continue;
    const Json json = merged_problem(shared, member(run.json, "problem"));
    ProblemDraft& problem = problems[problem_key(run)] =
        read_problem(json, run.problem_place, registry, faults);
    warn_of_names(json, used_by_runs, *problem.spec);
  }
  return problems;
}

/// Equal problems get one duration, however they were written, so that they are built alike.
void build_problems(const std::vector<ExpandedRun>& runs, const std::vector<RunSpec>& specs,
                    Problems& problems, const ReadContext& context, Faults& faults) {
  std::map<std::string, double> by_content;
  std::map<std::string, double*> durations;
  for (auto& [key, problem] : problems) {
    load_initial_table(problem, context, faults);
    durations[key] = &by_content[problem.resolved.dump()];
  }
  for (std::size_t j = 0; j < runs.size(); ++j) {
    double& longest = *durations[problem_key(runs[j])];
    const double duration = specs[j].duration();
    longest = std::max(longest, std::isnormal(duration) ? duration : 1);
  }
  for (auto& [key, problem] : problems) build_problem(problem, *durations[key], context, faults);
}

/// Returns the resolved list of runs, without their problems.
Json read_runs(const std::vector<ExpandedRun>& runs, const Problems& problems,
               const FullRegistry& registry, Faults& faults, std::vector<RunSpec>& specs) {
  Json resolved = Json::array();
  std::set<std::string> names;
  specs.clear();
  for (const ExpandedRun& source : runs) {
    RunSpec& run = specs.emplace_back();
    run.problem = problems.at(problem_key(source)).spec;
    resolved.push_back(Keys::read(source.json, source.place, faults,
                                  [&](Keys& keys) { declare_run(keys, registry, run); }));
    if (!run.name.empty() && !names.insert(run.name).second) {
      faults.add(source.place.key("name"),
                 fmt::format("the run name \"{}\" is repeated", printable(run.name)));
    }
  }
  return resolved;
}

bool fits_in_memory(const Descriptor& descriptor, const std::vector<ExpandedRun>& runs,
                    const ReadContext& context, Faults& faults) {
  const auto fits = [&](const Place& place, double bytes) {
    if (bytes <= context.bytes_per_rank) return true;
    faults.add(place, fmt::format("needs about {} of memory on each of {} rank(s), and there are "
                                  "{}; use more machines, or fewer slices or grid points",
                                  format_bytes(bytes), context.ranks,
                                  format_bytes(context.bytes_per_rank)));
    return false;
  };
  bool each_fits = true;
  for (std::size_t j = 0; j < runs.size(); ++j) {
    each_fits &= fits(runs[j].place, memory_needed(descriptor.runs[j], descriptor, context.ranks));
  }
  return each_fits && fits(Place().key("runs"), memory_needed(descriptor, context.ranks));
}

/// Problems that were written differently but are equal become one, and share a reference. One of
/// them stands at the top level of the resolved descriptor, and the others in their runs.
void share_problems(const std::vector<ExpandedRun>& runs, Problems& problems,
                    Descriptor& descriptor, Json& resolved) {
  std::map<std::string, std::shared_ptr<ProblemSpec>> distinct;
  for (auto& entry : problems) {
    ProblemDraft& problem = entry.second;
    problem.spec = distinct.try_emplace(problem.resolved.dump(), problem.spec).first->second;
  }
  const ProblemDraft& shared =
      problems.at(problems.contains("null") ? "null" : problem_key(runs[0]));
  const auto keep_formulas = [](Json& holder, const Json& formulas) {
    if (!formulas.is_null()) holder["formulas"] = formulas;
  };
  keep_formulas(resolved["problem"] = shared.resolved, shared.formulas);
  for (std::size_t j = 0; j < runs.size(); ++j) {
    const ProblemDraft& problem = problems.at(problem_key(runs[j]));
    descriptor.runs[j].problem = problem.spec;
    Json& run = resolved["runs"][j];
    keep_formulas(run, formulas_of_run(runs[j].json, run, member(problem.resolved, "parameters")));
    if (problem.spec == shared.spec) continue;
    keep_formulas(run["problem"] = own_problem(shared.resolved, problem.resolved),
                  problem.formulas);
  }
}

}  // namespace

void declare_descriptor(Keys& keys, const ReadContext& context, Descriptor& descriptor) {
  keys.custom({"$schema", "the schema's place, for editors"}, R"({"type": "string"})");
  keys.integer({"schema", "the format's version"}, 1, schema_version, schema_version);
  const Key name{"name", "the result is `<name>.json`; no `/`, `\\` or leading `.`",
                 "the file's name"};
  keys.custom(name,
              R"({"type": "string", "pattern": "^[^./\\\\\\x00-\\x1f][^/\\\\\\x00-\\x1f]*$"})");
  descriptor.name = keys.text(name, context.default_name);
  if (!is_file_name(descriptor.name)) {
    keys.fault("name", fmt::format("expected a file name of 1 to {} bytes, with no slash, control "
                                   "character or leading dot, found {}",
                                   limits::name_bytes, apint::quoted(Json(descriptor.name))));
  }
  keys.optional_text({"description", "free text"});
  descriptor.reference = keys.boolean_or_object(
      {"reference",
       "compute a converged solution, for `error` and `error_vs_reference`; an object sets [its "
       "accuracy](#the-reference)"},
      "reference", true, [&](Keys& reference) {
        descriptor.reference_accuracy = reference.optional_number(
            {"accuracy", "the largest error that the reference may have; a larger one saves time",
             "as small as can be had"},
            {1e-14, 1e-2});
      });
  descriptor.serial_fine = keys.boolean(
      {"serial_fine", "run the fine solver serially, for `error_vs_fine` and the measured speedup"},
      true);
  descriptor.best_serial =
      keys.boolean({"best_serial",
                    "search for the fastest serial method as accurate as each parareal run; needs "
                    "the two above"},
                   true);
  const Key repeats{"repeats",
                    "how often each parareal run and its best serial method are timed, in turn",
                    "what fits in a few seconds"};
  descriptor.repeats = static_cast<int>(keys.integer(repeats, 1, 10'000, 1));
  if (!keys.has(repeats.name)) {
    descriptor.repeats.reset();
    keys.keep(repeats.name, nullptr);
  }
  descriptor.brief = keys.flag({"brief",
                                "leave grids, final states, timing samples and predictions out of "
                                "the result, for a study of many runs"});
  // These three are read once the sweeps are expanded.
  keys.custom({"problem", "the equation and its initial fields"},
              R"({"$ref": "#/definitions/problem"})");
  keys.custom({"runs", "a list of runs, or one run"}, R"({
      "type": ["array", "object"], "minItems": 1, "items": {"$ref": "#/definitions/run"},
      "if": {"type": "object"}, "then": {"$ref": "#/definitions/run"}})");
  declare_sweep(keys, "lists of values for keys that start with `problem.` or `runs.NAME.`");
  keys.needs(1, {"runs"});
  keys.keep("problem", Json::object());
  keys.keep("runs", Json::array());
  declarations::declare_figures_and_claims(keys);
  keys.object({"tuning", "what `apint tune` reached; it changes nothing"}, "tuning",
              Presence::optional, declare_tuning);
}

Descriptor read_descriptor(const Document& document, const ReadContext& context) {
  const Json root = with_formulas_restored(document.root);
  Faults faults(document);
  if (const Json& schema = member(root, "schema"); schema.is_number() && schema > schema_version) {
    faults.add(Place().key("schema"),
               fmt::format("{} is newer than this version of apint reads ({}); upgrade apint",
                           schema.dump(), schema_version));
    faults.throw_if_any();  // Its other keys may mean something else.
  }
  Descriptor descriptor;
  Json resolved = Keys::read(root, {}, faults,
                             [&](Keys& keys) { declare_descriptor(keys, context, descriptor); });
  if (resolved.is_null()) faults.throw_if_any();
  const std::vector<ExpandedRun> runs = expand_runs(root, faults);
  Problems problems = read_problems(member(root, "problem"), runs, context.registry, faults);
  read_runs(runs, problems, context.registry, faults, descriptor.runs);

  if (!fits_in_memory(descriptor, runs, context, faults)) faults.throw_if_any();

  build_problems(runs, descriptor.runs, problems, context, faults);
  // Some defaults and limits depend on what only a built problem knows.
  resolved["runs"] = read_runs(runs, problems, context.registry, faults, descriptor.runs);
  faults.throw_if_any();
  if (!fits_in_memory(descriptor, runs, context, faults)) faults.throw_if_any();
  for (std::size_t j = 0; context.examine && j < runs.size(); ++j) {
    if (const auto fault = fault_of_triads(descriptor.runs[j])) faults.add(runs[j].place, *fault);
  }
  faults.throw_if_any();
  share_problems(runs, problems, descriptor, resolved);
  descriptor.text = resolved.dump();
  descriptor.resolved = resolved;
  return descriptor;
}

}  // namespace apint
