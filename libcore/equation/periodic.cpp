#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <memory>
#include <stdexcept>

#include "apint/equation.hpp"
#include "libcore/equation/matrix.hpp"
#include "libcore/equation/padded_term.hpp"

namespace apint {
namespace {

/// The way between modes and the fields on the grid of a periodic equation.
class GridFields {
 public:
  GridFields(const PeriodicEquation& equation, Waves waves)
      : waves_(waves),
        fields_(equation.fields.size()),
        width_(equation.grid_points),
        height_(waves.planar ? width_ : 1),
        vectors_(fields_, fields_, waves.size()),
        adjoints_(fields_, fields_, waves.size()),
        coefficients_(fields_ * waves.size()),
        values_(width_ * height_),
        spectrum_((width_ / 2 + 1) * height_),
        to_values_(fftw_plan_dft_c2r_2d(static_cast<int>(height_), static_cast<int>(width_),
                                        as_fftw(spectrum_.data()), values_.data(), FftPlan::flags)),
        from_values_(fftw_plan_dft_r2c_2d(static_cast<int>(height_), static_cast<int>(width_),
                                          values_.data(), as_fftw(spectrum_.data()),
                                          FftPlan::flags)) {}

  void set(std::size_t wave, const Matrix& vectors, const Matrix& adjoint) {
    vectors_.set(wave, vectors, 1);
    adjoints_.set(wave, adjoint, 1 / static_cast<double>(values_.size()));
  }

  void to_fields(ConstModes u, std::span<double> values) {
    const std::size_t count = waves_.size();
    vectors_.apply(0, count, u.data(), count, coefficients_.data(), count);
    for (std::size_t field = 0; field < fields_; ++field) {
      std::fill(spectrum_.begin(), spectrum_.end(), 0.0);
      for_each_wave(field, [](Complex coefficient, Complex& entry) { entry = coefficient; });
      to_values_.execute();
      std::copy(values_.begin(), values_.end(), values.subspan(field * values_.size()).begin());
    }
  }

  void from_fields(std::span<const double> values, Modes u) {
    for (std::size_t field = 0; field < fields_; ++field) {
      std::copy_n(values.subspan(field * values_.size()).begin(), values_.size(), values_.begin());
      from_values_.execute();
      for_each_wave(field, [](Complex& coefficient, Complex entry) { coefficient = entry; });
    }
    const std::size_t count = waves_.size();
    adjoints_.apply(0, count, coefficients_.data(), count, u.data(), count);
  }

 private:
  /// Visits each coefficient of a field together with its entry in FFTW's half spectrum.
  template <class Visit>
  void for_each_wave(std::size_t field, Visit visit) {
    const std::size_t column_size = waves_.column_size();
    for (std::size_t j = 0; j < column_size; ++j) {
      const std::size_t row = j <= waves_.highest ? j : height_ + j - column_size;
      for (std::size_t kx = 0; kx < waves_.columns(); ++kx) {
        visit(coefficients_[field * waves_.size() + kx * column_size + j],
              spectrum_[row * (width_ / 2 + 1) + kx]);
      }
    }
  }

  Waves waves_;
  std::size_t fields_, width_, height_;
  WaveMatrices vectors_, adjoints_;
  AlignedVector<Complex> coefficients_;
  AlignedVector<double> values_;
  AlignedVector<Complex> spectrum_;
  FftPlan to_values_, from_values_;
};

void require_complete(const PeriodicEquation& equation) {
  const auto require = [](bool condition, const char* message) {
    if (!condition) throw std::invalid_argument(message);
  };
  const std::size_t fields = equation.fields.size();
  const Pointwise& f = equation.products;
  require_field_count(fields);
  require(equation.lengths.size() == 1 || equation.lengths.size() == 2,
          "'lengths' must have one or two entries");
  for (const double length : equation.lengths) {
    require(std::isfinite(length) && length > 0, "'lengths' must be positive and finite");
  }
  require(equation.grid_points >= 1 &&
              equation.grid_points <= (equation.lengths.size() == 1 ? 1U << 28U : 1U << 14U),
          "'grid_points' must be at least 1, and give at most 2^28 points in all");
  require(equation.degree >= 0 && equation.alias_free_degree >= 1 &&
              std::max(equation.degree, equation.alias_free_degree) <= 64,
          "'degree' must be from 0 to 64, and 'alias_free_degree' from 1 to 64");
  require(static_cast<bool>(equation.linear), "the equation lacks 'linear'");
  require(f.apply && f.inputs > 0 && f.outputs > 0, "the equation lacks 'products'");
  require(equation.inputs || f.inputs == fields,
          "without 'inputs', 'products' must take one argument for each field");
  require(equation.outputs || f.outputs == fields,
          "without 'outputs', 'products' must return one result for each field");
}

/// The symbol at k, if it has this shape and belongs to a real operator.
Matrix real_symbol_at(const Symbol& symbol, Wavevector k, std::size_t rows, std::size_t columns,
                      std::string_view name) {
  if (!symbol) return identity_matrix(rows);
  Matrix matrix = symbol(k);
  const Matrix opposite = symbol({-k.x, -k.y});
  require_shape(matrix, rows, columns, name);
  require_shape(opposite, rows, columns, name);
  if (!are_conjugate(matrix, opposite)) {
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
  if (!std::isfinite(rate)) throw std::invalid_argument("'damping' is not finite");
  if (!(std::abs(equation.damping({-k.x, -k.y}) - rate) <= 1e-13 * std::abs(rate))) {
    throw std::invalid_argument("'damping' does not keep fields real: it must be even in k");
  }
  return rate;
}

std::vector<Axis> periodic_axes(const PeriodicEquation& equation) {
  std::vector<Axis> axes;
  for (const double length : equation.lengths) {
    Axis axis{axes.empty() ? "x" : "y", std::vector<double>(equation.grid_points)};
    for (std::size_t j = 0; j < equation.grid_points; ++j) {
      axis.points[j] = length * static_cast<double>(j) / static_cast<double>(equation.grid_points);
    }
    axes.push_back(std::move(axis));
  }
  return axes;
}

}  // namespace

Problem make_problem(const PeriodicEquation& equation) {
  require_complete(equation);
  const std::size_t fields = equation.fields.size();
  const Waves waves(equation.grid_points, equation.lengths.size() == 2);
  const auto grid = std::make_shared<GridFields>(equation, waves);
  const auto term = std::make_shared<PaddedTerm>(equation, waves);

  Problem problem{
      .fields = equation.fields,
      .axes = periodic_axes(equation),
      .frequencies = std::vector<double>(fields * waves.size()),
      .damping = std::vector<double>(fields * waves.size()),
      .degree = equation.degree,
      .to_fields = [grid](ConstModes u, std::span<double> v) { grid->to_fields(u, v); },
      .from_fields = [grid](std::span<const double> v, Modes u) { grid->from_fields(v, u); }};

  const Wavevector unit{2 * std::numbers::pi / equation.lengths.front(),
                        2 * std::numbers::pi / equation.lengths.back()};
  for (std::size_t wave = 0; wave < waves.size(); ++wave) {
    const Wavevector k{unit.x * static_cast<double>(waves.kx(wave)),
                       unit.y * static_cast<double>(waves.ky(wave))};
    try {
      const Eigenbasis basis =
          eigenbasis_of(real_symbol_at(equation.linear, k, fields, fields, "linear"));
      const Matrix adjoint = adjoint_of(basis.vectors);
      const Matrix inputs =
          real_symbol_at(equation.inputs, k, equation.products.inputs, fields, "inputs");
      const Matrix outputs =
          real_symbol_at(equation.outputs, k, fields, equation.products.outputs, "outputs");
      grid->set(wave, basis.vectors, adjoint);
      term->set(wave, matrix_product(inputs, basis.vectors), matrix_product(adjoint, outputs));
      const double rate = damping_at(equation, k);
      for (std::size_t branch = 0; branch < fields; ++branch) {
        problem.frequencies[branch * waves.size() + wave] = basis.frequencies[branch];
        problem.damping[branch * waves.size() + wave] = rate;
      }
    } catch (const std::invalid_argument& error) {
      throw std::invalid_argument(fmt::format("at k = ({:g}, {:g}), {}", k.x, k.y, error.what()));
    }
  }
  set_term(problem, term);
  return problem;
}

}  // namespace apint
