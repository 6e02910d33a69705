#include "libcore/equation/padded_term.hpp"

#include <algorithm>

namespace apint {
namespace {

/// FFTW's description of `count` items, `in` and `out` entries apart.
fftw_iodim64 fft_extent(std::size_t count, std::size_t in, std::size_t out) {
  return {static_cast<std::ptrdiff_t>(count), static_cast<std::ptrdiff_t>(in),
          static_cast<std::ptrdiff_t>(out)};
}

/// One row of each of `count` quantities, whose spectra and values lie so far apart.
struct RowBatch {
  std::size_t width, count, spectra_apart, values_apart;
};

FftPlan plan_rows_to_grid(Complex* in, double* out, RowBatch rows) {
  const fftw_iodim64 row = fft_extent(rows.width, 1, 1);
  const fftw_iodim64 batch = fft_extent(rows.count, rows.spectra_apart, rows.values_apart);
  return FftPlan(fftw_plan_guru64_dft_c2r(1, &row, 1, &batch, as_fftw(in), out, FftPlan::flags));
}

FftPlan plan_rows_from_grid(double* in, Complex* out, RowBatch rows) {
  const fftw_iodim64 row = fft_extent(rows.width, 1, 1);
  const fftw_iodim64 batch = fft_extent(rows.count, rows.values_apart, rows.spectra_apart);
  return FftPlan(fftw_plan_guru64_dft_r2c(1, &row, 1, &batch, in, as_fftw(out), FftPlan::flags));
}

FftPlan plan_columns(Complex* in, Complex* out, std::size_t height, std::size_t stride,
                     std::size_t count, int sign) {
  const fftw_iodim64 column = fft_extent(height, 1, 1);
  const fftw_iodim64 batch = fft_extent(count, stride, stride);
  return FftPlan(
      fftw_plan_guru64_dft(1, &column, 1, &batch, as_fftw(in), as_fftw(out), sign, FftPlan::flags));
}

}  // namespace

Symbols with_modes(Symbols symbols, Waves waves, const WaveMatrices& inputs,
                   const WaveMatrices& outputs) {
  const auto points = static_cast<double>(symbols.padded * (waves.planar ? symbols.padded : 1));
  symbols.resize(inputs.columns() * waves.size());
  for (std::size_t mode = 0; mode < symbols.modes(); ++mode) {
    const std::size_t branch = mode / waves.size();
    const std::size_t wave = mode % waves.size();
    symbols.waves[mode] = {static_cast<int>(waves.kx(wave)), static_cast<int>(waves.ky(wave))};
    // A wave with kx > 0 stands for its conjugate too.
    for (std::size_t a = 0; a < symbols.arguments; ++a) {
      symbols.input(mode, a) = (waves.kx(wave) > 0 ? 2.0 : 1.0) * inputs.at(wave, a, branch);
    }
    for (std::size_t r = 0; r < symbols.results(); ++r) {
      symbols.output(mode, r) = points * outputs.at(wave, branch, r);
    }
  }
  return symbols;
}

PaddedTerm::PaddedTerm(Symbols outline, Waves waves, WaveMatrices inputs, WaveMatrices outputs,
                       Reach reach)
    : outline_(std::move(outline)),
      waves_(waves),
      reach_(reach),
      width_(outline_.padded),
      height_(waves.planar ? width_ : 1),
      row_stride_(round_up(width_ / 2 + 1, mode_granule)),
      // An odd number of cache lines, so that a row's entries do not compete for a few cache sets.
      column_stride_(round_up(height_ + 1, mode_granule)),
      rows_at_once_(reach == Reach::whole_grid ? height_ : 1),
      points_at_once_(rows_at_once_ * width_),
      inputs_(std::move(inputs)),
      outputs_(std::move(outputs)),
      signals_(outline_.signal_count()),
      row_in_(outline_.arguments * row_stride_),
      row_out_(outline_.results() * row_stride_),
      arguments_(outline_.products.inputs * points_at_once_),
      results_(outline_.results() * points_at_once_),
      column_in_(outline_.arguments * column_stride_),
      column_out_(outline_.results() * column_stride_),
      columns_((waves.planar ? waves.columns() : 1) *
               std::max(outline_.arguments, outline_.results()) * column_stride_),
      row_to_grid_(plan_rows_to_grid(row_in_.data(), arguments_.data(),
                                     {width_, outline_.arguments, row_stride_, points_at_once_})),
      row_from_grid_(
          plan_rows_from_grid(results_.data(), row_out_.data(),
                              {width_, outline_.results(), row_stride_, points_at_once_})),
      column_to_grid_(plan_columns(column_in_.data(), columns_.data(), height_, column_stride_,
                                   outline_.arguments, FFTW_BACKWARD)),
      column_from_grid_(plan_columns(columns_.data(), column_out_.data(), height_, column_stride_,
                                     outline_.results(), FFTW_FORWARD)) {
  set_coefficients(0);
}

std::optional<Symbols> PaddedTerm::symbols() const {
  if (reach_ != Reach::point) return std::nullopt;
  return with_modes(outline_, waves_, inputs_, outputs_);
}

void PaddedTerm::evaluate(double t, ConstModes u, Modes out) {
  if (depends_on_time()) set_signals(t);
  if (waves_.planar) {
    to_columns(u);
    multiply_rows();
    from_columns(out);
  } else {
    const std::size_t count = waves_.size();
    inputs_.apply(0, count, u.data(), count, row_in_.data(), row_stride_);
    row_to_grid(0);
    outline_.products.apply(arguments_, results_);
    row_from_grid(0);
    outputs_.apply(0, count, row_out_.data(), row_stride_, out.data(), count);
  }
  add_couplings(outline_.couplings, u, out);
}

void PaddedTerm::set_coefficients(std::size_t first_point) {
  double* to = arguments_.data() + outline_.arguments * points_at_once_;
  for (const std::vector<double>& values : outline_.coefficients) {
    to = std::copy_n(values.data() + first_point, points_at_once_, to);
  }
}

void PaddedTerm::set_signals(double t) {
  outline_.signals(t, signals_);
  double* to = arguments_.data() + arguments_.size() - signals_.size() * points_at_once_;
  for (const double value : signals_) to = std::fill_n(to, points_at_once_, value);
}

/// From the waves in row_in_ to this one of the rows that f takes at once.
void PaddedTerm::row_to_grid(std::size_t row) {
  for (Complex* q = row_in_.data(); q != row_in_.data() + row_in_.size(); q += row_stride_) {
    q[0].imag(0);
    // A transform to real values overwrites its input, padding included.
    std::fill(q + waves_.columns(), q + row_stride_, Complex());
  }
  row_to_grid_.execute(row_in_.data(), &arguments_[row * width_]);
}

void PaddedTerm::row_from_grid(std::size_t row) {
  row_from_grid_.execute(&results_[row * width_], row_out_.data());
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
  for (std::size_t first = 0; first < height_; first += rows_at_once_) {
    for (std::size_t row = 0; row < rows_at_once_; ++row) {
      for (std::size_t q = 0; q < outline_.arguments; ++q) {
        const Complex* from = columns_.data() + q * column_stride_ + first + row;
        Complex* to = row_in_.data() + q * row_stride_;
        for (std::size_t kx = 0; kx < count; ++kx) to[kx] = from[kx * block];
      }
      row_to_grid(row);
    }
    if (rows_at_once_ < height_) set_coefficients(first * width_);
    outline_.products.apply(arguments_, results_);
    for (std::size_t row = 0; row < rows_at_once_; ++row) {
      row_from_grid(row);
      for (std::size_t q = 0; q < outline_.results(); ++q) {
        const Complex* from = row_out_.data() + q * row_stride_;
        Complex* to = columns_.data() + q * column_stride_ + first + row;
        for (std::size_t kx = 0; kx < count; ++kx) to[kx * block] = from[kx];
      }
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
