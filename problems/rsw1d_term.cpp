#include "problems/rsw1d_term.hpp"

#include <cmath>

namespace apint {

using simd::Lanes;
using simd::lanes;

WaterWave<double> WaterShape::wave(std::size_t wavenumber, double in, double out) const {
  if (wavenumber >= wavenumbers) return {};
  if (wavenumber == 0) return {.v1 = in, .h_q = in, .w_advection = -out};
  const auto k = static_cast<double>(wavenumber);
  const double a = wave_speed * k;
  const double to = 2 * in / std::hypot(1.0, a);
  const double from = out / std::hypot(1.0, a);
  return {.v1 = 2 * in,
          .v2x_g = k * to,
          .v2x_q = -a * k * to,
          .h_g = a * to,
          .h_q = to,
          .w_square = -k * out / 4,
          .w_advection = -from / 2,
          .w_flux = -a * k * from / 2,
          .q_advection = a * from,
          .q_flux = -k * from,
          .mirror = -1};
}

WaterTerm::WaterTerm(const WaterShape& shape)
    : branch_size_(shape.branch_size),
      fft_(RowFft::points_for(3 * shape.branch_size), shape.branch_size - 1),
      waves_((branch_size_ + lanes - 1) / lanes),
      spectra_(3 * fft_.spectrum_rows()),
      fields_(3 * fft_.rows()) {
  const auto points = static_cast<double>(2 * lanes * fft_.rows());
  for (std::size_t k = 0; k < shape.wavenumbers; ++k) {
    const WaterWave<double> from = shape.wave(k, 0.5, 0.5 / points);
    WaterWave<simd::Pack>& to = waves_[k / lanes];
    const std::size_t lane = k % lanes;
    to.v1[lane] = from.v1;
    to.v2x_g[lane] = from.v2x_g;
    to.v2x_q[lane] = from.v2x_q;
    to.h_g[lane] = from.h_g;
    to.h_q[lane] = from.h_q;
    to.w_square[lane] = from.w_square;
    to.w_advection[lane] = from.w_advection;
    to.w_flux[lane] = from.w_flux;
    to.q_advection[lane] = from.q_advection;
    to.q_flux[lane] = from.q_flux;
    to.mirror[lane] = from.mirror;
  }
}

void WaterTerm::operator()(ConstModes u, Modes out) {
  const std::size_t size = branch_size_;
  const std::size_t filled = waves_.size();
  const std::size_t held = fft_.spectrum_rows();
  const std::size_t rows = fft_.rows();
  const WaterWave<simd::Pack>* waves = waves_.data();
  Lanes* spectra = spectra_.data();
  Lanes* fields = fields_.data();

  for (std::size_t r = 0; r < held; ++r) {
    const auto branch = [&](std::size_t j) APINT_INLINE_LAMBDA {
      return simd::load_row(u.data() + j * size + r * lanes, size - r * lanes);
    };
    const auto c =
        r < filled ? waves[r].fields(branch(0), branch(1), branch(2)) : simd::Column<3>{};
    simd::unrolled<3>([&](auto j) APINT_INLINE_LAMBDA { spectra[j * held + r] = c[j]; });
  }
  fft_.spread(spectra, fields, 3);

  for (std::size_t pair = 0; pair < rows / 2; ++pair) {
    simd::Column<3> a, b;
    simd::unrolled<3>([&](auto j) APINT_INLINE_LAMBDA {
      a[j] = fields[j * rows + 2 * pair];
      b[j] = fields[j * rows + 2 * pair + 1];
    });
    fft_.finish<3>(pair, a, b);
    for (simd::Column<3>* f : {&a, &b}) {
      const Lanes v1 = (*f)[0];
      for (Lanes& z : *f) z = {v1.re * z.re, v1.im * z.im};
    }
    fft_.begin<3>(pair, a, b);
    simd::unrolled<3>([&](auto j) APINT_INLINE_LAMBDA {
      fields[j * rows + 2 * pair] = a[j];
      fields[j * rows + 2 * pair + 1] = b[j];
    });
  }

  fft_.collect(fields, spectra, 3);
  for (std::size_t r = 0; r < filled; ++r) {
    const auto n = waves[r].slopes(spectra[r], spectra[held + r], spectra[2 * held + r]);
    simd::unrolled<3>([&](auto j) APINT_INLINE_LAMBDA {
      simd::store_row(n[j], out.data() + j * size + r * lanes, size - r * lanes);
    });
  }
}

}  // namespace apint
