#pragma once

#include <cstddef>
#include <memory>
#include <span>
#include <string>
#include <vector>

#include "apint/problem.hpp"
#include "formulas/equation_text.hpp"

namespace apint {

struct Assembled;
namespace formulas {
struct Analysis;
}

struct FittedEquation;

/// An equation given as text, read and sorted. It is cheap to copy.
class TextEquation {
 public:
  /// Builds nothing of the size of the grid. Throws TextError, with every fault that it finds.
  explicit TextEquation(const EquationText& text);

  /// The real ones.
  [[nodiscard]] const std::vector<std::string>& fields() const;
  [[nodiscard]] bool depends_on_time() const;
  /// True if N has terms of degree 2 at most, does not depend on time, and has symbols.
  [[nodiscard]] bool allows_triads() const;
  /// Real transforms in an evaluation of N.
  [[nodiscard]] std::size_t transforms() const;
  /// Points of the padded grid for each of the grid's own, along an axis.
  [[nodiscard]] double padding() const;

  [[nodiscard]] const EquationText& text() const;
  [[nodiscard]] std::vector<Axis> axes() const;

  /// The equation in a form that is accurate for runs of at most `duration` from these values of
  /// its problem's fields, and that agrees with its formulas as typed. Throws TextError if there is
  /// none, and as problem() does.
  [[nodiscard]] FittedEquation fitted(std::span<const double> initial, double duration) const;

  /// Its fields are the departures from the background. Throws std::invalid_argument if an operator
  /// or a coefficient is not finite on the grid. An ODE is diagonalised once, and its problems
  /// share their workspace.
  [[nodiscard]] Problem problem() const;

  /// What was understood, as lines of at most 96 characters. Builds the problem.
  [[nodiscard]] std::vector<std::string> describe() const;

  /// The values of a formula for a field at t = 0, less its background: the real parts, and for a
  /// complex field the imaginary parts. The axes are those of the problem, perhaps shifted. Throws
  /// InputError.
  [[nodiscard]] std::vector<std::vector<double>> sample(const std::string& field,
                                                        const std::string& formula,
                                                        const std::vector<Axis>& axes) const;

 private:
  [[nodiscard]] Assembled assembled() const;

  std::shared_ptr<const formulas::Analysis> analysis_;
  std::shared_ptr<Assembled> ode_;
};

struct FittedEquation {
  TextEquation equation;
  Problem problem;
  std::vector<std::string> warnings;
};

}  // namespace apint
