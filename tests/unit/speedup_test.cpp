#include "libcore/speedup.hpp"

#include <random>

#include "libcore/driver/by_batches.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/toy_parareal.hpp"

namespace apint {

TEST_CASE("Each slice is dealt to one rank, and the ranks' shares differ by a block at most") {
  std::mt19937 random(4);
  for (int trial = 0; trial < 200; ++trial) {
    const auto slices = static_cast<int>(1 + random() % 300);
    const auto ranks = static_cast<int>(1 + random() % 40);
    const auto block = static_cast<int>(1 + random() % 9);
    std::vector<int> held(ranks);
    for (int n = 0; n < slices; ++n) ++held.at(owner_of(n, ranks, block));
    for (int rank = 0; rank < ranks; ++rank) {
      CHECK(held[rank] == slices_held(slices, rank, ranks, block));
    }
    CHECK(held.front() - held.back() <= block);
  }
}

TEST_CASE("Solving by batches gives the bits of the formula") {
  const State initial{{0.5, 0.1}};
  const int grades = GENERATE(1, 3);
  const int width = GENERATE(1, 4);
  int visits = 0;
  CHECK(solve_by_batches(initial, euler_solvers(grades, width), {.slices = 10, .iterations = 7},
                         [&](int k, int slice, ConstModes u) {
                           visits += k == 7 ? 1 : 0;
                           return u[0] == textbook(initial, 10, k, grades)[slice + 1][0];
                         }));
  CHECK(visits == 3 + grades);
}

TEST_CASE("The speedup models give their closed forms") {
  SpeedupTerms costs{.slices = 1250, .steps = 1250, .iterations = 5, .coarse_slice = 449};
  CHECK(paper_model(costs) == Approx(113.595).epsilon(1e-5));
  CHECK(measured_cost_model(costs) == Approx(0.462825).epsilon(1e-5));
  CHECK(pipelined_model(costs) == Approx(2.74246).epsilon(1e-5));

  CostModel model{.slices = 1250, .iterations = 5, .coarse_slice = 449, .fine_batch = {1250}};
  const auto predicted = [&](const Deployment& on) {
    return costs.serial_time() / predicted_wall(model, on);
  };
  CHECK(predicted({.ranks = 1250}) == Approx(pipelined_model(costs)).epsilon(0.005));
  CHECK(predicted({.ranks = 1250, .schedule = Schedule::bulk}) ==
        Approx(measured_cost_model(costs)).epsilon(0.005));
  CHECK(predicted({.ranks = 2}) == Approx(2 * 1250.0 / (5 * 1250 + 6 * 449)).epsilon(0.005));

  costs.coarse_slice = model.coarse_slice = 1;
  costs.fine_shares = {0.1, 0.4, 1};
  model.fine_batch = {125, 500, 1250};
  CHECK(paper_model(costs) == Approx(113.595).epsilon(1e-5));
  CHECK(pipelined_model(costs) == Approx(1250.0 * 1250 / (1250 + 3.5 * 1250 + 5)));
  CHECK(predicted({.ranks = 1250}) == Approx(pipelined_model(costs)).epsilon(0.005));
}

TEST_CASE("A batch costs one fine solve, and a decision to stop one more") {
  const CostModel model{.slices = 64, .iterations = 2, .width = 8, .fine_batch = {1}};
  CHECK(predicted_wall(model, {.ranks = 1}) == 16);
  CHECK(predicted_wall(model, {.ranks = 64}) == 2);
  CHECK(fastest_deployment(model, {}).ranks == 8);

  const CostModel chain{.slices = 8, .iterations = 2, .coarse_slice = 1, .fine_batch = {100}};
  const double plain = predicted_wall(chain, {.ranks = 8});
  CHECK(predicted_wall(chain, {.ranks = 8, .has_tolerance = true, .stops_early = true}) ==
        Approx(plain + 100).margin(2));
}

TEST_CASE("Neighbouring slices share a rank where that pays") {
  const auto block = [](double coarse, double fine, int ranks) {
    return plan_of(expected_cost_model(1280, 4, 1, 1, 1e-6, RoughCosts{coarse, {fine}}),
                   {.ranks = ranks})
        .block;
  };
  CHECK(block(1e-7, 1e-5, 128) == 10);  // Messages would dominate.
  CHECK(block(1e-3, 1e-2, 128) == 10);  // Sweeps would, unless they overlap.
  CHECK(block(1e-3, 1e-2, 2) == 1);
}

TEST_CASE("Ranks beyond the outer slices shorten the inner solves") {
  const auto inner = std::make_shared<CostModel>(
      CostModel{.slices = 10, .iterations = 1, .coarse_slice = 1, .fine_batch = {50}});
  const CostModel model{.slices = 4, .iterations = 2, .coarse_slice = 3, .inner = inner};
  CHECK(predicted_wall(model, {.ranks = 4}) == Approx(4 * 3 + 2 * (519 + 3)).margin(6));
  const Fastest fastest = fastest_deployment(model, {});
  CHECK(fastest.ranks == 40);
  CHECK(fastest.wall == Approx(4 * 3 + 2 * (10 + 51 + 3)).margin(6));
}

}  // namespace apint
