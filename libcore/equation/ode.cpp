#include <algorithm>
#include <memory>
#include <stdexcept>

#include "libcore/equation/assembly.hpp"
#include "libcore/equation/eigenbasis.hpp"
#include "libcore/equation/real_map.hpp"
#include "libcore/fields.hpp"

namespace apint {
namespace {

using Eigen::Index;

std::span<double> parts_to_write(Modes u) {
  return {reinterpret_cast<double*>(u.data()), 2 * u.size()};
}

/// u ↦ Re(a u), on the parts of u.
RealMap real_part_of(const Dense& a) {
  return {static_cast<std::size_t>(a.rows()), 2 * static_cast<std::size_t>(a.cols()),
          [&](std::size_t i, std::size_t j) {
            const Complex z = a(static_cast<Index>(i), static_cast<Index>(j / 2));
            return j % 2 == 0 ? z.real() : -z.imag();
          }};
}

/// y ↦ the parts of b y.
RealMap parts_of_product(const Dense& b) {
  return {2 * static_cast<std::size_t>(b.rows()), static_cast<std::size_t>(b.cols()),
          [&](std::size_t i, std::size_t j) {
            const Complex z = b(static_cast<Index>(i / 2), static_cast<Index>(j));
            return i % 2 == 0 ? z.real() : z.imag();
          }};
}

class OdeTerm final : public KnownTerm {
 public:
  /// The arguments of f are Re(`inputs` u), and N is `outputs` f.
  OdeTerm(Symbols outline, const Dense& inputs, const Dense& outputs)
      : outline_(std::move(outline)),
        modes_(outputs.rows()),
        inputs_(real_part_of(inputs)),
        outputs_(parts_of_product(outputs)),
        arguments_(outline_.products.inputs),
        results_(outline_.results()) {}

  void evaluate(double t, ConstModes u, Modes out) override {
    inputs_.apply(parts_of(u).data(), std::span(arguments_).first(outline_.arguments));
    if (outline_.signals) outline_.signals(t, std::span(arguments_).subspan(outline_.arguments));
    outline_.products.apply(arguments_, results_);
    outputs_.apply(results_.data(), parts_to_write(out));
    add_couplings(outline_.couplings, u, out);
  }

  [[nodiscard]] bool depends_on_time() const override { return outline_.signal_count() > 0; }

  [[nodiscard]] std::optional<Symbols> symbols() const override {
    Symbols symbols = outline_;
    symbols.resize(modes_);
    for (std::size_t j = 0; j < modes_; ++j) {
      for (std::size_t a = 0; a < symbols.arguments; ++a) {
        symbols.input(j, a) = {inputs_.at(a, 2 * j), -inputs_.at(a, 2 * j + 1)};
      }
      for (std::size_t r = 0; r < symbols.results(); ++r) {
        symbols.output(j, r) = {outputs_.at(2 * j, r), outputs_.at(2 * j + 1, r)};
      }
    }
    return symbols;
  }

 private:
  Symbols outline_;
  std::size_t modes_;
  RealMap inputs_, outputs_;
  std::vector<double> arguments_, results_;
};

/// y = Re(V u) needs only one mode of each conjugate pair, unless a coupling reads the other.
Eigenbasis without_conjugates(Eigenbasis basis) {
  const auto is_kept = [&](std::size_t j) { return basis.frequencies[j] >= 0; };
  for (const auto& [to, from, rate] : basis.couplings) {
    if (is_kept(to) && !is_kept(from)) return basis;
  }
  Eigenbasis half;
  std::vector<Index> kept;
  std::vector<std::size_t> place;
  for (std::size_t j = 0; j < basis.frequencies.size(); ++j) {
    place.push_back(kept.size());
    if (!is_kept(j)) continue;
    kept.push_back(static_cast<Index>(j));
    half.frequencies.push_back(basis.frequencies[j]);
    half.damping.push_back(basis.damping[j]);
    if (basis.frequencies[j] > 0) basis.vectors.col(kept.back()) *= 2;
  }
  const Index count = basis.vectors.rows();
  half.vectors = basis.vectors(Eigen::seqN(0, count), kept);
  half.inverse = basis.inverse(kept, Eigen::seqN(0, count));
  for (const auto& [to, from, rate] : basis.couplings) {
    if (is_kept(to)) half.couplings.push_back({place[to], place[from], rate});
  }
  return half;
}

Dense real_matrix(const Matrix& a, std::size_t size, const std::string& name) {
  const Dense dense = dense_of(a, size, size, name);
  if (!are_conjugate(dense, dense)) {
    throw std::invalid_argument("the matrix '" + name + "' of an ODE must be real");
  }
  return dense.real();
}

/// With frequencies in units of 1/ε.
Eigenbasis basis_of(const OdeEquation& equation, const Magnitudes& magnitudes) {
  const std::size_t count = equation.fields.size();
  const bool is_general = !equation.general_linear.empty();
  const Dense linear = is_general && equation.linear.empty()
                           ? Dense::Zero(static_cast<Index>(count), static_cast<Index>(count))
                           : real_matrix(equation.linear, count, "linear");
  require_skew(linear);
  if (!is_general) {
    return count <= most_fields ? unitary_eigenbasis(linear)
                                : without_conjugates(general_eigenbasis(-linear, magnitudes));
  }
  Eigenbasis basis = without_conjugates(general_eigenbasis(
      real_matrix(equation.general_linear, count, "general_linear") - linear / *equation.epsilon,
      magnitudes));
  for (double& frequency : basis.frequencies) frequency *= *equation.epsilon;
  return basis;
}

/// a b for a real a that is mostly zeros.
Dense sparse_product(const Dense& a, const Dense& b) {
  Dense product = Dense::Zero(a.rows(), b.cols());
  for (Index j = 0; j < a.cols(); ++j) {
    for (Index i = 0; i < a.rows(); ++i) {
      if (a(i, j) != 0.0) product.row(i) += a(i, j).real() * b.row(j);
    }
  }
  return product;
}

/// N of an equation on any number of points, with the time as a last argument if it takes that.
Pointwise products_of(const OdeEquation& equation) {
  if (equation.products.apply && !equation.nonlinear_at) return equation.products;
  const std::size_t count = equation.fields.size();
  const std::size_t inputs = count + (equation.nonlinear_at ? 1 : 0);
  const auto term = [timed = equation.nonlinear_at, plain = equation.nonlinear](
                        std::span<const double> y, std::span<double> out) {
    return timed ? timed(y.back(), y.first(out.size()), out) : plain(y, out);
  };
  return {inputs, count,
          [term, y = std::vector<double>(inputs), slope = std::vector<double>(count)](
              std::span<const double> in, std::span<double> out) mutable {
            if (in.size() == y.size()) return term(in, out);
            const std::size_t points = in.size() / y.size();
            for (std::size_t j = 0; j < points; ++j) {
              for (std::size_t i = 0; i < y.size(); ++i) y[i] = in[i * points + j];
              term(y, slope);
              for (std::size_t i = 0; i < slope.size(); ++i) out[i * points + j] = slope[i];
            }
          }};
}

}  // namespace

Assembled assemble(const OdeEquation& equation, Symbols outline, const Matrix& inputs,
                   const Matrix& outputs, const Magnitudes& magnitudes) {
  const std::size_t count = equation.fields.size();
  require_common(count, most_unknowns, !equation.general_linear.empty(), equation.epsilon,
                 equation.degree, equation.polynomial_degree);
  const Eigenbasis basis = basis_of(equation, magnitudes);
  const Dense to_arguments =
      inputs.empty()
          ? basis.vectors
          : sparse_product(dense_of(inputs, outline.arguments, count, "inputs"), basis.vectors);
  const Dense from_results =
      outputs.empty()
          ? basis.inverse
          : sparse_product(dense_of(outputs, count, outline.results(), "outputs").transpose(),
                           basis.inverse.transpose())
                .transpose();
  outline.couplings = basis.couplings;

  const auto vectors = std::make_shared<RealMap>(real_part_of(basis.vectors));
  const auto inverse = std::make_shared<RealMap>(parts_of_product(basis.inverse));
  Problem problem{
      .fields = equation.fields,
      .frequencies = basis.frequencies,
      .damping = equation.general_linear.empty() ? std::vector<double>() : basis.damping,
      .degree = degree_with(basis.couplings.size(), equation.degree),
      .to_fields = [vectors](ConstModes u,
                             std::span<double> y) { vectors->apply(parts_of(u).data(), y); },
      .from_fields = [inverse](std::span<const double> y,
                               Modes u) { inverse->apply(y.data(), parts_to_write(u)); },
      .epsilon = equation.epsilon.value_or(1)};
  set_term(problem, std::make_shared<OdeTerm>(std::move(outline), to_arguments, from_results));
  return {std::move(problem), basis.couplings.size()};
}

Problem make_problem(const OdeEquation& equation) {
  const std::size_t count = equation.fields.size();
  const Pointwise& f = equation.products;
  if (!equation.nonlinear && !equation.nonlinear_at && !f.apply) {
    throw std::invalid_argument("the equation lacks 'nonlinear'");
  }
  if (f.apply && (f.inputs != count || f.outputs != count)) {
    throw std::invalid_argument("'products' must have an argument and a result for each field");
  }
  Symbols outline{.is_alias_free = true,
                  .products = products_of(equation),
                  .arguments = count,
                  .is_quadratic = is_quadratic(equation.degree, equation.polynomial_degree)};
  if (equation.nonlinear_at) {
    outline.signals = [](double t, std::span<double> values) { values[0] = t; };
  }
  return assemble(equation, std::move(outline), {}, {}, {}).problem;
}

}  // namespace apint
