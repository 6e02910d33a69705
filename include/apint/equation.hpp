#pragma once

/// Equations written in their own variables. make_problem diagonalises their linear part.

#include <array>
#include <cstddef>
#include <functional>
#include <numbers>
#include <optional>
#include <span>
#include <string>
#include <utility>
#include <vector>

#include "apint/export.hpp"
#include "apint/problem.hpp"

namespace apint {

/// A small matrix as a list of rows, such as {{0, -1}, {1, 0}}.
using Matrix = std::vector<std::vector<Complex>>;

/// A function of the values at one point, applied to many points at once. See pointwise().
struct Pointwise {
  std::size_t inputs = 0;
  std::size_t outputs = 0;
  /// Each array holds one quantity after another, with equally many points for each.
  std::function<void(std::span<const double> in, std::span<double> out)> apply{};
};

/// y_t + L y / ε = M y + N(t, y), for at most 1,000 real unknowns.
struct OdeEquation {
  std::vector<std::string> fields{};
  /// L, which is real and skew-symmetric. It may be left out if M is given.
  Matrix linear{};
  /// Overwrites `out` with N(y).
  std::function<void(std::span<const double> y, std::span<double> out)> nonlinear{};
  /// As in Problem.
  int degree = 0;
  /// N in place of `nonlinear`, with an argument and a result for each field. It is faster in
  /// lanes.
  Pointwise products{};
  /// N in place of `nonlinear`, if it depends on time.
  std::function<void(double t, std::span<const double> y, std::span<double> out)> nonlinear_at{};
  /// These three are as in PeriodicEquation. M is real.
  Matrix general_linear{};
  std::optional<double> epsilon{};
  int polynomial_degree = 0;
};

/// The symbols of ∂x and ∂y are i x and i y. In one dimension y is 0.
struct Wavevector {
  double x = 0;
  double y = 0;

  [[nodiscard]] Complex dx() const { return {0, x}; }
  [[nodiscard]] Complex dy() const { return {0, y}; }
  [[nodiscard]] double squared() const { return x * x + y * y; }
};

/// A linear operator on real fields, as its matrix for each wavevector.
using Symbol = std::function<Matrix(Wavevector k)>;

/// u_t + L u / ε = M u + B f(A u) + D u, for at most 64 real fields on a periodic line or
/// rectangle.
///
/// A and B are linear, such as derivatives, and f acts point by point. On n grid points the state
/// holds the wavenumbers |k| < n/2 along each axis.
struct PeriodicEquation {
  std::vector<std::string> fields{};
  /// Along each axis.
  std::size_t grid_points = 0;
  /// The period in x, and for two dimensions that in y.
  std::vector<double> lengths{2 * std::numbers::pi};
  /// L, which is skew-Hermitian. It may be left out if M is given.
  Symbol linear{};
  /// D, the same for all fields. None means 0.
  std::function<double(Wavevector k)> damping{};
  /// A, with a row for each argument of f and a column for each field. None means the identity.
  Symbol inputs{};
  /// f
  Pointwise products{};
  /// B, with a row for each field and a column for each result of f. None means the identity.
  Symbol outputs{};
  /// As in Problem: p if f is a polynomial whose terms all have degree p, otherwise 0.
  int degree = 0;
  /// Products of this many factors are free of aliasing, and so are those of `degree` factors.
  int alias_free_degree = 2;

  /// M: any linear terms. They may grow, damp each field differently, and be defective.
  Symbol general_linear{};
  /// The descriptor's ε. Required with M, whose frequencies are stated in units of 1/ε.
  std::optional<double> epsilon{};
  /// p if f is a polynomial in A u whose terms have degree p or less, otherwise 0. It gives the
  /// padding as `degree` does, and triads if it is at most 2.
  int polynomial_degree = 0;
  /// Where the period starts along each axis. None means 0.
  std::vector<double> origins{};
  /// Further arguments of f, after those from A: functions of the place, then of the time. Count
  /// a coefficient as a factor in `alias_free_degree`.
  std::vector<std::function<double(double x, double y)>> coefficients{};
  std::vector<std::function<double(double t)>> signals{};
};

/// Both throw std::invalid_argument if sizes do not fit, if L is not skew-Hermitian, or if an
/// operator does not take real fields to real fields.
APINT_API Problem make_problem(const OdeEquation& equation);
APINT_API Problem make_problem(const PeriodicEquation& equation);

namespace detail {

template <class Function, std::size_t outputs, class... Arguments, std::size_t... i>
Pointwise pointwise(Function f, std::function<std::array<double, outputs>(Arguments...)>* /*type*/,
                    std::index_sequence<i...> /*arguments*/) {
  return {sizeof...(i), outputs, [f](std::span<const double> in, std::span<double> out) {
            const std::size_t points = out.size() / outputs;
#if defined(__GNUC__) && !defined(__clang__)
#pragma GCC ivdep
#endif
            for (std::size_t j = 0; j < points; ++j) {
              const std::array<double, outputs> results = f(in[i * points + j]...);
              for (std::size_t r = 0; r < outputs; ++r) out[r * points + j] = results[r];
            }
          }};
}

template <class Function, class Result, class... Arguments>
Pointwise pointwise(Function f, std::function<Result(Arguments...)>* type) {
  return detail::pointwise(std::move(f), type, std::index_sequence_for<Arguments...>{});
}

}  // namespace detail

/// Wraps a function that takes doubles and returns a std::array of doubles, such as
/// [](double u, double h) { return std::array{u * u / 2, u * h}; }
template <class Function>
Pointwise pointwise(Function f) {
  using Type = decltype(std::function{f});
  return detail::pointwise(std::move(f), static_cast<Type*>(nullptr));
}

}  // namespace apint
