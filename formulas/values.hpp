#pragma once

/// Complex arithmetic, by the real and imaginary parts.

#include <map>
#include <span>
#include <string_view>

#include "formulas/algebra.hpp"

namespace apint::formulas {

struct Value {
  Sum re{}, im{};

  [[nodiscard]] bool is_real() const { return im.empty(); }
};

class Arithmetic {
 public:
  explicit Arithmetic(Algebra& algebra) : algebra_(&algebra) {}

  /// Throws UnplacedError if the function does not take the complex operands that it is given.
  Value call(const Function& function, std::span<const Value> operands);

  Value times(const Value& a, const Value& b);
  Sum squared_modulus(const Value& z);
  Sum phase(const Value& z) { return real("atan2", {z.im, z.re}); }

 private:
  Value over(const Value& a, const Value& b);
  Value power(const Value& base, const Value& exponent);
  Sum modulus(const Value& z);
  Sum wave(const Function& function, const Sum& angle);
  Value of_complex(std::string_view name, const Value& z);
  Sum real(std::string_view function, const std::vector<Sum>& operands);

  Algebra* algebra_;
  /// |z|² for each atom |z|, so that an even power of it is a polynomial.
  std::map<AtomId, Sum> squares_;
};

}  // namespace apint::formulas
