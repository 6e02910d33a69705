#include "suite/descriptor/sweep.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <array>
#include <charconv>

#include "libcore/errors.hpp"
#include "suite/descriptor/kept_formulas.hpp"
#include "suite/descriptor/named.hpp"
#include "suite/io/text.hpp"
#include "suite/limits.hpp"

namespace apint {
namespace {

constexpr std::array merged_by_name{"parameters", "definitions"};

std::string type_of(const Json& problem) {
  return lower_case(text_member(problem, "type"));
}

/// Null stands for an absent key.
void cancel_absent_keys(const Json& shared, Json& own) {
  for (const auto& entry : shared.items()) own.emplace(entry.key(), nullptr);
}

/// Sets the value at a dotted path, making objects on the way. Null removes the key.
void set_at_path(Json& target, std::string_view path, const Json& value) {
  if (static_cast<std::size_t>(std::count(path.begin(), path.end(), '.')) >= limits::nesting) {
    throw InputError("the key is nested too deeply");
  }
  const std::string step(path.substr(0, path.find('.')));
  if (step.empty()) throw InputError("a part of the key is empty");
  const bool is_last = step.size() == path.size();
  Json* next = nullptr;
  if (target.is_array()) {
    std::size_t position = target.size();
    const auto parsed = std::from_chars(step.data(), step.data() + step.size(), position);
    if (*parsed.ptr != '\0' || position >= target.size()) {
      throw InputError(fmt::format("\"{}\" is no position in a list of {} entries", printable(step),
                                   target.size()));
    }
    next = &target[position];
  } else {
    if (!target.is_object()) target = Json::object();
    if (is_last && value.is_null()) {
      target.erase(step);
      return;
    }
    next = &target[step];
  }
  if (is_last) {
    *next = value;
  } else {
    set_at_path(*next, path.substr(step.size() + 1), value);
  }
}

bool has_path(const Json& object, const std::string& path) {
  const std::size_t dot = path.find('.');
  const Json& value = member(object, path.substr(0, dot));
  return dot == std::string::npos ? !value.is_null() : has_path(value, path.substr(dot + 1));
}

/// For "runs.NAME.key": the run's position and the key. Names may have dots in them.
std::pair<std::size_t, std::string> find_run(const Json& runs, const std::string& path) {
  const std::string rest = path.substr(std::string_view("runs.").size());
  std::vector<std::string> names;
  std::optional<std::size_t> found;
  for (std::size_t j = 0; runs.is_array() && j < runs.size(); ++j) {
    const std::string& name = names.emplace_back(text_member(runs[j], "name"));
    if (rest.starts_with(name + ".") && (!found || name.size() > names[*found].size())) found = j;
  }
  if (found) return {*found, rest.substr(names[*found].size() + 1)};
  if (std::find(names.begin(), names.end(), rest) != names.end()) {
    throw InputError("expected a key after the run's name");
  }
  const std::string name = rest.substr(0, rest.find('.'));
  throw InputError(
      fmt::format("no run is named \"{}\"{}", printable(name), suggestion(name, names)));
}

/// Ends the sweep and drops the kept formula that would give a key another value.
void release_key(Json& holder, const std::string& key) {
  if (member(holder, "sweep").is_object()) holder["sweep"].erase(key);
  forget_formulas(holder, key);
}

/// A key of a run, and the values that it takes.
struct SweptKey {
  std::string path;
  const Json* values;
  Place place;
};

std::vector<SweptKey> swept_keys(const Json& sweep, const Place& place, Faults& faults) {
  std::vector<SweptKey> keys;
  if (!sweep.is_object()) {
    if (!sweep.is_null()) faults.add(place, "expected an object, found " + quoted(sweep));
    return keys;
  }
  for (auto entry = sweep.begin(); entry != sweep.end(); ++entry) {
    if (entry->is_array() && !entry->empty()) {
      keys.push_back({entry.key(), &*entry, place.key(entry.key())});
    } else {
      faults.add(place.key(entry.key()), "expected a list of values, found " +
                                             (entry->is_array() ? "none" : quoted(*entry)));
    }
  }
  return keys;
}

/// The key's last part if that tells it from the others, else all of it.
std::string short_key(const SweptKey& key, const std::vector<SweptKey>& keys) {
  const auto last_part = [](const SweptKey& k) { return k.path.substr(k.path.rfind('.') + 1); };
  const auto alike = std::count_if(keys.begin(), keys.end(), [&](const SweptKey& other) {
    return last_part(other) == last_part(key);
  });
  return alike == 1 ? last_part(key) : key.path;
}

/// A sweep over one of the equations, or one initial field of theirs, leaves the others alone.
void inherit_swept_objects(const Json& shared, const std::vector<SweptKey>& keys, Json& run) {
  constexpr std::string_view prefix = "problem.";
  for (const SweptKey& key : keys) {
    const std::size_t end = key.path.find('.', prefix.size());
    if (!key.path.starts_with(prefix) || end == std::string::npos) continue;
    const std::string path = key.path.substr(0, end);
    const Json problem = merged_problem(shared, member(run, "problem"));
    const Json& inherited = member(problem, path.substr(prefix.size()));
    if (type_of(problem) == text_problem && inherited.is_object() && !has_path(run, path))
      set_at_path(run, path, inherited);
  }
}

void append_combinations(const ExpandedRun& base, const std::vector<SweptKey>& keys, Faults& faults,
                         std::vector<ExpandedRun>& out) {
  std::size_t count = 1;
  for (const SweptKey& key : keys) count *= key.values->size();
  for (std::size_t combination = 0; combination < count; ++combination) {
    Json& run = out.emplace_back(base).json;
    std::vector<std::string> labels;
    std::size_t stride = count;
    for (const SweptKey& key : keys) {
      stride /= key.values->size();
      const Json& value = (*key.values)[combination / stride % key.values->size()];
      labels.push_back(short_key(key, keys) + "=" +
                       (value.is_string()   ? value.get<std::string>()
                        : value.is_number() ? fmt::format("{}", value.get<double>())
                                            : value.dump()));
      try {
        set_at_path(run, key.path, value);
      } catch (const InputError& error) {
        faults.add(key.place, error.what());
      }
    }
    if (keys.empty() || !member(run, "name").is_string()) continue;
    if (member(run, "group").is_null()) run["group"] = text_member(run, "name");
    run["name"] = fmt::format("{}[{}]", text_member(run, "name"), fmt::join(labels, ","));
  }
}

}  // namespace

Json merged_problem(const Json& shared, const Json& own) {
  if (own.is_null()) return shared;
  if (!own.is_object() || !shared.is_object() ||
      (!type_of(own).empty() && shared.contains("type") && type_of(own) != type_of(shared))) {
    return own;
  }
  Json merged = shared;
  merged.update(own);
  for (const char* key : merged_by_name) {
    if (!member(shared, key).is_object() || !member(own, key).is_object()) continue;
    merged[key] = shared[key];
    merged[key].update(own[key]);
  }
  return merged;
}

Json own_problem(const Json& shared, Json whole) {
  if (type_of(whole) != type_of(shared)) return whole;
  for (const char* key : merged_by_name) {
    if (member(shared, key).is_object() && whole.contains(key))
      cancel_absent_keys(shared[key], whole[key]);
  }
  cancel_absent_keys(shared, whole);
  return whole;
}

void apply_setting(Json& descriptor, const std::string& setting) {
  try {
    if (!is_utf8(setting)) throw InputError("the text is not valid UTF-8");
    // The name of a swept run has "=" between its brackets.
    std::size_t equals = setting.find('=');
    if (const auto close = setting.find("].");
        setting.find('[') < equals && close != std::string::npos) {
      equals = setting.find('=', close);
    }
    if (equals == std::string::npos) throw InputError("expected KEY=VALUE");
    const std::string path = setting.substr(0, equals);
    Json value = setting.substr(equals + 1);
    if (Json::accept(setting.substr(equals + 1)) && path != "name") {
      value = parse_document(setting.substr(equals + 1), "the value").root;
    }

    release_key(descriptor, path);
    if (path.starts_with("runs.")) {
      const auto [position, key] = find_run(member(descriptor, "runs"), path);
      release_key(descriptor["runs"][position], key);
      set_at_path(descriptor["runs"][position], key, value);
      return;
    }
    set_at_path(descriptor, path, value);
    if (!path.starts_with("problem.") || !member(descriptor, "runs").is_array()) return;
    // A run's own value would otherwise hide the setting.
    for (Json& run : descriptor["runs"]) {
      release_key(run, path);
      if (has_path(run, path)) set_at_path(run, path, value);
    }
  } catch (const InputError& error) {
    throw InputError(fmt::format("--set {}: {}", printable(setting), error.what()));
  }
}

std::vector<ExpandedRun> expand_runs(const Json& descriptor, Faults& faults) {
  const Json& runs = member(descriptor, "runs");
  const Place runs_place = Place().key("runs");
  const auto shared = swept_keys(member(descriptor, "sweep"), Place().key("sweep"), faults);
  if (!runs.is_array() || runs.empty()) {
    if (!runs.is_null()) {
      faults.add(runs_place, "expected a list of at least one run, found " +
                                 (runs.is_array() ? "none" : quoted(runs)));
    }
    return {};
  }

  std::vector<std::vector<SweptKey>> keys(std::min(runs.size(), limits::runs + 1));
  for (const SweptKey& key : shared) {
    try {
      if (key.path == "problem" || key.path.starts_with("problem.")) {
        for (auto& of_run : keys) of_run.push_back(key);
      } else if (key.path.starts_with("runs.")) {
        const auto [position, path] = find_run(runs, key.path);
        if (position < keys.size()) keys[position].push_back({path, key.values, key.place});
      } else {
        throw InputError("expected a key that starts with \"problem.\" or \"runs.NAME.\"");
      }
    } catch (const InputError& error) {
      faults.add(key.place, error.what());
    }
  }

  std::vector<ExpandedRun> bases;
  auto total = static_cast<double>(runs.size() - keys.size());
  for (std::size_t j = 0; j < keys.size(); ++j) {
    Place place = runs_place.index(j);
    if (const std::string name = text_member(runs[j], "name"); !name.empty())
      place.label = "runs." + name;
    double combinations = 1;
    const bool has_own_problem = !member(runs[j], "problem").is_null();
    for (const SweptKey& key : swept_keys(member(runs[j], "sweep"), place.key("sweep"), faults)) {
      const auto same = [&](const SweptKey& other) { return other.path == key.path; };
      if (std::any_of(keys[j].begin(), keys[j].end(), same)) {
        faults.add(key.place, "is also swept at the top level");
      }
      keys[j].push_back(key);
    }
    for (const SweptKey& key : keys[j]) combinations *= static_cast<double>(key.values->size());
    total += combinations;
    bases.push_back({runs[j], place, (has_own_problem ? place : Place()).key("problem")});
    inherit_swept_objects(member(descriptor, "problem"), keys[j], bases.back().json);
  }
  if (total > static_cast<double>(limits::runs)) {
    faults.add(runs_place,
               fmt::format("with its sweeps the descriptor has {:.6g} runs, and the limit is {}",
                           total, limits::runs));
    return {};
  }
  std::vector<ExpandedRun> expanded;
  for (std::size_t j = 0; j < bases.size(); ++j)
    append_combinations(bases[j], keys[j], faults, expanded);
  return expanded;
}

}  // namespace apint
