#include "apint/check.hpp"

#include <cmath>
#include <stdexcept>

#include "problems/problems.hpp"
#include "tests/support/catch.hpp"

namespace apint {
namespace {

/// An oscillator whose second field is in other units, stored as z and its conjugate.
Problem scaled_oscillator() {
  return {.fields = {"q", "p"},
          .frequencies = {3, -3},
          .damping = {-0.1, -0.1},
          .nonlinear = [](ConstModes u, Modes out) { out[0] = out[1] = u[0] * u[1]; },
          .degree = 2,
          .to_fields =
              [](ConstModes u, std::span<double> values) {
                values[0] = (u[0] + u[1]).real() / 2;
                values[1] = 20 * (u[0] - u[1]).imag();
              },
          .from_fields =
              [](std::span<const double> values, Modes u) {
                u[0] = {values[0], values[1] / 40};
                u[1] = std::conj(u[0]);
              }};
}

TEST_CASE("the checker passes every built-in problem") {
  for (const ProblemType& type : builtin_problems()) {
    for (const double n : {1, 2, 3, 8, 15, 64}) {
      Parameters parameters{{"epsilon", 0.01}};
      for (const Parameter& key : type.parameters) parameters[key.name] = key.value.value_or(1);
      parameters["grid_points"] = n;
      const std::vector<std::string> faults = check_problem(type.make(parameters));
      CAPTURE(type.name, n, faults);
      CHECK(faults.empty());
    }
  }
}

TEST_CASE("the checker passes a flow that is unitary in a weighted norm") {
  CHECK(check_problem(scaled_oscillator()).empty());
}

TEST_CASE("the checker names the one assumption that fails") {
  const auto expect = [](const char* words, const std::function<void(Problem&)>& spoil) {
    Problem problem = scaled_oscillator();
    spoil(problem);
    const std::vector<std::string> faults = check_problem(problem);
    CAPTURE(words, faults);
    REQUIRE(faults.size() == 1);
    CHECK_THAT(faults[0], contains(words));
  };
  const auto with_term = [](const std::function<Complex(Complex)>& term) {
    return [term](Problem& problem) {
      problem.nonlinear = [term](ConstModes u, Modes out) {
        out[0] = term(u[0]);
        out[1] = std::conj(out[0]);
      };
    };
  };
  expect("round trip", [](Problem& p) {
    p.to_fields = [right = p.to_fields](ConstModes u, std::span<double> values) {
      right(u, values);
      values[1] = -values[1];
    };
  });
  expect("not unitary", [](Problem& p) { p.frequencies = {3, 3}; });
  expect("not unitary", [](Problem& p) { p.frequencies = {3, -3.0001}; });
  expect("not unitary", [](Problem& p) { p.frequencies[1] = std::nan(""); });
  expect("damping is not finite", [](Problem& p) { p.damping = {-HUGE_VAL, -HUGE_VAL}; });
  expect("a name of its own", [](Problem& p) { p.diagnostics.push_back({"energy"}); });
  expect("equal rates", [](Problem& p) { p.damping = {-1, -2}; });
  expect("declared quadratic", with_term([](Complex z) { return z * z * z; }));
  expect("declared quadratic", with_term([](Complex z) { return z * z + 1e-6 * z; }));
  expect("declared quadratic", with_term([](Complex z) { return z * std::abs(z); }));
  expect("not a polynomial", with_term([](Complex z) { return z * z * z / std::conj(z); }));
  expect("earlier calls", with_term([last = Complex()](Complex z) mutable {
           last = z * z + 1e-8 * last;
           return last;
         }));
  expect("threw: no", with_term([](Complex) -> Complex { throw std::logic_error("no"); }));
  expect("no real fields", [](Problem& p) {
    p.nonlinear = [](ConstModes u, Modes out) { out[0] = out[1] = u[0] * u[0]; };
  });
  expect("never add", [](Problem& p) {
    p.nonlinear = [](ConstModes u, Modes out) { out[1] = out[0] += u[0] * u[1]; };
  });
  expect("writes past", [](Problem& p) {
    p.from_fields = [](std::span<const double>, Modes u) { std::fill_n(u.data(), 4, 1.0); };
  });
  expect("3 damping rates for 2", [](Problem& p) { p.damping.push_back(0); });
  expect("to_fields is missing", [](Problem& p) { p.to_fields = nullptr; });
  expect("different name", [](Problem& p) { p.fields[1] = "q"; });
  CHECK(check_problem({}).size() == 5);
}

}  // namespace
}  // namespace apint
