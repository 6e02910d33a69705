#include "apint/check.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <limits>
#include <random>
#include <set>
#include <stdexcept>

#include "libcore/fields.hpp"
#include "libcore/linear.hpp"
#include "libcore/symbols.hpp"

namespace apint {
namespace {

using Faults = std::vector<std::string>;

/// Far above the rounding of a few transforms, and far below any mistake in a formula.
constexpr double check_tolerance = 1e-9;

/// Faults that leave nothing safe to call.
Faults faults_of_shape(const Problem& problem) {
  Faults faults;
  const std::set<std::string> names(problem.fields.begin(), problem.fields.end());
  if (names.empty() || names.contains("") || names.size() != problem.fields.size()) {
    faults.emplace_back("A problem needs at least one field, and a different name for each.");
  }
  if (problem.points() == 0) faults.emplace_back("An axis has no points.");
  if (problem.modes() == 0) faults.emplace_back("There are no frequencies, and so no modes.");
  if (!problem.damping.empty() && problem.damping.size() != problem.modes()) {
    faults.push_back(fmt::format("There are {} damping rates for {} frequencies.",
                                 problem.damping.size(), problem.modes()));
  }
  if (!problem.nonlinear && !problem.nonlinear_at) {
    faults.emplace_back("The function nonlinear is missing.");
  }
  if (!problem.to_fields) faults.emplace_back("The function to_fields is missing.");
  if (!problem.from_fields) faults.emplace_back("The function from_fields is missing.");
  std::set<std::string> diagnostics{""};
  for (const Diagnostic& diagnostic : problem.diagnostics) {
    if (diagnostic.value && diagnostics.insert(diagnostic.name).second) continue;
    faults.emplace_back("Each diagnostic needs a function, and a name of its own.");
    break;
  }
  return faults;
}

/// Calls function(in, out) with spare room behind both arrays, so that a function written for
/// another number of modes is caught before it does harm. `out` starts as NaN.
template <class Out, class In, class Function>
std::vector<Out> call_guarded(const char* name, const Function& function, std::vector<In> in,
                              std::size_t size) {
  constexpr double untouched = -1.2345e123;
  const std::size_t given = in.size();
  const std::size_t spare = 1024 + 2 * std::min<std::size_t>(std::max(given, size), 1U << 20U);
  in.resize(given + spare);
  std::vector<Out> out(size + spare, Out(untouched));
  std::fill_n(out.begin(), size, Out(std::numeric_limits<double>::quiet_NaN()));
  try {
    function(std::span<const In>(in).first(given), std::span(out).first(size));
  } catch (const std::exception& error) {
    throw std::runtime_error(fmt::format("The function {} threw: {}.", name, error.what()));
  } catch (...) {
    throw std::runtime_error(fmt::format("The function {} threw an exception.", name));
  }
  for (std::size_t j = 0; j < out.size(); ++j) {
    if (j >= size && out[j] != Out(untouched)) {
      throw std::runtime_error(
          fmt::format("The function {} writes past the {} entries of its output.", name, size));
    }
    if (!std::isfinite(std::real(out[j]) + std::imag(out[j]))) {
      throw std::runtime_error(fmt::format(
          "The function {} leaves entry {} of its output unset or not finite: it must overwrite "
          "all {}, never add to them.",
          name, j, size));
    }
  }
  out.resize(size);
  return out;
}

double size_of_state(const State& u) {
  return max_norm(parts_of(u));
}

/// a u + b v
State combination(double a, State u, double b, const State& v) {
  for (std::size_t j = 0; j < u.size(); ++j) u[j] = a * u[j] + b * v[j];
  return u;
}

/// The least size of an eigenvalue of the linear part but 0, or 1 if it has no other.
double slowest_rate_of(const Problem& problem) {
  double slowest = HUGE_VAL;
  for (std::size_t j = 0; j < problem.modes(); ++j) {
    const double rate = std::abs(eigenvalue(problem, j));
    if (rate > 0) slowest = std::min(slowest, rate);
  }
  return std::isfinite(slowest) ? slowest : 1;
}

class Checker {
 public:
  explicit Checker(const Problem& problem)
      : problem_(problem), slowest_rate_(slowest_rate_of(problem)) {}

  Faults run() && {
    check_numbers();
    try {
      const std::vector<double> values = random_values();
      const State u = modes(values);
      const State v = modes(random_values());
      const bool round_trip = check_round_trip(values, u);
      if (round_trip) check_linear_part(u);
      if (check_memory(u, v)) {
        if (round_trip) check_range(u);
        check_degree(u, v);
        check_triads(u, v);
      }
    } catch (const std::runtime_error& error) {
      faults_.emplace_back(error.what());
    }
    return std::move(faults_);
  }

 private:
  /// Positive and below 1, which suits a depth or a density under a root or a logarithm.
  std::vector<double> random_values() {
    std::vector<double> values(problem_.fields.size() * problem_.points());
    for (double& value : values) value = 0.25 + std::ldexp(static_cast<double>(random_()), -65);
    return values;
  }

  [[nodiscard]] State modes(const std::vector<double>& values) const {
    return call_guarded<Complex>("from_fields", problem_.from_fields, values, problem_.modes());
  }
  [[nodiscard]] std::vector<double> fields(const State& u) const {
    return call_guarded<double>("to_fields", problem_.to_fields, u,
                                problem_.fields.size() * problem_.points());
  }
  [[nodiscard]] State nonlinear(const State& u) const {
    const auto at_start = [this](ConstModes in, Modes out) { evaluate_term(problem_, 0, in, out); };
    return call_guarded<Complex>(problem_.nonlinear_at ? "nonlinear_at" : "nonlinear", at_start, u,
                                 problem_.modes());
  }

  /// How much of u is lost on the way to real fields and back.
  [[nodiscard]] double loss(const State& u) const {
    return size_of_state(combination(1, modes(fields(u)), -1, u));
  }

  /// The size against which to judge N(u). That may be nothing but rounding, so it is at least a
  /// small share of the slowest linear term.
  [[nodiscard]] double scale(const State& term, const State& u) const {
    return std::max(size_of_state(term), 1e-4 * slowest_rate_ * size_of_state(u));
  }

  void check_numbers() {
    for (std::size_t j = 0; j < problem_.modes(); ++j) {
      if (std::isfinite(problem_.frequencies[j])) continue;
      faults_.push_back(fmt::format("The linear flow is not unitary: mode {} has frequency {}.", j,
                                    problem_.frequencies[j]));
      break;
    }
    for (std::size_t j = 0; j < problem_.damping.size(); ++j) {
      if (std::isfinite(problem_.damping[j])) continue;
      faults_.push_back(
          fmt::format("The damping is not finite: mode {} has rate {}.", j, problem_.damping[j]));
      break;
    }
    if (!std::isfinite(problem_.epsilon) || problem_.epsilon <= 0) {
      faults_.emplace_back("epsilon must be positive and finite.");
    }
    if (!std::isfinite(problem_.largest_detuning) || problem_.largest_detuning < 0) {
      faults_.emplace_back("largest_detuning must be finite and at least 0.");
    }
    if (problem_.degree < 0) faults_.emplace_back("degree must be at least 0.");
  }

  /// from_fields may project, as in dropping the Nyquist mode, but only the first time.
  bool check_round_trip(const std::vector<double>& values, const State& u) {
    if (modes(values) != u) {
      faults_.emplace_back("The round trip to fields fails: from_fields depends on earlier calls.");
      return false;
    }
    const std::vector<double> back = fields(u);
    for (std::size_t field = 0; field < problem_.fields.size(); ++field) {
      if (max_norm(std::span(back).subspan(field * problem_.points(), problem_.points())) == 0 &&
          problem_.points() > 4) {  // A projection may leave nothing on a smaller grid.
        faults_.push_back(fmt::format("The round trip to fields fails: the field {} is lost.",
                                      problem_.fields[field]));
        return false;
      }
    }
    const double lost = loss(u);
    if (lost <= check_tolerance * size_of_state(u)) return true;
    faults_.push_back(fmt::format(
        "The round trip to fields fails: from_fields(to_fields(u)) differs from u by {:.2g} of "
        "its size.",
        lost / size_of_state(u)));
    return false;
  }

  /// True if u_j ↦ e^(t unit rate_j) u_j takes u to states that real fields can express.
  [[nodiscard]] bool stays_real(const State& u, const std::vector<double>& rates,
                                Complex unit) const {
    const double fastest = max_norm(rates);
    if (fastest == 0 || !std::isfinite(fastest)) return true;
    for (const double t : {1.0, 500.0}) {
      State moved = u;
      for (std::size_t j = 0; j < u.size(); ++j) {
        moved[j] *= std::exp(unit * (t * (rates[j] / fastest)));
      }
      if (loss(moved) > check_tolerance * std::max(size_of_state(u), size_of_state(moved))) {
        return false;
      }
    }
    return true;
  }

  /// Real frequencies keep the norm of the modes. That is a norm of the fields, however they are
  /// scaled, exactly if the flow never leaves the states that stand for real fields.
  void check_linear_part(const State& u) {
    if (!stays_real(u, problem_.frequencies, {0, -1})) {
      faults_.emplace_back(
          "The linear flow is not unitary on the fields: it leads to states that no real fields "
          "have. Conjugate modes need opposite frequencies, and a real mode needs frequency 0.");
    }
    if (!stays_real(u, problem_.damping, 1)) {
      faults_.emplace_back(
          "The damping leads to states that no real fields have. Conjugate modes need equal "
          "rates.");
    }
  }

  bool check_memory(const State& u, const State& v) {
    const State first = nonlinear(u);
    const State second = nonlinear(u);
    static_cast<void>(nonlinear(v));
    const double change = std::max(size_of_state(combination(1, second, -1, first)),
                                   size_of_state(combination(1, nonlinear(u), -1, first)));
    if (change <= 1e-13 * scale(first, u)) return true;
    faults_.push_back(fmt::format(
        "The nonlinear term depends on earlier calls: N(u) changed by {:.2g} of its size for the "
        "same u. Is a workspace not cleared?",
        change / scale(first, u)));
    return false;
  }

  void check_range(const State& u) {
    const State term = nonlinear(u);
    if (loss(term) > check_tolerance * scale(term, u)) {
      faults_.emplace_back(
          "The nonlinear term leads to states that no real fields have: N(u) does not survive "
          "the round trip to fields.");
    }
  }

  void check_degree(const State& u, const State& v) {
    const int p = problem_.degree;
    if (p <= 0) return;
    const std::string declared = p == 2 ? "quadratic" : fmt::format("of degree {}", p);
    const State term = nonlinear(u);
    constexpr double a = -0.75;
    const State gap = combination(std::pow(a, -p), nonlinear(combination(a, u, 0, u)), -1, term);
    if (size_of_state(gap) > check_tolerance * scale(term, u)) {
      faults_.push_back(fmt::format(
          "The nonlinear term is declared {}, but N(a u) is not a^{} N(u). Set degree to 0 if it "
          "has parts of several degrees.",
          declared, p));
      return;
    }
    if (!is_polynomial(p, u, v)) {
      faults_.push_back(fmt::format(
          "The nonlinear term is declared {}, but it is not a polynomial. Set degree to 0.",
          declared));
    }
  }

  /// Triads rely on a `polynomial_degree` of 2, of which Problem::degree shows nothing.
  void check_triads(const State& u, const State& v) {
    if (problem_.degree > 0) return;
    const std::optional<Symbols> symbols = symbols_of(problem_);
    if (symbols && symbols->is_quadratic && !is_polynomial(2, u, v)) {
      faults_.emplace_back(
          "The nonlinear term is declared a polynomial of degree 2 at most, but it is not one. "
          "Correct degree or polynomial_degree.");
    }
  }

  /// A polynomial of degree p has no difference of order p + 1, here on the line from u to −v.
  [[nodiscard]] bool is_polynomial(int p, const State& u, const State& v) const {
    State difference(u.size());
    double total = 0;
    double binomial = 1;
    for (int j = 0; j <= p + 1; ++j) {
      const double s = j / (p + 1.0);
      const State sample = nonlinear(combination(1 - s, u, -s, v));
      difference = combination(1, difference, binomial, sample);
      total += std::abs(binomial) * scale(sample, u);
      binomial *= (j - p - 1.0) / (j + 1.0);
    }
    return size_of_state(difference) <= check_tolerance * total;
  }

  const Problem& problem_;
  double slowest_rate_;
  std::mt19937_64 random_{1303'6615};
  Faults faults_;
};

}  // namespace

std::vector<std::string> check_problem(const Problem& problem) {
  Faults faults = faults_of_shape(problem);
  return faults.empty() ? Checker(problem).run() : faults;
}

}  // namespace apint
