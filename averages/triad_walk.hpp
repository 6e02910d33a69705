#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

#include "averages/triad.hpp"
#include "averages/triad_monomials.hpp"

namespace apint {

/// Visits the triads of a quadratic term, which are those with k_i = k_p + k_q + shift for some
/// harmonic of f. A coefficient follows from the symbols of the three modes, and is computed only
/// when it is wanted.
class TriadWalk {
 public:
  /// Takes the outputs and the factors from the modes that are marked. The symbols and the
  /// harmonics must outlive this.
  TriadWalk(const Symbols& symbols, std::span<const Harmonic> harmonics,
            const std::vector<bool>& outputs, const std::vector<bool>& factors);

  /// The wavevectors that have outputs.
  [[nodiscard]] std::size_t waves() const { return outputs_.occupied.size(); }
  [[nodiscard]] std::span<const int> outputs_of(std::size_t wave) const {
    return outputs_.at(outputs_.occupied[wave].cell);
  }

  /// For the outputs of one of those waves, calls visitor.found(triad) for each whose coefficient
  /// is not zero, if visitor.wants(p, q) and visitor.wants(i, p, q). Stops early once
  /// visitor.has_enough().
  template <class Visitor>
  void visit(std::size_t wave, Visitor& visitor) {
    const std::span<const int> outputs = outputs_of(wave);
    for (const Harmonic& harmonic : harmonics_) {
      const Place sum = difference(outputs_.occupied[wave], {harmonic.shift.x, harmonic.shift.y});
      if (!harmonic.has_products) {
        for (const int q : factors_.at(sum.cell)) visit_pair(harmonic, outputs, one_, q, visitor);
        continue;
      }
      for (const Place& first : factors_.occupied) {
        const int second = difference(sum, first).cell;
        if (second < first.cell) continue;
        std::span<const int> partners = factors_.at(second);
        if (partners.empty()) continue;
        for (const int p : factors_.at(first.cell)) {
          work_ += partners.size();
          for (const int q : partners) {
            if (!visitor.wants(p, q) || (meets_[p] & feeds_[q]) == 0) [[likely]] {
              continue;
            }
            visit_pair(harmonic, outputs, p, q, visitor);
            if (visitor.has_enough()) return;
          }
          if (second == first.cell) partners = partners.subspan(1);
        }
      }
    }
  }

  /// The work so far, in units of about one complex product.
  [[nodiscard]] double work() const { return static_cast<double>(work_); }
  /// About the work of visiting all waves, if every triad is wanted.
  [[nodiscard]] double full_work() const;

 private:
  /// A wavevector, counted from 0 round the padded grid.
  struct Place {
    int x = 0, y = 0, cell = 0;
  };

  /// Modes or variables, sorted by their wavevector.
  struct Cells {
    std::vector<int> starts{}, members{};
    std::vector<Place> occupied{};

    [[nodiscard]] std::span<const int> at(int cell) const {
      return {members.data() + starts[cell], members.data() + starts[cell + 1]};
    }
  };

  /// For each mode or variable a row of symbols, and for each entry the size of the largest in its
  /// column and cell. Rounding in an eigenvector is relative to that.
  struct Rows {
    std::size_t length = 0;
    std::vector<Complex> values{};
    std::vector<double> sizes{};
  };

  [[nodiscard]] Place difference(Place a, Place b) const {
    const int x = a.x - b.x + (a.x < b.x ? width_ : 0);
    const int y = a.y - b.y + (a.y < b.y ? width_ : 0);
    return {x, y, y * width_ + x};
  }

  template <class Visitor>
  [[gnu::noinline]] void visit_pair(const Harmonic& harmonic, std::span<const int> outputs, int p,
                                    int q, Visitor& visitor) {
    work_ += outputs.size();
    bool is_multiplied = false;
    for (const int i : outputs) {
      if (!visitor.wants(i, p, q)) continue;
      if (!is_multiplied) multiply(harmonic, p, q);
      is_multiplied = true;
      if (const Complex c = coefficient(i); c != 0.0) visitor.found(Triad{i, p, q, c});
    }
  }

  void find_arguments();
  void find_sizes(Rows& rows, std::span<const Place> places) const;
  /// The marked rows that are not all zeros.
  [[nodiscard]] Cells sort_into_cells(const Rows& rows, std::span<const Place> places,
                                      const std::vector<bool>& marks) const;
  /// Finds the coefficient of z_p z_q in each result of f.
  void multiply(const Harmonic& harmonic, int p, int q);
  /// That of the same product in an output, or 0 if it is only rounding.
  Complex coefficient(int i);

  std::span<const Harmonic> harmonics_;
  int width_, height_, one_;
  Rows input_rows_, output_rows_;
  Cells factors_, outputs_;
  /// For each variable, the arguments of f that it has a part in, and those that f multiplies by
  /// one of these. Argument a is bit a modulo 64.
  std::vector<std::uint64_t> feeds_, meets_;
  std::vector<Complex> product_;
  std::vector<double> product_size_;
  std::size_t work_ = 0;
};

}  // namespace apint
