#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <memory>
#include <stdexcept>

#include "libcore/equation/assembly.hpp"
#include "libcore/equation/eigenbasis.hpp"
#include "libcore/equation/grid_fields.hpp"
#include "libcore/equation/padded_term.hpp"
#include "libcore/fields.hpp"
#include "libcore/lanes/line_term.hpp"

namespace apint {
namespace {

void require(bool condition, const char* message) {
  if (!condition) throw std::invalid_argument(message);
}

int factors_of(const PeriodicEquation& equation) {
  return std::max({equation.degree, equation.polynomial_degree, equation.alias_free_degree});
}

void require_complete(const PeriodicEquation& equation) {
  const std::size_t fields = equation.fields.size();
  const Pointwise& f = equation.products;
  require_common(fields, most_fields, equation.general_linear != nullptr, equation.epsilon,
                 equation.degree, equation.polynomial_degree);
  require(equation.lengths.size() == 1 || equation.lengths.size() == 2,
          "'lengths' must have one or two entries");
  for (const double length : equation.lengths) {
    require(std::isfinite(length) && length > 0, "'lengths' must be positive and finite");
  }
  require((equation.origins.empty() || equation.origins.size() == equation.lengths.size()) &&
              std::isfinite(max_norm(equation.origins)),
          "'origins' must be finite, one for each of 'lengths'");
  require(is_grid_size(equation.grid_points, equation.lengths.size()),
          "'grid_points' must be at least 1, and give at most 2^28 points in all");
  require(equation.alias_free_degree >= 1 && factors_of(equation) <= 64,
          "a degree must be at most 64, and 'alias_free_degree' at least 1");
  require(equation.linear || equation.general_linear, "the equation lacks 'linear'");
  require(f.apply && f.inputs > 0 && f.outputs > 0, "the equation lacks 'products'");
  const auto is_set = [](const auto& function) { return function != nullptr; };
  require(std::all_of(equation.coefficients.begin(), equation.coefficients.end(), is_set) &&
              std::all_of(equation.signals.begin(), equation.signals.end(), is_set),
          "one of 'coefficients' or 'signals' is empty");
  const std::size_t given = equation.coefficients.size() + equation.signals.size();
  require(f.inputs > given,
          "'products' must take its arguments, then one for each coefficient and signal");
  require(
      equation.inputs || f.inputs == fields + given,
      "without 'inputs', 'products' must take one argument for each field, coefficient and signal");
  require(equation.outputs || f.outputs == fields,
          "without 'outputs', 'products' must return one result for each field");
}

/// The symbol at k, if it has this shape and belongs to a real operator.
Dense real_symbol_at(const Symbol& symbol, Wavevector k, std::size_t rows, std::size_t columns,
                     std::string_view name) {
  if (!symbol) {
    return Dense::Identity(static_cast<Eigen::Index>(rows), static_cast<Eigen::Index>(columns));
  }
  Dense matrix = dense_of(symbol(k), rows, columns, name);
  if (!are_conjugate(matrix, dense_of(symbol({-k.x, -k.y}), rows, columns, name))) {
    throw std::invalid_argument(
        fmt::format("'{}' does not keep fields real: its matrix at -k must be the complex "
                    "conjugate of that at k (write a complex field as two real ones)",
                    name));
  }
  return matrix;
}

double damping_at(const PeriodicEquation& equation, Wavevector k) {
  if (!equation.damping) return 0;
  const double rate = equation.damping(k);
  require(std::isfinite(rate), "'damping' is not finite");
  require(std::abs(equation.damping({-k.x, -k.y}) - rate) <= 1e-13 * std::abs(rate),
          "'damping' does not keep fields real: it must be even in k");
  return rate;
}

Eigenbasis conjugate_of(Eigenbasis basis) {
  for (double& frequency : basis.frequencies) frequency = -frequency;
  basis.vectors = basis.vectors.conjugate();
  basis.inverse = basis.inverse.conjugate();
  for (Symbols::Coupling& coupling : basis.couplings) coupling.rate = std::conj(coupling.rate);
  return basis;
}

/// Of −L/ε + M, with frequencies in units of 1/ε.
Eigenbasis basis_at(const PeriodicEquation& equation, Wavevector k, const Magnitudes& magnitudes) {
  const std::size_t n = equation.fields.size();
  // A state holds both k and −k on the axis kx = 0, and each part of the flow must keep it real.
  if (equation.general_linear && k.x == 0 && k.y < 0) {
    return conjugate_of(basis_at(equation, {0, -k.y}, magnitudes));
  }
  const Dense linear =
      equation.linear ? real_symbol_at(equation.linear, k, n, n, "linear") : Dense();
  if (equation.linear) require_skew(linear);
  if (!equation.general_linear) return unitary_eigenbasis(linear);

  Dense matrix = real_symbol_at(equation.general_linear, k, n, n, "general_linear");
  if (equation.linear) matrix -= linear / *equation.epsilon;
  if (k.x == 0 && k.y == 0) matrix.imag().setZero();
  Eigenbasis basis = general_eigenbasis(matrix, magnitudes);
  for (double& frequency : basis.frequencies) frequency *= *equation.epsilon;
  return basis;
}

/// Each at the points of the padded grid.
std::vector<std::vector<double>> sampled_coefficients(const PeriodicEquation& equation) {
  std::vector<std::vector<double>> samples;
  for (const auto& coefficient : equation.coefficients) {
    const auto axes = axes_of(equation, padded_points(equation.grid_points, factors_of(equation)));
    std::vector<double>& values = samples.emplace_back();
    for (const double y : axes.size() == 2 ? axes[1].points : std::vector{0.0}) {
      for (const double x : axes[0].points) values.push_back(coefficient(x, y));
    }
    require(std::isfinite(max_norm(values)), "one of 'coefficients' is not finite");
  }
  return samples;
}

class KnownLineTerm final : public KnownTerm {
 public:
  KnownLineTerm(Symbols symbols, std::unique_ptr<LineTerm> term)
      : symbols_(std::move(symbols)), term_(std::move(term)) {}

  void evaluate(double t, ConstModes u, Modes out) override { (*term_)(t, u, out); }
  [[nodiscard]] bool depends_on_time() const override { return symbols_.signal_count() > 0; }
  [[nodiscard]] std::optional<Symbols> symbols() const override { return symbols_; }

 private:
  Symbols symbols_;
  std::unique_ptr<LineTerm> term_;
};

/// On a line, the library's own transforms are faster than FFTW's where they serve.
std::shared_ptr<KnownTerm> fastest_term(Symbols outline, Waves waves, WaveMatrices inputs,
                                        WaveMatrices outputs, Reach reach) {
  if (!waves.planar && reach == Reach::point) {
    Symbols symbols = with_modes(outline, waves, inputs, outputs);
    if (auto term = LineTerm::from(symbols)) {
      return std::make_shared<KnownLineTerm>(std::move(symbols), std::move(term));
    }
  }
  return std::make_shared<PaddedTerm>(std::move(outline), waves, std::move(inputs),
                                      std::move(outputs), reach);
}

}  // namespace

Assembled assemble(const PeriodicEquation& equation, Symbols outline, Reach reach,
                   const Magnitudes& magnitudes) {
  const std::size_t fields = equation.fields.size();
  const std::size_t arguments = outline.arguments;
  const std::size_t results = outline.results();
  const Waves waves(equation.grid_points, equation.lengths.size() == 2);
  outline.dimensions = waves.planar ? 2 : 1;
  outline.highest = waves.highest;
  outline.padded = padded_points(equation.grid_points, outline.alias_free_degree);

  const auto grid = std::make_shared<GridFields>(equation, waves);
  WaveMatrices inputs(arguments, fields, waves.size());
  WaveMatrices outputs(fields, results, waves.size());
  const auto padded_size =
      static_cast<double>(outline.padded * (waves.planar ? outline.padded : 1));
  Problem problem{
      .fields = equation.fields,
      .axes = axes_of(equation, equation.grid_points),
      .frequencies = std::vector<double>(fields * waves.size()),
      .damping = std::vector<double>(fields * waves.size()),
      .to_fields = [grid](ConstModes u, std::span<double> v) { grid->to_fields(u, v); },
      .from_fields = [grid](std::span<const double> v, Modes u) { grid->from_fields(v, u); },
      .epsilon = equation.epsilon.value_or(1)};

  for (std::size_t wave = 0; wave < waves.size(); ++wave) {
    const Wavevector k = waves.wavevector(wave, equation.lengths);
    const auto mode = [&](std::size_t branch) { return branch * waves.size() + wave; };
    try {
      const Eigenbasis basis = basis_at(equation, k, magnitudes);
      const Dense a = real_symbol_at(equation.inputs, k, arguments, fields, "inputs");
      const Dense b = real_symbol_at(equation.outputs, k, fields, results, "outputs");
      grid->set(wave, basis.vectors, basis.inverse);
      inputs.set(wave, a.lazyProduct(basis.vectors), 1);
      outputs.set(wave, basis.inverse.lazyProduct(b), 1 / padded_size);
      const double rate = damping_at(equation, k);
      for (std::size_t branch = 0; branch < fields; ++branch) {
        problem.frequencies[mode(branch)] = basis.frequencies[branch];
        problem.damping[mode(branch)] = basis.damping[branch] + rate;
      }
      for (const Symbols::Coupling& coupling : basis.couplings) {
        outline.couplings.push_back({mode(coupling.to), mode(coupling.from), coupling.rate});
      }
    } catch (const std::invalid_argument& error) {
      throw std::invalid_argument(fmt::format("at k = ({:g}, {:g}), {}", k.x, k.y, error.what()));
    }
  }
  const std::size_t couplings = outline.couplings.size();
  problem.degree = degree_with(couplings, equation.degree);
  set_term(problem,
           fastest_term(std::move(outline), waves, std::move(inputs), std::move(outputs), reach));
  return {std::move(problem), couplings};
}

Problem make_problem(const PeriodicEquation& equation) {
  require_complete(equation);
  const bool is_polynomial = equation.degree > 0 || equation.polynomial_degree > 0;
  Symbols outline{.is_alias_free = is_polynomial && equation.coefficients.empty(),
                  .alias_free_degree = factors_of(equation),
                  .products = equation.products,
                  .arguments = equation.products.inputs - equation.coefficients.size() -
                               equation.signals.size(),
                  .is_quadratic = is_quadratic(equation.degree, equation.polynomial_degree),
                  .coefficients = sampled_coefficients(equation)};
  if (!equation.signals.empty()) {
    outline.signals = [signals = equation.signals](double t, std::span<double> values) {
      for (std::size_t j = 0; j < signals.size(); ++j) values[j] = signals[j](t);
    };
  }
  return assemble(equation, std::move(outline), Reach::point, {}).problem;
}

}  // namespace apint
