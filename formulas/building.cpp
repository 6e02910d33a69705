#include "formulas/building.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <optional>

#include "libcore/fields.hpp"

namespace apint::formulas {
namespace {

using Kind = Atom::Kind;

/// t, the axes and the fields
std::vector<Atom> plain_inputs(const Grid& grid, std::size_t fields) {
  return with_variables(Kind::field, fields,
                        with_variables(Kind::coordinate, grid.axes.size(), {{Kind::time}}));
}

/// Room for the plain inputs, with the axes filled in.
std::vector<double> plain_values(const Grid& grid, std::size_t fields) {
  std::vector<double> values((1 + grid.axes.size() + fields) * grid.size());
  const std::vector<double> coordinates = grid.coordinates();
  std::copy(coordinates.begin(), coordinates.end(), std::span(values).subspan(grid.size()).begin());
  return values;
}

/// It takes its memory when it is first asked.
class GridDiagnostic {
 public:
  GridDiagnostic(std::shared_ptr<const Analysis> analysis, std::size_t index)
      : analysis_(std::move(analysis)), index_(index) {}

  double operator()(double t, std::span<const double> values) {
    if (!formula_) formula_.emplace(*analysis_, analysis_->diagnostics[index_]);
    return (*formula_)(t, values)[0];
  }

 private:
  std::shared_ptr<const Analysis> analysis_;
  std::size_t index_;
  std::optional<GridFormula> formula_;
};

/// The pointwise part of N on a padded grid.
Symbols outline_of(const Analysis& analysis, const Grid& padded) {
  const Algebra& algebra = analysis.algebra;
  const Plan& plan = analysis.plan;
  const Program& f = analysis.products.program;
  Symbols outline{.is_alias_free = analysis.is_ode() ||
                                   (analysis.term.is_polynomial && plan.coefficients.empty() &&
                                    analysis.term.factors <= analysis.padded_factors()),
                  .alias_free_degree = analysis.padded_factors(),
                  .products = {f.inputs, f.outputs, tape_on(padded, algebra, analysis.products)},
                  .arguments = plan.arguments.size(),
                  .is_quadratic = analysis.is_quadratic(),
                  .coefficients = sample(algebra, plan.coefficients, analysis.text, padded.axes,
                                         "a coefficient of the equations")};
  if (!plan.signals.empty()) {
    outline.signals = [tape = Tape(lower(algebra, plain_inputs({}, 0), plan.signals).program)](
                          double t, std::span<double> values) mutable {
      tape({&t, 1}, values);
    };
  }
  return outline;
}

template <class Equation>
Equation common_part(const Analysis& analysis) {
  const Traits& term = analysis.term;
  const Variables& parameters = analysis.text.parameters;
  Equation equation;
  equation.fields = analysis.fields;
  equation.epsilon = parameters.contains("epsilon") ? parameters.at("epsilon") : 1;
  if (term.is_polynomial && term.lowest == term.highest &&
      term.highest <= Analysis::most_alias_free_factors) {
    equation.degree = term.highest;
  }
  return equation;
}

Assembled build_ode(const Analysis& analysis) {
  OperatorSymbols symbols(analysis.algebra);
  const std::size_t count = analysis.fields.size();
  auto equation = common_part<OdeEquation>(analysis);
  equation.general_linear = symbols.matrix(analysis.terms.linear, count, {});
  return assemble(equation, outline_of(analysis, {}),
                  symbols.matrix(analysis.plan.arguments, count, {}),
                  symbols.matrix(analysis.plan.slopes, analysis.plan.results.size(), {}),
                  analysis.form.magnitudes);
}

Assembled build_periodic(const Analysis& analysis) {
  OperatorSymbols symbols(analysis.algebra);
  const auto symbol = [&symbols](const std::vector<Sum>& rows, std::size_t columns) -> Symbol {
    return [&symbols, &rows, columns](Wavevector k) { return symbols.matrix(rows, columns, k); };
  };
  const EquationText& text = analysis.text;
  const std::size_t count = analysis.fields.size();
  auto equation = common_part<PeriodicEquation>(analysis);
  equation.grid_points = text.grid_points;
  equation.lengths = text.lengths();
  equation.inputs = symbol(analysis.plan.arguments, count);
  equation.outputs = symbol(analysis.plan.slopes, analysis.plan.results.size());
  equation.general_linear = symbol(analysis.terms.linear, count);
  for (const Interval& period : text.domain) equation.origins.push_back(period.from);
  const std::size_t points = padded_points(text.grid_points, analysis.padded_factors());
  return assemble(equation, outline_of(analysis, grid_of(text, points)),
                  analysis.is_nested() ? Reach::whole_grid : Reach::point,
                  analysis.form.magnitudes);
}

}  // namespace

Grid grid_of(const EquationText& text, std::size_t points) {
  PeriodicEquation outline{.lengths = text.lengths()};
  for (const Interval& period : text.domain) outline.origins.push_back(period.from);
  return {axes_of(outline, points), outline.lengths};
}

GridFormula::GridFormula(const Analysis& analysis, const Sum& sum)
    : grid_(grid_of(analysis.text, analysis.text.grid_points)),
      tape_(
          tape_on(grid_, analysis.algebra,
                  lower(analysis.algebra, plain_inputs(grid_, analysis.fields.size()), {&sum, 1}))),
      in_(plain_values(grid_, analysis.fields.size())),
      out_(grid_.size()) {}

const std::vector<double>& GridFormula::operator()(double t, std::span<const double> fields) {
  std::fill_n(in_.begin(), grid_.size(), t);
  std::copy_backward(fields.begin(), fields.end(), in_.end());
  tape_(in_, out_);
  return out_;
}

Assembled build(const std::shared_ptr<const Analysis>& analysis) {
  Assembled built = analysis->is_ode() ? build_ode(*analysis) : build_periodic(*analysis);
  Problem& problem = built.problem;
  // A term that is no polynomial is taken as cubic.
  const Traits& term = analysis->term;
  const int factors =
      std::clamp(term.highest, term.is_polynomial ? 1 : 3, analysis->padded_factors());
  problem.largest_detuning =
      (factors + 1) * max_norm(problem.frequencies) + term.frequency * problem.epsilon;
  for (std::size_t j = 0; j < analysis->diagnostics.size(); ++j) {
    problem.diagnostics.push_back(
        {analysis->text.diagnostics[j].name, GridDiagnostic(analysis, j)});
  }
  return built;
}

std::vector<std::vector<double>> sample(const Algebra& algebra, std::span<const Sum> sums,
                                        const EquationText& text, const std::vector<Axis>& axes,
                                        std::string_view what) {
  const Grid grid{axes, text.lengths()};
  const std::vector<double> in = plain_values(grid, 0);
  std::vector<std::vector<double>> samples;
  for (const Sum& sum : sums) {
    std::vector<double>& values = samples.emplace_back(grid.size());
    tape_on(grid, algebra, lower(algebra, plain_inputs(grid, 0), {&sum, 1}))(in, values);
    for (std::size_t j = 0; j < values.size(); ++j) {
      if (std::isfinite(values[j])) continue;
      std::string where;
      for (std::size_t axis = 0; axis < axes.size(); ++axis) {
        where += fmt::format("{} {} = {:g}", axis == 0 ? " at" : ",", axes[axis].name,
                             in[(1 + axis) * grid.size() + j]);
      }
      throw InputError(fmt::format("{} is not finite{}", what, where));
    }
  }
  return samples;
}

}  // namespace apint::formulas
