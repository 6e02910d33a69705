#include "problems/rsw1d.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <memory>
#include <numbers>

#include "problems/problems.hpp"

namespace apint {
namespace {

constexpr Complex imaginary_unit{0, 1};

}  // namespace

ShallowWater1d::ShallowWater1d(std::size_t grid_points, double froude)
    : n_(grid_points),
      wavenumbers_((n_ + 1) / 2),
      stride_(round_up(wavenumbers_, mode_granule)),
      wave_speed_(1 / std::sqrt(froude)),
      shape_{wavenumbers_, stride_, wave_speed_},
      term_(shape_),
      values_(n_),
      spectrum_(n_ / 2 + 1),
      to_values_(FftPlan::to_real(spectrum_, values_)),
      from_values_(FftPlan::from_real(values_, spectrum_)) {
  for (std::size_t k = 0; k < wavenumbers_; ++k) periods_.push_back(1 / frequency(k));
}

double ShallowWater1d::frequency(std::size_t k) const {
  return std::hypot(1.0, wave_speed_ * static_cast<double>(k));
}

/// The arguments are v1, ∂x v2 and h.
std::optional<Symbols> ShallowWater1d::symbols() const {
  Symbols symbols{.dimensions = 1,
                  .highest = highest_wavenumber(),
                  .padded = fast_fft_size(3 * stride_, 2 * mode_granule),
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
  for (std::size_t k = 0; k < wavenumbers_; ++k) {
    const WaterWave<double> w = shape_.wave(k, 1, 1);
    set(0, k, {w.v1, w.v2x_g, w.h_g}, {i * w.w_square, i * w.w_advection, i * w.w_flux});
    if (k > 0)
      set(1, k, {w.v1, -w.v2x_g, -w.h_g}, {i * w.w_square, -i * w.w_advection, -i * w.w_flux});
    set(2, k, {0, w.v2x_q, w.h_q}, {0, i * w.q_advection, i * w.q_flux});
  }
  return symbols;
}

void ShallowWater1d::to_fields(ConstModes u, std::span<double> values) {
  for (std::size_t field = 0; field < 3; ++field) {
    std::fill(spectrum_.begin(), spectrum_.end(), 0.0);
    const std::array<double, 3> means{u[0].real(), u[0].imag(), u[2 * stride_].real()};
    spectrum_[0] = means[field];
    for (std::size_t k = 1; k < wavenumbers_; ++k) {
      const double a = wave_speed_ * static_cast<double>(k);
      const double scale = periods_[k];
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
