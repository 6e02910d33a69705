#include "libcore/equation/padded_term.hpp"

#include <algorithm>

namespace apint {
namespace {

/// A product of p waves with |k| ≤ K aliases onto none of them on (p + 1) K + 1 points.
std::size_t alias_free_points(const PeriodicEquation& equation, Waves waves) {
  const auto p = static_cast<std::size_t>(std::max(equation.degree, equation.alias_free_degree));
  return fast_fft_size((p + 1) * waves.highest + 1, 8);
}

/// FFTW's description of `count` items, `in` and `out` entries apart.
fftw_iodim64 fft_extent(std::size_t count, std::size_t in, std::size_t out) {
  return {static_cast<std::ptrdiff_t>(count), static_cast<std::ptrdiff_t>(in),
          static_cast<std::ptrdiff_t>(out)};
}

FftPlan plan_rows_to_grid(Modes in, std::span<double> out, std::size_t count) {
  const fftw_iodim64 row = fft_extent(out.size() / count, 1, 1);
  const fftw_iodim64 batch = fft_extent(count, in.size() / count, out.size() / count);
  return FftPlan(
      fftw_plan_guru64_dft_c2r(1, &row, 1, &batch, as_fftw(in.data()), out.data(), FftPlan::flags));
}

FftPlan plan_rows_from_grid(std::span<double> in, Modes out, std::size_t count) {
  const fftw_iodim64 row = fft_extent(in.size() / count, 1, 1);
  const fftw_iodim64 batch = fft_extent(count, in.size() / count, out.size() / count);
  return FftPlan(
      fftw_plan_guru64_dft_r2c(1, &row, 1, &batch, in.data(), as_fftw(out.data()), FftPlan::flags));
}

FftPlan plan_columns(Complex* in, Complex* out, std::size_t height, std::size_t stride,
                     std::size_t count, int sign) {
  const fftw_iodim64 column = fft_extent(height, 1, 1);
  const fftw_iodim64 batch = fft_extent(count, stride, stride);
  return FftPlan(
      fftw_plan_guru64_dft(1, &column, 1, &batch, as_fftw(in), as_fftw(out), sign, FftPlan::flags));
}

std::size_t quantities_of(const Pointwise& products) {
  return std::max(products.inputs, products.outputs);
}

}  // namespace

PaddedTerm::PaddedTerm(const PeriodicEquation& equation, Waves waves)
    : waves_(waves),
      products_(equation.products),
      degree_(equation.degree),
      alias_free_degree_(equation.alias_free_degree),
      width_(alias_free_points(equation, waves)),
      height_(waves.planar ? width_ : 1),
      row_stride_(round_up(width_ / 2 + 1, mode_granule)),
      // An odd number of cache lines, so that a row's entries do not compete for a few cache sets.
      column_stride_(round_up(height_ + 1, mode_granule)),
      inputs_(products_.inputs, equation.fields.size(), waves.size()),
      outputs_(equation.fields.size(), products_.outputs, waves.size()),
      row_in_(products_.inputs * row_stride_),
      row_out_(products_.outputs * row_stride_),
      arguments_(products_.inputs * width_),
      results_(products_.outputs * width_),
      column_in_(products_.inputs * column_stride_),
      column_out_(products_.outputs * column_stride_),
      columns_((waves.planar ? waves.columns() : 1) * quantities_of(products_) * column_stride_),
      row_to_grid_(plan_rows_to_grid(row_in_, arguments_, products_.inputs)),
      row_from_grid_(plan_rows_from_grid(results_, row_out_, products_.outputs)),
      column_to_grid_(plan_columns(column_in_.data(), columns_.data(), height_, column_stride_,
                                   products_.inputs, FFTW_BACKWARD)),
      column_from_grid_(plan_columns(columns_.data(), column_out_.data(), height_, column_stride_,
                                     products_.outputs, FFTW_FORWARD)) {}

void PaddedTerm::set(std::size_t wave, const Matrix& inputs, const Matrix& outputs) {
  inputs_.set(wave, inputs, 1);
  outputs_.set(wave, outputs, 1 / static_cast<double>(width_ * height_));
}

std::optional<Symbols> PaddedTerm::symbols() const {
  Symbols symbols{.dimensions = waves_.planar ? 2 : 1,
                  .highest = waves_.highest,
                  .padded = width_,
                  .is_alias_free = degree_ > 0,
                  .alias_free_degree = degree_ > 0 ? degree_ : alias_free_degree_,
                  .products = products_,
                  .arguments = products_.inputs,
                  .is_quadratic = degree_ == 2};
  symbols.resize(inputs_.columns() * waves_.size());
  for (std::size_t mode = 0; mode < symbols.modes(); ++mode) {
    const std::size_t branch = mode / waves_.size();
    const std::size_t wave = mode % waves_.size();
    symbols.waves[mode] = {static_cast<int>(waves_.kx(wave)), static_cast<int>(waves_.ky(wave))};
    // A wave with kx > 0 stands for its conjugate too.
    for (std::size_t a = 0; a < products_.inputs; ++a) {
      symbols.input(mode, a) = (waves_.kx(wave) > 0 ? 2.0 : 1.0) * inputs_.at(wave, a, branch);
    }
    for (std::size_t r = 0; r < products_.outputs; ++r) {
      symbols.output(mode, r) =
          static_cast<double>(width_ * height_) * outputs_.at(wave, branch, r);
    }
  }
  return symbols;
}

void PaddedTerm::evaluate(double /*t*/, ConstModes u, Modes out) {
  if (waves_.planar) {
    to_columns(u);
    multiply_rows();
    from_columns(out);
    return;
  }
  const std::size_t count = waves_.size();
  inputs_.apply(0, count, u.data(), count, row_in_.data(), row_stride_);
  multiply_row();
  outputs_.apply(0, count, row_out_.data(), row_stride_, out.data(), count);
}

/// From the waves in row_in_ to those in row_out_.
void PaddedTerm::multiply_row() {
  for (Complex* row = row_in_.data(); row != row_in_.data() + row_in_.size(); row += row_stride_) {
    row[0].imag(0);
    // A transform to real values overwrites its input, padding included.
    std::fill(row + waves_.columns(), row + row_stride_, Complex());
  }
  row_to_grid_.execute();
  products_.apply(arguments_, results_);
  row_from_grid_.execute();
}

void PaddedTerm::to_columns(ConstModes u) {
  const std::size_t highest = waves_.highest;
  const std::size_t block = columns_.size() / waves_.columns();
  for (std::size_t kx = 0; kx <= highest; ++kx) {
    const std::size_t up = kx * waves_.column_size();
    const std::size_t down = up + highest + 1;
    inputs_.apply(up, highest + 1, u.data() + up, waves_.size(), column_in_.data(), column_stride_);
    inputs_.apply(down, highest, u.data() + down, waves_.size(),
                  column_in_.data() + height_ - highest, column_stride_);
    column_to_grid_.execute(column_in_.data(), columns_.data() + kx * block);
  }
}

void PaddedTerm::multiply_rows() {
  const std::size_t count = waves_.columns();
  const std::size_t block = columns_.size() / count;
  for (std::size_t y = 0; y < height_; ++y) {
    for (std::size_t q = 0; q < products_.inputs; ++q) {
      const Complex* from = columns_.data() + q * column_stride_ + y;
      Complex* to = row_in_.data() + q * row_stride_;
      for (std::size_t kx = 0; kx < count; ++kx) to[kx] = from[kx * block];
    }
    multiply_row();
    for (std::size_t q = 0; q < products_.outputs; ++q) {
      const Complex* from = row_out_.data() + q * row_stride_;
      Complex* to = columns_.data() + q * column_stride_ + y;
      for (std::size_t kx = 0; kx < count; ++kx) to[kx * block] = from[kx];
    }
  }
}

void PaddedTerm::from_columns(Modes out) {
  const std::size_t highest = waves_.highest;
  const std::size_t block = columns_.size() / waves_.columns();
  for (std::size_t kx = 0; kx <= highest; ++kx) {
    const std::size_t up = kx * waves_.column_size();
    const std::size_t down = up + highest + 1;
    column_from_grid_.execute(columns_.data() + kx * block, column_out_.data());
    outputs_.apply(up, highest + 1, column_out_.data(), column_stride_, out.data() + up,
                   waves_.size());
    outputs_.apply(down, highest, column_out_.data() + height_ - highest, column_stride_,
                   out.data() + down, waves_.size());
  }
}

}  // namespace apint
