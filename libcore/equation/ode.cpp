#include <memory>
#include <stdexcept>

#include "apint/equation.hpp"
#include "libcore/equation/matrix.hpp"

namespace apint {
namespace {

/// An ODE for y = Re(V u).
class DiagonalOde {
 public:
  DiagonalOde(const OdeEquation& equation, Matrix vectors)
      : term_(equation.nonlinear),
        vectors_(std::move(vectors)),
        y_(vectors_.size()),
        slope_(vectors_.size()) {}

  void nonlinear(ConstModes u, Modes out) {
    to_fields(u, y_);
    term_(y_, slope_);
    from_fields(slope_, out);
  }

  void to_fields(ConstModes u, std::span<double> y) const {
    for (std::size_t i = 0; i < y.size(); ++i) {
      double sum = 0;
      for (std::size_t j = 0; j < u.size(); ++j) {
        sum += vectors_[i][j].real() * u[j].real() - vectors_[i][j].imag() * u[j].imag();
      }
      y[i] = sum;
    }
  }

  void from_fields(std::span<const double> y, Modes u) const {
    for (std::size_t j = 0; j < u.size(); ++j) {
      Complex sum = 0;
      for (std::size_t i = 0; i < y.size(); ++i) sum += std::conj(vectors_[i][j]) * y[i];
      u[j] = sum;
    }
  }

 private:
  decltype(OdeEquation::nonlinear) term_;
  Matrix vectors_;
  std::vector<double> y_, slope_;
};

}  // namespace

Problem make_problem(const OdeEquation& equation) {
  const std::size_t count = equation.fields.size();
  require_field_count(count);
  require_shape(equation.linear, count, count, "linear");
  if (!are_conjugate(equation.linear, equation.linear)) {
    throw std::invalid_argument("the matrix 'linear' of an ODE must be real");
  }
  if (!equation.nonlinear) throw std::invalid_argument("the equation lacks 'nonlinear'");

  Eigenbasis basis = eigenbasis_of(equation.linear);
  const auto ode = std::make_shared<DiagonalOde>(equation, std::move(basis.vectors));
  return {.fields = equation.fields,
          .frequencies = std::move(basis.frequencies),
          .nonlinear = [ode](ConstModes u, Modes out) { ode->nonlinear(u, out); },
          .degree = equation.degree,
          .to_fields = [ode](ConstModes u, std::span<double> y) { ode->to_fields(u, y); },
          .from_fields = [ode](std::span<const double> y, Modes u) { ode->from_fields(y, u); }};
}

}  // namespace apint
