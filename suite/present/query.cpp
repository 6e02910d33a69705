#include "suite/present/query.hpp"

#include <algorithm>
#include <cctype>

#include "suite/io/formula.hpp"
#include "suite/io/result_file.hpp"

namespace apint::present {
namespace {

bool continues_path(char c) {
  return std::isalnum(static_cast<unsigned char>(c)) != 0 || c == '_' || c == '.';
}

std::optional<double> value_in_run(const Json& result, const Json& run, const std::string& path) {
  constexpr std::string_view prefix = "descriptor.";
  if (!path.starts_with(prefix)) return number_at(run, path);
  const std::string_view rest = std::string_view(path).substr(prefix.size());
  const auto own = number_at(settings_of(result, run), rest);
  return own ? own : number_at(at(result, "descriptor"), rest);
}

/// How far the value at `path` can be trusted.
Standing standing_in_run(const Json& run, const std::string& path) {
  if (path == "iterations" && has_diverged(run)) return Standing::diverged;
  if (path == "iterations" && text_at(run, "status") == "not_converged") {
    return Standing::not_converged;
  }
  std::string flag;
  if (path == "error") flag = "error_below_reference_accuracy";
  if (path.ends_with(".error_vs_reference")) {
    flag = path.substr(0, path.rfind('.')) + ".below_reference_accuracy";
  }
  return !flag.empty() && at(run, flag) == true ? Standing::below_accuracy : Standing::good;
}

}  // namespace

Expression::Expression(const std::string& text) {
  Variables variables;
  for (std::size_t start = 0; start < text.size();) {
    std::size_t end = start + 1;
    while (continues_path(text[start]) && end < text.size() && continues_path(text[end])) ++end;
    std::string word = text.substr(start, end - start);
    const std::size_t next = text.find_first_not_of(' ', end);
    const bool is_call = next != std::string::npos && text[next] == '(';
    const bool is_name = std::isalpha(static_cast<unsigned char>(word[0])) != 0 || word[0] == '_';
    if (is_name && !is_call && word != "pi") {
      names_.push_back(word);
      word = "v" + std::to_string(names_.size() - 1);
      variables[word] = 1;
    }
    formula_ += word;
    start = end;
  }
  Formula(formula_, variables)();
}

std::optional<double> Expression::evaluate(const Lookup& lookup) const {
  Variables variables;
  for (std::size_t j = 0; j < names_.size(); ++j) {
    const auto value = lookup(names_[j]);
    if (!value) return std::nullopt;
    variables["v" + std::to_string(j)] = *value;
  }
  const double value = Formula(formula_, variables)();
  return std::isfinite(value) ? std::optional(value) : std::nullopt;
}

const Json& settings_of(const Json& result, const Json& run) {
  const auto position = &run - &at(result, "runs.0");
  const Json& entry = at(result, "descriptor.runs." + std::to_string(position));
  return at(entry, "name") == at(run, "name") ? entry : descriptor_of(result, run);
}

bool has_diverged(const Json& run) {
  return text_at(run, "status") == "diverged";
}

bool is_parareal(const Json& run) {
  return text_at(run, "type") == "parareal";
}

Point point_of(const Json& run, std::optional<double> x, std::optional<double> y,
               Standing standing) {
  if (x && y && standing != Standing::diverged) return {x, y, standing};
  return {x, std::nullopt, has_diverged(run) ? Standing::diverged : Standing::null};
}

std::vector<const Json*> runs_called(const Json& result, const std::string& name) {
  std::vector<const Json*> runs;
  for (const Json& run : at(result, "runs")) {
    if (text_at(run, "name") == name || text_at(run, "group") == name) runs.push_back(&run);
  }
  return runs;
}

std::vector<Point> query_points(const Json& result, const Json& query) {
  const auto expression = [&](const char* key) {
    return Expression(at(query, key).is_string() ? text_at(query, key) : "1");
  };
  const Expression condition = expression("if");
  const Expression x = expression("x");
  const Expression y = expression("y");
  std::vector<Point> points;
  for (const Json* run : runs_called(result, text_at(query, "runs"))) {
    const auto lookup = [&](const std::string& path) { return value_in_run(result, *run, path); };
    Standing standing = Standing::good;
    for (const std::string& path : y.names()) {
      standing = std::max(standing, standing_in_run(*run, path));
    }
    const auto met = condition.evaluate(lookup);
    if (met == 0.0) {
      points.push_back({x.evaluate(lookup), std::nullopt, Standing::unmet});
    } else {
      points.push_back(
          point_of(*run, x.evaluate(lookup), met ? y.evaluate(lookup) : std::nullopt, standing));
    }
  }
  std::stable_sort(points.begin(), points.end(),
                   [](const Point& a, const Point& b) { return a.x < b.x; });
  return points;
}

Point extreme_point(const std::vector<Point>& points, bool largest) {
  Point best{std::nullopt, std::nullopt, Standing::unmet};
  for (const Point& point : points) {
    const bool better = point.y ? !best.y || (largest ? point.y > best.y : point.y < best.y)
                                : !best.y && point.standing <= best.standing;
    if (better) best = point;
  }
  return best;
}

std::optional<double> log_slope(const std::vector<Point>& points) {
  double count = 0;
  double mean_x = 0;
  double mean_y = 0;
  double xx = 0;
  double xy = 0;
  for (const Point& point : points) {
    if (point.standing != Standing::good || !(point.x > 0.0) || !(point.y > 0.0)) continue;
    const double dx = std::log(*point.x) - mean_x;
    const double dy = std::log(*point.y) - mean_y;
    count += 1;
    mean_x += dx / count;
    mean_y += dy / count;
    xx += dx * dx * (count - 1) / count;
    xy += dx * dy * (count - 1) / count;
  }
  return xx > 1e-20 ? std::optional(xy / xx) : std::nullopt;
}

}  // namespace apint::present
