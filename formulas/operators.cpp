#include "formulas/operators.hpp"

#include <algorithm>
#include <cmath>
#include <memory>
#include <numbers>
#include <numeric>
#include <stdexcept>

#include "libcore/equation/grid_transform.hpp"
#include "libcore/fields.hpp"

namespace apint::formulas {
namespace {

using Kind = Atom::Kind;

/// Multiplies the Fourier coefficients of the values on a grid.
class Filter {
 public:
  explicit Filter(const Grid& grid)
      : lengths_(grid.lengths),
        width_(grid.axes[0].points.size()),
        height_(grid.size() / width_),
        transform_(width_, height_) {}

  /// The factor of each coefficient. Nyquist modes are dropped, as they are from a state.
  [[nodiscard]] State factors_of(const Sum& op, OperatorSymbols& symbols) const {
    const auto wavenumber = [](std::size_t j, std::size_t n, double length) {
      const double signed_j = static_cast<double>(j) - static_cast<double>(2 * j > n ? n : 0);
      return 2 * std::numbers::pi / length * signed_j;
    };
    State factors;
    for (std::size_t row = 0; row < height_; ++row) {
      for (std::size_t column = 0; column <= width_ / 2; ++column) {
        const Wavevector k{wavenumber(column, width_, lengths_.front()),
                           wavenumber(row, height_, lengths_.back())};
        Complex factor = 0;
        for (const Term& term : op) factor += symbols.of(term, k);
        // A multiplier need only be finite on the waves of the state.
        const bool is_kept =
            2 * column != width_ && 2 * row != height_ && std::isfinite(std::abs(factor));
        factors.push_back(is_kept ? factor / static_cast<double>(width_ * height_) : 0);
      }
    }
    return factors;
  }

  void apply(const State& factors, std::span<const double> in, std::span<double> out) {
    const Modes spectrum = transform_.spectrum();
    transform_.from_values(in);
    for (std::size_t j = 0; j < factors.size(); ++j) {
      const Complex f = factors[j];
      const Complex z = spectrum[j];
      spectrum[j] = {f.real() * z.real() - f.imag() * z.imag(),
                     f.real() * z.imag() + f.imag() * z.real()};
    }
    transform_.to_values(out);
  }

 private:
  std::vector<double> lengths_;
  std::size_t width_, height_;
  GridTransform transform_;
};

/// The operation that gives every point the number reduce(values).
template <class Reduce>
GridOperation spread(Reduce reduce) {
  return [reduce](std::span<const double> in, std::span<double> out) {
    std::fill(out.begin(), out.end(), reduce(in));
  };
}

double mean_of(std::span<const double> values) {
  return std::accumulate(values.begin(), values.end(), 0.0) / static_cast<double>(values.size());
}

double largest_of(std::span<const double> values) {
  return std::accumulate(values.begin(), values.end(), values[0], worse);
}

double least_of(std::span<const double> values) {
  return std::accumulate(values.begin(), values.end(), values[0],
                         [](double a, double b) { return -worse(-a, -b); });
}

}  // namespace

MultiplierParts::MultiplierParts(const Algebra& algebra, const Sum& g_re, const Sum& g_im)
    : tape_(lower(algebra, with_variables(Kind::wavenumber, 2), std::array{g_re, g_im}).program) {}

std::array<Complex, 2> MultiplierParts::at(Wavevector k) {
  std::array<double, 4> g{};
  tape_(std::array{k.x, -k.x, k.y, -k.y}, g);
  return {Complex(g[0] + g[1], g[2] - g[3]) / 2.0, Complex(g[2] + g[3], g[1] - g[0]) / 2.0};
}

OperatorSymbols::OperatorSymbols(const Algebra& algebra) : algebra_(&algebra) {
  for (const Multiplier& g : algebra.multipliers()) {
    multipliers_.emplace_back(algebra, algebra.sum(g.g_re), algebra.sum(g.g_im));
  }
}

Complex OperatorSymbols::of(const Term& term, Wavevector k) {
  const Operator& op = algebra_->op(term.op);
  Complex symbol = term.factor;
  for (int j = 0; j < op.dx; ++j) symbol *= k.dx();
  for (int j = 0; j < op.dy; ++j) symbol *= k.dy();
  for (const std::size_t multiplier : op.multipliers) {
    if (multiplier == Operator::inverse_laplacian) {
      symbol = k.squared() == 0 ? 0 : symbol / -k.squared();
    } else if (multiplier == Operator::mean) {
      if (k.squared() != 0) return 0;
    } else {
      const std::size_t j = multiplier - Operator::first_custom;
      symbol *= multipliers_[j].at(k)[algebra_->multipliers()[j].is_imaginary_part ? 1 : 0];
    }
  }
  return symbol;
}

Matrix OperatorSymbols::matrix(std::span<const Sum> rows, std::size_t columns, Wavevector k) {
  Matrix entries(rows.size(), State(columns));
  for (std::size_t i = 0; i < rows.size(); ++i) {
    for (const Term& term : rows[i]) {
      Complex& entry = entries[i][algebra_->atom(term.atom).index];
      entry += of(term, k);
      if (!std::isfinite(entry.real()) || !std::isfinite(entry.imag())) {
        throw std::invalid_argument("an operator of the equations is too large to be a number");
      }
    }
  }
  return entries;
}

std::size_t Grid::size() const {
  return axes.empty() ? 1 : axes[0].points.size() * (axes.size() > 1 ? axes[1].points.size() : 1);
}

std::vector<double> Grid::coordinates() const {
  std::vector<double> values;
  std::size_t stride = 1;
  for (const Axis& axis : axes) {
    for (std::size_t j = 0; j < size(); ++j) {
      values.push_back(axis.points[j / stride % axis.points.size()]);
    }
    stride *= axis.points.size();
  }
  return values;
}

Tape tape_on(const Grid& grid, const Algebra& algebra, const Lowered& lowered) {
  OperatorSymbols symbols(algebra);
  std::shared_ptr<Filter> filter;
  std::vector<GridOperation> operations;
  for (const GridStep& step : lowered.grid_steps) {
    if (step.needs_transforms(algebra)) {
      if (!filter) filter = std::make_shared<Filter>(grid);
      operations.emplace_back([filter, factors = filter->factors_of(step.op, symbols)](
                                  auto in, auto out) { filter->apply(factors, in, out); });
    } else {
      operations.push_back(spread(step.kind == Kind::largest ? largest_of
                                  : step.kind == Kind::least ? least_of
                                                             : mean_of));
    }
  }
  return Tape(lowered.program, std::move(operations), grid.size());
}

std::vector<Atom> with_variables(Kind kind, std::size_t count, std::vector<Atom> before) {
  for (std::size_t j = 0; j < count; ++j) before.push_back({kind, j});
  return before;
}

}  // namespace apint::formulas
