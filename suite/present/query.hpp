#pragma once

#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "suite/io/json.hpp"

namespace apint::present {

/// A formula whose variables are paths, as in "timing.wall / history.2.update".
class Expression {
 public:
  using Lookup = std::function<std::optional<double>(const std::string&)>;

  /// Throws InputError, with the cause alone, if the text is not a formula.
  explicit Expression(const std::string& text);

  [[nodiscard]] const std::vector<std::string>& names() const { return names_; }
  /// Nothing if a variable has no value, or the outcome is not finite.
  [[nodiscard]] std::optional<double> evaluate(const Lookup& lookup) const;

 private:
  std::string formula_;  ///< With names_[j] written as vj.
  std::vector<std::string> names_;
};

/// What stands behind a value that is drawn or judged.
enum class Standing {
  good,
  below_accuracy,  ///< An error too small for the reference to measure.
  not_converged,   ///< The last value of a run that missed its tolerance.
  diverged,
  null,
  unmet  ///< The run does not meet the condition asked for.
};

struct Point {
  std::optional<double> x, y;
  Standing standing = Standing::good;
};

/// As descriptor_of(), but in constant time for a `run` that is an element of the result's runs.
const Json& settings_of(const Json& result, const Json& run);

bool has_diverged(const Json& run);
bool is_parareal(const Json& run);

/// A point of a run. Without a value it stands as diverged or null, as the run does.
Point point_of(const Json& run, std::optional<double> x, std::optional<double> y,
               Standing standing = Standing::good);

/// The runs that have this name or this group.
std::vector<const Json*> runs_called(const Json& result, const std::string& name);

/// A point for each run that a declared series or term names, in the order of x.
std::vector<Point> query_points(const Json& result, const Json& query);

/// The point with the largest or smallest y. If none has a y, the one that best says why.
Point extreme_point(const std::vector<Point>& points, bool largest);

/// The least-squares slope of log y against log x, over the good points.
std::optional<double> log_slope(const std::vector<Point>& points);

}  // namespace apint::present
