#pragma once

#include <cstddef>
#include <cstdint>

/// What the program accepts at most. docs/descriptor.md lists these.
namespace apint::limits {

inline constexpr std::uintmax_t file_bytes = 256U << 20U;
inline constexpr std::size_t nesting = 32;
inline constexpr std::size_t keys_in_object = 1000;
inline constexpr std::size_t name_bytes = 150;
inline constexpr double grid_points = 1U << 24U;  ///< Over all axes.
inline constexpr std::int64_t slices = 10'000'000;
inline constexpr double steps_per_slice = 1e12;
inline constexpr std::int64_t samples = 10'000'000;
inline constexpr std::size_t runs = 10'000;                ///< After sweeps are expanded.
inline constexpr std::size_t recorded_values = 4'000'000;  ///< In the result of one run.

}  // namespace apint::limits
