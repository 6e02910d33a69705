#pragma once

#include <cstddef>

#include "libcore/equation/assembly.hpp"
#include "libcore/equation/waves.hpp"
#include "libcore/fft.hpp"
#include "libcore/symbols.hpp"

namespace apint {

/// The whole symbols, from what the constructor of PaddedTerm takes.
Symbols with_modes(Symbols symbols, Waves waves, const WaveMatrices& inputs,
                   const WaveMatrices& outputs);

/// The nonlinear term B f(A u) of a periodic equation, on a grid padded against aliasing.
///
/// In two dimensions the transforms along y skip the columns that are only padding, and each row
/// goes to the grid, through f and back while it is in the cache. A whole grid is stored only
/// for an f that needs one.
class PaddedTerm final : public KnownTerm {
 public:
  /// `outline` lacks only the modes. `inputs` takes the modes of each wave to the arguments of f,
  /// and `outputs` takes sums of its results over the padded grid to modes.
  PaddedTerm(Symbols outline, Waves waves, WaveMatrices inputs, WaveMatrices outputs, Reach reach);

  void evaluate(double t, ConstModes u, Modes out) override;
  [[nodiscard]] bool depends_on_time() const override { return !signals_.empty(); }
  [[nodiscard]] std::optional<Symbols> symbols() const override;

 private:
  void set_coefficients(std::size_t first_point);
  void set_signals(double t);
  void to_columns(ConstModes u);
  void multiply_rows();
  void from_columns(Modes out);
  void row_to_grid(std::size_t row);
  void row_from_grid(std::size_t row);

  Symbols outline_;
  Waves waves_;
  Reach reach_;
  /// Points of the padded grid along x and y; entries in a row's spectrum and in a stored column.
  std::size_t width_, height_, row_stride_, column_stride_;
  /// f takes so many rows at once, which have so many points.
  std::size_t rows_at_once_, points_at_once_;
  WaveMatrices inputs_, outputs_;
  std::vector<double> signals_;

  /// Each buffer holds one quantity after another.
  AlignedVector<Complex> row_in_, row_out_;
  AlignedVector<double> arguments_, results_;
  AlignedVector<Complex> column_in_, column_out_;
  /// For each kx and quantity, its coefficient at every y. Results overwrite arguments.
  AlignedVector<Complex> columns_;
  FftPlan row_to_grid_, row_from_grid_, column_to_grid_, column_from_grid_;
};

}  // namespace apint
