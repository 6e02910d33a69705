#include "formulas/analysis.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "formulas/meaning.hpp"
#include "formulas/names.hpp"
#include "formulas/operators.hpp"

namespace apint::formulas {
namespace {

using Kind = Atom::Kind;

/// Each of these takes an array of the size of the grid, or several.
constexpr std::size_t most_arrays = 512;

/// One for each real field.
std::vector<Sum> read_right_sides(const EquationText& text, Interpreter& interpreter,
                                  std::vector<TextFault>& faults) {
  std::vector<Sum> right_sides;
  for (const auto& [field, formula] : text.equations) {
    const std::vector<std::string> key{"equations", field};
    const Value value = (is_complex(text, field) ? interpreter.read(key, formula)
                                                 : interpreter.read_real(key, formula))
                            .value_or(Value{});
    right_sides.push_back(value.re);
    if (is_complex(text, field)) {
      right_sides.push_back(value.im);
    } else if (!value.is_real()) {
      faults.push_back({{"equations", field},
                        "the formula has an imaginary part, but the field is real; take re(...), "
                        "or list the field under \"complex\""});
    }
  }
  return right_sides;
}

std::vector<Sum> read_diagnostics(const EquationText& text, Interpreter& interpreter,
                                  const Algebra& algebra, std::vector<TextFault>& faults) {
  std::vector<Sum> diagnostics;
  for (const auto& [name, formula] : text.diagnostics) {
    const Value value = interpreter.read_real({"diagnostics", name}, formula).value_or(Value{});
    diagnostics.push_back(value.re);
    if (!value.is_real()) {
      faults.push_back({{"diagnostics", name}, "a diagnostic is real; take re, im, abs or abs2"});
    } else if (!text.domain.empty() && algebra.traits(value.re).varies_in_space) {
      faults.push_back({{"diagnostics", name},
                        "a diagnostic is one number, but this varies in space; take its mean, "
                        "integral, max or min"});
    }
  }
  return diagnostics;
}

void plan_term(Analysis& analysis, std::span<const Sum> right_sides) {
  Algebra& algebra = analysis.algebra;
  std::vector<bool> has_background;
  has_background.reserve(analysis.fields.size());
  for (const std::string& field : analysis.fields) {
    has_background.push_back(analysis.text.background.contains(field));
  }
  analysis.terms = sort_terms(algebra, right_sides, has_background, analysis.form.sorting);
  Sum all;
  for (const Sum& part : analysis.terms.nonlinear) all.insert(all.end(), part.begin(), part.end());
  analysis.term = algebra.traits(all);
  if (!analysis.term.is_finite) throw UnplacedError("a product of numbers in them is too large");

  analysis.plan =
      (analysis.is_ode() ? plan_for_ode : plan_on_grid)(algebra, analysis.terms.nonlinear);
  const Plan& plan = analysis.plan;
  std::vector<Atom> inputs = with_variables(Kind::argument, plan.arguments.size());
  inputs = with_variables(Kind::coefficient, plan.coefficients.size(), inputs);
  inputs = with_variables(Kind::signal, plan.signals.size(), inputs);
  analysis.products = lower(algebra, inputs, plan.results);
  if (!analysis.is_ode() && analysis.transforms() + plan.coefficients.size() > most_arrays) {
    throw UnplacedError(
        fmt::format("they need more than {} transforms and coefficients in x", most_arrays));
  }
}

}  // namespace

Analysis::Analysis(EquationText given, Form chosen)
    : text(std::move(given)), form(std::move(chosen)), fields(real_fields(text)) {
  std::vector<TextFault> faults = faults_of_outline(text);
  if (!faults.empty()) throw TextError(std::move(faults));

  // The equations come first, so that no diagnostic changes the order of their terms.
  Interpreter interpreter(text, algebra, form.arithmetic);
  const std::vector<Sum> right_sides = read_right_sides(text, interpreter, faults);
  try {
    if (faults.empty() && interpreter.faults().empty()) plan_term(*this, right_sides);
  } catch (const UnplacedError& error) {
    throw TextError({TextFault{{"equations"}, error.what()}});
  }
  diagnostics = read_diagnostics(text, interpreter, algebra, faults);
  interpreter.read_definitions();
  faults.insert(faults.begin(), interpreter.faults().begin(), interpreter.faults().end());
  if (!faults.empty()) throw TextError(std::move(faults));
}

int Analysis::padded_factors() const {
  return std::clamp(term.factors, term.is_polynomial ? 2 : 3, most_alias_free_factors);
}

std::size_t Analysis::transforms() const {
  const auto is_filter = [this](const GridStep& step) { return step.needs_transforms(algebra); };
  const std::vector<GridStep>& steps = products.grid_steps;
  return is_ode() ? 0
                  : plan.transforms() + 2 * std::count_if(steps.begin(), steps.end(), is_filter);
}

}  // namespace apint::formulas
