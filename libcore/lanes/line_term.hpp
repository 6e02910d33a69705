#pragma once

#include <memory>
#include <vector>

#include "libcore/lanes/row_fft.hpp"
#include "libcore/symbols.hpp"

namespace apint {

/// N of one state on a periodic line, from its symbols.
class LineTerm {
 public:
  /// Null unless the modes are branches of the wavenumbers 0 … `highest`, and RowFft has a grid
  /// that gives the same N.
  static std::unique_ptr<LineTerm> from(const Symbols& symbols);

  LineTerm(const Symbols& symbols, std::size_t points);

  void operator()(double t, ConstModes u, Modes out);

 private:
  void to_spectra(ConstModes u);
  void multiply(double t);
  void from_spectra(Modes out);

  std::size_t wavenumbers_, branches_, arguments_, filled_rows_;
  RowFft fft_;
  Pointwise products_;
  decltype(Symbols::signals) signals_;
  std::vector<double> signal_values_;
  std::vector<Symbols::Coupling> couplings_;
  /// For each row of wavenumbers, a matrix from branches to arguments; and from results to
  /// branches.
  AlignedVector<simd::Lanes> inputs_, outputs_;
  AlignedVector<simd::Lanes> modes_, spectra_, grid_in_, grid_out_;
};

/// The size of a grid that gives the N of `symbols`: `padded`, unless any large enough will do.
/// Then it is grid_for(the least).
template <class GridFor>
std::size_t grid_size(const Symbols& symbols, GridFor grid_for) {
  if (!symbols.is_alias_free || !symbols.coefficients.empty()) return symbols.padded;
  return grid_for(static_cast<std::size_t>(symbols.alias_free_degree + 1) * symbols.highest + 1);
}

/// The real numbers in so many rows.
inline std::span<double> numbers_in(simd::Lanes* rows, std::size_t count) {
  return {reinterpret_cast<double*>(rows), 2 * simd::lanes * count};
}

}  // namespace apint
