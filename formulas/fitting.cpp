#include "formulas/fitting.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <numeric>
#include <optional>

#include "formulas/building.hpp"
#include "formulas/cancellation.hpp"
#include "formulas/names.hpp"
#include "formulas/periodicity.hpp"
#include "formulas/plain/fourier_grid.hpp"
#include "formulas/self_check.hpp"
#include "libcore/equation/waves.hpp"
#include "libcore/fields.hpp"
#include "libcore/linear.hpp"

namespace apint::formulas {
namespace {

/// A form that differs from the formulas by more is refused.
constexpr double tolerable_disagreement = 1e-6;
constexpr std::size_t steps_for_self_check = 5;
/// Along each axis, by the number of axes. The form for a finer grid is chosen on such a one.
constexpr std::array<std::size_t, 3> most_points_checked{0, 4096, 64};

Fit fit_in(const EquationText& text, const Form& form) {
  auto analysis = std::make_shared<const Analysis>(text, form);
  Assembled built = build(analysis);
  return {std::move(analysis), std::move(built)};
}

double fastest_frequency(const Problem& problem) {
  return max_norm(problem.frequencies) / problem.epsilon;
}

/// The usual form, but for the expansions that cancel along a solve that makes none.
Form first_form(const EquationText& text, std::span<const double> initial, double duration) {
  Form form{.magnitudes = {duration}};
  const Analysis usual(text);
  if (usual.terms.expansions.empty()) return form;
  form.sorting.stays_whole.assign(usual.terms.expansions.size(), true);
  constexpr std::size_t most_values = 1U << 19U;
  const std::size_t steps = std::clamp<std::size_t>(most_values / initial.size(), 4, 200);
  form.sorting.stays_whole = cancelling_expansions(
      usual, pilot_solve(fit_in(text, form).built.problem, initial, duration, steps), duration);
  return form;
}

/// The largest size of a term's symbol.
double strength_of(const Algebra& algebra, const EquationText& text, const Term& term) {
  if (text.domain.empty()) return std::abs(term.factor);
  OperatorSymbols symbols(algebra);
  const Waves waves(text.grid_points, text.domain.size() == 2);
  const std::vector<double> lengths = text.lengths();
  double strength = 0;
  for (std::size_t wave = 0; wave < waves.size(); ++wave) {
    strength = std::max(strength, std::abs(symbols.of(term, waves.wavevector(wave, lengths))));
  }
  return strength;
}

/// The rule that moves a linear term into N if it changes its field more slowly than `slow`. A
/// stiff field keeps its links to mild ones, since N would see it a step late.
auto moving_mild_terms(const Analysis& usual, const std::vector<double>& sizes, double slow) {
  std::vector<bool> is_stiff;
  for (const Sum& linear : usual.terms.linear) {
    is_stiff.push_back(std::ranges::any_of(linear, [&](const Term& term) {
      return usual.algebra.atom(term.atom).index == is_stiff.size() &&
             strength_of(usual.algebra, usual.text, term) > slow;
    }));
  }
  return [text = usual.text, sizes, slow, is_stiff](const Algebra& algebra, std::size_t field,
                                                    const Term& term) {
    const std::size_t source = algebra.atom(term.atom).index;
    const double strength = strength_of(algebra, text, term);
    if (source == field) return strength <= slow;
    return (!is_stiff[source] || is_stiff[field]) &&
           strength * sizes[source] <= slow * sizes[field];
  };
}

/// The first is diagonalised for these sizes of the fields, and each other keeps more in N.
std::vector<Form> safer_forms(const Analysis& usual, Form form, const std::vector<double>& sizes) {
  form.magnitudes.sizes = sizes;
  std::vector<Form> forms{form};
  form.arithmetic.keeps_small_terms_apart = true;
  forms.push_back(form);
  // Stiff terms stay in A, since no method would converge with them in N, and some would seem to.
  for (const double mild : {30.0, 1000.0}) {
    form.sorting.moves = moving_mild_terms(usual, sizes, mild / form.magnitudes.duration);
    forms.push_back(form);
  }
  std::fill(form.sorting.stays_whole.begin(), form.sorting.stays_whole.end(), true);
  if (!form.sorting.stays_whole.empty()) forms.push_back(form);
  return forms;
}

/// True if a field is a small difference of the modes that make it up.
bool has_swamped_field(const Problem& problem, std::span<const Snapshot> path) {
  const std::vector<double> sizes = field_sizes(path, problem.fields.size());
  const std::vector<double> modes = sizes_without_cancellation(problem, path.back().modes);
  return !std::ranges::equal(
      sizes, modes, [](double size, double of_modes) { return size >= small_share * of_modes; });
}

/// Warns of a small disagreement, and refuses a large one.
void judge(const std::vector<std::string>& key, double share, std::vector<std::string>& warnings) {
  if (share <= negligible_disagreement) return;
  if (std::isnan(share)) {
    throw TextError({TextFault{key,
                               "as typed it is not finite at the initial fields or near them; the "
                               "root or logarithm of a negative a needs a + 0*i"}});
  }
  const std::string finding = fmt::format(
      "the program's form of it differs from the formula as typed by {:.1e} of its size", share);
  if (share <= tolerable_disagreement) {
    warnings.push_back(fmt::format("{}: {}, which no error shows", fmt::join(key, "."), finding));
    return;
  }
  throw TextError({TextFault{
      key, finding + ", as its terms cancel beyond double precision; give a small difference of "
                     "large values a field of its own, or set \"background\""}});
}

/// The field as the text names it.
const std::string& equation_of(const EquationText& text, std::size_t real_field) {
  for (const NamedFormula& equation : text.equations) {
    const std::size_t parts = is_complex(text, equation.name) ? 2 : 1;
    if (real_field < parts) return equation.name;
    real_field -= parts;
  }
  return text.equations.back().name;
}

/// A warning if A would have much faster waves about the means of the initial fields.
std::optional<std::string> background_warning(const Fit& fit, std::span<const double> initial) {
  const Analysis& analysis = *fit.analysis;
  if (analysis.is_ode() || !analysis.term.fields) return std::nullopt;
  const std::size_t points = fit.built.problem.points();
  EquationText text = analysis.text;
  std::vector<std::string> entries;
  for (std::size_t j = 0; j < analysis.fields.size(); ++j) {
    const auto values = initial.subspan(j * points, points);
    const double mean =
        std::accumulate(values.begin(), values.end(), 0.0) / static_cast<double>(points);
    const auto [least, most] = std::ranges::minmax(values);
    if (!(std::abs(mean) > most - least)) continue;
    const double whole = text.background[analysis.fields[j]] += mean;
    entries.push_back(fmt::format("\"{}\": {:g}", analysis.fields[j], whole));
  }
  if (entries.empty()) return std::nullopt;
  const double duration = analysis.form.magnitudes.duration;
  const double known = fastest_frequency(fit.built.problem);
  double hidden = 0;
  try {
    hidden = fastest_frequency(fit_in(text, {.magnitudes = {duration}}).built.problem);
  } catch (const std::invalid_argument&) {
    return std::nullopt;  // Such a background would be refused.
  }
  constexpr double several_periods = 30;
  if (hidden - known < std::max(known / 4, several_periods / duration)) return std::nullopt;
  return fmt::format(
      "the mean of the initial fields carries waves with frequencies up to {:.3g}, which are left "
      "in "
      "N, where they limit the step and escape the averaging; set \"background\": {{{}}}",
      hidden, fmt::join(entries, ", "));
}

/// The fields on a grid with other points.
std::vector<double> resampled(std::span<const double> fields, const EquationText& from,
                              const EquationText& to) {
  if (from.grid_points == to.grid_points) return {fields.begin(), fields.end()};
  plain::FourierGrid given(from.grid_points, from.domain.size());
  plain::FourierGrid wanted(to.grid_points, to.domain.size());
  std::vector<double> values;
  for (; !fields.empty(); fields = fields.subspan(given.size())) {
    const auto field = fields.first(given.size());
    for (const plain::Number z : given.resampled({field.begin(), field.end()}, wanted)) {
      values.push_back(plain::rounded(z).real());
    }
  }
  return values;
}

/// A form with its problem, a short solve of that, and its disagreement with the formulas there.
struct Trial {
  Fit fit;
  std::vector<Snapshot> path;
  Disagreement disagreement;
};

/// The first form that agrees with the formulas, or else the one that comes closest.
Trial best_trial(const Analysis& usual, const EquationText& text, const plain::Graph& graph,
                 std::span<const double> initial, double duration) {
  const auto trial_of = [&](const Form& form) {
    Fit fit = fit_in(text, form);
    const Problem& problem = fit.built.problem;
    std::vector<Snapshot> path = pilot_solve(problem, initial, duration, steps_for_self_check);
    const Disagreement found = disagreement_of_equations(*fit.analysis, graph, problem, path);
    return Trial{std::move(fit), std::move(path), found};
  };
  const Form first = first_form(text, initial, duration);
  Trial best = trial_of(first);
  bool is_swamped = has_swamped_field(best.fit.built.problem, best.path);
  const auto will_do = [&] {
    return !is_swamped && !(best.disagreement.share > negligible_disagreement);
  };
  if (will_do()) return best;
  for (const Form& form : safer_forms(usual, first, field_sizes(best.path, usual.fields.size()))) {
    Trial other = trial_of(form);
    const double share = other.disagreement.share;
    if (share <= negligible_disagreement || share < best.disagreement.share / 2) {
      best = std::move(other);
    }
    is_swamped = false;
    if (will_do()) break;
  }
  return best;
}

}  // namespace

Fit fit(const Analysis& usual, std::span<const double> initial, double duration) {
  const EquationText& text = usual.text;
  const plain::Graph graph(text);
  EquationText coarse = text;
  coarse.grid_points = std::min(text.grid_points, most_points_checked[text.domain.size()]);
  Trial best = best_trial(usual, coarse, graph, resampled(initial, text, coarse), duration);

  std::vector<Snapshot> start{{0, {}, {initial.begin(), initial.end()}}};
  if (best.path.size() > 1) {
    start.push_back({best.path[1].time, {}, resampled(best.path[1].fields, coarse, text)});
  }
  std::vector<std::string> warnings = examine_on_grid(text, graph, start, duration);
  const auto [share, field] = best.disagreement;
  judge({"equations", equation_of(text, field)}, share, warnings);
  const Disagreement of_diagnostic = disagreement_of_diagnostics(
      *best.fit.analysis, graph, best.fit.built.problem, best.path.back());
  if (of_diagnostic.share > 0) {
    judge({"diagnostics", text.diagnostics[of_diagnostic.index].name}, of_diagnostic.share,
          warnings);
  }

  Fit chosen = coarse.grid_points == text.grid_points ? std::move(best.fit)
                                                      : fit_in(text, best.fit.analysis->form);
  if (auto warning = background_warning(chosen, initial)) warnings.push_back(std::move(*warning));
  chosen.warnings = std::move(warnings);
  return chosen;
}

}  // namespace apint::formulas
