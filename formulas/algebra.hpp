#pragma once

/// Real expressions in a normal form: sums of terms, each a number times a linear operator applied
/// to an atom. Equal atoms are stored once, so a definition that is used twice costs once.

#include <compare>
#include <cstddef>
#include <cstdint>
#include <deque>
#include <map>
#include <optional>
#include <span>
#include <vector>

#include "formulas/functions.hpp"
#include "libcore/errors.hpp"

namespace apint::formulas {

/// A fault whose place in the text only the caller knows.
class UnplacedError : public InputError {
 public:
  using InputError::InputError;
};

using AtomId = std::uint32_t;
using OperatorId = std::uint32_t;
using SumId = std::uint32_t;

inline constexpr AtomId unit = 0;  ///< The number 1.
inline constexpr OperatorId identity = 0;

struct Term {
  AtomId atom = unit;
  OperatorId op = identity;
  double factor = 1;

  bool operator==(const Term&) const = default;
};

/// Ordered by atom and operator, with no two alike and no factor 0. So zero is the empty sum.
using Sum = std::vector<Term>;

/// The sum of any terms.
Sum collected(std::vector<Term> terms);
Sum constant(double value);
Sum operator+(Sum a, const Sum& b);
Sum operator-(const Sum& a, const Sum& b);
Sum operator*(double factor, Sum a);
Sum operator/(Sum a, double divisor);
/// The value of a sum that is a number.
std::optional<double> number_in(const Sum& a);
/// The factor of the term with the atom and operator of `like`, or 0.
double factor_in(const Sum& a, const Term& like);
double constant_part(const Sum& a);

/// ∂x^dx ∂y^dy times Fourier multipliers. It takes real fields to real fields.
struct Operator {
  static constexpr std::size_t inverse_laplacian = 0, mean = 1, first_custom = 2;

  int dx = 0, dy = 0;
  std::vector<std::size_t> multipliers{};

  auto operator<=>(const Operator&) const = default;  // NOLINT(modernize-use-nullptr)
};

/// For a real f, the real or the imaginary part of the field with coefficients g(k) f_k.
struct Multiplier {
  SumId g_re, g_im;
  bool is_imaginary_part;

  auto operator<=>(const Multiplier&) const = default;  // NOLINT(modernize-use-nullptr)
};

struct Atom {
  enum class Kind {
    one,
    field,
    coordinate,
    time,
    wavenumber,
    // Stand-ins for what is computed before or after the pointwise part of N.
    argument,
    coefficient,
    signal,
    result,
    // These have operands.
    product,
    function,
    sealed,
    largest,
    least
  };

  Kind kind = Kind::one;
  /// Which field, axis or stand-in, or which of functions().
  std::size_t index = 0;
  std::vector<SumId> operands{};

  auto operator<=>(const Atom&) const = default;  // NOLINT(modernize-use-nullptr)
};

struct Traits {
  /// What it is computed from.
  bool fields = false, space = false, time = false, wavenumbers = false;
  bool varies_in_space = false;
  bool is_finite = true;
  /// If it is a polynomial in the fields, its terms have these degrees at least and at most.
  bool is_polynomial = true;
  int lowest = 0, highest = 0;
  /// The most factors in a product that vary in space, which decides the padding.
  int factors = 0;
  /// The angular frequency of the sines and cosines of t in it, where their arguments show it.
  double frequency = 0;
  int depth = 0;
};

/// Makes and stores atoms. Throws UnplacedError once expressions grow beyond its limits.
class Algebra {
 public:
  static constexpr int deepest = 400;
  static constexpr int highest_derivative = 32;
  static constexpr std::size_t most_terms = 20'000'000;

  Algebra();

  Sum variable(Atom::Kind kind, std::size_t index = 0);
  /// Sums stay whole as factors; nothing is multiplied out.
  Sum product(const Sum& a, const Sum& b);
  Sum call(const Function& function, std::span<const Sum> operands);
  /// The same value, in atoms that hide their linear terms from the sorting.
  Sum sealed(Sum a);
  /// The same value as one such atom, whose terms no sum mixes with its own.
  Sum bracketed(const Sum& a);
  /// The largest or least value over the grid.
  Sum extreme(Atom::Kind kind, const Sum& a);
  Sum apply(const Operator& op, const Sum& a);
  Operator multiplier(const Sum& g_re, const Sum& g_im, bool is_imaginary_part);

  /// Counts terms that were made towards the limit.
  void charge(std::size_t terms);

  [[nodiscard]] const Atom& atom(AtomId id) const { return atoms_.entries[id]; }
  [[nodiscard]] const Operator& op(OperatorId id) const { return operators_.entries[id]; }
  [[nodiscard]] const Sum& sum(SumId id) const { return sums_.entries[id]; }
  [[nodiscard]] const std::deque<Multiplier>& multipliers() const { return multipliers_.entries; }

  [[nodiscard]] Traits traits(const Term& term) const;
  [[nodiscard]] Traits traits(const Sum& a) const;
  /// True if the term is an operator with constant coefficients applied to a field.
  [[nodiscard]] bool is_linear(const Term& term) const {
    return atom(term.atom).kind == Atom::Kind::field;
  }

  /// An order of sums that NaN does not upset.
  struct ByBits {
    bool operator()(const Sum& a, const Sum& b) const;
  };

 private:
  /// Numbers distinct values. References to them stay valid.
  template <class Value, class Less = std::less<>>
  struct Table {
    std::uint32_t id_of(const Value& value) {
      const auto [entry, is_new] = ids.try_emplace(value, entries.size());
      if (is_new) entries.push_back(value);
      return entry->second;
    }

    std::deque<Value> entries;
    std::map<Value, std::uint32_t, Less> ids;
  };

  SumId store(const Sum& a);
  Sum make(const Atom& atom);
  double add_factors(const Sum& a, std::vector<SumId>& factors);
  [[nodiscard]] Traits traits_of_new(const Atom& atom) const;

  Table<Atom> atoms_;
  Table<Operator> operators_;
  Table<Multiplier> multipliers_;
  Table<Sum, ByBits> sums_;
  std::vector<Traits> atom_traits_, sum_traits_;
  std::size_t terms_made_ = 0;
};

}  // namespace apint::formulas
