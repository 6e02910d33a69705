#include "libcore/timing.hpp"

#include <random>

#include "tests/support/catch.hpp"

namespace apint {

TEST_CASE("Samplers take turns, for at least and at most their rounds") {
  std::string order;
  const auto named = [&](char name) {
    return [&order, name] { return static_cast<double>((order += name).size()); };
  };
  const auto samples = time_in_turn(Comm::alone(), {named('a'), named('b')}, {2, 3, 1e9});
  CHECK(order == "ababab");
  CHECK(samples[1] == Samples{2, 4, 6});
  CHECK(time_in_turn(Comm::alone(), {named('a')}, {2, 9, -1})[0].size() == 2);
}

TEST_CASE("A ratio is taken round by round, and has an interval from five rounds on") {
  const Ratio four = ratio_of({2, 40, 6, 8}, {1, 10, 2, 8});
  CHECK(four.median == 2.5);
  CHECK(!four.interval);
  CHECK(ratio_of({5, 1, 4, 2, 3}, Samples(5, 1)).interval == std::array{1.0, 5.0});
}

TEST_CASE("The interval of a ratio holds the true median nine times in ten") {
  std::mt19937 random(7);
  std::exponential_distribution<double> skewed;
  for (const int rounds : {5, 8, 15, 200}) {
    int held = 0;
    for (int trial = 0; trial < 2000; ++trial) {
      Samples samples(rounds);
      for (double& sample : samples) sample = skewed(random);
      const auto [low, high] = ratio_of(samples, Samples(rounds, 1)).interval.value();
      held += low <= std::log(2) && std::log(2) <= high ? 1 : 0;
    }
    CAPTURE(rounds);
    CHECK(held >= 1770);
    CHECK(held < 1980);
  }
}

}  // namespace apint
