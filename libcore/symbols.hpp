#pragma once

/// What the library knows of a nonlinear term beyond its values.

#include <cstddef>
#include <functional>
#include <memory>
#include <optional>
#include <span>
#include <vector>

#include "apint/equation.hpp"

namespace apint {

/// N(t, u) = B f(A u, coefficients(x), signals(t)), mode by mode. With k_j the wave of mode j,
///
///     q_a(x) = Re Σ_j input(j, a) u_j e^(i k_j·x)
///     N_i    = Σ_r output(i, r) · mean over the padded grid of f_r(q(x), …) e^(−i k_i·x)
///
/// with x in [0, 2π) along each axis. An ODE has one point, and k = 0.
struct Symbols {
  /// 0 ≤ x ≤ `highest` and |y| ≤ `highest`.
  struct Wave {
    int x = 0, y = 0;
  };

  /// N_to += rate · u_from, beside what passes through f.
  struct Coupling {
    std::size_t to = 0, from = 0;
    Complex rate{};
  };

  int dimensions = 0;
  std::size_t highest = 0;
  /// Points of the padded grid along each axis.
  std::size_t padded = 1;
  /// True if any grid of more than `alias_free_degree + 1` times `highest` points gives the same N.
  /// Otherwise only `padded` does.
  bool is_alias_free = false;
  int alias_free_degree = 2;
  std::vector<Wave> waves{};  ///< One for each mode.

  /// f, of the arguments q, then the coefficients, then the signals.
  Pointwise products{};
  std::size_t arguments = 0;
  /// True if f is a polynomial of degree 2 at most in the arguments.
  bool is_quadratic = false;
  std::vector<Complex> inputs{}, outputs{};
  /// Each at the points of the padded grid, x running fastest.
  std::vector<std::vector<double>> coefficients{};
  /// Fills in the value of each signal. None if N does not depend on t.
  std::function<void(double t, std::span<double> values)> signals{};
  std::vector<Coupling> couplings{};

  [[nodiscard]] std::size_t modes() const { return waves.size(); }
  [[nodiscard]] std::size_t results() const { return products.outputs; }
  [[nodiscard]] std::size_t signal_count() const {
    return products.inputs - arguments - coefficients.size();
  }

  /// Makes room for so many modes, once `products` and `arguments` are set.
  void resize(std::size_t count) {
    waves.resize(count);
    inputs.resize(count * arguments);
    outputs.resize(count * results());
  }

  Complex& input(std::size_t mode, std::size_t a) { return inputs[mode * arguments + a]; }
  Complex& output(std::size_t mode, std::size_t r) { return outputs[mode * results() + r]; }
  [[nodiscard]] Complex input(std::size_t mode, std::size_t a) const {
    return inputs[mode * arguments + a];
  }
  [[nodiscard]] Complex output(std::size_t mode, std::size_t r) const {
    return outputs[mode * results() + r];
  }
};

class LaneTerm;

/// A nonlinear term that can tell its structure. It travels inside Problem::nonlinear and
/// Problem::nonlinear_at, so a user who replaces or wraps those never gets the old term's lanes or
/// triads.
class KnownTerm {
 public:
  KnownTerm() = default;
  KnownTerm(const KnownTerm&) = delete;
  KnownTerm& operator=(const KnownTerm&) = delete;
  virtual ~KnownTerm() = default;

  virtual void evaluate(double t, ConstModes u, Modes out) = 0;
  [[nodiscard]] virtual bool depends_on_time() const { return false; }
  /// Nothing for a term of another form.
  [[nodiscard]] virtual std::optional<Symbols> symbols() const = 0;
  /// Null leaves the term in lanes to be built from the symbols.
  [[nodiscard]] virtual std::shared_ptr<LaneTerm> hand_tuned_lanes() const { return nullptr; }
};

/// Sets `nonlinear`, and `nonlinear_at` if the term depends on time.
void set_term(Problem& problem, std::shared_ptr<KnownTerm> term);

/// The term in force, if set_term put it there.
const KnownTerm* known_term(const Problem& problem);

std::optional<Symbols> symbols_of(const Problem& problem);

/// N(t, u) of any problem.
inline void evaluate_term(const Problem& problem, double t, ConstModes u, Modes out) {
  if (problem.nonlinear_at) {
    problem.nonlinear_at(t, u, out);
  } else {
    problem.nonlinear(u, out);
  }
}

}  // namespace apint
