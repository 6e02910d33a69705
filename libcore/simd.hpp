#pragma once

/// Short vectors for the loops between transforms. Compilers do not vectorise std::complex
/// products well, and Eigen's types would tie the library's ABI to the instruction set.

#include <cstddef>
#include <cstring>
#include <new>
#include <utility>
#include <vector>

#include "apint/state.hpp"

/// For the small parts of kernels, which are fast only once they have become one piece of code.
#define APINT_INLINE [[gnu::always_inline]] inline
#define APINT_INLINE_LAMBDA __attribute__((always_inline))

namespace apint {

inline constexpr std::size_t cache_line = 64;

template <class T>
struct AlignedAllocator {
  using value_type = T;
  AlignedAllocator() = default;
  template <class U>
  explicit AlignedAllocator(const AlignedAllocator<U>& /*other*/) {}
  T* allocate(std::size_t n) {
    return static_cast<T*>(::operator new (n * sizeof(T), std::align_val_t{cache_line}));
  }
  void deallocate(T* p, std::size_t /*n*/) { ::operator delete (p, std::align_val_t{cache_line}); }
  bool operator==(const AlignedAllocator& /*other*/) const = default;
};

template <class T>
using AlignedVector = std::vector<T, AlignedAllocator<T>>;

constexpr std::size_t round_up(std::size_t n, std::size_t multiple) {
  return (n + multiple - 1) / multiple * multiple;
}

/// Lengths that are a multiple of this many complex numbers fill whole packs on every machine.
inline constexpr std::size_t mode_granule = 4;

namespace simd {

#if defined(__AVX512F__)
inline constexpr std::size_t lanes = 8;
#elif defined(__AVX__)
inline constexpr std::size_t lanes = 4;
#else
inline constexpr std::size_t lanes = 2;
#endif

/// Complex numbers in a pack.
inline constexpr std::size_t width = lanes / 2;

/// `lanes` real numbers, or `width` complex ones as (re, im) pairs.
using Pack = double __attribute__((vector_size(lanes * sizeof(double))));

template <class T>
inline Pack load(const T* from) {
  Pack pack;
  std::memcpy(&pack, from, sizeof pack);
  return pack;
}

template <class T>
inline void store(Pack pack, T* to) {
  std::memcpy(static_cast<void*>(to), &pack, sizeof pack);
}

/// The pack whose lane i is lane(i).
template <class Lane>
inline Pack generate(Lane lane) {
  return [&]<std::size_t... i>(std::index_sequence<i...>) {
    return Pack{lane(i)...};
  }
  (std::make_index_sequence<lanes>{});
}

/// The pack whose lane i is lane Source(i) of a, or of b where that is `lanes` or more.
template <auto Source>
APINT_INLINE Pack shuffle(Pack a, Pack b) {
  return [&]<std::size_t... i>(std::index_sequence<i...>) APINT_INLINE_LAMBDA {
#if defined(__clang__)
    return __builtin_shufflevector(a, b, Source(i)...);
#else
    using Mask = long long __attribute__((vector_size(sizeof(Pack))));
    return __builtin_shuffle(a, b, Mask{static_cast<long long>(Source(i))...});
#endif
  }
  (std::make_index_sequence<lanes>{});
}

namespace lane {
constexpr std::size_t partner(std::size_t i) {
  return i ^ 1U;
}
template <std::size_t distance>
constexpr std::size_t across(std::size_t i) {
  return (i ^ distance) % lanes;
}
constexpr std::size_t real(std::size_t i) {
  return i - i % 2;
}
constexpr std::size_t imag(std::size_t i) {
  return i | 1U;
}
constexpr std::size_t even(std::size_t i) {
  return 2 * i;
}
constexpr std::size_t odd(std::size_t i) {
  return 2 * i + 1;
}
/// Of two packs, the first and the second of each two lanes that are `distance` apart.
template <std::size_t distance>
constexpr std::size_t lower(std::size_t i) {
  return (i & distance) != 0 ? lanes + i - distance : i;
}
template <std::size_t distance>
constexpr std::size_t upper(std::size_t i) {
  return lower<distance>(i) + distance;
}
/// Pair the lower or upper half of a pack of real parts with that of a pack of imaginary parts.
constexpr std::size_t zip_low(std::size_t i) {
  return i / 2 + i % 2 * lanes;
}
constexpr std::size_t zip_high(std::size_t i) {
  return width + zip_low(i);
}
}  // namespace lane

inline Pack conj(Pack z) {
  return z * generate([](std::size_t i) { return i % 2 == 0 ? 1.0 : -1.0; });
}

inline Pack swap_parts(Pack z) {
  return shuffle<lane::partner>(z, z);
}

inline Pack times_i(Pack z) {
  return swap_parts(z) * generate([](std::size_t i) { return i % 2 == 0 ? -1.0 : 1.0; });
}

/// The complex product.
inline Pack mul(Pack a, Pack z) {
  return shuffle<lane::real>(a, a) * z + shuffle<lane::imag>(a, a) * times_i(z);
}

}  // namespace simd
}  // namespace apint
