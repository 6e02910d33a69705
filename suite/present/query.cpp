#include "suite/present/query.hpp"

#include <algorithm>

#include "suite/result/file.hpp"

namespace apint::present {
namespace {

/// The value at a path of keys and list positions, such as "history.0.update". Null if absent.
Json value_at(const Json& json, std::string path) {
  std::ranges::replace(path, '.', '/');
  try {
    return json.at(Json::json_pointer("/" + path));
  } catch (const Json::exception&) {
    return nullptr;
  }
}

/// How far the value at `path` can be trusted.
PointStatus status_at(const Result& result, const RunBase& run, const Json& json,
                      const std::string& path) {
  if (path == "iterations" && run.status != Status::ok) {
    return has_diverged(run) ? PointStatus::diverged : PointStatus::not_converged;
  }
  const Json value = value_at(json, path);
  const bool below = (path.ends_with("error") || path.ends_with("error_vs_reference")) &&
                     value.is_number() && is_below_accuracy(result, run, value.get<double>());
  return below ? PointStatus::below_accuracy : PointStatus::good;
}

bool is_speedup(const std::string& path) {
  return (path.starts_with("speedup.") || path.ends_with(".speedup") ||
          path.starts_with("simulation.rows.")) &&
         !path.starts_with("speedup.error") && !path.ends_with("ranks");
}

}  // namespace

std::optional<QuotedError> worse_error(const std::optional<QuotedError>& a,
                                       const std::optional<QuotedError>& b) {
  return !b || (a && a->value.value_or(HUGE_VAL) >= b->value.value_or(HUGE_VAL)) ? a : b;
}

QueryResult run_query(const Experiment& experiment, const Query& query) {
  QueryResult found;
  for (const Run* run : runs_called(experiment, query.runs)) {
    const RunBase& base = base_of(*run);
    Json json = json_of(*run);
    json["descriptor"] = *experiment.settings.runs.at(base.name).entry;
    const auto lookup = [&](const std::string& path) -> Number {
      Json value = value_at(json, path);
      if (value.is_null() && path.starts_with("descriptor.")) {
        value = value_at(*experiment.descriptor, path.substr(path.find('.') + 1));
      }
      return value.is_number() ? Number(value.get<double>()) : std::nullopt;
    };
    const Number met = query.condition.evaluate(lookup);
    if (met == 0.0) {
      found.points.push_back({query.x.evaluate(lookup), std::nullopt, PointStatus::unmet});
      continue;
    }
    PointStatus status = PointStatus::good;
    for (const std::string& path : query.y.names()) {
      status = std::max(status, status_at(experiment, base, json, path));
    }
    const Number y = met ? query.y.evaluate(lookup) : std::nullopt;
    found.points.push_back(point_of(base, query.x.evaluate(lookup), y, status));
    found.runs.push_back(run);
    if (y && (std::ranges::any_of(query.x.names(), is_speedup) ||
              std::ranges::any_of(query.y.names(), is_speedup))) {
      const QuotedError error =
          std::visit([](const auto& kind) { return quoted_error(kind); }, *run);
      found.error = worse_error(found.error, error);
    }
  }
  std::ranges::stable_sort(found.points, {}, &Point::x);
  return found;
}

}  // namespace apint::present
