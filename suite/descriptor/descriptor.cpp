#include "suite/descriptor/descriptor.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <set>

#include "integrators/methods.hpp"
#include "libcore/errors.hpp"
#include "problems/problems.hpp"
#include "suite/descriptor/estimate.hpp"
#include "suite/descriptor/run_reader.hpp"
#include "suite/descriptor/sweep.hpp"
#include "suite/io/result_file.hpp"
#include "suite/io/text.hpp"
#include "suite/limits.hpp"
#include "suite/present/declarations.hpp"

namespace apint {
namespace {

/// The name becomes that of a file in the output folder.
bool is_file_name(const std::string& name) {
  return !name.empty() && name.size() <= limits::name_bytes && name[0] != '.' && is_utf8(name) &&
         name.find_first_of("/\\") == std::string::npos && printable(name) == name;
}

/// The top-level problem with a run's own keys. A problem of another type inherits nothing.
Json merged_problem(const Json& shared, const Json& own) {
  if (own.is_null()) return shared;
  const std::string type = lower_case(text_at(own, "type"));
  if (!own.is_object() || !shared.is_object() ||
      (!type.empty() && shared.contains("type") && type != lower_case(text_at(shared, "type")))) {
    return own;
  }
  Json merged = shared;
  merged.update(own);
  return merged;
}

/// Reads the runs of a descriptor, and each distinct problem once.
class RunList {
 public:
  RunList(ObjectReader& top, const ReadContext& context, Descriptor& descriptor)
      : shared_problem_(top.raw("problem")),
        context_(context),
        faults_(top.faults()),
        descriptor_(descriptor) {
    const std::vector<ExpandedRun> runs = expand_runs(top);
    if (runs.empty()) problem_for(Json(), top.place().key("problem"));
    for (const ExpandedRun& run : runs) read(run);
    if (fits_) require_memory(top.place().key("runs"), memory_needed(descriptor, context.ranks));
    if (fits_ && !runs.empty()) {
      for (auto& entry : problems_) entry.second.complete();
    }
    if (faults_.count() == 0) resolve(top);
  }

 private:
  ProblemReader& problem_for(const Json& own, const Place& place) {
    // Most runs have no problem of their own, and the shared one may hold long lists.
    const std::string key = own.dump();
    auto found = problems_.find(key);
    if (found == problems_.end()) {
      found =
          problems_.try_emplace(key, merged_problem(shared_problem_, own), place, context_, faults_)
              .first;
    }
    return found->second;
  }

  void read(const ExpandedRun& source) {
    ObjectReader reader(source.json, source.place, faults_);
    if (!source.json.is_object() && !source.json.is_null()) return;
    RunSpec& run = descriptor_.runs.emplace_back();
    run.name = reader.text("name");
    if (run.name.empty() && reader.raw("name").is_string()) reader.fault("name", "is empty");
    if (!run.name.empty() && !names_.insert(run.name).second) {
      reader.fault("name", fmt::format("the run name \"{}\" is repeated", printable(run.name)));
    }
    run.group = reader.text("group", run.name);
    reader.raw("sweep");
    ProblemReader& problem = problem_for(reader.raw("problem"), source.problem_place);
    run.problem = problem.spec();
    for (const auto& [name, value] : run.problem->parameters) reader.define(name, value);
    read_run(
        reader, problem, context_.registry,
        [&] {
          return require_memory(source.place, memory_needed(run, descriptor_, context_.ranks));
        },
        run);
    resolved_.emplace_back(reader.finish(), &problem);
  }

  bool require_memory(const Place& place, double bytes) {
    if (bytes <= context_.bytes_per_rank) return true;
    faults_.add(
        place,
        fmt::format("needs about {} of memory on each of {} rank(s), and there are {}; use "
                    "more machines, or fewer slices or grid points",
                    format_bytes(bytes), context_.ranks, format_bytes(context_.bytes_per_rank)));
    fits_ = false;
    return false;
  }

  /// Problems that were written differently but are equal become one, and share a reference.
  void resolve(ObjectReader& top) {
    const auto plain = problems_.find(Json().dump());
    const Json& shared =
        (plain != problems_.end() ? plain->second : *resolved_[0].second).resolved();
    top.keep("problem", shared);
    std::map<const ProblemReader*, std::shared_ptr<const ProblemSpec>> specs;
    std::map<std::string, std::shared_ptr<const ProblemSpec>> distinct;
    for (const auto& entry : problems_) {
      const ProblemReader& problem = entry.second;
      specs[&problem] =
          distinct.try_emplace(problem.resolved().dump(), problem.spec()).first->second;
    }
    Json runs = Json::array();
    for (std::size_t j = 0; j < resolved_.size(); ++j) {
      auto& [json, problem] = resolved_[j];
      descriptor_.runs[j].problem = specs[problem];
      if (&problem->resolved() != &shared && problem->resolved() != shared)
        json["problem"] = problem->resolved();
      runs.push_back(std::move(json));
    }
    top.keep("runs", std::move(runs));
  }

  const Json& shared_problem_;
  const ReadContext& context_;
  Faults& faults_;
  Descriptor& descriptor_;
  std::map<std::string, ProblemReader> problems_;
  std::vector<std::pair<Json, const ProblemReader*>> resolved_;
  std::set<std::string> names_;
  bool fits_ = true;
};

/// What `apint tune` reached. It is kept as a record, and changes nothing.
Json read_tuning(ObjectReader reader) {
  reader.integer("ranks", 1, std::numeric_limits<int>::max());
  for (const char* key : {"error_goal", "error", "predicted_speedup", "predicted_vs_best_serial"}) {
    reader.optional_number(key, Range::not_negative());
  }
  reader.boolean("serial_is_faster", false);
  return reader.finish();
}

template <class Named>
void append_named(std::vector<Named>& list, const std::vector<Named>& additions) {
  for (const Named& addition : additions) {
    const auto same = [&](const Named& other) {
      return lower_case(other.name) == lower_case(addition.name);
    };
    if (addition.name.empty() || !addition.make || std::any_of(list.begin(), list.end(), same)) {
      throw std::logic_error(
          fmt::format("cannot register \"{}\": it needs a name of its own, and a make function",
                      addition.name));
    }
    list.push_back(addition);
  }
}

}  // namespace

Descriptor read_descriptor(const Document& document, const ReadContext& context, Faults& faults) {
  Descriptor descriptor;
  ObjectReader top(document.root, {}, faults);
  if (!document.root.is_object() && !document.root.is_null()) return descriptor;
  if (const auto schema = number_at(document.root, "schema"); schema > schema_version) {
    // Its other keys may mean something else.
    top.fault("schema",
              fmt::format("{} is newer than this version of apint reads ({}); upgrade apint",
                          *schema, schema_version));
    return descriptor;
  }
  top.raw("$schema");
  top.integer("schema", 1, schema_version, schema_version);
  descriptor.name = top.text("name", context.default_name);
  if (!is_file_name(descriptor.name)) {
    top.fault(
        "name",
        fmt::format("expected a file name of 1 to {} bytes, with no slash, control character or "
                    "leading dot, found {}",
                    limits::name_bytes, apint::quoted(Json(descriptor.name))));
  }
  if (top.has("description")) top.text("description");
  descriptor.reference = top.boolean("reference", true);
  descriptor.serial_fine = top.boolean("serial_fine", true);
  descriptor.best_serial = top.boolean("best_serial", true);
  const RunList runs(top, context, descriptor);
  read_figures_and_claims(top);
  if (top.has("tuning")) top.keep("tuning", read_tuning(top.object("tuning")));
  descriptor.resolved = top.finish();
  return descriptor;
}

Descriptor read_descriptor(const Document& document, const ReadContext& context) {
  Faults faults(document);
  Descriptor descriptor = read_descriptor(document, context, faults);
  faults.throw_if_any();
  return descriptor;
}

std::vector<std::shared_ptr<const ProblemSpec>> problems_of(const Descriptor& descriptor) {
  std::vector<std::shared_ptr<const ProblemSpec>> problems;
  std::set<const ProblemSpec*> seen;
  for (const RunSpec& run : descriptor.runs) {
    if (seen.insert(run.problem.get()).second) problems.push_back(run.problem);
  }
  return problems;
}

std::vector<std::string> aliasing_notes(const RunSpec& run) {
  std::vector<std::string> notes;
  for (const SolverSpec* solver : {run.coarse ? &*run.coarse : nullptr, &run.fine}) {
    if (solver == nullptr || !solver->averaging) continue;
    const double needed = alias_free_samples(run.problem->fastest_rate, solver->averaging->window);
    if (static_cast<double>(solver->averaging->samples) >= needed) continue;
    notes.push_back(
        fmt::format("with {} samples, fewer than {}, the fastest oscillations in the average of {} "
                    "alias onto resonance",
                    solver->averaging->samples, needed, solver->method.name));
  }
  return notes;
}

Registry full_registry(const Registry& additions) {
  Registry registry{builtin_problems(), builtin_methods()};
  append_named(registry.problems, additions.problems);
  append_named(registry.methods, additions.methods);
  return registry;
}

}  // namespace apint
