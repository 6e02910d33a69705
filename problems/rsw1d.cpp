#include "problems/rsw1d.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <memory>
#include <numbers>

#include "problems/problems.hpp"

namespace apint {
namespace {

using simd::conj;
using simd::lanes;
using simd::load;
using simd::mul;
using simd::Pack;
using simd::store;
using simd::times_i;
using simd::width;

constexpr Complex imaginary_unit{0, 1};

/// The lane pattern for the first number of one pack, then the others of a second in reverse.
constexpr std::size_t reflected(std::size_t i) {
  return i < 2 ? i : 2 * lanes - simd::lane::real(i) + i % 2;
}

/// Takes packs of entries k = 0, 1, … and gives those of −k. Entries −k straddle two packs, and
/// shuffling whole packs is much faster than loading across stores that are still under way.
inline Pack reflect(Pack upper, Pack lower) {
  return simd::shuffle<reflected>(upper, lower);
}

/// The complex conjugate at k = 0, and zero for the other wavenumbers of the first pack.
inline Pack conj_of_first(Pack z) {
  return z * simd::generate([](std::size_t i) { return i == 0 ? 1.0 : i == 1 ? -1.0 : 0.0; });
}

}  // namespace

ShallowWater1d::ShallowWater1d(std::size_t grid_points, double froude)
    : n_(grid_points),
      wavenumbers_((n_ + 1) / 2),
      stride_(round_up(wavenumbers_, mode_granule)),
      padded_(fast_fft_size(3 * stride_, 2 * mode_granule)),
      wave_speed_(1 / std::sqrt(froude)),
      factors_(stride_ / width),
      pair_in_(padded_),
      pair_grid_(padded_),
      pair_out_(padded_),
      lone_in_(padded_ / 2),
      lone_grid_(padded_ / 2),
      lone_out_(padded_ / 2),
      pair_to_grid_(FftPlan::backward(pair_in_, pair_grid_)),
      lone_to_grid_(FftPlan::backward(lone_in_, lone_grid_)),
      pair_from_grid_(FftPlan::forward(pair_grid_, pair_out_)),
      lone_from_grid_(FftPlan::forward(lone_grid_, lone_out_)),
      values_(n_),
      spectrum_(n_ / 2 + 1),
      to_values_(FftPlan::to_real(spectrum_, values_)),
      from_values_(FftPlan::from_real(values_, spectrum_)) {
  const auto m = static_cast<double>(padded_);
  for (std::size_t j = 0; j < wavenumbers_; ++j) {
    const auto k = static_cast<double>(j);
    const double omega = frequency(j);
    const Complex turn = imaginary_unit * std::polar(1.0, 2 * std::numbers::pi * k / m);
    const auto set = [&](Pack Factors::*factor, double re, double im) {
      (factors_[j / width].*factor)[2 * (j % width)] = re;
      (factors_[j / width].*factor)[2 * (j % width) + 1] = im;
    };
    const auto set_real = [&](Pack Factors::*factor, double value) { set(factor, value, value); };
    set_real(&Factors::k_over_omega, k / omega);
    set_real(&Factors::one_over_omega, 1 / omega);
    set_real(&Factors::a, wave_speed_ * k);
    set(&Factors::twiddle, turn.real(), turn.imag());
    set_real(&Factors::to_v1, -k / (8 * m));
    set_real(&Factors::to_g, -1 / (4 * m * omega));
    set_real(&Factors::k, k);
    set_real(&Factors::held, 1);
  }
}

double ShallowWater1d::frequency(std::size_t k) const {
  return std::hypot(1.0, wave_speed_ * static_cast<double>(k));
}

/// The arguments are v1, ∂x v2 and h.
std::optional<Symbols> ShallowWater1d::symbols() const {
  Symbols symbols{.dimensions = 1,
                  .highest = highest_wavenumber(),
                  .padded = padded_,
                  .is_alias_free = true,
                  .products = pointwise([](double v1, double v2x, double h) {
                    return std::array{v1 * v1, v1 * v2x, v1 * h};
                  }),
                  .arguments = 3,
                  .is_quadratic = true};
  symbols.resize(3 * stride_);
  using Three = std::array<Complex, 3>;
  const auto set = [&](std::size_t branch, std::size_t k, const Three& in, const Three& out) {
    const std::size_t mode = branch * stride_ + k;
    symbols.waves[mode].x = static_cast<int>(k);
    std::copy(in.begin(), in.end(), &symbols.input(mode, 0));
    std::copy(out.begin(), out.end(), &symbols.output(mode, 0));
  };
  constexpr Complex i = imaginary_unit;
  set(0, 0, {1, 0, 0}, {0, -i, 0});
  set(2, 0, {0, 0, 1}, {});
  for (std::size_t j = 1; j < wavenumbers_; ++j) {
    const auto k = static_cast<double>(j);
    const double a = wave_speed_ * k;
    const double s = 1 / frequency(j);
    set(0, j, {2, 2 * k * s, 2 * a * s}, {-i * k / 4.0, -i * s / 2.0, -i * (a * k * s / 2)});
    set(1, j, {2, -2 * k * s, -2 * a * s}, {-i * k / 4.0, i * s / 2.0, i * (a * k * s / 2)});
    set(2, j, {0, -2 * a * k * s, 2 * s}, {0, i * (a * s), -i * (k * s)});
  }
  return symbols;
}

/// N = −(∂x v1²/2, v1 ∂x v2, ∂x(h v1)), with three real fields to the grid and three back.
void ShallowWater1d::evaluate(double /*t*/, ConstModes u, Modes out) {
  spread(u);
  pair_to_grid_.execute();
  lone_to_grid_.execute();
  multiply();
  pair_from_grid_.execute();
  lone_from_grid_.execute();
  collect(out);
}

/// Fills the spectra of ∂x v2 + i h, and of v1 at even points + i v1 at odd points.
void ShallowWater1d::spread(ConstModes u) {
  const std::size_t stride = stride_;
  const std::size_t half = padded_ / 2;
  const Factors* factor = factors_.data();
  const Complex* modes = u.data();
  Complex* pair = pair_in_.data();
  Complex* lone = lone_in_.data();
  Complex* pair_top = pair + padded_ - width;
  Complex* lone_top = lone + half - width;

  // The halves for −k fill the spectra from the top, one pack behind the halves for k.
  Pack pair_mirror{};
  Pack lone_mirror{};
  const auto store_mirrors = [&](std::size_t k, Pack pair_next, Pack lone_next) {
    store(reflect(pair_next, pair_mirror), pair_top - k);
    Pack folded = reflect(lone_next, lone_mirror);
    if (half - width - k <= std::min(k + width, stride - width)) folded += load(lone_top - k);
    store(folded, lone_top - k);
  };
  for (std::size_t k = 0; k < stride; k += width, ++factor) {
    Pack plus = load(modes + k);
    Pack minus = load(modes + stride + k);
    Pack q = load(modes + 2 * stride + k);
    if (k == 0) {
      const Pack rest = simd::generate([](std::size_t i) { return i < 2 ? 0.0 : 1.0; });
      const Pack first = 0.5 * conj_of_first(plus);
      plus = plus * rest + conj(first);
      minus = minus * rest + first;
      q[1] = 0;
    }
    const Pack ig = plus - minus;
    const Pack v2x = factor->k_over_omega * (ig - factor->a * q);
    const Pack ih = times_i(factor->one_over_omega * (q + factor->a * ig));
    const Pack v1 = (plus + minus) * factor->held;
    const Pack turned = mul(factor->twiddle, v1);
    store(v2x + ih, pair + k);
    store(k + k > half ? v1 + turned + load(lone + k) : v1 + turned, lone + k);
    const Pack pair_next = conj(v2x - ih);
    const Pack lone_next = conj(v1 - turned);
    if (k > 0) store_mirrors(k - width, pair_next, lone_next);
    pair_mirror = pair_next;
    lone_mirror = lone_next;
  }
  store_mirrors(stride - width, Pack{}, Pack{});
}

void ShallowWater1d::multiply() {
  Complex* pair = pair_grid_.data();
  Complex* lone = lone_grid_.data();
  for (std::size_t j = 0, count = padded_ / 2; j < count; j += width) {
    const Pack v1 = load(lone + j);
    Complex* both = pair + 2 * j;
    store(load(both) * simd::shuffle<simd::lane::zip_low>(v1, v1), both);
    store(load(both + width) * simd::shuffle<simd::lane::zip_high>(v1, v1), both + width);
    store(v1 * v1, lone + j);
  }
}

/// Separates the spectra of v1², v1 ∂x v2 and h v1, and projects N onto the three branches.
void ShallowWater1d::collect(Modes out) {
  const std::size_t stride = stride_;
  const Factors* factor = factors_.data();
  const Complex* pair = pair_out_.data();
  const Complex* lone = lone_out_.data();
  const Complex* pair_top = pair + padded_ - width;
  const Complex* lone_top = lone + padded_ / 2 - width;
  Complex* modes = out.data();

  Pack pair_above = load(pair);
  Pack lone_above = load(lone);
  for (std::size_t k = 0; k < stride; k += width, ++factor) {
    const Pack pair_below = load(pair_top - k);
    const Pack lone_below = load(lone_top - k);
    const Pack pair_mirror = conj(reflect(pair_above, pair_below));
    const Pack lone_mirror = conj(reflect(lone_above, lone_below));
    pair_above = pair_below;
    lone_above = lone_below;

    // Up to factors: the spectra of v1 ∂x v2, of ∂x(h v1), and of v1².
    const Pack advection = load(pair + k) + pair_mirror;
    const Pack flux = factor->k * (load(pair + k) - pair_mirror);
    const Pack square =
        load(lone + k) + lone_mirror + mul(conj(factor->twiddle), load(lone + k) - lone_mirror);

    const Pack half_v1 = times_i(factor->to_v1 * square);
    const Pack half_ig = factor->to_g * (times_i(advection) + factor->a * flux);
    Pack plus = half_v1 + half_ig;
    Pack minus = half_v1 - half_ig;
    if (k == 0) {
      plus += conj_of_first(minus);
      minus[0] = minus[1] = 0;
    }
    store(plus, modes + k);
    store(minus, modes + stride + k);
    store(2 * factor->to_g * (flux - factor->a * times_i(advection)), modes + 2 * stride + k);
  }
}

void ShallowWater1d::to_fields(ConstModes u, std::span<double> values) {
  for (std::size_t field = 0; field < 3; ++field) {
    std::fill(spectrum_.begin(), spectrum_.end(), 0.0);
    const std::array<double, 3> means{u[0].real(), u[0].imag(), u[2 * stride_].real()};
    spectrum_[0] = means[field];
    for (std::size_t k = 1; k < wavenumbers_; ++k) {
      const double a = wave_speed_ * static_cast<double>(k);
      const double scale = factors_[k / width].one_over_omega[2 * (k % width)];
      const Complex ig = u[k] - u[stride_ + k];
      const Complex q = u[2 * stride_ + k];
      const Complex v2_over_i = scale * (a * q - ig);
      spectrum_[k] = field == 0   ? u[k] + u[stride_ + k]
                     : field == 1 ? Complex(-v2_over_i.imag(), v2_over_i.real())
                                  : scale * (q + a * ig);
    }
    to_values_.execute();
    std::copy(values_.begin(), values_.end(), values.subspan(field * n_).begin());
  }
}

void ShallowWater1d::from_fields(std::span<const double> values, Modes u) {
  const auto transform = [&](std::size_t field) {
    std::copy_n(values.subspan(field * n_).begin(), n_, values_.begin());
    from_values_.execute();
    State coefficients(spectrum_.begin(), spectrum_.end());
    for (Complex& z : coefficients) z /= static_cast<double>(n_);
    return coefficients;
  };
  const State v1 = transform(0);
  const State v2 = transform(1);
  const State h = transform(2);
  std::fill(u.begin(), u.end(), 0.0);
  u[0] = {v1[0].real(), v2[0].real()};
  u[2 * stride_] = h[0].real();
  for (std::size_t k = 1; k < wavenumbers_; ++k) {
    const Complex ia = imaginary_unit * wave_speed_ * static_cast<double>(k);
    const Complex ig = imaginary_unit * (v2[k] - ia * h[k]) / frequency(k);
    u[k] = (v1[k] + ig) / 2.0;
    u[stride_ + k] = (v1[k] - ig) / 2.0;
    u[2 * stride_ + k] = (h[k] - ia * v2[k]) / frequency(k);
  }
}

namespace {

Problem make_rsw1d(const Parameters& parameters) {
  const auto n = static_cast<std::size_t>(parameters.at("grid_points"));
  const auto water = std::make_shared<ShallowWater1d>(n, parameters.at("F"));
  const std::size_t stride = water->branch_size();
  const std::size_t highest = water->highest_wavenumber();

  Problem problem{
      .fields = {"v1", "v2", "h"},
      .axes = {{"x", std::vector<double>(n)}},
      .frequencies = std::vector<double>(3 * stride),
      .damping = std::vector<double>(3 * stride),
      .degree = 2,
      .to_fields = [water](ConstModes u, std::span<double> v) { water->to_fields(u, v); },
      .from_fields = [water](std::span<const double> v, Modes u) { water->from_fields(v, u); },
      .epsilon = parameters.at("epsilon"),
      // ω is convex in k, so the most detuned triad is (K, K, 0).
      .largest_detuning = 2 * water->frequency(highest) + water->frequency(0)};
  for (std::size_t j = 0; j < n; ++j) {
    problem.axes[0].points[j] =
        2 * std::numbers::pi * static_cast<double>(j) / static_cast<double>(n);
  }
  for (std::size_t k = 0; k <= highest; ++k) {
    problem.frequencies[k] = water->frequency(k);
    problem.frequencies[stride + k] = -water->frequency(k);
    for (std::size_t branch = 0; branch < 3; ++branch) {
      problem.damping[branch * stride + k] = -parameters.at("hyperviscosity") * std::pow(k, 4);
    }
  }
  set_term(problem, water);
  return problem;
}

}  // namespace

ProblemType rsw1d() {
  return {.name = "rsw1d",
          .description = "rotating shallow water on a periodic line",
          .parameters = {{.name = "F", .value = 1, .least = 1e-12, .most = 1e12},
                         {.name = "hyperviscosity", .value = 1e-4, .least = 0, .most = 1e12},
                         {.name = "grid_points", .value = 64, .least = 1, .integer = true}},
          // The two constants give the continuous function zero mean and max |h| = 1.
          .presets = {{"haut-wingate",
                       {{"h",
                         "1.0748235373242023 * (exp(-4*(x-pi/2)^2) * sin(3*(x-pi/2))"
                         " + exp(-2*(x-pi)^2) * sin(8*(x-pi))) + 6.428939961395543e-07"}}}},
          .make = make_rsw1d};
}

}  // namespace apint
