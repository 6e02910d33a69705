#include <cmath>
#include <cstdint>
#include <cstdlib>

#include "formulas/formula.hpp"
#include "libcore/errors.hpp"

/// Any bytes give an InputError, or a formula whose value follows its variable.
extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  const std::string text(reinterpret_cast<const char*>(data), size);
  try {
    apint::Formula formula(text, {{"x", -3}, {"epsilon", 0.1}});
    formula();
    formula.variable("x") = 0.5;
    const double moved = formula();
    const double fresh = apint::Formula(text, {{"x", 0.5}, {"epsilon", 0.1}})();
    if (moved != fresh && !(std::isnan(moved) && std::isnan(fresh))) std::abort();
  } catch (const apint::InputError& error) {
    if (*error.what() == '\0') std::abort();
  }
  return 0;
}
