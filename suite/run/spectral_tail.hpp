#pragma once

#include <list>
#include <optional>

#include "apint/problem.hpp"
#include "libcore/fft.hpp"
#include "libcore/vector.hpp"

namespace apint {

/// The distance between the points of an axis. Nothing unless they are evenly spaced.
std::optional<double> spacing_of(const Axis& axis);

/// An estimate of what the grid leaves out, over the largest value of any field. Along each grid
/// line the amplitudes are summed in the third and the fourth quarter of the wavenumbers, and their
/// fall is carried on to a fifth.
class SpectralTail {
 public:
  explicit SpectralTail(const Problem& problem);

  /// False for an ODE, and for a grid too small or too uneven to have a spectrum.
  [[nodiscard]] bool applies() const { return !directions_.empty(); }
  /// Takes all fields, as Problem::to_fields lays them out.
  double operator()(std::span<const double> values);

 private:
  struct Direction {
    Direction(std::size_t points, std::size_t apart)
        : stride(apart),
          line(points),
          spectrum(points / 2 + 1),
          plan(FftPlan::from_real(line, spectrum)) {}
    std::size_t stride;
    AlignedVector<double> line;
    AlignedVector<Complex> spectrum;
    FftPlan plan;
  };
  std::list<Direction> directions_;
};

}  // namespace apint
