#include "libcore/lanes/lane_term.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "libcore/lanes/coset_fft.hpp"
#include "libcore/lanes/line_term.hpp"
#include "libcore/symbols.hpp"

namespace apint {
namespace {

using simd::Lanes;
using simd::Pack;

/// A batch of more modes than this, with its workspace, outgrows the caches that make lanes pay.
constexpr std::size_t most_modes_in_lanes = 4000;

/// A sparse matrix that all lanes share.
class SharedMatrix {
 public:
  explicit SharedMatrix(std::size_t rows) : pending_(rows) {}

  void add(std::size_t row, std::size_t column, Complex value) {
    if (value != 0.0) pending_[row].push_back({value, column});
  }

  /// After the last add().
  void pack() {
    for (const std::vector<Entry>& row : std::exchange(pending_, {})) {
      entries_.insert(entries_.end(), row.begin(), row.end());
      ends_.push_back(entries_.size());
    }
  }

  /// Calls put(row, Σ value · get(column)) for each row.
  template <class Get, class Put>
  APINT_INLINE void apply(Get get, Put put) const {
    const Entry* entry = entries_.data();
    const Entry* first = entry;
    std::size_t row = 0;
    for (const std::size_t end : ends_) {
      Lanes sum{};
      for (; entry != first + end; ++entry) {
        if constexpr (std::is_same_v<decltype(get(0)), Pack>) {
          sum += Lanes{entry->value.real() * get(entry->column),
                       entry->value.imag() * get(entry->column)};
        } else {
          sum = simd::mul_add(entry->value, get(entry->column), sum);
        }
      }
      put(row++, sum);
    }
  }

 private:
  struct Entry {
    Complex value;
    std::size_t column;
  };

  std::vector<std::vector<Entry>> pending_;
  std::vector<Entry> entries_;
  std::vector<std::size_t> ends_;
};

/// What terms from symbols have in common: f on some points of each lane, and the couplings.
class SymbolLanes : public LaneTerm {
 public:
  void evaluate(const Batch::Time& t, const Batch& u, Batch& out) final {
    if (signals_) set_signals(t);
    for (std::size_t j = 0; j < couplings_.size(); ++j) {
      coupled_[j] = simd::mul(couplings_[j].rate, u.data()[couplings_[j].from]);
    }
    through_products(u.data(), out.data());
    for (std::size_t j = 0; j < couplings_.size(); ++j) out.data()[couplings_[j].to] += coupled_[j];
  }

 protected:
  SymbolLanes(const Symbols& symbols, std::size_t points)
      : points_(points),
        products_(symbols.products),
        in_(products_.inputs * points),
        out_(products_.outputs * points),
        signals_(symbols.signals),
        signal_values_(symbols.signal_count()),
        couplings_(symbols.couplings),
        coupled_(couplings_.size()) {}

  virtual void through_products(const Lanes* u, Lanes* out) = 0;

  Pack* input(std::size_t j) { return in_.data() + j * points_; }
  [[nodiscard]] const Pack* result(std::size_t j) const { return out_.data() + j * points_; }

  void multiply() {
    products_.apply({reinterpret_cast<const double*>(in_.data()), in_.size() * simd::lanes},
                    {reinterpret_cast<double*>(out_.data()), out_.size() * simd::lanes});
  }

 private:
  void set_signals(const Batch::Time& t) {
    const std::size_t first = products_.inputs - signal_values_.size();
    for (std::size_t lane = 0; lane < simd::lanes; ++lane) {
      signals_(t[lane], signal_values_);
      for (std::size_t j = 0; j < signal_values_.size(); ++j)
        (*input(first + j))[lane] = signal_values_[j];
    }
    for (std::size_t j = first; j < products_.inputs; ++j)
      std::fill_n(input(j) + 1, points_ - 1, *input(j));
  }

  std::size_t points_;
  Pointwise products_;
  AlignedVector<Pack> in_, out_;
  decltype(Symbols::signals) signals_;
  std::vector<double> signal_values_;
  std::vector<Symbols::Coupling> couplings_;
  AlignedVector<Lanes> coupled_;
};

class OdeLanes final : public SymbolLanes {
 public:
  explicit OdeLanes(const Symbols& symbols)
      : SymbolLanes(symbols, 1), inputs_(symbols.arguments), outputs_(symbols.modes()) {
    for (std::size_t j = 0; j < symbols.modes(); ++j) {
      for (std::size_t a = 0; a < symbols.arguments; ++a) inputs_.add(a, j, symbols.input(j, a));
      for (std::size_t r = 0; r < symbols.results(); ++r) outputs_.add(j, r, symbols.output(j, r));
    }
    inputs_.pack();
    outputs_.pack();
    for (std::size_t c = 0; c < symbols.coefficients.size(); ++c) {
      *input(symbols.arguments + c) = Pack{} + symbols.coefficients[c][0];
    }
  }

 private:
  void through_products(const Lanes* u, Lanes* out) override {
    inputs_.apply([u](std::size_t j) { return u[j]; },
                  [y = input(0)](std::size_t a, Lanes z) { y[a] = z.re; });
    multiply();
    outputs_.apply([f = result(0)](std::size_t r) { return f[r]; },
                   [out](std::size_t j, Lanes z) { out[j] = z; });
  }

  SharedMatrix inputs_, outputs_;
};

/// On a periodic line. f sees one coset of the grid at a time.
template <int Q>
class LineLanes final : public SymbolLanes {
 public:
  LineLanes(const Symbols& symbols, std::size_t points)
      : SymbolLanes(symbols, Q),
        arguments_(symbols.arguments),
        results_(symbols.results()),
        coefficients_(symbols.coefficients),
        fft_(points),
        tables_(std::max(arguments_, results_) * fft_.size()),
        inputs_(arguments_ * fft_.size()),
        outputs_(symbols.modes()),
        slot_signs_(arguments_ * fft_.size(), 1) {
    for (std::size_t j = 0; j < symbols.modes(); ++j) {
      const auto slot = fft_.slot_of(symbols.waves[j].x);
      mode_signs_.push_back(slot.is_conjugate ? -1 : 1);
      for (std::size_t a = 0; a < arguments_; ++a) {
        inputs_.add(a * fft_.size() + slot.index, j, slot.share * symbols.input(j, a));
        slot_signs_[a * fft_.size() + slot.index] = mode_signs_[j];
      }
      for (std::size_t r = 0; r < results_; ++r) {
        const Complex value = symbols.output(j, r) / static_cast<double>(points);
        outputs_.add(j, r * fft_.size() + slot.index, slot.is_conjugate ? std::conj(value) : value);
      }
    }
    inputs_.pack();
    outputs_.pack();
  }

 private:
  void through_products(const Lanes* u, Lanes* out) override {
    Lanes* tables = tables_.data();
    inputs_.apply([u](std::size_t j) { return u[j]; },
                  [tables, sign = slot_signs_.data()](std::size_t slot, Lanes z) {
                    tables[slot] = {z.re, sign[slot] * z.im};
                  });
    for (std::size_t a = 0; a < arguments_; ++a) fft_.to_cosets(tables + a * fft_.size());
    for (std::size_t coset = 0; coset < fft_.cosets(); ++coset) multiply_coset(coset);
    for (std::size_t r = 0; r < results_; ++r) fft_.from_cosets(tables + r * fft_.size());
    outputs_.apply([tables](std::size_t slot) { return tables[slot]; },
                   [out, sign = mode_signs_.data()](std::size_t j, Lanes z) {
                     out[j] = {z.re, sign[j] * z.im};
                   });
  }

  void multiply_coset(std::size_t coset) {
    for (std::size_t a = 0; a < arguments_; ++a) {
      simd::through_grid<Q>(fft_.read(&tables_[a * fft_.size()], coset),
                            [values = input(a)](int j, Pack value)
                                APINT_INLINE_LAMBDA { return values[j] = value; });
    }
    for (std::size_t c = 0; c < coefficients_.size(); ++c) {
      Pack* values = input(arguments_ + c);
      for (std::size_t j = 0; j < Q; ++j)
        values[j] = Pack{} + coefficients_[c][fft_.point_of(coset, j)];
    }
    multiply();
    for (std::size_t r = 0; r < results_; ++r) {
      fft_.write(
          simd::through_grid<Q>(simd::Spectrum<Q>{}, [values = result(r)](int j, Pack)
                                                         APINT_INLINE_LAMBDA { return values[j]; }),
          &tables_[r * fft_.size()], coset);
    }
  }

  std::size_t arguments_, results_;
  std::vector<std::vector<double>> coefficients_;
  CosetFft<Q> fft_;
  AlignedVector<Lanes> tables_;
  SharedMatrix inputs_, outputs_;
  /// −1 where a table holds the conjugate.
  std::vector<double> slot_signs_, mode_signs_;
};

LaneChoice lanes_from(const Symbols& symbols) {
  if (symbols.dimensions == 0) return {std::make_shared<OdeLanes>(symbols)};
  const std::size_t points = grid_size(symbols, [](std::size_t least) {
    const std::size_t coset = least > 48 ? 32 : 16;
    return coset * smooth_size((least + coset - 1) / coset);
  });
  if (points % 8 != 0 || smooth_size(points) != points) {
    return {.why_not = "no transform in lanes has " + std::to_string(points) + " points"};
  }
  if (points % 32 == 0) return {std::make_shared<LineLanes<32>>(symbols, points)};
  if (points % 16 == 0) return {std::make_shared<LineLanes<16>>(symbols, points)};
  return {std::make_shared<LineLanes<8>>(symbols, points)};
}

}  // namespace

LaneChoice choose_lanes(const Problem& problem) {
  const KnownTerm* known = known_term(problem);
  if (problem.axes.size() > 1) {
    return {.why_not =
                "the problem has more than one dimension, where several states outgrow the cache"};
  }
  if (problem.modes() > most_modes_in_lanes) {
    return {.why_not = fmt::format(
                "the problem has more than {} modes, so that several states outgrow the cache",
                most_modes_in_lanes)};
  }
  if (auto term = known != nullptr ? known->hand_tuned_lanes() : nullptr) return {std::move(term)};
  if (const auto symbols = symbols_of(problem)) return lanes_from(*symbols);
  return {.why_not = "the nonlinear term takes one state at a time"};
}

}  // namespace apint
