#include <numbers>
#include <random>

#include "averages/triad_plan.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/solve.hpp"

namespace apint {
namespace {

State random_state(std::size_t size, unsigned seed = 1) {
  std::mt19937 random(seed);
  std::normal_distribution<double> normal;
  State u(size);
  for (Complex& z : u) z = {normal(random), normal(random)};
  return u;
}

/// The average on a fixed random state.
struct Outcome {
  Outcome(const Problem& problem, const Averaging& averaging, bool looks_forward = true)
      : value(problem.modes()) {
    const Average average = make_average(problem, averaging, looks_forward, Comm::alone(), counted);
    average.term(0, random_state(problem.modes()), value);
    use = average.use;
  }

  [[nodiscard]] double distance_to(const Outcome& other) const {
    State gap = value;
    for (std::size_t j = 0; j < gap.size(); ++j) gap[j] -= other.value[j];
    return max_norm(parts_of(gap)) / max_norm(parts_of(other.value));
  }

  Evaluations counted;
  State value;
  AverageInUse use;
};

Averaging by(Evaluation evaluation, Averaging averaging) {
  averaging.evaluation = evaluation;
  return averaging;
}

double triads_from_quadrature(const Problem& problem, Averaging averaging, bool forward = true) {
  averaging.cutoff = 0;
  return Outcome(problem, by(Evaluation::triads, averaging), forward)
      .distance_to(Outcome(problem, by(Evaluation::quadrature, averaging), forward));
}

/// The same problem, with its symbols hidden.
Problem hand_written(Problem problem) {
  problem.nonlinear = [term = problem.nonlinear](ConstModes u, Modes out) { term(u, out); };
  return problem;
}

Problem square_water(int n) {
  return rsw2d().make({{"epsilon", 0.05}, {"F", 2}, {"hyperviscosity", 1e-3}, {"grid_points", n}});
}

/// Evaluates N by the definition of its symbols.
class DefinedTerm : public KnownTerm {
 public:
  explicit DefinedTerm(Symbols symbols) : s_(std::move(symbols)) {}

  [[nodiscard]] std::optional<Symbols> symbols() const override { return s_; }

  void evaluate(double /*t*/, ConstModes u, Modes out) override {
    std::fill(out.begin(), out.end(), 0.0);
    const auto points = static_cast<int>(s_.coefficients[0].size());
    const auto width = static_cast<int>(s_.padded);
    for (int point = 0; point < points; ++point) {
      State waves;
      for (const auto [x, y] : s_.waves) {
        const int phase = x * (point % width) + y * (point / width);
        waves.push_back(std::polar(1.0, 2 * std::numbers::pi * phase / width));
      }
      std::vector<double> in(s_.arguments), f(s_.results());
      for (std::size_t j = 0; j < u.size(); ++j) {
        for (std::size_t a = 0; a < in.size(); ++a)
          in[a] += (s_.input(j, a) * u[j] * waves[j]).real();
      }
      in.push_back(s_.coefficients[0][point]);
      s_.products.apply(in, f);
      for (std::size_t i = 0; i < u.size(); ++i) {
        for (std::size_t r = 0; r < f.size(); ++r) {
          out[i] += s_.output(i, r) * f[r] * std::conj(waves[i]) / static_cast<double>(points);
        }
      }
    }
    for (const auto& [to, from, rate] : s_.couplings) out[to] += rate * u[from];
  }

 private:
  Symbols s_;
};

/// Random symbols, with terms of every degree up to 2 and a rough coefficient in x, which aliases.
Problem random_problem(int dimensions, bool has_slow_modes) {
  const int highest = std::array{0, 7, 2}[dimensions];
  Symbols symbols{.dimensions = dimensions,
                  .highest = static_cast<std::size_t>(highest),
                  .padded = static_cast<std::size_t>(3 * highest + 1),
                  .products = pointwise([](double u, double v, double b) {
                    return std::array{(u - b) * v + 3 * u + b, b * u * u - v * v / 2 + 0.7};
                  }),
                  .arguments = 2,
                  .is_quadratic = true};
  const int highest_y = dimensions == 2 ? highest : 0;
  for (int branch = 0; branch < (dimensions == 0 ? 9 : 2); ++branch) {
    for (int x = 0; x <= highest; ++x) {
      for (int y = -highest_y; y <= highest_y; ++y) symbols.waves.push_back({x, y});
    }
  }
  const std::size_t d = symbols.modes();
  symbols.inputs = random_state(2 * d, 2);
  symbols.outputs = random_state(2 * d, 3);
  symbols.couplings = {{0, 1, {1, 2}}, {d - 1, 0, {-3, 1}}};
  auto& coefficient = symbols.coefficients.emplace_back();
  for (const Complex z : random_state(dimensions == 2 ? 49 : symbols.padded, 4)) {
    coefficient.push_back(z.real());
  }
  Problem problem{.axes = std::vector<Axis>(dimensions), .epsilon = 0.1};
  for (const Complex z : random_state(d, 5)) problem.frequencies.push_back(z.real());
  if (has_slow_modes) std::fill_n(problem.frequencies.begin(), d / 2, 0);
  set_term(problem, std::make_shared<DefinedTerm>(std::move(symbols)));
  return problem;
}

}  // namespace

TEST_CASE("Triads with no cutoff equal quadrature") {
  const Problem problem = shallow_water(0.05, GENERATE(3, 18, 33), 0, 2);
  const Averaging averaging{.window = 0.7,
                            .samples = GENERATE(2, 45, 46),
                            .kernel = GENERATE(Kernel::bump, Kernel::gaussian)};
  const bool looks_forward = GENERATE(true, false);
  CHECK(triads_from_quadrature(problem, averaging, looks_forward) < 1e-12);
  CHECK(triads_from_quadrature(hand_written(problem), averaging, looks_forward) < 1e-12);
}

TEST_CASE("Triads from the symbols are those found by probing") {
  const double cutoff = GENERATE(0.0, 1e-3, 0.1);
  const Averaging averaging{.window = 2,
                            .samples = GENERATE(30, 400),
                            .evaluation = Evaluation::triads,
                            .cutoff = cutoff};
  for (const Problem& problem :
       {shallow_water(0.05, 24), square_water(8),
        kdv().make({{"epsilon", 0.5}, {"hyperviscosity", 0}, {"grid_points", 16}}),
        swinging_spring().make({{"epsilon", 0.01}, {"frequency_ratio", 2}})}) {
    CAPTURE(problem.modes(), cutoff);
    const Outcome found(problem, averaging);
    const Outcome probed(hand_written(problem), averaging);
    CHECK(found.use.count_terms().kept == probed.use.count_terms().kept);
    CHECK(found.use.count_terms().total == probed.use.count_terms().total);
    CHECK(found.distance_to(probed) < 1e-12);
  }
}

TEST_CASE("The slow triads of a square take one evaluation of N, and still count as terms") {
  const Problem problem = square_water(16);
  const Averaging averaging{
      .window = 1, .samples = 20, .evaluation = Evaluation::triads, .cutoff = 0};
  const Outcome found(problem, averaging);
  CHECK(found.counted.nonlinear == 1);
  CHECK(found.use.count_terms().kept == found.use.count_terms().total);
  CHECK(found.distance_to(Outcome(problem, by(Evaluation::quadrature, averaging))) < 1e-12);
}

TEST_CASE("The paper's problem has its known numbers of triads") {
  const Problem problem = shallow_water(0.01, 64);
  const auto counts = [&](double window, double cutoff) {
    return Outcome(problem, {.window = window, .samples = 450, .cutoff = cutoff}).use.count_terms();
  };
  CHECK(counts(1.5, 1e-12).kept == 5038);
  CHECK(counts(1.5, 1e-2).kept == 1100);
  CHECK(counts(3, 0.1).kept == 182);
  CHECK(counts(3, 0.1).total == 14664);
}

TEST_CASE("Triads take in linear and constant terms, and coefficients in x") {
  const int dimensions = GENERATE(0, 1, 2);
  const bool has_slow_modes = GENERATE(false, true);
  CAPTURE(dimensions, has_slow_modes);
  const Problem problem = random_problem(dimensions, has_slow_modes);
  Averaging averaging{.window = 0.5, .samples = 7};
  CHECK(triads_from_quadrature(problem, averaging) < 1e-12);
  CHECK(Outcome(problem, by(Evaluation::triads, averaging)).counted.nonlinear == has_slow_modes);
  averaging.mean_correction = {0.9, 6};
  CHECK(triads_from_quadrature(problem, averaging, false) < 1e-12);
}

TEST_CASE("A term that is not quadratic has no triads") {
  const auto line = [](auto f, int degree) {
    return make_problem(PeriodicEquation{.fields = {"u"},
                                         .grid_points = 8,
                                         .linear = [](Wavevector k) { return Matrix{{k.dx()}}; },
                                         .products = pointwise(f),
                                         .degree = degree});
  };
  const Averaging asked{.window = 1, .samples = 9, .evaluation = Evaluation::triads};
  const auto nearly = [](double u) { return std::array{u * u * (1 + 1e-9 * u)}; };
  const auto kinked = [](double u) { return std::array{u * std::abs(u)}; };
  for (const Problem& problem : {line(nearly, 2), line(kinked, 2), hand_written(line(kinked, 2))}) {
    CHECK_THROWS_WITH(Outcome(problem, asked), contains("not quadratic"));
  }
  CHECK(triad_limits(line(kinked, 0)).on_request == 0);

  const Problem undeclared = line([](double u) { return std::array{u * (u + 2)}; }, 0);
  CHECK(triad_limits(undeclared).on_request > 0);
  CHECK(triads_from_quadrature(undeclared, asked) < 1e-13);
}

TEST_CASE("auto takes the cheaper evaluation") {
  const auto used = [](const Problem& problem, const Averaging& averaging) {
    return Outcome(problem, averaging).use.evaluation;
  };
  const Averaging many{.window = 1.5, .samples = 450};
  CHECK(used(shallow_water(0.01, 64), many) == Evaluation::triads);
  CHECK(used(shallow_water(1, 64), {.window = 0.3, .samples = 4}) == Evaluation::quadrature);
  CHECK(used(hand_written(shallow_water(0.01, 512)), many) == Evaluation::quadrature);
  CHECK(used(square_water(32), {.window = 10, .samples = 2000, .cutoff = 0.1}) ==
        Evaluation::triads);
  CHECK(used(square_water(64), {.window = 0.1, .samples = 30}) == Evaluation::quadrature);
}

}  // namespace apint
