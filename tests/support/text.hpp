#pragma once

#include <map>
#include <numbers>
#include <string>
#include <vector>

#include "formulas/text_equation.hpp"
#include "libcore/linear.hpp"
#include "libcore/symbols.hpp"
#include "tests/support/solve.hpp"

namespace apint {

inline constexpr Interval whole_turn{0, 2 * std::numbers::pi};

/// An equation as text, whose states are given by a formula for each of its fields.
class Typed {
 public:
  using Formulas = std::map<std::string, std::string>;

  explicit Typed(const EquationText& text)
      : equation(text), problem(equation.problem()), equations_(text.equations) {}

  /// Absent fields are zero.
  [[nodiscard]] std::vector<double> values(const Formulas& formulas) const {
    std::vector<double> all;
    for (const auto& [field, right_side] : equations_) {
      const std::string formula = formulas.contains(field) ? formulas.at(field) : "0";
      for (const std::vector<double>& part : equation.sample(field, formula, problem.axes)) {
        all.insert(all.end(), part.begin(), part.end());
      }
    }
    return all;
  }

  [[nodiscard]] State state(const Formulas& formulas) const {
    return state_of(problem, values(formulas));
  }

  /// A u + N(t, u)
  [[nodiscard]] State slope(const Formulas& fields, double t) const {
    const State u = state(fields);
    State whole(u.size());
    evaluate_term(problem, t, u, whole);
    for (std::size_t j = 0; j < u.size(); ++j) whole[j] += eigenvalue(problem, j) * u[j];
    return whole;
  }

  [[nodiscard]] double error(const State& u, const Formulas& exact) const {
    return relative_distance(fields_of(problem, u), values(exact));
  }

  [[nodiscard]] State solved(const Formulas& initial, const std::string& method, double step,
                             double length) const {
    return solve(problem, {.method = method_named(method), .step = step}, state(initial), length);
  }

  TextEquation equation;
  Problem problem;

 private:
  std::vector<NamedFormula> equations_;
};

}  // namespace apint
