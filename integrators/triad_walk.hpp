#pragma once

#include <algorithm>
#include <cstddef>
#include <span>
#include <vector>

#include "integrators/triad.hpp"
#include "integrators/triad_monomials.hpp"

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

  /// For the outputs of one of those waves, calls found(triad) for each whose coefficient is not
  /// zero and that wanted(i, p, q) accepts. Stops early if go_on() turns false.
  template <class Wanted, class Found, class GoOn>
  void visit(std::size_t wave, Wanted wanted, Found found, GoOn go_on) {
    const Place& target = outputs_.occupied[wave];
    const std::span<const int> outputs = outputs_.at(target.cell);
    for (const Harmonic& harmonic : harmonics_) {
      const Place sum = difference(target, {harmonic.shift.x, harmonic.shift.y});
      if (!harmonic.has_products) {
        for (const int q : factors_.at(sum.cell)) {
          visit_pair(harmonic, outputs, one_, q, wanted, found);
        }
        continue;
      }
      for (const Place& first : factors_.occupied) {
        const int second = difference(sum, first).cell;
        const std::span<const int> partners = factors_.at(second);
        if (second < first.cell || partners.empty()) continue;
        std::size_t skipped = 0;
        for (const int p : factors_.at(first.cell)) {
          for (const int q : partners.subspan(skipped)) {
            visit_pair(harmonic, outputs, p, q, wanted, found);
          }
          if (second == first.cell) ++skipped;
          if (!go_on()) return;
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

  template <class Wanted, class Found>
  void visit_pair(const Harmonic& harmonic, std::span<const int> outputs, int p, int q,
                  Wanted& wanted, Found& found) {
    work_ += outputs.size();
    bool is_multiplied = false;
    for (const int i : outputs) {
      if (!wanted(i, p, q)) [[likely]] {
        continue;
      }
      if (!is_multiplied) multiply(harmonic, p, q);
      is_multiplied = true;
      if (const Complex c = coefficient(i); c != 0.0) found(Triad{i, p, q, c});
    }
  }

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
  std::vector<Complex> product_;
  std::vector<double> product_size_;
  std::size_t work_ = 0;
};

}  // namespace apint
