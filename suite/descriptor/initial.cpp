#include "suite/descriptor/initial.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <numbers>

#include "formulas/formula.hpp"
#include "libcore/errors.hpp"
#include "libcore/fft.hpp"
#include "libcore/fields.hpp"
#include "suite/io/grid_rows.hpp"

namespace apint {
namespace {

std::size_t points_on(const std::vector<Axis>& axes) {
  std::size_t count = 1;
  for (const Axis& axis : axes) count *= axis.points.size();
  return count;
}

double background_of(const ProblemSpec& spec, const std::string& field) {
  return spec.equation ? spec.equation->text().background_of(field) : 0;
}

std::vector<double> sample_formula(const std::string& text, const std::vector<Axis>& axes,
                                   Variables variables) {
  for (const Axis& axis : axes) variables[axis.name] = 0;
  Formula formula(text, variables);
  std::vector<double> values(points_on(axes));
  for (std::size_t j = 0; j < values.size(); ++j) {
    std::size_t rest = j;
    for (const Axis& axis : axes) {
      formula.variable(axis.name) = axis.points[rest % axis.points.size()];
      rest /= axis.points.size();
    }
    values[j] = formula();
    if (std::isfinite(values[j])) continue;
    std::string where;
    for (const Axis& axis : axes) {
      where += fmt::format("{} {} = {:g}", where.empty() ? " at" : ",", axis.name,
                           formula.variable(axis.name));
    }
    throw InputError("the formula is not finite" + where);
  }
  return values;
}

/// Multiplies the Fourier coefficient of each wavenumber k along one axis by factor(k).
template <class Factor>
std::vector<double> filtered(std::vector<double> values, std::size_t n, std::size_t stride,
                             Factor factor) {
  std::vector<double> line(n);
  State spectrum(n / 2 + 1);
  const FftPlan forward = FftPlan::from_real(line, spectrum);
  const FftPlan backward = FftPlan::to_real(spectrum, line);
  for (std::size_t j = 0; j < values.size() / n; ++j) {
    const std::size_t start = j / stride * stride * n + j % stride;
    for (std::size_t i = 0; i < n; ++i) line[i] = values[start + i * stride];
    forward.execute();
    for (std::size_t k = 0; k < spectrum.size(); ++k) {
      spectrum[k] *= factor(static_cast<double>(k)) / static_cast<double>(n);
    }
    backward.execute();
    for (std::size_t i = 0; i < n; ++i) values[start + i * stride] = line[i];
  }
  return values;
}

double largest_gap(std::vector<double> a, const std::vector<double>& b) {
  for (std::size_t j = 0; j < a.size(); ++j) a[j] -= b[j];
  return max_norm(a);
}

/// How much of a field the grid misses along an evenly spaced axis, which is taken as periodic.
double unresolved_part(const InitialField& field, const ProblemSpec& spec, std::vector<Axis> axes,
                       std::size_t along) {
  std::vector<double>& points = axes[along].points;
  const std::size_t n = points.size();
  if (n < 2) return 0;
  const auto count = static_cast<double>(n);
  const double cell = points[1] - points[0];
  if (std::abs((points.back() - points[0]) / cell - (count - 1)) > 1e-6 * count) return 0;
  const std::size_t stride =
      points_on({axes.begin(), axes.begin() + static_cast<std::ptrdiff_t>(along)});
  const std::vector<double> values = sample_field(field, axes, spec);
  if (!std::holds_alternative<InitialFormula>(field)) {
    // Values alone show it only by what they have in the highest wavenumbers.
    return max_norm(
        filtered(values, n, stride, [&](double k) { return k >= 0.45 * count ? 1 : 0; }));
  }
  // A formula is compared with its interpolant between the points, which shows aliasing too.
  constexpr double shift = 0.381966;
  for (double& point : points) point += shift * cell;
  const auto interpolant = filtered(values, n, stride, [&](double k) {
    return std::polar(2 * k == count ? 0.0 : 1.0, 2 * std::numbers::pi * k * shift / count);
  });
  try {
    return largest_gap(sample_field(field, axes, spec), interpolant);
  } catch (const InputError&) {
    return std::numeric_limits<double>::infinity();
  }
}

}  // namespace

std::vector<double> sample_field(const InitialField& field, const std::vector<Axis>& axes,
                                 const ProblemSpec& spec) {
  if (const auto* formula = std::get_if<InitialFormula>(&field)) {
    if (!spec.equation) return sample_formula(formula->text, axes, spec.parameters);
    return spec.equation->sample(formula->field, formula->text, axes)
        .at(formula->is_imaginary_part ? 1 : 0);
  }
  const std::size_t points = points_on(axes);
  const auto* list = std::get_if<std::vector<double>>(&field);
  std::vector<double> values = list ? *list : std::vector(points, std::get<double>(field));
  if (values.size() != points) {
    throw InputError(fmt::format("expected {} values, one for each grid point, found {}", points,
                                 values.size()));
  }
  return values;
}

std::vector<double> initial_values(const ProblemSpec& spec, const Problem& problem) {
  std::vector<double> values;
  for (const std::string& name : problem.fields) {
    const InitialField zero = 0.0;
    const InitialField& given = spec.initial.contains(name) ? spec.initial.at(name) : zero;
    const double background =
        std::holds_alternative<InitialFormula>(given) ? 0 : background_of(spec, name);
    for (const double value : sample_field(given, problem.axes, spec)) {
      values.push_back(value - background);
    }
  }
  return values;
}

std::vector<double> with_background(const ProblemSpec& spec, std::vector<double> values) {
  const std::size_t points = values.size() / spec.fields.size();
  for (std::size_t field = 0; field < spec.fields.size(); ++field) {
    const double background = background_of(spec, spec.fields[field]);
    if (background == 0) continue;
    for (double& value : std::span(values).subspan(field * points, points)) value += background;
  }
  return values;
}

std::optional<std::string> end_point_warning(const ProblemSpec& spec, const Problem& problem) {
  std::vector<std::vector<double>> lists;
  for (const auto& entry : spec.initial) {
    if (const auto* list = std::get_if<std::vector<double>>(&entry.second)) lists.push_back(*list);
  }
  if (csv::end_point_of(lists, problem.axes) == csv::EndPoint::left_out) return std::nullopt;
  return "the last initial values repeat the first; a periodic grid leaves out the end point, so "
         "if they lie there, sample the fields without it (endpoint=False in NumPy)";
}

std::optional<std::string> resolution_warning(const ProblemSpec& spec, const Problem& problem) {
  const std::vector<double> values = initial_values(spec, problem);
  const double whole = max_norm(values);
  const auto share_of = [](double missed, double size) {
    return missed > 0 && missed < size ? missed / size : missed > 0 ? 1.0 : 0.0;
  };
  double share =
      share_of(largest_gap(fields_of(problem, state_of(problem, values)), values), whole);
  for (std::size_t j = 0; j < problem.fields.size(); ++j) {
    const auto given = spec.initial.find(problem.fields[j]);
    if (given == spec.initial.end()) continue;
    // Each is judged by its own size, unless it is only the rounding of the others.
    const double size =
        std::max(max_norm(std::span(values).subspan(j * problem.points(), problem.points())),
                 1e-11 * std::max(whole, std::abs(background_of(spec, problem.fields[j]))));
    for (std::size_t along = 0; along < problem.axes.size(); ++along) {
      share = std::max(share,
                       share_of(unresolved_part(given->second, spec, problem.axes, along), size));
    }
  }
  if (!(share > 1e-3)) return std::nullopt;
  return fmt::format(
      "the grid does not resolve the initial fields: it misses about {:.2g} of their size; use "
      "more grid_points, or smoother periodic data",
      share);
}

}  // namespace apint
