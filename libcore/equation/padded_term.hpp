#pragma once

#include <cstddef>

#include "libcore/equation/waves.hpp"
#include "libcore/fft.hpp"
#include "libcore/symbols.hpp"

namespace apint {

/// The nonlinear term B f(A u) of a periodic equation, on a grid padded against aliasing.
///
/// In two dimensions the transforms along y skip the columns that are only padding, and each row
/// goes to the grid, through f and back while it is in the cache. No whole grid is ever stored.
class PaddedTerm final : public KnownTerm {
 public:
  PaddedTerm(const PeriodicEquation& equation, Waves waves);

  /// `inputs` takes the modes of one wave to the arguments of f, and `outputs` takes its results
  /// to modes.
  void set(std::size_t wave, const Matrix& inputs, const Matrix& outputs);

  void evaluate(double t, ConstModes u, Modes out) override;
  [[nodiscard]] std::optional<Symbols> symbols() const override;

 private:
  void to_columns(ConstModes u);
  void multiply_rows();
  void from_columns(Modes out);
  void multiply_row();

  Waves waves_;
  Pointwise products_;
  int degree_, alias_free_degree_;
  /// Points of the padded grid along x and y; entries in a row's spectrum and in a stored column.
  std::size_t width_, height_, row_stride_, column_stride_;
  WaveMatrices inputs_, outputs_;

  /// Each buffer holds one quantity after another.
  AlignedVector<Complex> row_in_, row_out_;
  AlignedVector<double> arguments_, results_;
  AlignedVector<Complex> column_in_, column_out_;
  /// For each kx and quantity, its coefficient at every y. Results overwrite arguments.
  AlignedVector<Complex> columns_;
  FftPlan row_to_grid_, row_from_grid_, column_to_grid_, column_from_grid_;
};

}  // namespace apint
