#include "formulas/self_check.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <optional>

#include "formulas/plain/evaluator.hpp"
#include "libcore/fields.hpp"
#include "libcore/linear.hpp"
#include "libcore/symbols.hpp"

namespace apint::formulas {
namespace {

using Values = std::vector<double>;

/// Rounding is judged from so many jittered evaluations, and may be so much larger than in those.
constexpr unsigned jitters = 4;
constexpr double rounding_margin = 16;

/// Evenly spread over [0, 1), in no pattern that an equation would have.
double scattered(std::size_t j) {
  return std::fmod(static_cast<double>(j * j % 1009 + j + 1) * std::numbers::phi, 1);
}

std::vector<plain::Values> each_field(const Values& values, std::size_t fields) {
  const auto points = static_cast<std::ptrdiff_t>(values.size() / fields);
  std::vector<plain::Values> each;
  for (auto start = values.begin(); start != values.end(); start += points) {
    each.emplace_back(start, start + points);
  }
  return each;
}

class Comparison {
 public:
  Comparison(const Analysis& analysis, const plain::Graph& graph, const Problem& problem)
      : graph_(graph),
        problem_(problem),
        complex_(analysis.text.complex),
        fields_(problem.fields.size()),
        duration_(analysis.form.magnitudes.duration),
        own_grid_(analysis.text.grid_points, problem.axes.size()),
        evaluator_(graph, analysis.text.domain,
                   analysis.is_ode()
                       ? 1
                       : padded_points(analysis.text.grid_points, analysis.padded_factors())) {}

  /// Nothing if A u + N is not finite there. The fields have at least these sizes.
  std::optional<Disagreement> at(const Snapshot& snapshot, Values sizes) {
    State term(snapshot.modes.size());
    evaluate_term(problem_, snapshot.time, snapshot.modes, term);
    State slope = term;
    for (std::size_t j = 0; j < term.size(); ++j) {
      slope[j] += eigenvalue(problem_, j) * snapshot.modes[j];
    }
    if (!is_bounded(slope, HUGE_VAL)) return std::nullopt;
    plain::Arguments arguments{snapshot.time, evaluator_.coordinates(),
                               each_field(snapshot.fields, fields_)};
    for (plain::Values& field : arguments.fields) {
      field = own_grid_.resampled(field, evaluator_.grid());
      for (plain::Number& value : field) value.imag(0);
    }
    const State typed = typed_slope(arguments);
    if (!is_bounded(typed, HUGE_VAL)) return Disagreement{NAN, not_finite_};

    // A field cannot be known better than the modes that make it up, or N better than its terms.
    const Values modes = sizes_without_cancellation(problem_, snapshot.modes);
    const Values terms = sizes_without_cancellation(problem_, lasting(term));
    for (std::size_t j = 0; j < fields_; ++j) {
      sizes[j] = std::max({sizes[j], 1e-2 * modes[j], 1e-4 * terms[j]});
    }
    // The two parts of a complex field have one size.
    for (const std::string& name : complex_) {
      const auto re = std::ranges::find(problem_.fields, name + "_re") - problem_.fields.begin();
      sizes[re] = sizes[re + 1] = std::max(sizes[re], sizes[re + 1]);
    }
    const Values gaps = effect_of(typed, slope);
    Values rounding(fields_);
    Disagreement worst = worst_of(gaps, rounding, sizes);
    while (worst.share > negligible_disagreement && arguments.jitter_seed++ < jitters) {
      const Values change = effect_of(typed, typed_slope(arguments));
      std::transform(change.begin(), change.end(), rounding.begin(), rounding.begin(), worse);
      worst = worst_of(gaps, rounding, sizes);
    }
    return worst;
  }

  /// Each field changed by a hundredth of its size, in a way that has none of its symmetries.
  [[nodiscard]] Snapshot near(const Snapshot& snapshot, const Values& sizes, double time) const {
    Values values = snapshot.fields;
    const std::size_t points = problem_.points();
    for (std::size_t j = 0; j < values.size(); ++j) {
      double phase = scattered(j / points);
      for (std::size_t axis = 0; axis < problem_.axes.size(); ++axis) {
        phase += static_cast<double>(own_grid_.position(j % points, axis)) /
                 static_cast<double>(problem_.axes[axis].points.size());
      }
      values[j] += sizes[j / points] * (2 + std::sin(2 * std::numbers::pi * phase)) / 300;
    }
    const State u = state_of(problem_, values);
    return {time, u, fields_of(problem_, u)};
  }

 private:
  State typed_slope(const plain::Arguments& arguments) {
    Values values;
    const std::vector<plain::Values> sides = evaluator_(graph_.right_sides(), arguments);
    for (std::size_t field = 0; field < fields_; ++field) {
      if (!std::isfinite(plain::size_of(sides[field]))) not_finite_ = field;
      for (const plain::Number value : evaluator_.grid().resampled(sides[field], own_grid_)) {
        values.push_back(plain::rounded(value).real());
      }
    }
    return state_of(problem_, values);
  }

  /// What a slope does to each mode, in the time for which that mode adds it up.
  [[nodiscard]] State lasting(State slope) const {
    for (std::size_t j = 0; j < slope.size(); ++j) {
      slope[j] /= 1 / duration_ + std::abs(eigenvalue(problem_, j));
    }
    return slope;
  }

  [[nodiscard]] Values effect_of(const State& slope, State other) const {
    for (std::size_t j = 0; j < slope.size(); ++j) other[j] -= slope[j];
    return field_sizes(fields_of(problem_, lasting(other)), fields_);
  }

  static Disagreement worst_of(const Values& gaps, const Values& rounding, const Values& sizes) {
    Disagreement worst;
    for (std::size_t j = 0; j < gaps.size(); ++j) {
      if (!(gaps[j] > rounding_margin * rounding[j])) continue;
      const double share = gaps[j] / std::max(sizes[j], gaps[j]);
      if (share > worst.share) worst = {share, j};
    }
    return worst;
  }

  const plain::Graph& graph_;
  const Problem& problem_;
  const std::vector<std::string>& complex_;
  std::size_t fields_;
  double duration_;
  plain::FourierGrid own_grid_;
  plain::Evaluator evaluator_;
  /// The last field whose typed right-hand side was not finite.
  std::size_t not_finite_ = 0;
};

}  // namespace

Values sizes_without_cancellation(const Problem& problem, State u) {
  Values sizes(problem.fields.size());
  for (int turn = 0; turn < 3; ++turn) {
    for (std::size_t j = 0; j < u.size(); ++j) u[j] *= std::polar(1.0, 6 * scattered(j));
    const Values now = field_sizes(fields_of(problem, u), sizes.size());
    std::transform(now.begin(), now.end(), sizes.begin(), sizes.begin(), worse);
  }
  return sizes;
}

Disagreement disagreement_of_equations(const Analysis& analysis, const plain::Graph& graph,
                                       const Problem& problem, std::span<const Snapshot> path) {
  Comparison comparison(analysis, graph, problem);
  const std::size_t fields = problem.fields.size();
  const Values early = field_sizes(path.first(std::min<std::size_t>(path.size(), 3)), fields);
  const Values late = field_sizes(path, fields);
  const double duration = analysis.form.magnitudes.duration;
  std::vector found{comparison.at(path.front(), early),
                    comparison.at(comparison.near(path.front(), early, 0.382 * duration), early)};
  if (path.size() > 1) found.push_back(comparison.at(path.back(), late));

  // Rounding alone can take one state out of a function's domain.
  std::optional<Disagreement> worst;
  for (const std::optional<Disagreement>& one : found) {
    if (one && (!worst || std::isnan(worst->share) || one->share > worst->share)) worst = one;
  }
  const bool is_certain =
      std::all_of(found.begin(), found.end(), [](const auto& one) { return one.has_value(); });
  return worst && (is_certain || !std::isnan(worst->share)) ? *worst : Disagreement{};
}

Disagreement disagreement_of_diagnostics(const Analysis& analysis, const plain::Graph& graph,
                                         const Problem& problem, const Snapshot& snapshot) {
  if (graph.diagnostics().empty()) return {};
  plain::Evaluator evaluator(graph, analysis.text.domain, analysis.text.grid_points);
  plain::Arguments arguments{snapshot.time, evaluator.coordinates(),
                             each_field(snapshot.fields, problem.fields.size())};
  const std::vector<plain::Values> typed = evaluator(graph.diagnostics(), arguments);
  for (std::size_t j = 0; j < typed.size(); ++j) {
    // A copy, so that the problem's own takes no memory yet.
    const double value = Diagnostic(problem.diagnostics[j]).value(snapshot.time, snapshot.fields);
    const double gap = std::abs(value - plain::rounded(typed[j][0]));
    const double size = std::max(std::abs(value), std::abs(plain::rounded(typed[j][0])));
    bool is_rounding = !(gap > negligible_disagreement * size);
    for (arguments.jitter_seed = 1; !is_rounding && arguments.jitter_seed <= 2 * jitters;
         ++arguments.jitter_seed) {
      const Complex other =
          plain::rounded(evaluator(std::span(graph.diagnostics()).subspan(j, 1), arguments)[0][0]);
      is_rounding = !(gap > rounding_margin * std::abs(other - plain::rounded(typed[j][0])));
    }
    if (!is_rounding) return {gap / size, j};
  }
  return {};
}

}  // namespace apint::formulas
