#pragma once

#include <algorithm>
#include <cstddef>

#include "libcore/simd.hpp"

namespace apint {

/// An aligned vector of modes, padded with zeros to whole packs: an integrator's workspace, or a
/// diagonal operator. It owns its memory, so rounding never depends on a caller's alignment.
class Vector {
 public:
  using Time = double;

  Vector() = default;
  explicit Vector(std::size_t size) : size_(size), data_(round_up(size, mode_granule)) {}

  /// The vector with entries entry(0), entry(1), …
  template <class Entry>
  Vector(std::size_t size, Entry entry) : Vector(size) {
    for (std::size_t j = 0; j < size; ++j) data_[j] = entry(j);
  }

  [[nodiscard]] std::size_t size() const { return size_; }
  [[nodiscard]] const Complex* data() const { return data_.data(); }
  [[nodiscard]] Modes modes() { return {data_.data(), size_}; }
  [[nodiscard]] ConstModes modes() const { return {data_.data(), size_}; }

  void copy_from(ConstModes u) { std::copy(u.begin(), u.end(), data_.begin()); }
  void copy_to(Modes u) const { std::copy_n(data_.begin(), size_, u.begin()); }

  /// Sets every pack to formula(the same pack of each argument). This vector may be an argument.
  template <class Formula, class... Vectors>
  void assign(Formula formula, const Vectors&... arguments) {
    [formula, count = data_.size()](Complex* out, const auto*... in) {
      for (std::size_t j = 0; j < count; j += simd::width) {
        simd::store(formula(simd::load(in + j)...), out + j);
      }
    }(data_.data(), arguments.data_.data()...);
  }

  Vector& operator*=(const Vector& diagonal) {
    assign([](auto a, auto u) { return simd::mul(a, u); }, diagonal, *this);
    return *this;
  }

  Vector& operator+=(const Vector& other) {
    assign([](auto u, auto v) { return u + v; }, *this, other);
    return *this;
  }

 private:
  std::size_t size_ = 0;
  AlignedVector<Complex> data_;
};

}  // namespace apint
