#include <memory>
#include <stdexcept>

#include "apint/equation.hpp"
#include "libcore/equation/matrix.hpp"
#include "libcore/symbols.hpp"

namespace apint {
namespace {

/// N of an equation, on any number of points.
Pointwise products_of(const OdeEquation& equation) {
  if (equation.products.apply) return equation.products;
  const std::size_t count = equation.fields.size();
  return {count, count,
          [term = equation.nonlinear, y = std::vector<double>(count),
           slope = std::vector<double>(count)](std::span<const double> in,
                                               std::span<double> out) mutable {
            if (in.size() == y.size()) return term(in, out);
            const std::size_t points = in.size() / y.size();
            for (std::size_t j = 0; j < points; ++j) {
              for (std::size_t i = 0; i < y.size(); ++i) y[i] = in[i * points + j];
              term(y, slope);
              for (std::size_t i = 0; i < y.size(); ++i) out[i * points + j] = slope[i];
            }
          }};
}

/// An ODE for y = Re(V u).
class DiagonalOde final : public KnownTerm {
 public:
  DiagonalOde(const OdeEquation& equation, Matrix vectors)
      : products_(products_of(equation)),
        degree_(equation.degree),
        vectors_(std::move(vectors)),
        y_(vectors_.size()),
        slope_(vectors_.size()) {}

  void evaluate(double /*t*/, ConstModes u, Modes out) override {
    to_fields(u, y_);
    products_.apply(y_, slope_);
    from_fields(slope_, out);
  }

  [[nodiscard]] std::optional<Symbols> symbols() const override {
    Symbols symbols{.is_alias_free = true,
                    .products = products_,
                    .arguments = y_.size(),
                    .is_quadratic = degree_ == 2};
    symbols.resize(y_.size());
    for (std::size_t i = 0; i < y_.size(); ++i) {
      for (std::size_t j = 0; j < y_.size(); ++j) {
        symbols.input(j, i) = vectors_[i][j];
        symbols.output(j, i) = std::conj(vectors_[i][j]);
      }
    }
    return symbols;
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
  Pointwise products_;
  int degree_;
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
  const Pointwise& f = equation.products;
  if (!equation.nonlinear && !f.apply)
    throw std::invalid_argument("the equation lacks 'nonlinear'");
  if (f.apply && (f.inputs != count || f.outputs != count)) {
    throw std::invalid_argument("'products' must have an argument and a result for each field");
  }

  Eigenbasis basis = eigenbasis_of(equation.linear);
  const auto ode = std::make_shared<DiagonalOde>(equation, std::move(basis.vectors));
  Problem problem{
      .fields = equation.fields,
      .frequencies = std::move(basis.frequencies),
      .degree = equation.degree,
      .to_fields = [ode](ConstModes u, std::span<double> y) { ode->to_fields(u, y); },
      .from_fields = [ode](std::span<const double> y, Modes u) { ode->from_fields(y, u); }};
  set_term(problem, ode);
  return problem;
}

}  // namespace apint
