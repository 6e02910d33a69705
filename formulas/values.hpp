#pragma once

/// Complex arithmetic, by the real and imaginary parts.

#include <map>
#include <span>
#include <string_view>

#include "formulas/algebra.hpp"

namespace apint::formulas {

struct Value {
  Sum re{}, im{};
  /// Complex numbers went into it, so its root or logarithm is complex even if `im` is 0.
  bool is_of_complex_type = false;

  [[nodiscard]] bool is_real() const { return im.empty(); }
};

/// A term below this share of another loses a third of its digits in their sum.
inline constexpr double small_share = 1e-5;

struct ArithmeticRules {
  /// Otherwise a value with no imaginary part has real roots and logarithms, whatever its type.
  bool has_complex_roots = true;
  /// A linear term that a sum would merge with a far larger one goes into N instead.
  bool keeps_small_terms_apart = false;
};

class Arithmetic {
 public:
  explicit Arithmetic(Algebra& algebra, ArithmeticRules rules = {})
      : algebra_(&algebra), rules_(rules) {}

  /// Throws UnplacedError if the function does not take the complex operands that it is given.
  Value call(const Function& function, std::span<const Value> operands);

  Value times(const Value& a, const Value& b);
  Sum squared_modulus(const Value& z);
  Sum phase(const Value& z) { return real("atan2", {z.im, z.re}); }

 private:
  Sum sum_of(std::vector<Term> terms);
  [[nodiscard]] bool has_complex_root(const Value& z) const;
  Value over(const Value& a, const Value& b);
  Value power(const Value& base, const Value& exponent);
  Sum modulus(const Value& z);
  Sum wave(const Function& function, const Sum& angle);
  Value of_complex(std::string_view name, const Value& z);
  Sum real(std::string_view function, const std::vector<Sum>& operands);

  Algebra* algebra_;
  ArithmeticRules rules_;
  /// |z|² for each atom |z|, so that an even power of it is a polynomial.
  std::map<AtomId, Sum> squares_;
};

}  // namespace apint::formulas
