#include "averages/triad_monomials.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <limits>
#include <map>

#include "averages/triad.hpp"
#include "libcore/fft.hpp"
#include "libcore/fields.hpp"
#include "libcore/simd.hpp"

namespace apint {
namespace {

constexpr double rounding = 8 * std::numeric_limits<double>::epsilon();

/// A sum of values of f, for each result and at each point of the padded grid.
struct Difference {
  std::vector<double> sum{};
  std::vector<double> size{};  ///< The same sum without signs, by which rounding is judged.
};

/// Evaluates f for arguments that are the same at all points. If f has no coefficients in x, one
/// point serves for all.
class Sampler {
 public:
  explicit Sampler(const Symbols& symbols)
      : symbols_(symbols),
        points_(symbols.coefficients.empty() ? 1 : symbols.coefficients[0].size()),
        in_(symbols.products.inputs * points_),
        out_(symbols.results() * points_) {
    double* next = in_.data() + symbols.arguments * points_;
    for (const auto& values : symbols.coefficients) {
      next = std::copy(values.begin(), values.end(), next);
    }
  }

  [[nodiscard]] std::size_t points() const { return points_; }

  /// Does nothing for the number 1, which is one past the last argument.
  void move(std::size_t argument, double by) {
    if (argument == symbols_.arguments) return;
    for (std::size_t j = 0; j < points_; ++j) in_[argument * points_ + j] += by;
  }

  void add_to(Difference& difference, double weight) {
    symbols_.products.apply(in_, out_);
    difference.sum.resize(out_.size());
    difference.size.resize(out_.size());
    for (std::size_t j = 0; j < out_.size(); ++j) {
      difference.sum[j] += weight * out_[j];
      difference.size[j] += std::abs(weight * out_[j]);
    }
  }

  /// The coefficient of q_a q_b, by a central difference. That is exact for any step, and for a
  /// product a long one drowns the rounding of the lower terms.
  std::vector<double> coefficient(std::size_t a, std::size_t b) {
    const std::size_t one = symbols_.arguments;
    const double step = b < one ? 0x1p30 : 1;
    Difference difference;
    const auto add = [&](double along_a, double along_b, double weight) {
      move(a, along_a * step);
      move(b, along_b * step);
      add_to(difference, weight);
      move(a, -along_a * step);
      move(b, -along_b * step);
    };
    if (a == one) {
      add(0, 0, 1);
    } else if (b == one) {
      for (const double s : {1.0, -1.0}) add(s, 0, s / (2 * step));
    } else {
      const double weight = (a == b ? 0.125 : 0.25) / (step * step);
      for (const double s : {1.0, -1.0}) {
        for (const double t : {1.0, -1.0}) add(s, t, s * t * weight);
      }
    }
    for (std::size_t j = 0; j < difference.sum.size(); ++j) {
      if (std::abs(difference.sum[j]) <= rounding * difference.size[j]) difference.sum[j] = 0;
    }
    return std::move(difference.sum);
  }

 private:
  const Symbols& symbols_;
  std::size_t points_;
  std::vector<double> in_, out_;
};

/// The Fourier coefficients of values on the padded grid; of a constant, only the first.
State spectrum_of(std::span<const double> values, std::size_t width) {
  if (std::all_of(values.begin(), values.end(), [&](double v) { return v == values[0]; })) {
    return {values[0]};
  }
  AlignedVector<Complex> data(values.begin(), values.end());
  FftPlan(fftw_plan_dft_2d(static_cast<int>(values.size() / width), static_cast<int>(width),
                           as_fftw(data.data()), as_fftw(data.data()), FFTW_FORWARD,
                           FftPlan::flags))
      .execute();
  for (Complex& z : data) z /= static_cast<double>(values.size());
  return {data.begin(), data.end()};
}

}  // namespace

bool acts_quadratic(const Symbols& symbols) {
  // Third differences vanish, along lines in irregular directions that pass near 0.
  constexpr std::array<double, 4> weights{-1, 3, -3, 1};
  for (int exponent = -4; exponent <= 12; exponent += 2) {
    Sampler sampler(symbols);
    Difference third;
    for (std::size_t j = 0; j < weights.size(); ++j) {
      for (std::size_t a = 0; a < symbols.arguments; ++a) {
        const auto angle = static_cast<double>((a + 1) * (a + 2)) + exponent;
        const double by = j == 0 ? 0.3 * std::cos(angle) - 1.5 * std::sin(angle) : std::sin(angle);
        // Few binary digits keep the points exactly on their line.
        sampler.move(a, std::ldexp(std::nearbyint(1024 * by), exponent - 10));
      }
      sampler.add_to(third, weights[j]);
    }
    for (std::size_t first = 0; first < third.sum.size(); first += sampler.points()) {
      const double size = max_norm(std::span(third.size).subspan(first, sampler.points()));
      const double left = max_norm(std::span(third.sum).subspan(first, sampler.points()));
      if (!std::isfinite(size) || left > 1e-10 * size) return false;
    }
  }
  return true;
}

std::vector<Harmonic> harmonics_of(const Symbols& symbols) {
  Sampler sampler(symbols);
  const std::size_t one = symbols.arguments;
  const std::size_t points = sampler.points();
  std::map<std::size_t, Harmonic> by_shift;
  for (std::size_t a = 0; a <= one; ++a) {
    for (std::size_t b = a; b <= one; ++b) {
      const std::vector<double> all = sampler.coefficient(a, b);
      for (std::size_t r = 0; r < symbols.results(); ++r) {
        const auto values = std::span(all).subspan(r * points, points);
        const double noise = rounding * max_norm(values);
        if (noise == 0) continue;
        const State spectrum = spectrum_of(values, symbols.padded);
        for (std::size_t k = 0; k < spectrum.size(); ++k) {
          if (part_sum(spectrum[k]) <= noise) continue;
          Harmonic& harmonic = by_shift[k];
          harmonic.shift = {static_cast<int>(k % symbols.padded),
                            static_cast<int>(k / symbols.padded)};
          harmonic.monomials.push_back({r, a, b, spectrum[k]});
          harmonic.has_products |= b < one;
        }
      }
    }
  }
  std::vector<Harmonic> harmonics;
  harmonics.reserve(by_shift.size());
  for (auto& entry : by_shift) harmonics.push_back(std::move(entry.second));
  return harmonics;
}

}  // namespace apint
