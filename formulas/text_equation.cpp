#include "formulas/text_equation.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "formulas/building.hpp"
#include "formulas/fitting.hpp"
#include "formulas/meaning.hpp"
#include "formulas/names.hpp"
#include "formulas/printing.hpp"
#include "libcore/fields.hpp"

namespace apint {
namespace {

using formulas::Analysis;
using formulas::Sum;
using Lines = std::vector<std::string>;

constexpr std::size_t line_width = 96;
constexpr std::size_t most_fields_shown = 12;
constexpr std::size_t longest_part_shown = 6 * line_width;

void add_wrapped(std::string text, Lines& lines) {
  constexpr std::size_t indent = 6;
  while (text.size() > line_width) {
    const std::size_t blank = text.rfind(' ', line_width);
    const std::size_t cut =
        blank > line_width / 2 ? blank : formulas::start_of(text, line_width).size();
    lines.push_back(text.substr(0, cut));
    text = std::string(indent, ' ') + text.substr(cut);
  }
  lines.push_back(std::move(text));
}

/// Leaves out the fields whose part is zero.
void add_parts(const Analysis& analysis, const std::vector<Sum>& parts, Lines& lines) {
  std::size_t count = 0;
  for (std::size_t j = 0; j < parts.size(); ++j) {
    if (parts[j].empty() || ++count > most_fields_shown) continue;
    const std::string part =
        text_of(analysis.algebra, parts[j], analysis.fields, longest_part_shown);
    add_wrapped(fmt::format("  {}: {}", analysis.fields[j], part), lines);
  }
  if (count == 0) lines.emplace_back("  none");
  if (count > most_fields_shown) {
    lines.push_back(fmt::format("  and {} more", count - most_fields_shown));
  }
}

void add_spectrum(const Assembled& built, Lines& lines) {
  const Problem& problem = built.problem;
  const double fastest = max_norm(problem.frequencies);
  double slowest = fastest;
  for (const double omega : problem.frequencies) {
    if (omega != 0) slowest = std::min(slowest, std::abs(omega));
  }
  const bool has_slow_modes =
      std::count(problem.frequencies.begin(), problem.frequencies.end(), 0.0) > 0;
  lines.push_back(fastest == 0 ? "frequencies: none"
                               : fmt::format("frequencies: {:.6g} to {:.6g} in size{}",
                                             slowest / problem.epsilon, fastest / problem.epsilon,
                                             has_slow_modes ? ", and 0" : ""));
  if (max_norm(problem.damping) > 0) {
    const auto [least, most] = std::minmax_element(problem.damping.begin(), problem.damping.end());
    lines.push_back(
        fmt::format("rates of growth (below 0, of decay): {:.6g} to {:.6g}", *least, *most));
  }
  if (built.couplings > 0) {
    lines.push_back(
        fmt::format("the linear part is defective or nearly so: {} coupling{} between "
                    "modes went into N",
                    built.couplings, built.couplings > 1 ? "s" : ""));
  }
}

std::string kind_of(const formulas::Traits& term) {
  const std::string degree = !term.is_polynomial ? "not a polynomial"
                             : term.lowest == term.highest
                                 ? fmt::format("of degree {}", term.highest)
                                 : fmt::format("of degrees {} to {}", term.lowest, term.highest);
  return degree + (term.space ? ", varying in space" : "") + (term.time ? ", varying in time" : "");
}

}  // namespace

TextEquation::TextEquation(const EquationText& text)
    : analysis_(std::make_shared<Analysis>(text)), ode_(std::make_shared<Assembled>()) {}

const std::vector<std::string>& TextEquation::fields() const {
  return analysis_->fields;
}

bool TextEquation::depends_on_time() const {
  return !analysis_->plan.signals.empty();
}

bool TextEquation::allows_triads() const {
  return analysis_->is_quadratic() && !analysis_->is_nested() && !depends_on_time();
}

std::size_t TextEquation::transforms() const {
  return analysis_->transforms();
}

double TextEquation::padding() const {
  const std::size_t n = analysis_->text.grid_points;
  if (analysis_->is_ode()) return 1;
  return static_cast<double>(padded_points(n, analysis_->padded_factors())) /
         static_cast<double>(n);
}

const EquationText& TextEquation::text() const {
  return analysis_->text;
}

std::vector<Axis> TextEquation::axes() const {
  return formulas::grid_of(text(), text().grid_points).axes;
}

FittedEquation TextEquation::fitted(std::span<const double> initial, double duration) const {
  formulas::Fit fit = formulas::fit(*analysis_, initial, duration);
  TextEquation equation = *this;
  equation.analysis_ = std::move(fit.analysis);
  equation.ode_ = std::make_shared<Assembled>(analysis_->is_ode() ? fit.built : Assembled{});
  return {std::move(equation), std::move(fit.built.problem), std::move(fit.warnings)};
}

Problem TextEquation::problem() const {
  return assembled().problem;
}

Assembled TextEquation::assembled() const {
  if (!analysis_->is_ode()) return build(analysis_);
  if (ode_->problem.modes() == 0) *ode_ = build(analysis_);
  return *ode_;
}

Lines TextEquation::describe() const {
  const Analysis& analysis = *analysis_;
  Lines lines{"linear part, which is integrated exactly:"};
  add_parts(analysis, analysis.terms.linear, lines);
  add_spectrum(assembled(), lines);
  const std::vector<Sum>& parts = analysis.terms.nonlinear;
  const bool is_zero =
      std::all_of(parts.begin(), parts.end(), [](const Sum& s) { return s.empty(); });
  lines.push_back(is_zero ? "N:" : fmt::format("N, {}:", kind_of(analysis.term)));
  add_parts(analysis, parts, lines);
  if (analysis.is_ode()) return lines;

  lines.push_back(fmt::format(
      "N takes {} real transforms on {} points{}; products of {} factors do not alias",
      transforms(), padded_points(analysis.text.grid_points, analysis.padded_factors()),
      analysis.text.domain.size() > 1 ? " along each axis" : "", analysis.padded_factors()));
  if (analysis.is_nested()) {
    lines.emplace_back("N applies an operator between two products, so it has no lanes or triads");
  }
  return lines;
}

std::vector<std::vector<double>> TextEquation::sample(const std::string& field,
                                                      const std::string& formula,
                                                      const std::vector<Axis>& axes) const {
  const EquationText& text = analysis_->text;
  formulas::Algebra algebra;
  formulas::Interpreter interpreter(text, algebra);
  const bool is_complex = formulas::is_complex(text, field);
  const auto value =
      is_complex ? interpreter.read({}, formula) : interpreter.read_real({}, formula);
  if (!value) throw TextError(interpreter.faults());
  if (algebra.traits(value->re).fields || algebra.traits(value->im).fields) {
    throw InputError("initial values cannot depend on the fields; share a definition instead");
  }
  const auto departure = [&](const Sum& part, const std::string& name) {
    return part - formulas::constant(text.background_of(name));
  };
  std::vector<Sum> parts{departure(value->re, is_complex ? field + "_re" : field)};
  if (is_complex) {
    parts.push_back(departure(value->im, field + "_im"));
  } else if (!value->is_real()) {
    throw InputError("the formula has an imaginary part, but the field is real");
  }
  return formulas::sample(algebra, parts, text, axes, "the formula");
}

}  // namespace apint
