#include "libcore/lanes/line_term.hpp"

#include <algorithm>

namespace apint {
namespace {

using simd::Lanes;
using simd::lanes;

/// Σ_j a_j x_(j·stride)
APINT_INLINE Lanes dot(const Lanes* a, const Lanes* x, std::size_t stride, std::size_t count) {
  Lanes sum = simd::mul(a[0], x[0]);
  for (std::size_t j = 1; j < count; ++j) sum = simd::mul_add(a[j], x[j * stride], sum);
  return sum;
}

/// Calls stages(fields, pair, a, b) for each pair of rows of `count` fields, a few fields at a
/// time.
template <class Stages>
APINT_INLINE void by_pairs(Lanes* fields, std::size_t count, std::size_t rows, Stages stages) {
  const auto run = [&](auto together) APINT_INLINE_LAMBDA {
    for (; count >= together; count -= together, fields += together * rows) {
      for (std::size_t pair = 0; pair < rows / 2; ++pair) {
        simd::Column<together> a, b;
        simd::unrolled<together>([&](auto j) APINT_INLINE_LAMBDA {
          a[j] = fields[j * rows + 2 * pair];
          b[j] = fields[j * rows + 2 * pair + 1];
        });
        stages(together, pair, a, b);
        simd::unrolled<together>([&](auto j) APINT_INLINE_LAMBDA {
          fields[j * rows + 2 * pair] = a[j];
          fields[j * rows + 2 * pair + 1] = b[j];
        });
      }
    }
  };
  run(std::integral_constant<std::size_t, 3>{});
  run(std::integral_constant<std::size_t, 2>{});
  run(std::integral_constant<std::size_t, 1>{});
}

}  // namespace

std::unique_ptr<LineTerm> LineTerm::from(const Symbols& symbols) {
  const std::size_t points = grid_size(symbols, RowFft::points_for);
  const std::size_t wavenumbers = symbols.highest + 1;
  if (symbols.dimensions != 1 || points % RowFft::granule != 0 ||
      symbols.modes() % wavenumbers != 0) {
    return nullptr;
  }
  for (std::size_t j = 0; j < symbols.modes(); ++j) {
    if (static_cast<std::size_t>(symbols.waves[j].x) != j % wavenumbers) return nullptr;
  }
  return std::make_unique<LineTerm>(symbols, points);
}

LineTerm::LineTerm(const Symbols& symbols, std::size_t points)
    : wavenumbers_(symbols.highest + 1),
      branches_(symbols.modes() / wavenumbers_),
      arguments_(symbols.arguments),
      filled_rows_(symbols.highest / lanes + 1),
      fft_(points, symbols.highest),
      products_(symbols.products),
      signals_(symbols.signals),
      signal_values_(symbols.signal_count()),
      couplings_(symbols.couplings),
      inputs_(filled_rows_ * arguments_ * branches_),
      outputs_(filled_rows_ * branches_ * symbols.results()),
      modes_(branches_),
      spectra_(std::max(arguments_, symbols.results()) * fft_.spectrum_rows()),
      grid_in_(products_.inputs * fft_.rows()),
      grid_out_(products_.outputs * fft_.rows()) {
  const double scale = 0.5 / static_cast<double>(points);
  for (std::size_t j = 0; j < symbols.modes(); ++j) {
    const std::size_t branch = j / wavenumbers_;
    const std::size_t row = j % wavenumbers_ / lanes;
    const std::size_t lane = j % wavenumbers_ % lanes;
    for (std::size_t a = 0; a < arguments_; ++a) {
      simd::set_lane(inputs_[(row * arguments_ + a) * branches_ + branch], lane,
                     symbols.input(j, a) / 2.0);
    }
    for (std::size_t r = 0; r < symbols.results(); ++r) {
      simd::set_lane(outputs_[(row * branches_ + branch) * symbols.results() + r], lane,
                     scale * symbols.output(j, r));
    }
  }
  const std::vector<std::size_t> order = fft_.points();
  for (std::size_t c = 0; c < symbols.coefficients.size(); ++c) {
    const std::span values = numbers_in(&grid_in_[(arguments_ + c) * fft_.rows()], fft_.rows());
    for (std::size_t j = 0; j < points; ++j) values[j] = symbols.coefficients[c][order[j]];
  }
}

void LineTerm::operator()(double t, ConstModes u, Modes out) {
  to_spectra(u);
  multiply(t);
  from_spectra(out);
  for (const auto& [to, from, rate] : couplings_) out[to] += rate * u[from];
}

void LineTerm::to_spectra(ConstModes u) {
  const std::size_t held = fft_.spectrum_rows();
  const std::size_t branches = branches_;
  const std::size_t size = wavenumbers_;
  const Lanes* matrix = inputs_.data();
  Lanes* modes = modes_.data();
  for (std::size_t row = 0; row < held; ++row) {
    const bool is_filled = row < filled_rows_;
    for (std::size_t b = 0; is_filled && b < branches; ++b) {
      modes[b] = simd::load_row(u.data() + b * size + row * lanes, size - row * lanes);
    }
    for (Lanes *c = &spectra_[row], *end = c + arguments_ * held; c != end; c += held) {
      *c = is_filled ? dot(std::exchange(matrix, matrix + branches), modes, 1, branches) : Lanes{};
    }
  }
}

void LineTerm::multiply(double t) {
  const std::size_t rows = fft_.rows();
  fft_.spread(spectra_.data(), grid_in_.data(), arguments_);
  by_pairs(grid_in_.data(), arguments_, rows,
           [&](auto fields, std::size_t pair, auto& a, auto& b)
               APINT_INLINE_LAMBDA { fft_.finish<fields>(pair, a, b); });
  if (signals_) signals_(t, signal_values_);
  Lanes* signal = grid_in_.data() + grid_in_.size() - signal_values_.size() * rows;
  for (const double value : signal_values_) {
    signal = std::fill_n(signal, rows, Lanes{simd::Pack{} + value, simd::Pack{} + value});
  }
  products_.apply(numbers_in(grid_in_.data(), grid_in_.size()),
                  numbers_in(grid_out_.data(), grid_out_.size()));
  by_pairs(grid_out_.data(), products_.outputs, rows,
           [&](auto fields, std::size_t pair, auto& a, auto& b)
               APINT_INLINE_LAMBDA { fft_.begin<fields>(pair, a, b); });
  fft_.collect(grid_out_.data(), spectra_.data(), products_.outputs);
}

void LineTerm::from_spectra(Modes out) {
  const std::size_t held = fft_.spectrum_rows();
  const std::size_t results = products_.outputs;
  const std::size_t branches = branches_;
  const std::size_t size = wavenumbers_;
  const Lanes* matrix = outputs_.data();
  const Lanes* spectra = spectra_.data();
  for (std::size_t row = 0, rows = filled_rows_; row < rows; ++row) {
    for (std::size_t b = 0; b < branches; ++b, matrix += results) {
      simd::store_row(dot(matrix, spectra + row, held, results),
                      out.data() + b * size + row * lanes, size - row * lanes);
    }
  }
}

}  // namespace apint
