#pragma once

/// Several states at once, one in each vector lane.

#include <cstddef>
#include <functional>

#include "libcore/vector.hpp"

namespace apint {
namespace simd {

/// A complex number in each lane.
struct Lanes {
  Pack re, im;
};

APINT_INLINE Lanes operator+(Lanes a, Lanes b) {
  return {a.re + b.re, a.im + b.im};
}
APINT_INLINE Lanes operator-(Lanes a, Lanes b) {
  return {a.re - b.re, a.im - b.im};
}
APINT_INLINE Lanes operator-(Lanes a) {
  return {-a.re, -a.im};
}
APINT_INLINE Lanes& operator+=(Lanes& a, Lanes b) {
  return a = a + b;
}
APINT_INLINE Lanes operator*(double a, Lanes z) {
  return {a * z.re, a * z.im};
}
APINT_INLINE Lanes operator*(Pack a, Lanes z) {
  return {a * z.re, a * z.im};
}
APINT_INLINE Lanes conj(Lanes z) {
  return {z.re, -z.im};
}
APINT_INLINE Lanes times_i(Lanes z) {
  return {-z.im, z.re};
}
APINT_INLINE Lanes mul(Lanes a, Lanes z) {
  return {a.re * z.re - a.im * z.im, a.re * z.im + a.im * z.re};
}
APINT_INLINE Lanes mul(const Complex& a, Lanes z) {
  return {a.real() * z.re - a.imag() * z.im, a.real() * z.im + a.imag() * z.re};
}

/// a z + sum
APINT_INLINE Lanes mul_add(Lanes a, Lanes z, Lanes sum) {
  return {sum.re + a.re * z.re - a.im * z.im, sum.im + a.re * z.im + a.im * z.re};
}
APINT_INLINE Lanes mul_add(const Complex& a, Lanes z, Lanes sum) {
  return {sum.re + a.real() * z.re - a.imag() * z.im, sum.im + a.real() * z.im + a.imag() * z.re};
}
/// conj(a) z
APINT_INLINE Lanes mul_conj(Lanes a, Lanes z) {
  return {a.re * z.re + a.im * z.im, a.re * z.im - a.im * z.re};
}
APINT_INLINE Lanes mul_conj(const Complex& a, Lanes z) {
  return {a.real() * z.re + a.imag() * z.im, a.real() * z.im - a.imag() * z.re};
}

template <auto Source>
APINT_INLINE Lanes shuffle(Lanes a, Lanes b) {
  return {shuffle<Source>(a.re, b.re), shuffle<Source>(a.im, b.im)};
}

inline void set_lane(Lanes& z, std::size_t lane, Complex value) {
  z.re[lane] = value.real();
  z.im[lane] = value.imag();
}

APINT_INLINE Complex sum_of_lanes(Lanes z) {
  Pack pairs = shuffle<lane::zip_low>(z.re, z.im) + shuffle<lane::zip_high>(z.re, z.im);
  if constexpr (lanes > 4) pairs += shuffle<lane::across<4>>(pairs, pairs);
  if constexpr (lanes > 2) pairs += shuffle<lane::across<2>>(pairs, pairs);
  return {pairs[0], pairs[1]};
}

}  // namespace simd

/// The counterpart of Vector, so that a step written for one serves both.
class Batch {
 public:
  /// Each state has its own.
  using Time = simd::Pack;
  static constexpr std::size_t width = simd::lanes;

  Batch() = default;
  explicit Batch(std::size_t size) : data_(size) {}

  [[nodiscard]] std::size_t size() const { return data_.size(); }
  [[nodiscard]] simd::Lanes* data() { return data_.data(); }
  [[nodiscard]] const simd::Lanes* data() const { return data_.data(); }

  void set_lane(std::size_t lane, ConstModes u) {
    for (std::size_t j = 0; j < u.size(); ++j) simd::set_lane(data_[j], lane, u[j]);
  }

  void copy_lane_to(std::size_t lane, Modes u) const {
    for (std::size_t j = 0; j < u.size(); ++j) u[j] = {data_[j].re[lane], data_[j].im[lane]};
  }

  void copy_lane_from(std::size_t lane, const Batch& other) {
    for (std::size_t j = 0; j < data_.size(); ++j) {
      data_[j].re[lane] = other.data_[j].re[lane];
      data_[j].im[lane] = other.data_[j].im[lane];
    }
  }

  /// Sets every mode to formula(the same mode of each argument). An argument is a Batch, which may
  /// be this one, or a Vector, which all lanes share.
  template <class Formula, class... Arguments>
  void assign(Formula formula, const Arguments&... arguments) {
    [formula, count = data_.size()](simd::Lanes* out, const auto*... in) {
      for (std::size_t j = 0; j < count; ++j) out[j] = formula(in[j]...);
    }(data_.data(), arguments.data()...);
  }

  /// By a Vector or a Batch.
  Batch& operator*=(const auto& diagonal) {
    assign([](auto a, auto u) { return simd::mul(a, u); }, diagonal, *this);
    return *this;
  }

  Batch& operator+=(const Batch& other) {
    assign([](auto u, auto v) { return u + v; }, *this, other);
    return *this;
  }

 private:
  AlignedVector<simd::Lanes> data_;
};

/// Overwrites `out`, which may be `u`, with N(t, u). V is Vector or Batch.
template <class V>
using Term = std::function<void(const typename V::Time& t, const V& u, V& out)>;

}  // namespace apint
